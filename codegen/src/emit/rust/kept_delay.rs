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
        use transport::chip::{Kind, Request};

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

            fn i2c_address(&self) -> u8 {
                self.bus.i2c_address()
            }

            #asynch fn wait_us(&mut self, time: u32) {
                self.delay.delay_us(time)#wait;
            }

            #asynch fn write(
                &mut self,
                request: Request,
                bytes: &[u8],
                more: &[u8],
                status: &mut [u8],
            ) -> Result<(), B::Error> {
                self.bus.write(request, bytes, more, status)#wait
            }

            #asynch fn read(
                &mut self,
                request: Request,
                question: &[u8],
                answer: &mut [u8],
                status: &mut [u8],
                half_duplex: bool,
            ) -> Result<(), B::Error> {
                self.bus.read(request, question, answer, status, half_duplex)#wait
            }
        }
    }
}
