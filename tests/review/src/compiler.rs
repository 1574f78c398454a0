//! Each class is true of a program that uses the whole old API.
//!
//! It stops compiling exactly when a change is `breaking`. After an `additive` change it also gets
//! the same results and sends the same bytes.
//!
//! Each case takes seconds to compile, so only a few additions are built unless
//! `REGSMITH_EVERY_EDIT` is set.

use std::collections::{BTreeMap, BTreeSet};

use regsmith::Chip;
use regsmith::diff::{Change, Class, Format, Report};

use crate::support::{files, flattened, makes_every_edit, try_load, worst_class};
use crate::workspace::{Results, Workspace, library_name};
use crate::{additions, edits, program};

struct Case {
    label: String,
    old: Chip,
    new: Chip,
    report: Report,
    expected: Expected,
}

/// What the old program must do with the new crate.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Expected {
    FailsToCompile,
    Compiles,
    PrintsTheSame,
    PrintsSomethingElse,
}

impl Expected {
    fn needs_a_run(self) -> bool {
        matches!(self, Self::PrintsTheSame | Self::PrintsSomethingElse)
    }
}

/// A change without its names, such as `breaking registers.fields type`.
fn kind(change: &Change) -> String {
    let keys = change.place.split('.');
    let tables: Vec<&str> = if change.place.starts_with("matrix") {
        keys.take(2).collect()
    } else {
        keys.step_by(2).collect()
    };
    format!("{} {} {}", change.class, tables.join("."), change.what)
}

/// One case of each kind, from all edits and their reverses.
fn edited_cases() -> Vec<Case> {
    let mut cases = BTreeMap::new();
    let mut add = |label: String, old: &Chip, new: &Chip| {
        let report = Report::of_chips(old, new);
        let class = worst_class(&report);
        let expected = match class {
            None | Some(Class::Docs) => return,
            Some(Class::Additive) => Expected::PrintsTheSame,
            // Some of these show only in the simulator, or with values that the program lacks.
            Some(Class::Behaviour) => Expected::Compiles,
            Some(Class::Breaking) => Expected::FailsToCompile,
        };
        let worst = report.changes.iter().filter(|change| Some(change.class) == class);
        let kinds: BTreeSet<String> = worst.map(kind).collect();
        let case = || Case { label, old: old.clone(), new: new.clone(), report, expected };
        cases.entry(kinds).or_insert_with(case);
    };
    for file in files() {
        let description = flattened(&file);
        let chip = regsmith::load(&file).unwrap();
        for edit in edits::all(&description) {
            let Ok(edited) = try_load(&edit.apply(&description)) else { continue };
            add(format!("{}: {edit}", chip.name), &chip, &edited);
            add(format!("{}: {edit}, undone", chip.name), &edited, &chip);
        }
    }
    cases.into_values().collect()
}

fn added_cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for addition in additions::all() {
        if !addition.is_always_built && !makes_every_edit() {
            continue;
        }
        let old = addition.old_chip();
        let new = addition.new_chip();
        let report = Report::of_chips(&old, &new);
        let expected = match addition.class {
            Class::Breaking => Expected::FailsToCompile,
            Class::Behaviour => Expected::PrintsSomethingElse,
            Class::Additive | Class::Docs => Expected::PrintsTheSame,
        };
        cases.push(Case { label: addition.added, old, new, report, expected });
    }
    cases
}

/// A program in the workspace, by what it was made from.
struct Package<'a> {
    written_for: &'a Chip,
    built_with: &'a Chip,
    runs: bool,
    name: String,
}

/// Adds each program to the workspace once, however many cases need it.
struct Packages<'a> {
    workspace: Workspace,
    added: Vec<Package<'a>>,
}

impl<'a> Packages<'a> {
    fn add(&mut self, written_for: &'a Chip, built_with: &'a Chip, runs: bool) -> String {
        let serves = |package: &&Package| {
            package.written_for == written_for
                && package.built_with == built_with
                && (package.runs || !runs)
        };
        if let Some(package) = self.added.iter().find(serves) {
            return package.name.clone();
        }
        let alias = format!("extern crate {} as chip;", library_name(written_for));
        let program =
            if runs { program::to_run(written_for) } else { program::to_check(written_for) };
        let name = self.workspace.add(built_with, &(program + &alias));
        self.added.push(Package { written_for, built_with, runs, name: name.clone() });
        name
    }
}

/// The packages of one case.
struct Trial<'a> {
    case: &'a Case,
    with_new_crate: String,
    /// Shows that a difference comes from the change. `None` if no difference is looked for.
    with_old_crate: Option<String>,
}

impl Trial<'_> {
    fn fault(&self, results: &Results) -> Option<String> {
        if let Some(old) = &self.with_old_crate
            && !results.compiles(old)
        {
            return Some(format!("{old} does not compile: {}", results.error(old)));
        }
        let new = &self.with_new_crate;
        let expected = self.case.expected;
        if results.compiles(new) == (expected == Expected::FailsToCompile) {
            return Some(format!("{new} gives {}", results.error(new)));
        }
        if !expected.needs_a_run() {
            return None;
        }
        let before = results.output(self.with_old_crate.as_ref()?);
        let after = results.output(new);
        if (before == after) == (expected == Expected::PrintsTheSame) {
            return None;
        }
        let difference = before.lines().zip(after.lines()).find(|(old, new)| old != new);
        Some(format!("the first difference in {new} is {difference:?}"))
    }
}

#[test]
fn each_class_is_true_of_a_program_for_the_old_crate() {
    let mut cases = added_cases();
    if makes_every_edit() {
        cases.extend(edited_cases());
    }
    for expected in
        [Expected::FailsToCompile, Expected::PrintsTheSame, Expected::PrintsSomethingElse]
    {
        let count = cases.iter().filter(|case| case.expected == expected).count();
        assert!(count >= 3, "too few cases of {expected:?}");
    }
    // A program that runs can also stand in for one that is only checked.
    cases.sort_by_key(|case| !case.expected.needs_a_run());

    let mut packages = Packages { workspace: Workspace::new(), added: Vec::new() };
    let mut trials = Vec::new();
    for case in &cases {
        let runs = case.expected.needs_a_run();
        let with_new_crate = packages.add(&case.old, &case.new, runs);
        let with_old_crate = match case.expected {
            Expected::Compiles => None,
            _ => Some(packages.add(&case.old, &case.old, runs)),
        };
        trials.push(Trial { case, with_new_crate, with_old_crate });
    }
    let results = packages.workspace.finish();

    let mut faults = Vec::new();
    for trial in &trials {
        if let Some(fault) = trial.fault(&results) {
            let Case { label, expected, report, .. } = trial.case;
            let report = report.render(Format::Text);
            faults.push(format!("{label}\n{report}expected {expected:?}, but {fault}\n"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
