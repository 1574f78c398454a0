//! `WithDelay`: the bus of a chip whose writes wait, together with the delay for that.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::Side;

/// `delay.rs`
pub fn type_file() -> TokenStream {
    quote! {
        /// A [bus](super::bus) and the delay with which the device waits after a write.
        ///
        /// Its name is only needed to write down a device's type.
        pub struct WithDelay<B, D> {
            pub(crate) bus: B,
            pub(crate) delay: D,
        }
    }
}

/// `delay.rs` of one side.
pub fn interface_file(side: Side) -> TokenStream {
    let transport = side.transport();
    let (asynch, wait) = side.keywords();
    quote! {
        use super::super::WithDelay;
        use #transport::hal::delay::DelayNs;
        use #transport::{Interface, Sealed};
        use transport::chip::{Kind, Transfer};

        impl<B, D> Sealed for WithDelay<B, D> {}

        impl<B: Interface, D: DelayNs> Interface for WithDelay<B, D> {
            type Error = B::Error;
            type Parts = (B::Parts, D);
            const KIND: Kind = B::KIND;

            fn release(self, unfinished: bool) -> Self::Parts {
                (self.bus.release(unfinished), self.delay)
            }

            #asynch fn end_transfer(&mut self) -> Result<(), B::Error> {
                self.bus.end_transfer()#wait
            }

            #asynch fn wait_us(&mut self, time: u32) {
                self.delay.delay_us(time)#wait;
            }

            #asynch fn write(&mut self, transfer: Transfer<'_>, more: impl AsRef<[u8]>) -> Result<(), B::Error> {
                self.bus.write(transfer, more)#wait
            }

            #asynch fn read(&mut self, transfer: Transfer<'_>, answer: &mut [u8]) -> Result<(), B::Error> {
                self.bus.read(transfer, answer)#wait
            }
        }
    }
}
