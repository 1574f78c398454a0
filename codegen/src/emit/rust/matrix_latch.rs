//! The latch of a matrix: the command that shows the levels that have been sent.

use proc_macro2::TokenStream;
use quote::quote;

use super::matrix_steps::Functions;
use super::tokens::Side;
use crate::model::{Chip, CommandId, Matrix};
use crate::plan::{LatchInShutdown, MatrixPlan};

/// Whether any chip is shut down, going by `shadows`.
pub fn any_shut_down(chip: &Chip, shadows: TokenStream, function: TokenStream) -> TokenStream {
    if chip.chains() {
        return quote!(#shadows.iter().any(#function));
    }
    quote!(#function(&#shadows[0]))
}

/// The type `Latch`, which knows when the latch has to be sent.
pub fn state(chip: &Chip, layout: &MatrixPlan) -> TokenStream {
    let any_is_off = any_shut_down(chip, quote!(shadows), quote!(is_shut_down));
    let mut shadows = quote!(shadows);
    let mut missed = quote! {
        /// A chip was shut down during the last latch, and may have ignored it.
        was_missed: bool,
    };
    let mut note_missed = quote!(self.was_missed = #any_is_off;);
    let is_needed = match layout.latch_in_shutdown {
        LatchInShutdown::Ignored if chip.chains() => quote! {
            (self.is_due && !shadows.iter().all(is_shut_down)) || (self.was_missed && !#any_is_off)
        },
        LatchInShutdown::Ignored => quote!((self.is_due || self.was_missed) && !#any_is_off),
        LatchInShutdown::Unknown => quote!(self.is_due || (self.was_missed && !#any_is_off)),
        LatchInShutdown::Works => {
            shadows = quote!(_);
            missed = quote!();
            note_missed = quote!();
            quote!(self.is_due)
        }
    };
    let generics = chip.chains().then(|| quote!(<const N: usize>));
    let length = if chip.chains() { quote!(N) } else { quote!(1) };
    let hold = (layout.levels.cell_units() > 1).then(|| quote!(self.is_held = true;));
    quote! {
        #[derive(Default)]
        pub struct Latch {
            /// It is due from just before levels are sent until it has been sent itself.
            pub is_due: bool,
            /// Until a pass through the levels ends, the chip may hold half of one.
            pub is_held: bool,
            #missed
        }

        impl Latch {
            /// Whether it would show something new.
            #[inline(always)]
            pub fn is_needed #generics(&self, #shadows: &[Shadow; #length]) -> bool {
                #is_needed
            }

            #[inline(always)]
            pub fn note_sending_levels(&mut self) {
                self.is_due = true;
                #hold
            }

            #[inline(always)]
            pub fn note_sent #generics(&mut self, #shadows: &[Shadow; #length]) {
                self.is_due = false;
                self.is_held = false;
                #note_missed
            }
        }
    }
}

/// The function `latch` of `sequences.rs`.
pub fn function(functions: &Functions<'_>, latch: CommandId) -> TokenStream {
    let send = functions.caller().send(&functions.chip.commands[latch]);
    let statements = quote! {
        if matrix.latch.is_needed(matrix.device.link.state.shadows()) && !matrix.latch.is_held {
            #send
            matrix.latch.note_sent(matrix.device.link.state.shadows());
        }
    };
    let function = functions.shared(quote!(latch), quote!(), statements);
    quote! {
        /// Sends the latch, if it would show something new.
        #[inline]
        #function
    }
}

/// The statements that a method of `Matrix` puts around its sending of levels. They are empty on a
/// chip with no latch.
#[derive(Default)]
pub struct AroundLevels {
    pub before: TokenStream,
    /// Says that every level on the chip is whole.
    pub release: TokenStream,
    /// Releases the latch, and sends it.
    pub after: TokenStream,
}

impl AroundLevels {
    pub fn of(matrix: &Matrix, side: Side) -> Self {
        if matrix.latch.is_none() {
            return Self::default();
        }
        let (_, wait) = side.keywords();
        let release = quote!(self.latch.is_held = false;);
        Self {
            before: quote!(self.latch.note_sending_levels();),
            after: quote!(#release sequences::latch(self)#wait.map_err(Error::Bus)?;),
            release,
        }
    }
}
