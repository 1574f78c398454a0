//! A report for a terminal. The model's prose is on one line and has no control characters.

use super::lines;
use crate::diff::change::Change;
use crate::diff::report::Report;

pub fn render(report: &Report) -> String {
    let mut text = Vec::new();
    for group in report.changes.chunk_by(lines::are_grouped) {
        if !group[0].is_whole_chip() {
            text.push(group[0].chip.clone());
        }
        text.extend(group.iter().flat_map(entry));
        text.push(String::new());
    }
    text.push(lines::totals(&report.changes));
    text.extend(lines::versions(&report.bumps, str::to_owned));
    text.join("\n")
}

fn entry(change: &Change) -> Vec<String> {
    let Change { chip, class, place, what, .. } = change;
    if change.is_whole_chip() {
        return vec![format!("{chip}: chip {what} ({class})")];
    }
    let mut text = vec![format!("  {class}: {place}: {what}")];
    for line in [lines::values(change, str::to_owned), lines::pictures(change)].concat() {
        text.push(format!("    {line}"));
    }
    text
}
