//! The `use super::{..}` at the top of a generated file.
//!
//! Generated code never says `crate::`, so that it also works as a module of another crate. An
//! emitter writes a path such as `values::Mode`, and the import for it is added here.

use std::collections::BTreeSet;

use proc_macro2::{Spacing, TokenStream, TokenTree};
use quote::quote;

use super::tokens::ident;

/// The modules and crate aliases of `lib.rs` with which a path may start.
const ROOT_MODULES: &[&str] = &[
    "actions",
    "arbitrary_int",
    "bcd",
    "checksum",
    "frame_core",
    "groups",
    "registers",
    "shadow",
    "simulator",
    "transport",
    "values",
    "wide",
];

/// The import that `code` needs, in a module that is `depth` levels below `lib.rs`.
pub fn for_code(code: &TokenStream, depth: usize) -> Option<TokenStream> {
    let mut used = BTreeSet::new();
    find_root_modules(code.clone(), &mut used);
    if depth == 0 || used.is_empty() {
        return None;
    }
    let parents = vec![quote!(super); depth];
    let modules = used.into_iter().map(ident);
    Some(quote!(use #(#parents::)*{#(#modules),*};))
}

fn find_root_modules(code: TokenStream, used: &mut BTreeSet<&'static str>) {
    let mut tokens = code.into_iter().peekable();
    let mut inside_path = false;
    while let Some(token) = tokens.next() {
        if starts_path_separator(&token) {
            tokens.next();
            inside_path = true;
            continue;
        }
        match token {
            TokenTree::Group(group) => find_root_modules(group.stream(), used),
            TokenTree::Ident(name)
                if !inside_path && tokens.peek().is_some_and(starts_path_separator) =>
            {
                if let Some(module) = ROOT_MODULES.iter().find(|module| name == module) {
                    used.insert(module);
                }
            }
            _ => {}
        }
        inside_path = false;
    }
}

/// Whether `token` is the first colon of `::`.
fn starts_path_separator(token: &TokenTree) -> bool {
    match token {
        TokenTree::Punct(punct) => punct.as_char() == ':' && punct.spacing() == Spacing::Joint,
        _ => false,
    }
}
