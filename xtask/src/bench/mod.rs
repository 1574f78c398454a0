//! `cargo xtask bench`. docs/benchmarks.md gives the method.

mod generation;
mod on_target;

use regsmith::commands::Failure;

/// What is measured, regsmith's figure, device-driver's, and a remark.
type Row = [String; 4];

pub fn run() -> Result<(), Failure> {
    let rows = [generation::rows()?, on_target::rows()?].concat();
    println!("| Measure | regsmith | device-driver | Remark |\n|---|---|---|---|");
    for row in rows {
        println!("| {} |", row.join(" | "));
    }
    Ok(())
}

fn verdict(goal: &str, met: bool) -> String {
    format!("goal: {goal}; {}", if met { "met" } else { "MISSED" })
}
