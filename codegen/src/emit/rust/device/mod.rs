//! `Device`: its methods for commands and splits, and its raw transfers.

pub mod accessors;
pub mod address;
pub mod buffers;
pub mod commands;
pub mod constructors;
pub mod groups;
pub mod split;
pub mod uncut;

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::procedure::printer::{Printer, Within};
use crate::emit::rust::protocol::memory;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Chain, Side, register_type};
use crate::emit::text;
use crate::model::{Addressing, BusKind, Chip};
use crate::plan::{LONGEST_TRANSFER, Plan};

pub fn file(plan: &Plan, side: Side) -> TokenStream {
    let chip = plan.chip;
    let printer = Printer::new(plan, side, Within::Device);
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
    let commands = chip.commands.iter().zip(&plan.device.commands);
    let commands = commands.map(|(command, steps)| commands::method(printer, command, steps));
    let last_status = last_status(chip);
    let raw_transfers = raw_transfers(printer);
    let keep_limit = memory::keeps_transfer_limit(chip)
        .then(|| quote!(self.link.state.memory_mut().transfer_limit = Some(bytes);));
    let splits = chip.splits.iter().map(|item| split::methods(printer, item));
    quote! {
        use super::super::{#(#imports),*};
        use #transport::{Interface, Link, RawTransfers, hal};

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
            let memory = self.link.state.memory();
            memory.has_status.then(|| transport::Register::from_bytes(memory.status))
        }
    })
}

fn raw_transfers(printer: Printer) -> TokenStream {
    let (asynch, wait) = printer.side.keywords();
    let Chain { parameter, argument, .. } = Chain::of(printer.plan.chip);
    let before = printer.steps(&printer.plan.device.before_any);
    quote! {
        impl<B: Interface #parameter> RawTransfers for Device<B #argument> {
            type BusError = B::Error;

            #asynch fn raw_write(&mut self, bytes: &[u8]) -> Result<(), Error<B::Error>> {
                #before
                self.link.raw_write(bytes)#wait
            }

            #asynch fn raw_read(&mut self, bytes: &[u8], answer: &mut [u8]) -> Result<(), Error<B::Error>> {
                #before
                self.link.raw_read(bytes, answer)#wait
            }
        }
    }
}
