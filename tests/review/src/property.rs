//! No edit that changes the generated code goes unreported, or passes for `docs`.

use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::fs;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use regsmith::diff::{Class, Format, Report};
use toml::{Table, Value};

use crate::edits;
use crate::support::{files, flattened, generated, try_load, worst_class};

/// How many edits of each description are tried, unless all are.
const SAMPLED_EDITS: usize = 24;

type Files = BTreeMap<String, String>;

fn is_doc_attribute(group: &Group) -> bool {
    let first = group.stream().into_iter().next();
    group.delimiter() == Delimiter::Bracket && first.is_some_and(|word| word.to_string() == "doc")
}

/// Adds the tokens to `words`, without doc comments and doc attributes.
fn push_code(tokens: TokenStream, words: &mut Vec<String>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) if is_doc_attribute(&group) => {
                words.pop_if(|word| word == "!");
                assert_eq!(words.pop().as_deref(), Some("#"));
            }
            TokenTree::Group(group) => {
                words.push(format!("{:?}", group.delimiter()));
                push_code(group.stream(), words);
                words.push("End".to_owned());
            }
            other => words.push(other.to_string()),
        }
    }
}

fn without_docs(path: &str, text: &str) -> Vec<String> {
    let mut words = Vec::new();
    if path.ends_with(".rs") {
        push_code(text.parse().unwrap(), &mut words);
        return words;
    }
    for line in text.lines() {
        if !["description", "license", "version"].iter().any(|key| line.starts_with(key)) {
            words.push(line.to_owned());
        }
    }
    words
}

fn file_with_other_code(old: &Files, new: &Files) -> Option<String> {
    let differs = |path: &&String| match (old.get(*path), new.get(*path)) {
        (Some(old), Some(new)) => old != new && without_docs(path, old) != without_docs(path, new),
        _ => true,
    };
    old.keys().chain(new.keys()).find(differs).cloned()
}

#[test]
fn every_edit_is_reported_and_is_docs_only_if_the_code_is_the_same() {
    let mut faults = Vec::new();
    let mut counts = BTreeMap::new();
    for file in files() {
        let description = flattened(&file);
        let old = regsmith::load(&file).unwrap();
        let old_files = LazyCell::new(|| generated(&old));
        for edit in edits::sample(edits::all(&description), SAMPLED_EDITS) {
            let Ok(new) = try_load(&edit.apply(&description)) else { continue };
            let report = Report::of_chips(&old, &new);
            let worst = worst_class(&report);
            let worst_undone = worst_class(&Report::of_chips(&new, &old));
            *counts.entry(worst).or_insert(0) += 1;

            // Equal models give equal code, so only `docs` needs the generator to judge it.
            let fault = match worst.min(worst_undone) {
                None if old != new => "is not reported".to_owned(),
                _ if old == new && worst.is_some() => "changes nothing".to_owned(),
                Some(Class::Docs) => match file_with_other_code(&old_files, &generated(&new)) {
                    Some(path) => format!("is docs, but changes {path}"),
                    None => continue,
                },
                _ => continue,
            };
            faults.push(format!("{}: {edit} {fault}\n{}", old.name, report.render(Format::Text)));
        }
    }
    println!("edits that load, by their worst class: {counts:?}");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    for class in [Class::Docs, Class::Additive, Class::Behaviour, Class::Breaking] {
        assert!(counts.contains_key(&Some(class)), "no edit was {class}");
    }
}

/// The entries of a table backwards, each spelt in another way.
fn respelt_entries(table: &Table) -> Vec<String> {
    table
        .iter()
        .rev()
        .map(|(key, value)| format!("{} = {}", Value::from(key.as_str()), respelt(key, value)))
        .collect()
}

/// A value with inline tables, and with numbers as a datasheet has them.
fn respelt(key: &str, value: &Value) -> String {
    match value {
        Value::Table(table) => format!("{{ {} }}", respelt_entries(table).join(", ")),
        Value::Array(items) => {
            let items: Vec<String> = items.iter().map(|item| respelt(key, item)).collect();
            format!("[{}]", items.join(", "))
        }
        Value::Integer(number) if key == "address" => format!("\"{number:02X}h\""),
        Value::Integer(number) if *number >= 0 => format!("{number:#b}"),
        Value::String(bits) if key == "bits" => format!("\"D{}\"", bits.replace(':', ":D")),
        Value::String(text) if key == "doc" => Value::from(text.replace(' ', "\n  ")).to_string(),
        other => other.to_string(),
    }
}

#[test]
fn order_spelling_and_includes_are_no_change() {
    for file in files() {
        let mut rest = flattened(&file);
        let mut top = Table::new();
        for key in ["format", "device"] {
            top.insert(key.to_owned(), rest.remove(key).unwrap());
        }
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("rest.toml"), respelt_entries(&rest).join("\n")).unwrap();
        let path = folder.path().join("chip.toml");
        fs::write(&path, format!("include = [\"rest.toml\"]\n{top}")).unwrap();

        let old = regsmith::load(&file).unwrap();
        let new = regsmith::load(&path).unwrap_or_else(|errors| panic!("{errors}"));
        assert_eq!(Report::of_chips(&old, &new).render(Format::Text), "No register changes.\n");
    }
}
