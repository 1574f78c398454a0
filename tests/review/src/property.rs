//! No edit that changes the generated code goes unreported, or passes for `docs`.

use std::collections::BTreeMap;
use std::fs;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use regsmith::diff::{Class, Format, Report};
use regsmith::{Chip, Emit, Options};
use toml::{Table, Value};

use crate::edits;
use crate::support::{files, flattened, load};

fn generated(chip: &Chip) -> BTreeMap<String, String> {
    let mut options = Options::default();
    (options.emit, options.runtime) = (vec![Emit::Crate], Some("runtime".to_owned()));
    let output = regsmith::generate(std::slice::from_ref(chip), &options);
    output.files().map(|(path, text)| (path.to_owned(), text.to_owned())).collect()
}

/// The tokens of a file without its doc comments and doc attributes.
fn code(tokens: TokenStream, words: &mut Vec<String>) {
    for token in tokens {
        let TokenTree::Group(group) = token else {
            words.push(token.to_string());
            continue;
        };
        let first = group.stream().into_iter().next().map(|first| first.to_string());
        if group.delimiter() == Delimiter::Bracket && first.as_deref() == Some("doc") {
            words.pop_if(|word| word == "!");
            assert_eq!(words.pop().as_deref(), Some("#"));
        } else {
            words.push(format!("{:?}", group.delimiter()));
            code(group.stream(), words);
            words.push("End".to_owned());
        }
    }
}

fn without_docs(path: &str, text: &str) -> Vec<String> {
    let mut words = Vec::new();
    if path.ends_with(".rs") {
        code(text.parse().unwrap(), &mut words);
    } else {
        let is_metadata = |line: &&str| {
            ["description", "license", "version"].iter().any(|key| line.starts_with(key))
        };
        words.extend(text.lines().filter(|line| !is_metadata(line)).map(str::to_owned));
    }
    words
}

/// A file whose code differs.
fn changed_code(old: &BTreeMap<String, String>, new: &BTreeMap<String, String>) -> Option<String> {
    let differs = |path: &&String| match (old.get(*path), new.get(*path)) {
        (Some(old), Some(new)) => old != new && without_docs(path, old) != without_docs(path, new),
        _ => true,
    };
    old.keys().chain(new.keys()).find(differs).cloned()
}

#[test]
fn every_edit_is_reported_and_is_docs_only_if_the_code_is_the_same() {
    let (mut faults, mut counts) = (Vec::new(), BTreeMap::new());
    for file in files() {
        let (description, old) = (flattened(&file), regsmith::load(&file).unwrap());
        let old_files = generated(&old);
        for edit in edits::sample(edits::all(&description), 120) {
            let Ok(new) = load(&edit.apply(&description)) else { continue };
            let (report, undone) = (Report::of_chips(&old, &new), Report::of_chips(&new, &old));
            let [worst, worst_undone] =
                [&report, &undone].map(|report| report.changes.iter().map(|c| c.class).max());
            *counts.entry(worst).or_insert(0) += 1;
            // Equal models give equal code, so only `docs` needs the generator to judge it.
            let fault = match worst.min(worst_undone) {
                None if old != new => Some("is not reported".to_owned()),
                _ if old == new && worst.is_some() => Some("changes nothing".to_owned()),
                Some(Class::Docs) => changed_code(&old_files, &generated(&new))
                    .map(|path| format!("is docs, but changes {path}")),
                _ => None,
            };
            let text = report.render(Format::Text);
            faults.extend(fault.map(|fault| format!("{}: {edit} {fault}\n{text}", old.name)));
        }
    }
    println!("edits that load, by their worst class: {counts:?}");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    for class in [Class::Docs, Class::Additive, Class::Behaviour, Class::Breaking] {
        assert!(counts.contains_key(&Some(class)), "no edit was {class}");
    }
}

/// Inline tables with their keys backwards, and numbers as a datasheet has them.
fn respelt(key: &str, value: &Value) -> String {
    match value {
        Value::Table(table) => {
            let entries = table.iter().rev().map(|(key, v)| format!("{key} = {}", respelt(key, v)));
            format!("{{ {} }}", entries.collect::<Vec<_>>().join(", "))
        }
        Value::Array(items) => {
            let items = items.iter().map(|item| respelt(key, item));
            format!("[{}]", items.collect::<Vec<_>>().join(", "))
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
        let folder = tempfile::tempdir().unwrap();
        let (top, rest): (Table, Table) =
            flattened(&file).into_iter().partition(|(key, _)| key == "format" || key == "device");
        let lines =
            rest.iter().rev().map(|(key, value)| format!("{key} = {}\n", respelt(key, value)));
        fs::write(folder.path().join("rest.toml"), lines.collect::<String>()).unwrap();
        let path = folder.path().join("chip.toml");
        fs::write(&path, format!("include = [\"rest.toml\"]\n{top}")).unwrap();

        let [old, new] =
            [&file, &path].map(|path| regsmith::load(path).unwrap_or_else(|e| panic!("{e}")));
        assert_eq!(Report::of_chips(&old, &new).render(Format::Text), "No register changes.\n");
    }
}
