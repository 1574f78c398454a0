//! The errors and warnings of the descriptions in `diagnostics/`.
//!
//! A file is a shared beginning and then cases, each under a line `# case: TITLE`. Every case is
//! checked as the beginning plus its own lines. A line that must get an error ends in `# wrong`,
//! and one that must get a warning in `# warned`. The text is in the snapshot beside the file:
//! `cargo insta review`, or `INSTA_UPDATE=always`, accepts a new one.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{DIAGNOSTICS, Folder, assert_snapshot, files_in};

const CASE: &str = "\n# case: ";

#[test]
fn each_case_shows_its_diagnostics_on_the_marked_lines() {
    let files = files_in(DIAGNOSTICS, "toml");
    assert!(!files.is_empty());
    for path in files {
        let name = path.file_stem().unwrap().to_str().unwrap();
        // Git may have checked the file out with CRLF.
        let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let mut snapshot = String::new();
        match text.split_once(CASE) {
            None => snapshot = check(name, &text),
            Some((beginning, cases)) => {
                for case in cases.split(CASE) {
                    let (title, lines) = case.split_once('\n').unwrap();
                    let shown = check(name, &format!("{beginning}{lines}"));
                    snapshot += &format!("=== {title}\n\n{}\n\n", shown.trim_end());
                }
            }
        }
        assert_snapshot(name, &snapshot);
    }
}

/// What `regsmith check` says of `text`, which must agree with its marks.
fn check(name: &str, text: &str) -> String {
    let file = format!("{name}.toml");
    let outcome = Folder::new().write(&file, text).run(&["check", &file]);
    let shown = outcome.complaint;
    let wrong = marked_lines(text, "# wrong");
    let warned = marked_lines(text, "# warned");
    assert_eq!(reported_lines(&shown, "error: "), wrong, "{text}\n{shown}");
    assert_eq!(reported_lines(&shown, "warning: "), warned, "{text}\n{shown}");
    assert_eq!(outcome.status, i32::from(!wrong.is_empty()), "{text}\n{shown}");

    let count = |start: &str| shown.lines().filter(|line| line.starts_with(start)).count();
    assert_eq!(count("help: "), count("error: ") + count("warning: "), "{shown}");
    shown
}

fn marked_lines(text: &str, mark: &str) -> BTreeSet<usize> {
    let mut numbers = BTreeSet::new();
    for (index, line) in text.lines().enumerate() {
        if line.ends_with(mark) {
            numbers.insert(index + 1);
        }
    }
    numbers
}

/// The line numbers in the ` --> file:line:column` under each title that begins with `level`.
fn reported_lines(shown: &str, level: &str) -> BTreeSet<usize> {
    let mut numbers = BTreeSet::new();
    let mut lines = shown.lines();
    while let Some(line) = lines.next() {
        if line.starts_with(level) {
            let location = lines.next().unwrap();
            numbers.insert(location.split(':').nth(1).unwrap().parse().unwrap());
        }
    }
    numbers
}
