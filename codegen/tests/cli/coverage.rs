//! No error, warning or hint is without a test.
//!
//! Every string of several words in the stages that read a description must be in a snapshot.
//! A run that renews the snapshots may read them too early, so run the tests again after it.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

use crate::support::{DIAGNOSTICS, files_in};

const SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src");
const FOLDERS: &[&str] = &["check", "description", "source", "warnings"];
const FILES: &[&str] = &["diagnostic.rs", "load.rs", "suggest.rs"];

/// The strings in the arguments of these are for programmers.
const NOT_FOR_USERS: &[&str] = &["assert", "expect", "serde", "schemars", "doc"];

#[test]
fn every_message_is_in_a_snapshot() {
    let snapshots = all_snapshots();
    let mut files: Vec<PathBuf> = FILES.iter().map(|file| Path::new(SOURCE).join(file)).collect();
    for folder in FOLDERS {
        files.extend(files_in(Path::new(SOURCE).join(folder), "rs"));
    }
    let mut total = 0;
    let mut untested = Vec::new();
    for file in files {
        for message in messages(&fs::read_to_string(&file).unwrap()) {
            total += 1;
            if !is_shown(&message, &snapshots) {
                untested.push(format!("{}: {message}", file.display()));
            }
        }
    }
    assert!(total > 300, "only {total} messages were found");
    assert!(untested.is_empty(), "add cases to {DIAGNOSTICS} for:\n{}", untested.join("\n"));
}

#[test]
fn a_message_without_a_case_is_noticed() {
    let source = r#"
        /// A comment is no message.
        fn check() {
            assert!(true, "nor is this");
            refuse(format!("`{name}` is missing"), format!("`{name}` is upside down"), "word");
        }
    "#;
    let found = messages(source);
    assert_eq!(found, ["`{name}` is missing", "`{name}` is upside down"]);
    assert!(is_shown(&found[0], &all_snapshots()));
    assert!(!is_shown(&found[1], &all_snapshots()));
}

#[test]
fn every_warning_has_a_case_and_is_in_the_reference() {
    let source = fs::read_to_string(format!("{SOURCE}/description/lint.rs")).unwrap();
    let reference = fs::read_to_string(format!("{SOURCE}/../../docs/format.md")).unwrap();
    let snapshots = all_snapshots();
    let items = syn::parse_file(&source).unwrap().items;
    let Some(syn::Item::Enum(lints)) = items.iter().find(|it| matches!(it, syn::Item::Enum(_)))
    else {
        panic!("lint.rs has no enum");
    };
    for variant in &lints.variants {
        let name = heck::AsSnakeCase(variant.ident.to_string());
        assert!(snapshots.contains(&format!("add `allow = [\"{name}\"]`")), "{name} has no case");
        assert!(reference.contains(&format!("| `{name}` |")), "{name} is not in format.md");
    }
}

fn all_snapshots() -> String {
    let mut text = String::new();
    for path in files_in(DIAGNOSTICS, "snap") {
        text += &fs::read_to_string(path).unwrap();
    }
    text
}

fn messages(source: &str) -> Vec<String> {
    let without_tests = source.split("#[cfg(test)]").next().unwrap();
    let mut found = Vec::new();
    collect_messages(without_tests.parse().unwrap(), &mut found);
    found
}

fn collect_messages(tokens: TokenStream, found: &mut Vec<String>) {
    let mut skips_next = false;
    for token in tokens {
        match token {
            TokenTree::Punct(_) => {}
            TokenTree::Ident(name) => skips_next = NOT_FOR_USERS.iter().any(|word| name == word),
            _ if skips_next => skips_next = false,
            TokenTree::Group(group) => collect_messages(group.stream(), found),
            TokenTree::Literal(literal) => {
                if let syn::Lit::Str(text) = syn::Lit::new(literal)
                    && text.value().trim().contains(' ')
                {
                    found.push(text.value());
                }
            }
        }
    }
}

/// Whether one title, note or hint has all the fixed parts of the format string `message`.
fn is_shown(message: &str, snapshots: &str) -> bool {
    let parts = fixed_parts(message);
    let levels = ["error: ", "warning: ", "note: ", "help: "];
    let mut lines = snapshots.lines().filter(|line| levels.iter().any(|it| line.starts_with(it)));
    lines.any(|line| contains_in_order(line, &parts))
}

/// The text around the placeholders.
fn fixed_parts(message: &str) -> Vec<String> {
    let mut parts = Vec::new();
    for (index, piece) in message.split('{').enumerate() {
        let after_placeholder = piece.split_once('}').filter(|_| index > 0);
        let text = after_placeholder.map_or(piece, |(_, after)| after);
        // A doubled brace stands for one.
        parts.extend(text.split('}').map(str::to_owned));
    }
    parts
}

fn contains_in_order(mut line: &str, parts: &[String]) -> bool {
    for part in parts {
        let Some((_, rest)) = line.split_once(part.as_str()) else {
            return false;
        };
        line = rest;
    }
    true
}
