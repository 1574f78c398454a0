//! `cargo xtask api`: holds the public interface to the listing of the last release.
//!
//! A listing has one line for each thing that a program can rely on. The check is that every
//! released line is still true. What must not grow, such as the variants of an exhaustive enum, is
//! on a single line, so that adding to it makes that line untrue.

mod listing;
mod rustdoc;
mod signature;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};

use rustdoc::Crate;

const FOLDER: &str = "tests/compat/api";
const ACCEPTED: &str = "accepted.txt";
const ACCEPTED_HEADER: &str = "\
# Released lines that changed without breaking a program, such as a type that gained a parameter
# with a default. Put the reason in a comment above each. Recording a release empties this file.
";

pub fn run(record: bool) -> Result<()> {
    let crates = rustdoc::load_all()?;
    if !record {
        return check(&crates);
    }
    // A break must not slip into the record.
    check(&crates)?;
    for krate in &crates {
        let lines = Vec::from_iter(listing::lines(krate, &crates));
        write(&format!("{}.txt", krate.name), &(lines.join("\n") + "\n"))?;
    }
    write(ACCEPTED, ACCEPTED_HEADER)
}

fn check(crates: &[Crate]) -> Result<()> {
    let mut present = BTreeSet::new();
    for krate in crates {
        present.extend(listing::lines(krate, crates));
    }
    let accepted = read(&Path::new(FOLDER).join(ACCEPTED))?;
    let released = released()?;

    let known = present.iter().map(String::as_str).chain(accepted.lines());
    let known: BTreeSet<String> = known.map(without_parameter_names).collect();
    let mut report = String::new();
    for line in &released {
        if known.contains(&without_parameter_names(line)) {
            continue;
        }
        report += &format!("- {line}\n");
        for successor in present.difference(&released) {
            if subject(successor) == subject(line) {
                report += &format!("+ {successor}\n");
            }
        }
    }
    if report.is_empty() {
        println!("all {} released lines of the public interface hold", released.len());
        return Ok(());
    }
    bail!(
        "{report}error: the released interface has changed\n\
         help: if no program can break, copy the `-` lines to {FOLDER}/{ACCEPTED} and say why"
    )
}

/// The lines of every recorded crate, also of one that is gone.
fn released() -> Result<BTreeSet<String>> {
    let cannot_list = || format!("error: cannot list {FOLDER}");
    let mut lines = BTreeSet::new();
    for entry in fs::read_dir(FOLDER).with_context(cannot_list)? {
        let entry = entry.with_context(cannot_list)?;
        if entry.file_name() != ACCEPTED {
            lines.extend(read(&entry.path())?.lines().map(str::to_owned));
        }
    }
    Ok(lines)
}

/// The path that a line is about.
fn subject(line: &str) -> &str {
    line.split(' ').next().unwrap_or(line)
}

/// Numbers the generic parameters (`$T`) and lifetimes, whose names no program depends on.
fn without_parameter_names(line: &str) -> String {
    let mut names = Vec::new();
    let mut result = String::new();
    let mut rest = line;
    while let Some(sigil) = rest.find(['$', '\'']) {
        let (before, after) = rest.split_at(sigil + 1);
        let end = after.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(after.len());
        let name = &after[..end];
        if !names.contains(&name) {
            names.push(name);
        }
        result += before;
        match name {
            "static" | "_" => result += name,
            _ => result += &names.iter().take_while(|known| **known != name).count().to_string(),
        }
        rest = &after[end..];
    }
    result + rest
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("error: cannot read {}", path.display()))
}

fn write(name: &str, text: &str) -> Result<()> {
    fs::write(Path::new(FOLDER).join(name), text)
        .with_context(|| format!("error: cannot write {FOLDER}/{name}"))
}

#[test]
fn only_the_names_of_parameters_are_ignored() {
    let key = without_parameter_names;
    assert_eq!(key("f fn<'a, $T>(&'a $T) -> $T"), key("f fn<'b, $Bus>(&'b $Bus) -> $Bus"));
    assert_ne!(key("f fn<$A, $B>($A) -> $B"), key("f fn<$A, $B>($B) -> $A"));
    assert_ne!(key("f fn(&'a str)"), key("f fn(&'static str)"));
}
