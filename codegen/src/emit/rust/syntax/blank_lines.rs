//! The last step of printing a file: its marker, and the blank lines between its items.

use crate::output::MARKER;

/// Neighbouring items that start with the same one of these form a list, with no blank lines.
const LIST_ITEMS: &[&str] = &["use ", "mod ", "pub mod ", "pub use "];

/// How the first line of a member of an `impl` can start.
const MEMBER_STARTS: &[&str] = &["///", "#[", "fn ", "async fn ", "pub "];

/// Adds the marker, and the blank lines that prettyplease leaves out.
pub fn finish(printed: &str) -> String {
    let mut text = format!("// {MARKER}\n\n");
    text.reserve(printed.len() + printed.len() / 16);
    let mut previous = "";
    for line in printed.lines() {
        if needs_blank_line(previous, line) {
            text.push('\n');
        }
        text.push_str(line);
        text.push('\n');
        previous = line;
    }
    text.shrink_to_fit();
    text
}

/// Whether a blank line goes between two lines. None does in the body of a function.
fn needs_blank_line(previous: &str, line: &str) -> bool {
    let spaces = indentation(line);
    if previous.is_empty() || indentation(previous) != spaces {
        return false;
    }
    match spaces {
        0 => separates_items(previous, line),
        4 => ends_item(&previous[4..]) && starts_with_any(&line[4..], MEMBER_STARTS),
        _ => false,
    }
}

fn separates_items(previous: &str, line: &str) -> bool {
    if previous.starts_with("//!") {
        return !line.starts_with("//!");
    }
    // `)]` is the last line of an attribute that takes several.
    let inner_attribute = ["#![", ")]"];
    if starts_with_any(previous, &inner_attribute) && !previous.ends_with('(') {
        return !starts_with_any(line, &inner_attribute);
    }
    ends_item(previous) && !continues_list(previous, line)
}

fn continues_list(previous: &str, line: &str) -> bool {
    // It always follows `register!`.
    if line.starts_with("debug_and_format!") {
        return true;
    }
    let Some(start) = LIST_ITEMS.iter().find(|start| line.starts_with(**start)) else {
        return false;
    };
    // An import or a macro call that takes several lines ends in a line of its own.
    previous.starts_with(start) || previous == "};" || previous == ");"
}

fn ends_item(line: &str) -> bool {
    !line.starts_with("///") && line.ends_with([';', '}'])
}

fn starts_with_any(line: &str, starts: &[&str]) -> bool {
    starts.iter().any(|start| line.starts_with(start))
}

fn indentation(line: &str) -> usize {
    line.bytes().take_while(|&byte| byte == b' ').count()
}
