//! Doc comments. Users' text goes through here, so that it stays text.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::text;
use crate::model::Notes;

/// A doc comment from paragraphs of Markdown.
pub fn paragraphs<T: AsRef<str>>(paragraphs: impl IntoIterator<Item = T>) -> TokenStream {
    let lines = lines(paragraphs);
    quote!(#(#[doc = #lines])*)
}

/// The lines of a doc comment, each with the space that follows `///`.
pub fn lines<T: AsRef<str>>(paragraphs: impl IntoIterator<Item = T>) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in paragraphs {
        if !lines.is_empty() {
            lines.push(String::new());
        }
        for line in paragraph.as_ref().lines() {
            if line.is_empty() {
                lines.push(String::new());
            } else {
                lines.push([" ", line].concat());
            }
        }
    }
    lines
}

/// The doc comment of the item called `name`, and its mnemonic as a search alias.
pub fn item(notes: &Notes, name: &str, facts: &str) -> TokenStream {
    let comment = paragraphs(text::prose(notes, facts));
    match &notes.mnemonic {
        // rustc refuses an alias that has quotes or is the name itself.
        Some(alias) if alias != name && !alias.contains(['"', '\'']) => {
            quote!(#comment #[doc(alias = #alias)])
        }
        _ => comment,
    }
}

/// A paragraph for each warning, to repeat on the methods that a program calls.
pub fn warnings(notes: &Notes) -> Vec<String> {
    let paragraph = |warning: &String| format!("**Warning:** {}", text::markdown(warning));
    notes.warnings.iter().map(paragraph).collect()
}
