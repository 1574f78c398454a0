//! Holds flash, memory and instruction counts to their budgets.

use std::fs;

use anyhow::{Result, bail};

use crate::figures::{self, Figures};

const BUDGETS: &str = "tests/firmware/budgets.txt";

pub fn check() -> Result<()> {
    let budgets = figures::parse(&fs::read_to_string(BUDGETS)?)?;
    let measured = figures::measure(figures::OWN_PROGRAMS)?;
    let problems = problems(&measured, &budgets);
    if !problems.is_empty() {
        bail!(
            "{}\nhelp: find what has grown, or change {BUDGETS} in a commit that says why",
            problems.join("\n")
        );
    }
    println!("all {} figures are within their budgets", measured.len());
    Ok(())
}

fn problems(measured: &Figures, budgets: &Figures) -> Vec<String> {
    let mut problems = Vec::new();
    for (name, figure) in measured {
        match budgets.get(name) {
            Some(budget) if figure <= budget => {}
            Some(budget) => problems.push(format!("error: `{name}` is {figure}, over {budget}")),
            None => problems.push(format!("error: `{name}` is {figure}, and has no budget")),
        }
    }
    for name in budgets.keys().filter(|name| !measured.contains_key(*name)) {
        problems.push(format!("error: `{name}` has a budget, and was not measured"));
    }
    problems
}

#[test]
fn a_figure_must_have_a_budget_and_keep_to_it() {
    let measured = figures::parse("at = 10\nover = 11\nnew = 1").unwrap();
    let budgets = figures::parse("# a comment\nat = 10\nover = 10\ngone = 1").unwrap();
    assert_eq!(
        problems(&measured, &budgets),
        [
            "error: `new` is 1, and has no budget",
            "error: `over` is 11, over 10",
            "error: `gone` has a budget, and was not measured",
        ]
    );
}
