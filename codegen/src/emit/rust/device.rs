//! `Device`: its methods for commands and splits, and its raw transfers.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{Chain, Side, register_type};
use super::{commands, constructors, docs, guards, memory, split};
use crate::emit::text;
use crate::model::{Addressing, BusKind, Chip};
use crate::plan::LONGEST_TRANSFER;

pub fn file(chip: &Chip, side: Side) -> TokenStream {
    let transport = side.transport();
    let Chain { declared, parameter, argument, length } = Chain::of(chip);
    let mut imports = vec![quote!(Chip), quote!(Error), quote!(bus)];
    if chip.bus(BusKind::I2c).is_some() {
        imports.insert(0, quote!(Address));
    }
    if chip.keeps_delay() {
        imports.insert(imports.len() - 1, quote!(WithDelay));
    }
    let device_doc = device_doc(chip);
    let limit_doc = transfer_limit_doc(chip);
    let release_doc = release_doc(chip, side);
    let constructors = constructors::all(chip, side);
    let commands = chip.commands.iter().map(|item| commands::method(chip, item, side));
    let last_status = last_status(chip);
    let raw_transfers = raw_transfers(chip, side);
    let keep_limit = memory::keeps_transfer_limit(chip)
        .then(|| quote!(self.link.state.memory.transfer_limit = Some(bytes);));
    let splits = chip.splits.iter().map(|item| split::methods(chip, item, side));
    quote! {
        use super::super::{#(#imports),*};
        use #transport::{Interface, Link, RawTransfers, hal};
        use transport::chip::Request;

        #device_doc
        pub struct Device<B #declared> {
            pub(super) link: Link<Chip, B, #length>,
        }

        #constructors

        impl<B: Interface #parameter> Device<B #argument> {
            #limit_doc
            pub fn with_transfer_limit(mut self, bytes: usize) -> Result<Self, Error<B::Error>> {
                self.link.limit(bytes)?;
                #keep_limit
                Ok(self)
            }

            #release_doc
            pub fn release(self) -> B::Parts {
                self.link.release()
            }

            #last_status
            #(#commands)*
            #(#splits)*
        }

        #raw_transfers
    }
}

fn device_doc(chip: &Chip) -> TokenStream {
    let contents = if chip.commands.is_empty() { "registers" } else { "registers and commands" };
    let summary = format!("The {contents} of one {}.", text::markdown(&chip.name));
    let mut paragraphs = vec![summary.as_str(), "`B` is the [bus]. Making a device sends nothing."];
    if chip.chains() {
        paragraphs.push("`N` is the number of chips in a daisy chain.");
    }
    if !chip.pages.is_empty() {
        paragraphs.push("The device selects pages by itself.");
    }
    docs::paragraphs(paragraphs)
}

fn transfer_limit_doc(chip: &Chip) -> TokenStream {
    let mut summary = "Splits bursts so that no transfer has more than `bytes`".to_owned();
    if chip.bus(BusKind::I2c).is_some() {
        summary += ", not counting an I2C address byte";
    }
    summary += ".";
    let each = if chip.chains() { " for each chip" } else { "" };
    let ceiling = format!(
        "A burst is cut at {LONGEST_TRANSFER} bytes{each} in any case, so a higher limit does not \
         make it longer."
    );
    let mut paragraphs =
        vec![summary.as_str(), &ceiling, "Fails if the chip needs longer transfers than that."];
    let has_wide_register = chip.registers.iter().any(|register| register.size > 1);
    if chip.addressing == Addressing::Byte && has_wide_register {
        paragraphs.push(
            "A register that does not fit is read and written in parts, one after the other.",
        );
    }
    docs::paragraphs(paragraphs)
}

fn release_doc(chip: &Chip, side: Side) -> TokenStream {
    let mut paragraphs = vec!["Gives back what the device was made from.".to_owned()];
    // On I2C the next start condition ends whatever came before it.
    if chip.buses.iter().any(|bus| bus.kind != BusKind::I2c) {
        let cause = match side {
            Side::Blocking => "an error",
            Side::Async => "an error or a dropped future",
        };
        paragraphs.push(format!(
            "After {cause}, make one more call first: \
             a new device cannot know that a transfer was left open."
        ));
    }
    docs::paragraphs(paragraphs)
}

/// `last_status`, if a bus has a status byte.
fn last_status(chip: &Chip) -> Option<TokenStream> {
    let id = chip.buses.iter().find_map(|bus| bus.status)?;
    let status = register_type(&chip.registers[id]);
    Some(quote! {
        /// The status that the chip sent at the start of the last transfer. Nothing is sent.
        ///
        /// It is `None` before the first transfer, after one that failed, and on a bus without it.
        pub fn last_status(&self) -> Option<#status> {
            let memory = &self.link.state.memory;
            memory.has_status.then(|| transport::Register::from_bytes(memory.status))
        }
    })
}

fn raw_transfers(chip: &Chip, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let Chain { parameter, argument, .. } = Chain::of(chip);
    let settle = guards::settle(chip, quote!(&mut self.link), false, side);
    let forget = memory::forget(chip);
    let start = quote!(#settle #forget self.link.state.distrust(););
    // Many HALs fail on a read of no bytes. `Ok` with nothing sent would pass for an acknowledge.
    let refuse_address_alone = chip.bus(BusKind::I2c).map(|_| {
        quote! {
            if bytes.is_empty() && B::KIND == transport::chip::Kind::I2c {
                return Err(transport::OutOfRange::Length.into());
            }
        }
    });
    quote! {
        impl<B: Interface #parameter> RawTransfers for Device<B #argument> {
            type BusError = B::Error;

            #asynch fn raw_write(&mut self, bytes: &[u8]) -> Result<(), Error<B::Error>> {
                #start
                self.link.send(Request::BARE, bytes, [])#wait.map_err(Error::Bus)
            }

            #asynch fn raw_read(&mut self, bytes: &[u8], answer: &mut [u8]) -> Result<(), Error<B::Error>> {
                if answer.is_empty() && B::KIND != transport::chip::Kind::Custom {
                    #refuse_address_alone
                    return RawTransfers::raw_write(self, bytes)#wait;
                }
                #start
                answer.fill(0);
                self.link.receive(Request::BARE, bytes, answer)#wait.map_err(Error::Bus)
            }
        }
    }
}
