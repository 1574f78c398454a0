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
    "dots",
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
    if depth == 0 {
        return None;
    }
    let mut used = BTreeSet::new();
    find_root_modules(code.clone(), &mut used);
    let modules: Vec<_> = used.into_iter().map(ident).collect();
    let parents = vec![quote!(super); depth];
    match modules.as_slice() {
        [] => None,
        [module] => Some(quote!(use #(#parents::)* #module;)),
        _ => Some(quote!(use #(#parents::)*{#(#modules),*};)),
    }
}

fn find_root_modules(code: TokenStream, used: &mut BTreeSet<&'static str>) {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let is_separator_at = |index| match tokens.get(index) {
        Some(TokenTree::Punct(punct)) => {
            punct.as_char() == ':' && punct.spacing() == Spacing::Joint
        }
        _ => false,
    };
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => find_root_modules(group.stream(), used),
            TokenTree::Ident(name) if is_separator_at(index + 1) => {
                let is_inside_path = index.checked_sub(2).is_some_and(is_separator_at);
                if !is_inside_path {
                    used.extend(ROOT_MODULES.iter().find(|module| name == module));
                }
            }
            _ => {}
        }
    }
}
