//! `sequences.rs` of one side: the routines of a matrix.
//!
//! They are not methods, because a setting may have the name of any of them.

use proc_macro2::TokenStream;
use quote::quote;

use super::printer::{Printer, Within};
use crate::emit::rust::matrix::generics::{AnyMatrix, scaling_import};
use crate::emit::rust::syntax::tokens::Side;
use crate::plan::{MatrixPlan, Plan, Routine, Step};

pub fn file(plan: &Plan, matrix: &MatrixPlan, side: Side) -> TokenStream {
    let transport = side.transport();
    let printer = Printer::new(plan, side, Within::Sequence);
    let any = AnyMatrix::of(plan.chip, matrix.model);
    let scaling_import = scaling_import(matrix.model);
    // The flush is a method.
    let routines =
        matrix.procedures.routines.iter().filter(|(routine, _)| **routine != Routine::Flush);
    let functions = routines
        .map(|(&routine, steps)| function(printer.for_routine(routine), &any, routine, steps));
    let (has_work, has_unsent) =
        (printer.test(&matrix.procedures.has_work), printer.test(&matrix.procedures.has_unsent));
    let AnyMatrix { generics, this } = &any;
    quote! {
        use #transport::hal::delay::DelayNs;
        use super::{Interface, Matrix};
        #scaling_import

        /// Whether a flush has anything to do.
        #[inline(always)]
        pub(super) fn has_work #generics(matrix: &#this) -> bool { #has_work }

        /// Whether levels or a latch have yet to be sent.
        #[inline(always)]
        pub(super) fn has_unsent #generics(matrix: &#this) -> bool { #has_unsent }

        #(#functions)*
    }
}

fn function(printer: Printer, any: &AnyMatrix, routine: Routine, steps: &[Step]) -> TokenStream {
    let (asynch, _) = printer.side.keywords();
    let AnyMatrix { generics, this } = any;
    let attributes = match routine {
        Routine::Reset => quote! {
            /// The first half of `init` and `restore`. It leaves the chip stale.
        },
        Routine::Load => quote! {
            /// Sends everything that the matrix keeps.
        },
        Routine::CatchUp => quote! {
            /// Makes good whatever has been interrupted. Every flush makes the test.
            #[inline(always)]
        },
        Routine::Latch => quote! {
            /// Sends the latch, if it would show something new.
            #[inline]
        },
        _ => quote! {
            /// Gives the chip the values that have just been changed in RAM.
        },
    };
    let delay = (routine == Routine::Reset).then(|| quote!(delay: &mut impl DelayNs));
    let (name, steps) = (printer.routine_name(routine), printer.steps(steps));
    quote! {
        #attributes
        pub(super) #asynch fn #name #generics(matrix: &mut #this, #delay) -> Result<(), B::Error> {
            #steps
            Ok(())
        }
    }
}
