//! A report for a comment on a pull request.
//!
//! Prose from a description only ever goes into code, where GitHub makes no link, mention or HTML
//! of it.

use std::cmp::Reverse;

use super::lines;
use crate::diff::change::Change;
use crate::diff::report::Report;
use crate::wording::text::plural;

/// GitHub takes 65,536 characters in a comment. This leaves a bot some room for its own lines.
const MOST_BYTES: usize = 65_000;
/// In a report that is cut, a longer entry loses its details, so that it cannot crowd out the rest.
const MOST_ENTRY_BYTES: usize = 4_000;
/// In a report that is cut, the most crates whose version is listed.
const MOST_VERSIONS: usize = 50;
/// Enough for the sentence that counts the changes that were cut.
const CUT_NOTICE_BYTES: usize = 300;

pub fn render(report: &Report) -> String {
    let head = format!("## Register changes\n\n{}\n", lines::totals(&report.changes));
    let mut versions = lines::versions(&report.bumps, code);

    let mut whole = head.clone();
    let mut previous = None;
    for change in &report.changes {
        whole += &heading(previous, change);
        whole += &title(change);
        whole += &details(change);
        previous = Some(change);
    }
    whole += &version_section(&versions);
    if whole.len() < MOST_BYTES {
        return whole;
    }

    if versions.len() > MOST_VERSIONS {
        let rest = versions.split_off(MOST_VERSIONS);
        versions.push(format!("And {}.", plural(rest.len(), "other crate")));
    }
    let tail = version_section(&versions);
    let room = MOST_BYTES.saturating_sub(head.len() + tail.len() + CUT_NOTICE_BYTES);
    head + &worst_changes(&report.changes, room) + &tail
}

/// As many changes as fit in `room` bytes, the most severe first, and a count of the others.
fn worst_changes(changes: &[Change], room: usize) -> String {
    let mut changes = changes.to_vec();
    changes.sort_by_key(|change| Reverse(change.class));
    let mut text = String::new();
    let mut previous = None;
    for (index, change) in changes.iter().enumerate() {
        let mut details = details(change);
        if details.len() > MOST_ENTRY_BYTES {
            details = "  - Too long to show here.\n".to_owned();
        }
        let entry = heading(previous, change) + &title(change) + &details;
        if text.len() + entry.len() > room {
            let rest = lines::totals(&changes[index..]);
            text += &format!("\nCut to fit a comment. `--format text` also shows {rest}\n");
            break;
        }
        text += &entry;
        previous = Some(change);
    }
    text
}

/// What stands between a change and the one before it.
fn heading(previous: Option<&Change>, change: &Change) -> String {
    if previous.is_some_and(|previous| lines::are_grouped(previous, change)) {
        String::new()
    } else if change.is_whole_chip() && previous.is_none() {
        "\n".to_owned()
    } else if change.is_whole_chip() {
        "\n### Whole chips\n\n".to_owned()
    } else {
        format!("\n### {}\n\n", code(&change.chip))
    }
}

fn title(change: &Change) -> String {
    let Change { chip, class, place, what, .. } = change;
    if change.is_whole_chip() {
        format!("- **{class}** {}: chip {what}\n", code(chip))
    } else {
        format!("- **{class}** {}: {what}\n", code(place))
    }
}

fn details(change: &Change) -> String {
    let mut text = String::new();
    if change.is_whole_chip() {
        return text;
    }
    for line in lines::values(change, code) {
        text += &format!("  - {line}\n");
    }
    let pictures = lines::pictures(change);
    if !pictures.is_empty() {
        text += &format!("  ```text\n  {}\n  ```\n", pictures.join("\n  "));
    }
    text
}

fn version_section(versions: &[String]) -> String {
    format!("\n### Versions\n\n- {}", versions.join("\n- "))
}

/// A code span that nothing in `text` can end.
fn code(text: &str) -> String {
    let most_backticks = text.split(|ch| ch != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(most_backticks + 1);
    let padding = if most_backticks > 0 { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}
