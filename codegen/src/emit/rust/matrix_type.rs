//! What the files of `Matrix` share: its generic parameters, its fields and their imports.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::tokens::{Chain, ident};
use crate::model::{Chip, Matrix};

/// The two parts of `impl<B: Interface, ..> Matrix<B, ..>`, for every `Matrix` of the chip.
pub struct AnyMatrix {
    pub generics: TokenStream,
    pub this: TokenStream,
}

impl AnyMatrix {
    pub fn of(chip: &Chip, matrix: &Matrix) -> Self {
        let Chain { parameter, argument, .. } = Chain::of(chip);
        if matrix.scaling.is_some() {
            Self {
                generics: quote!(<B: Interface, S: ScalingMode #parameter>),
                this: quote!(Matrix<B, S #argument>),
            }
        } else {
            Self { generics: quote!(<B: Interface #parameter>), this: quote!(Matrix<B #argument>) }
        }
    }
}

/// The `Frame` that a program draws in, as a field of `self`.
pub fn picture(matrix: &Matrix) -> TokenStream {
    if matrix.frames.is_some() { quote!(self.picture) } else { quote!(self.levels) }
}

/// The `Size` that the present settings of the `Matrix` called `owner` scan.
pub fn scanned_size(matrix: &Matrix, owner: TokenStream) -> TokenStream {
    match &matrix.sizes {
        Some(sizes) if !sizes.by_code.is_empty() => {
            quote!(dots::size(#owner.device.link.state.shadows()))
        }
        _ => quote!(dots::FULL),
    }
}

/// What a file of one side can name from the top of the crate.
const ROOT_NAMES: &[&str] = &[
    "Chip",
    "DotScaling",
    "Error",
    "Fault",
    "FaultyDots",
    "OutOfRange",
    "Picture",
    "Progress",
    "Register",
    "ScalingMode",
    "UniformScaling",
    "dots",
];

/// What it can name from the module of its side.
const SIDE_NAMES: &[&str] = &["Device", "Interface", "LedMatrix", "Matrix", "sequences"];

/// The names with which a path in some code starts, from which its imports follow.
#[derive(Default)]
pub struct Names {
    used: BTreeSet<String>,
    defined: BTreeSet<String>,
}

impl Names {
    pub fn of(code: &TokenStream) -> Self {
        let mut names = Self::default();
        names.find(code.clone());
        names
    }

    fn find(&mut self, code: TokenStream) {
        let mut before_last = String::new();
        let mut last = String::new();
        for token in code {
            let text = match token {
                TokenTree::Group(group) => {
                    self.find(group.stream());
                    String::new()
                }
                TokenTree::Ident(name) => {
                    let is_member = last == "." || (last == ":" && before_last == ":");
                    if last == "struct" {
                        self.defined.insert(name.to_string());
                    } else if !is_member && last != "fn" && last != "type" {
                        self.used.insert(name.to_string());
                    }
                    name.to_string()
                }
                TokenTree::Punct(punct) => punct.to_string(),
                TokenTree::Literal(_) => String::new(),
            };
            before_last = std::mem::replace(&mut last, text);
        }
    }

    pub fn uses(&self, name: &str) -> bool {
        self.used.contains(name)
    }

    /// `use module::{..};` for those of `candidates` that the code needs.
    pub fn import(&self, module: TokenStream, candidates: &[&str]) -> Option<TokenStream> {
        let is_needed = |name: &&&str| self.uses(name) && !self.defined.contains(**name);
        let names: Vec<Ident> = candidates.iter().filter(is_needed).map(|it| ident(it)).collect();
        (!names.is_empty()).then(|| quote!(use #module::{#(#names),*};))
    }

    /// The imports from the crate itself, for a file of one side.
    pub fn import_own(&self) -> TokenStream {
        let from_side = self.import(quote!(super), SIDE_NAMES);
        let from_root = self.import(quote!(super::super), ROOT_NAMES);
        quote!(#from_side #from_root)
    }
}

/// The name of a parameter of a function with this `body`, or `_` if the body does not use it.
pub fn parameter_name(name: &str, body: &TokenStream) -> Ident {
    ident(if Names::of(body).uses(name) { name } else { "_" })
}

/// A file of one side, with all the imports that its `code` needs.
pub fn with_imports(code: TokenStream, side: &Ident) -> TokenStream {
    let names = Names::of(&code);
    let imports = [
        names.import(quote!(frame_core::#side::sending), &["send_dirty", "send_next"]),
        names.import(quote!(frame_core::chip), &["Plane"]),
        names.import(quote!(frame_core::frame), &["Frame", "value_at"]),
        names.import(quote!(transport::#side), &["Link", "RegArray"]),
        names.import(quote!(transport::#side::hal::delay), &["DelayNs"]),
        names.import(quote!(transport::chip), &["Bytes", "Place", "set_byte"]),
    ];
    let own = names.import_own();
    quote!(#(#imports)* #own #code)
}
