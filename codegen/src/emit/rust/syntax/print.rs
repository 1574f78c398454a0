//! Turns tokens into the text of a file, laid out by prettyplease.

use proc_macro2::TokenStream;

use super::{blank_lines, imports};

/// The text of a module that is `depth` levels below `lib.rs`.
pub fn file(code: TokenStream, depth: usize) -> String {
    let import = imports::for_code(&code, depth);
    let mut file: syn::File = syn::parse2(code).expect("every name in a model is valid Rust");
    if let Some(import) = import {
        file.items.insert(0, syn::parse2(import).expect("an import is an item"));
    }
    blank_lines::finish(&prettyplease::unparse(&file))
}
