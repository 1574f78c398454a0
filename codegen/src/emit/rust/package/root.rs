//! `lib.rs`, and the modules of the blocking and the async side.

use proc_macro2::TokenStream;
use quote::quote;

use super::support;
use crate::emit::rust::device::address;
use crate::emit::rust::procedure::guards;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Side, ident};
use crate::emit::rust::values::bcd;
use crate::emit::{example, text};
use crate::model::{BusKind, Chip};
use crate::plan::{Plan, has_copy};

/// What every crate re-exports from the transport.
const TRANSPORT_NAMES: &[&str] =
    &["AddressError", "Error", "OutOfRange", "Register", "access", "bus"];

pub fn library(chip: &Chip) -> TokenStream {
    let doc = docs::lines(introduction(chip));
    let private_modules = private_modules(chip).into_iter().map(ident);
    let runtime_modules = support::runtime_modules(chip).into_iter().map(ident);
    let frame_core = chip.matrix.as_ref().map(|_| {
        quote! { use regsmith_frame_core as frame_core; }
    });
    let address = re_export(quote!(address), &address_names(chip));
    let bcd = re_export(quote!(bcd), &bcd::names(chip));
    let delay = re_export(quote!(bus), &delay_names(chip));
    let straps = re_export(quote!(straps), &straps_names(chip));
    let groups = (!chip.groups.is_empty()).then(|| quote! { pub mod groups; });
    let dots = re_export(quote!(dots), &dots_names(chip));
    let drawing = re_export(quote!(frame_core), &frame_core_names(chip));
    let drawing = drawing.map(|export| quote!(#[doc(inline)] #export));
    let transport = re_export(quote!(transport), TRANSPORT_NAMES);
    // Cargo may turn the feature on in a cross-build, where the simulator's crate is empty.
    let with_simulator = quote!(#[cfg(all(feature = "sim", not(target_os = "none")))]);
    quote! {
        #(#![doc = #doc])*
        #![no_std]
        #![forbid(unsafe_code)]
        #![warn(missing_docs)]
        #![allow(
            clippy::enum_variant_names,
            clippy::len_without_is_empty,
            clippy::manual_range_patterns,
            clippy::module_inception,
            clippy::new_ret_no_self,
            clippy::self_named_constructors,
            clippy::should_implement_trait,
            clippy::upper_case_acronyms,
            clippy::wrong_self_convention,
            reason = "names and codes come from the datasheet"
        )]
        #![allow(
            clippy::collapsible_else_if,
            clippy::collapsible_if,
            clippy::nonminimal_bool,
            reason = "each step of a procedure is printed by itself"
        )]
        #![allow(clippy::duplicate_mod, reason = "both sides include the files of `shared/`")]

        #frame_core
        use regsmith_transport as transport;
        #(use transport::#runtime_modules;)*

        #with_simulator
        use regsmith_sim as simulator;

        #[macro_use]
        mod macros;

        #(mod #private_modules;)*

        #[cfg(feature = "async")]
        pub mod asynch;
        #groups
        pub mod registers;
        #with_simulator
        pub mod sim;
        pub mod values;

        #address
        #bcd
        pub use blocking::*;
        pub use chip::Chip;
        #delay
        #dots
        #straps
        #drawing
        #[doc(inline)]
        #transport
        #[doc(no_inline)]
        pub use transport::{arbitrary_int, embedded_hal};
    }
}

/// The paragraphs of the crate's front page.
fn introduction(chip: &Chip) -> Vec<String> {
    let summary = format!("Driver for the {}.", text::markdown(&chip.name));
    let mut paragraphs = text::prose(&chip.notes, &summary);
    paragraphs.push(format!("```\n{}\n```", example::program(chip)));
    let start = match chip.matrix {
        Some(_) => "Draw with a [`Matrix`], or reach each register through a [`Device`].",
        None => "Reach each register through a [`Device`].",
    };
    paragraphs.push(format!(
        "{start} With the feature `async`, the module `asynch` has the same names. \
         With `sim`, the module `sim` has a simulated chip for tests."
    ));
    paragraphs
}

fn private_modules(chip: &Chip) -> Vec<&'static str> {
    let mut modules = vec!["blocking", "chip"];
    if chip.bus(BusKind::I2c).is_some() {
        modules.push("address");
    }
    if !bcd::names(chip).is_empty() {
        modules.push("bcd");
    }
    if chip.matrix.is_some() {
        modules.push("dots");
    }
    if chip.registers.iter().any(has_copy) {
        modules.push("shadow");
    }
    if !straps_names(chip).is_empty() {
        modules.push("straps");
    }
    modules.sort_unstable();
    modules
}

/// `pub use module::{..};`, unless there are no names.
fn re_export(module: TokenStream, names: &[&str]) -> Option<TokenStream> {
    if names.is_empty() {
        return None;
    }
    let names = names.iter().map(|name| ident(name));
    Some(quote!(pub use #module::{#(#names),*};))
}

fn address_names(chip: &Chip) -> Vec<&'static str> {
    match chip.bus(BusKind::I2c) {
        None => vec![],
        Some(bus) if bus.straps.is_empty() => vec!["Address"],
        Some(_) => vec!["Address", "Straps"],
    }
}

fn delay_names(chip: &Chip) -> Vec<&'static str> {
    if chip.keeps_delay() { vec!["WithDelay"] } else { vec![] }
}

fn straps_names(chip: &Chip) -> Vec<&'static str> {
    chip.buses.iter().filter_map(address::command_straps_name).collect()
}

fn dots_names(chip: &Chip) -> Vec<&'static str> {
    match &chip.matrix {
        Some(matrix) if matrix.iset_millivolts.is_some() => vec!["peak_current_microamps"],
        _ => vec![],
    }
}

fn frame_core_names(chip: &Chip) -> Vec<&'static str> {
    let Some(matrix) = &chip.matrix else {
        return vec![];
    };
    let mut names = vec!["Fault", "FaultyDots", "Level", "Picture", "Progress", "gamma", "layout"];
    if matrix.scaling.is_some() {
        names.extend(["DotScaling", "ScalingMode", "UniformScaling"]);
    }
    names.sort_unstable();
    names
}

/// `blocking.rs` or `asynch.rs`.
pub fn side(plan: &Plan, side: Side) -> TokenStream {
    let chip = plan.chip;
    let summary = match side {
        Side::Blocking => " The blocking side.",
        Side::Async => {
            " The same driver on embedded-hal-async. \
             Any future may be dropped; that acts like a bus error."
        }
    };
    let module = side.module();
    let mut modules = quote! { mod device; };
    let mut exports = quote! { pub use device::Device; };
    if !chip.registers.is_empty() {
        modules.extend(quote! {
            #[path = "shared/accessors.rs"]
            mod accessors;
        });
    }
    if guards::exist(plan) {
        modules.extend(quote! { mod guards; });
    }
    if !chip.buffers.is_empty() {
        modules.extend(quote! { mod buffer; });
        exports.extend(quote! { pub use buffer::Buffer; });
    }
    if !chip.groups.is_empty() {
        modules.extend(quote! { mod group; });
        exports.extend(quote! { pub use group::RegGroup; });
    }
    if chip.matrix.is_some() {
        modules.extend(quote! {
            mod matrix;
            mod sequences;
            #[path = "shared/matrix.rs"]
            mod shared_matrix;
            #[path = "shared/traits.rs"]
            mod shared_traits;
            mod traits;
        });
        exports.extend(quote! {
            pub use matrix::Matrix;
            #[doc(inline)]
            pub use frame_core::#module::LedMatrix;
        });
    }
    let common = (side == Side::Async).then(|| common_names(chip));
    quote! {
        #![doc = #summary]
        #modules
        #exports
        #[doc(inline)]
        pub use transport::#module::{Interface, RawTransfers, Reg, RegArray};
        #common
    }
}

/// Re-exports what both sides use, so that an async program can take all its names from `asynch`.
fn common_names(chip: &Chip) -> TokenStream {
    let mut names = vec!["Chip", "registers", "values"];
    names.extend(TRANSPORT_NAMES);
    names.extend(address_names(chip));
    names.extend(bcd::names(chip));
    names.extend(delay_names(chip));
    names.extend(straps_names(chip));
    if !chip.groups.is_empty() {
        names.push("groups");
    }
    names.extend(dots_names(chip));
    names.extend(frame_core_names(chip));
    names.sort_unstable();
    let names = re_export(quote!(super), &names);
    quote! {
        #[doc(no_inline)]
        #names
        #[doc(no_inline)]
        pub use transport::embedded_hal_async;
    }
}
