//! Doc comments. Users' text goes through here, so that it stays text.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::text::prose;
use crate::model::Notes;

/// A doc comment from paragraphs of Markdown.
pub fn paragraphs<T: AsRef<str>>(paragraphs: impl IntoIterator<Item = T>) -> TokenStream {
    let lines = lines(paragraphs);
    quote!(#(#[doc = #lines])*)
}

pub fn lines<T: AsRef<str>>(paragraphs: impl IntoIterator<Item = T>) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in paragraphs {
        if !lines.is_empty() {
            lines.push(String::new());
        }
        let spaced = |line: &str| if line.is_empty() { String::new() } else { format!(" {line}") };
        lines.extend(paragraph.as_ref().lines().map(spaced));
    }
    lines
}

/// The doc comment of the item called `name`, and its mnemonic as a search alias.
pub fn item(notes: &Notes, name: &str, facts: &str) -> TokenStream {
    let comment = paragraphs(prose(notes, facts));
    // rustc refuses an alias that has quotes or is the name itself.
    let alias =
        notes.mnemonic.iter().filter(|alias| *alias != name && !alias.contains(['"', '\'']));
    quote!(#comment #(#[doc(alias = #alias)])*)
}
