//! The generic parameters of `Matrix`, which depend on whether the chip has scaling and chains.

use proc_macro2::TokenStream;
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

/// Imports `names` from the top of the crate into a file of one side, with what the generics need.
pub fn import_from_root(matrix: &Matrix, names: &[&str]) -> TokenStream {
    let mut names = names.to_vec();
    if matrix.scaling.is_some() {
        names.push("ScalingMode");
    }
    names.sort_unstable();
    let names = names.into_iter().map(ident);
    quote! { use super::super::{#(#names),*}; }
}
