//! The list of all warnings, errata and assumptions, at the end of a chip's page.

use serde::Serialize;

use super::catalog::{CHIP, Entry};
use crate::wording::text::{self, Severity};

/// All remarks of one severity.
#[derive(Serialize)]
pub struct Remarks<'a> {
    pub severity: Severity,
    /// Such as `2 errata`.
    pub tally: String,
    /// Whether they are also shown at the top of the page.
    is_urgent: bool,
    pub list: Vec<ListedRemark<'a>>,
}

#[derive(Serialize)]
pub struct ListedRemark<'a> {
    /// The id of the place that has its text: its item, or else its line in the list.
    pub target: String,
    item_name: &'a str,
    pub text: &'a str,
    pub is_only_here: bool,
}

/// Whether only the list has such a remark. Of those on the chip, only warnings are at the top.
pub fn is_only_listed(entry: &Entry<'_>, severity: Severity) -> bool {
    entry.kind == CHIP && severity != Severity::Warning
}

/// The id of the part of the list that has this severity.
pub fn group_id(severity: Severity) -> String {
    format!("notes-{severity}").to_lowercase()
}

/// The severities that the chip has, gravest first.
pub fn groups<'a>(entries: &'a [Entry<'_>]) -> Vec<Remarks<'a>> {
    let mut groups = Vec::new();
    for severity in [Severity::Warning, Severity::Erratum, Severity::Assumed] {
        let mut list = Vec::new();
        for entry in entries {
            for (_, text) in text::remarks(entry.notes).filter(|&(own, _)| own == severity) {
                let is_only_here = is_only_listed(entry, severity);
                let target = if is_only_here {
                    format!("{}-{}", group_id(severity), list.len() + 1)
                } else {
                    entry.id.clone()
                };
                list.push(ListedRemark { target, item_name: &entry.name, text, is_only_here });
            }
        }
        if !list.is_empty() {
            let tally = tally(severity, list.len());
            let is_urgent = severity == Severity::Warning;
            groups.push(Remarks { severity, tally, is_urgent, list });
        }
    }
    groups
}

fn tally(severity: Severity, count: usize) -> String {
    match severity {
        Severity::Warning => text::plural(count, "warning"),
        Severity::Erratum if count == 1 => "1 erratum".to_owned(),
        Severity::Erratum => format!("{count} errata"),
        Severity::Assumed => text::plural(count, "assumption"),
    }
}
