//! The test for open and shorted LEDs.

use proc_macro2::TokenStream;
use quote::quote;

use super::dots::has_two_results;
use super::matrix_steps::Functions;
use super::matrix_type::{AnyMatrix, parameter_name, scanned_size};
use super::tokens::Chain;
use crate::model::Detection;

/// The statements of the description's sequences.
pub struct DetectionSteps {
    pub prepare: TokenStream,
    pub test: TokenStream,
    pub finish: TokenStream,
}

/// The functions `detect` and `read_faults` of `sequences.rs`.
pub fn functions(
    functions: &Functions<'_>,
    detection: &Detection,
    DetectionSteps { prepare, mut test, finish }: DetectionSteps,
) -> TokenStream {
    let (asynch, wait) = functions.side.keywords();
    let AnyMatrix { generics, this } = &functions.any;
    let chain = Chain::of(functions.chip).argument;
    let size = scanned_size(functions.matrix, quote!(matrix));

    let all_lines = quote!(size.first_line..size.height);
    let lines = if detection.line.is_some() { quote!(line..line + 1) } else { all_lines.clone() };
    let read = |plane: TokenStream| {
        let arguments = quote!(&mut matrix.device.link, &mut faults, size.width, #lines);
        quote!(read_faults::<dots::#plane, B #chain>(#arguments)#wait?;)
    };
    if has_two_results(detection) {
        let opens = read(quote!(Opens));
        let shorts = read(quote!(Shorts));
        test.extend(quote!(if fault == Fault::Short { #shorts } else { #opens }));
    } else {
        test.extend(read(quote!(Results)));
    }
    if detection.line.is_some() {
        test = quote!(for line in #all_lines { #test });
    }
    let fault = parameter_name("fault", &test);
    let finish_wait = functions.caller().finish_wait();
    let delay = parameter_name("delay", &quote!(#finish_wait #prepare #test #finish));
    let read_faults = read_faults(functions);
    quote! {
        pub(super) #asynch fn detect #generics(
            matrix: &mut #this,
            #fault: Fault,
            #delay: &mut impl DelayNs
        ) -> Result<FaultyDots<Chip #chain>, B::Error> {
            #finish_wait
            reload_if_stale(matrix)#wait?;
            matrix.device.link.state.stale = true;
            #prepare
            let size = #size;
            let mut faults = FaultyDots::none(size);
            #test
            #finish
            reload_if_stale(matrix)#wait?;
            Ok(faults)
        }

        #read_faults
    }
}

fn read_faults(functions: &Functions<'_>) -> TokenStream {
    let (asynch, wait) = functions.side.keywords();
    let Chain { parameter, argument, length, .. } = Chain::of(functions.chip);
    quote! {
        /// Reads the results `P` of a test from each chip, and adds those of `lines` to `faults`.
        #asynch fn read_faults<P: Plane, B: Interface #parameter>(
            link: &mut Link<Chip, B, #length>,
            faults: &mut FaultyDots<Chip #argument>,
            width: u8,
            lines: core::ops::Range<u8>,
        ) -> Result<(), B::Error> {
            let mut results = [<P::Bytes as Bytes>::ZERO; #length];
            for block in P::BLOCKS {
                let start = usize::from(block.first) * P::UNIT;
                let len = usize::from(block.end - block.first) * P::UNIT;
                let take = |position: usize, index: usize, byte| {
                    let index = position * P::Bytes::LEN + start + index;
                    set_byte(Bytes::flatten(&mut results), index, byte);
                };
                link.read(block.place, len, P::UNIT, take)#wait?;
            }
            for y in lines.map(usize::from) {
                for (position, bytes) in results.iter().enumerate() {
                    for x in 0..usize::from(width) {
                        if value_at::<P>(bytes, x, y) == 1 {
                            faults.toggle(position, x, y);
                        }
                    }
                }
            }
            Ok(())
        }
    }
}
