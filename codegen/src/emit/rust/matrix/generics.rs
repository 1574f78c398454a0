//! What the files of `Matrix` share: its generic parameters and its fields.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::syntax::tokens::Chain;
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

/// The import that the generic parameters need.
pub fn scaling_import(matrix: &Matrix) -> Option<TokenStream> {
    matrix.scaling.as_ref().map(|_| {
        quote!(
            use frame_core::ScalingMode;
        )
    })
}

/// The `Frame` that a program draws in, as a field of `self`.
pub fn picture(matrix: &Matrix) -> TokenStream {
    if matrix.frames.is_some() { quote!(self.levels.picture) } else { quote!(self.levels) }
}

/// The `Size` that the present settings of `self` scan.
pub fn scanned_size(matrix: &Matrix) -> TokenStream {
    match &matrix.sizes {
        Some(sizes) if !sizes.by_code.is_empty() => {
            quote!(dots::size(self.device.link.state.wanted()))
        }
        _ => quote!(dots::FULL),
    }
}
