//! `lib.rs`, and the modules of the two sides.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs;
use super::tokens::{Side, ident};
use crate::emit::{calls, text};
use crate::model::{BusKind, Chip};

pub fn library(chip: &Chip) -> TokenStream {
    let mut paragraphs =
        text::prose(&chip.notes, &format!("Driver for the {}.", text::markdown(&chip.name)));
    paragraphs.push(format!("```\n{}\n```", calls::example(chip)));
    paragraphs.push(
        match chip.matrix {
            Some(_) => {
                "Draw with a [`Matrix`], or reach each register through a [`Device`].".to_owned()
            }
            None => "Reach each register through a [`Device`].".to_owned(),
        } + " With the feature `async`, the module `asynch` has the same names. With `sim`, the module `sim` has a simulated chip for tests.",
    );
    let lines = docs::lines(paragraphs);

    let i2c = chip.bus(BusKind::I2c);
    let address_module = i2c.map(|_| {
        quote!(
            mod address;
        )
    });
    let address = i2c.map(|bus| match bus.straps.is_empty() {
        true => quote!(
            pub use address::Address;
        ),
        false => quote!(
            pub use address::{Address, Straps};
        ),
    });
    let dots_module = chip.matrix.as_ref().map(|_| {
        quote!(
            mod dots;
        )
    });
    let peak_current = chip.matrix.as_ref().and_then(|matrix| matrix.iset_millivolts).map(|_| {
        quote!(
            pub use dots::peak_current_microamps;
        )
    });
    let drawing = chip.matrix.as_ref().map(|matrix| {
        let scaling = matrix.scaling.as_ref().map(|_| quote!(DotScaling, ScalingMode, UniformScaling,));
        quote! {
            #[doc(inline)]
            pub use regsmith_frame_core::{#scaling Fault, FaultyDots, Level, Picture, Progress, gamma, layout};
        }
    });
    quote! {
        #(#![doc = #lines])*
        #![no_std]
        #![forbid(unsafe_code)]
        #![warn(missing_docs)]
        #![allow(
            clippy::derivable_impls,
            clippy::enum_variant_names,
            clippy::len_without_is_empty,
            clippy::manual_range_patterns,
            clippy::module_inception,
            clippy::new_ret_no_self,
            clippy::should_implement_trait,
            clippy::upper_case_acronyms,
            clippy::wrong_self_convention,
            reason = "names, codes and power-on values come from the datasheet"
        )]

        #address_module
        mod blocking;
        mod chip;
        #dots_module

        #[cfg(feature = "async")]
        pub mod asynch;
        pub mod registers;
        #[cfg(feature = "sim")]
        pub mod sim;
        pub mod values;

        #address
        pub use blocking::*;
        pub use chip::Chip;
        #peak_current
        #drawing
        #[doc(inline)]
        pub use regsmith_transport::{AddressError, Error, OutOfRange, Register, access, bus};
        #[doc(no_inline)]
        pub use regsmith_transport::{arbitrary_int, embedded_hal};
    }
}

/// What both sides use, so that an async program can take all its names from `asynch`.
fn shared_names(chip: &Chip) -> Vec<&'static str> {
    let (i2c, matrix) = (chip.bus(BusKind::I2c), chip.matrix.as_ref());
    let groups: [(bool, &[&str]); 6] = [
        (
            true,
            &[
                "AddressError",
                "Chip",
                "Error",
                "OutOfRange",
                "Register",
                "access",
                "bus",
                "registers",
                "values",
            ],
        ),
        (i2c.is_some(), &["Address"]),
        (i2c.is_some_and(|bus| !bus.straps.is_empty()), &["Straps"]),
        (
            matrix.is_some(),
            &["Fault", "FaultyDots", "Level", "Picture", "Progress", "gamma", "layout"],
        ),
        (
            matrix.is_some_and(|matrix| matrix.scaling.is_some()),
            &["DotScaling", "ScalingMode", "UniformScaling"],
        ),
        (
            matrix.is_some_and(|matrix| matrix.iset_millivolts.is_some()),
            &["peak_current_microamps"],
        ),
    ];
    let mut names: Vec<_> =
        groups.into_iter().filter(|(has, _)| *has).flat_map(|(_, names)| names).copied().collect();
    names.sort_unstable();
    names
}

pub fn side(chip: &Chip, side: Side) -> TokenStream {
    let (module, transport) = (side.module(), side.transport());
    let summary = match side {
        Side::Blocking => " The blocking side.",
        Side::Async => {
            " The same driver on embedded-hal-async. Any future may be dropped; that acts like a bus error."
        }
    };
    let shared = (side == Side::Async).then(|| {
        let names = shared_names(chip).into_iter().map(ident);
        quote! {
            #[doc(no_inline)]
            pub use crate::{#(#names),*};
            #[doc(no_inline)]
            pub use regsmith_transport::embedded_hal_async;
        }
    });
    let (modules, matrix) = chip.matrix.as_ref().map(|_| {
        let modules = quote!(mod matrix; mod sequences; mod traits;);
        (modules, quote!(pub use matrix::Matrix; #[doc(inline)] pub use regsmith_frame_core::#module::LedMatrix;))
    }).unzip();
    quote! {
        #![doc = #summary]
        mod device;
        #modules
        pub use device::Device;
        #matrix
        #[doc(inline)]
        pub use #transport::{Interface, Reg, RegArray};
        #shared
    }
}
