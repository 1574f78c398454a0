//! Tokens as a file that reads well in a pull request.

use proc_macro2::TokenStream;

use crate::output::MARKER;

pub fn file(tokens: TokenStream) -> String {
    let file = syn::parse2(tokens).expect("every name in a model is valid Rust");
    let printed = prettyplease::unparse(&file);
    let mut text = String::with_capacity(printed.len() + printed.len() / 16 + MARKER.len() + 8);
    text.extend(["// ", MARKER, "\n\n"]);
    let mut before = "";
    for line in printed.lines() {
        if starts_paragraph(before, line) {
            text.push('\n');
        }
        text.extend([line, "\n"]);
        before = line;
    }
    text.shrink_to_fit();
    text
}

/// prettyplease leaves no blank lines. Items get one between them, unless both are short and alike.
fn starts_paragraph(before: &str, line: &str) -> bool {
    let indent = |line: &str| line.len() - line.trim_start().len();
    if before.is_empty() || indent(line) > 4 || indent(before) != indent(line) {
        return false;
    }
    let (before, top_level, line) = (before.trim_start(), indent(line) == 0, line.trim_start());
    let starts = |line: &str, words: &[&str]| words.iter().any(|word| line.starts_with(word));
    if starts(before, &["//!"]) {
        return !starts(line, &["//!"]);
    }
    if starts(before, &["#![", ")]"]) && top_level && !before.ends_with('(') {
        return !starts(line, &["#![", ")]"]);
    }
    if starts(before, &["///"]) || !before.ends_with([';', '}']) {
        return false;
    }
    let lists = ["use ", "mod ", "pub mod ", "pub use "];
    let same_list = lists
        .iter()
        .any(|word| line.starts_with(word) && (before.starts_with(word) || before == "};"));
    match top_level {
        true => !same_list,
        false => starts(line, &["///", "#[", "fn ", "async fn ", "pub "]),
    }
}
