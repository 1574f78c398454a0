//! `waits.rs` of one side: the wait after a command, and making up for one that was dropped.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{Chain, Side};
use crate::model::Chip;

pub fn exist(chip: &Chip) -> bool {
    chip.commands.iter().any(|command| command.wait_us > 0)
}

/// Whether a dropped wait has to be made up for by the next call that has a delay. A bus that keeps
/// a delay does that by itself, before its next transfer.
pub fn can_be_left_owing(chip: &Chip, side: Side) -> bool {
    side == Side::Async && exist(chip) && !chip.keeps_delay()
}

/// Whether the chip's registers may differ from what the driver has written. A busy chip ignores
/// writes, so that is so as long as a wait is owed.
pub fn is_stale(chip: &Chip, side: Side, link: TokenStream) -> TokenStream {
    if can_be_left_owing(chip, side) {
        return quote!(super::waits::is_stale(&#link));
    }
    quote!(#link.state.stale)
}

pub fn file(chip: &Chip, side: Side) -> TokenStream {
    let transport = side.transport();
    let (asynch, wait) = side.keywords();
    let Chain { parameter, length, .. } = Chain::of(chip);
    let link = quote!(Link<Chip, B, #length>);
    let can_be_left_owing = can_be_left_owing(chip, side);
    // Any earlier, a bus that keeps a delay would have made the command itself wait.
    let owe = chip.keeps_delay().then(|| quote!(link.state.set_owes_wait(true);));
    let settle =
        (chip.keeps_delay() || can_be_left_owing).then(|| quote!(link.state.set_owes_wait(false);));
    let is_stale = (can_be_left_owing && chip.matrix.is_some()).then(|| {
        quote! {
            /// A busy chip ignores writes, and only a call that has a delay can know when that is over.
            pub fn is_stale<B #parameter>(link: &#link) -> bool {
                link.state.stale || link.state.owes_wait()
            }
        }
    });
    let finish = can_be_left_owing.then(|| {
        quote! {
            /// Makes up for a wait that was dropped, if there was one.
            pub async fn finish<B: Interface #parameter>(link: &mut #link, delay: &mut impl DelayNs) -> Result<(), B::Error> {
                if link.state.owes_wait() {
                    link.state.stale = true;
                    link.end_unfinished_transfer().await?;
                    delay.delay_us(<Chip as transport::chip::Chip>::LONGEST_WAIT_US).await;
                    link.state.set_owes_wait(false);
                }
                Ok(())
            }
        }
    });
    quote! {
        //! The time for which a command keeps the chip busy.

        use super::super::Chip;
        use #transport::hal::delay::DelayNs;
        use #transport::{Interface, Link};

        /// Waits even after an error, because the command may have reached the chip all the same.
        ///
        /// Its transfer may then still be open, and the chip may act on it only when that ends.
        #[inline]
        pub #asynch fn after_command<B: Interface #parameter>(link: &mut #link, delay: &mut impl DelayNs, wait_us: u32) {
            #owe
            let _ = link.end_unfinished_transfer()#wait;
            delay.delay_us(wait_us)#wait;
            #settle
        }

        #finish
        #is_stale
    }
}
