//! `Buffer`, and the method of `Device` for each buffer.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::procedure::printer::{Printer, Within};
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Side, ident, number, place_of};
use crate::emit::text;
use crate::model::{Access, Buffer, BusKind, Chip, Header};
use crate::plan::Plan;

const LONGEST_HEADER_BYTES: u32 = 4;

/// `buffer.rs` of one side.
pub fn file(plan: &Plan, side: Side) -> TokenStream {
    let chip = plan.chip;
    let transport = side.transport();
    let (asynch, wait) = side.keywords();
    let accessors = chip.buffers.iter().map(|buffer| accessor(chip, buffer));
    let before = Printer::new(plan, side, Within::Handle).steps(&plan.device.before_any);
    let write_room = number(write_room(chip));
    let read = read(plan, side);
    quote! {
        use core::marker::PhantomData;
        use super::Device;
        use super::super::{Chip, Error, OutOfRange, access};
        use #transport::{Interface, Link};
        use transport::chip::{self, Request};

        /// A buffer or a FIFO of the chip. `A` is one of the types in [`access`].
        ///
        /// Each call is one transfer, and an empty slice sends nothing. Nor does one that is longer
        /// than the buffer ([`OutOfRange::Length`]) or than the transfer limit allows
        /// ([`Error::TransferLimit`]).
        #[must_use = "nothing is sent until a method is called"]
        pub struct Buffer<'a, A, B> {
            link: &'a mut Link<Chip, B, 1>,
            write_place: chip::Place,
            read_place: chip::Place,
            max_len: usize,
            access: PhantomData<A>,
        }

        impl<B: Interface> Device<B> { #(#accessors)* }

        impl<A, B: Interface> Buffer<'_, A, B> {
            /// Sends `data` in the order of the slice.
            pub #asynch fn write(self, data: &[u8]) -> Result<(), Error<B::Error>>
            where
                A: access::Writable,
            {
                if data.is_empty() {
                    return Ok(());
                }
                let request = Request::write(self.write_place, false);
                self.check_len(request, data.len())?;
                #before
                self.link.write_buffer::<#write_room>(request, data)#wait.map_err(Error::Bus)
            }

            /// Fills `data` in the order in which the chip sends the bytes.
            pub #asynch fn read(self, data: &mut [u8]) -> Result<(), Error<B::Error>>
            where
                A: access::Readable,
            {
                let len = data.len();
                if len == 0 {
                    return Ok(());
                }
                let request = Request::read(self.read_place, false);
                self.check_len(request, len)?;
                #before
                #read
                Ok(())
            }

            fn check_len(&self, request: Request, len: usize) -> Result<(), Error<B::Error>> {
                if len > self.max_len {
                    return Err(OutOfRange::Length.into());
                }
                self.link.require_room(request, len)
            }
        }
    }
}

fn longest(chip: &Chip, allows: fn(Access) -> bool) -> u32 {
    let buffers = chip.buffers.iter().filter(|buffer| allows(buffer.access));
    buffers.map(|buffer| buffer.max_bytes).max().unwrap_or(0)
}

/// On I2C the header and the data must be in one slice.
fn write_room(chip: &Chip) -> u32 {
    let copied = if chip.bus(BusKind::I2c).is_some() { longest(chip, Access::writable) } else { 0 };
    LONGEST_HEADER_BYTES + copied
}

/// The answer goes straight to the caller's slice, unless other bytes come first.
fn read(plan: &Plan, side: Side) -> TokenStream {
    let (_, wait) = side.keywords();
    let header_room = number(LONGEST_HEADER_BYTES);
    let skipped = plan.most(|bus| bus.framings.addressed().skipped_bytes());
    if skipped == 0 {
        return quote! {
            data.fill(0);
            self.link.ask_into(request, &mut [0; #header_room], &[], data, len)#wait?;
        };
    }
    let room = number(skipped + longest(plan.chip, Access::readable));
    quote! {
        let answer = self.link.ask::<#header_room, #room>(request, &[], len)#wait?;
        chip::copy(data, &answer);
    }
}

fn accessor(chip: &Chip, buffer: &Buffer) -> TokenStream {
    let name = buffer.name.device_method();
    let doc = docs::item(&buffer.notes, &name, &facts(buffer));
    let name = ident(&name);
    let access = match buffer.access {
        Access::Read => quote!(ReadOnly),
        Access::Write => quote!(WriteOnly),
        Access::ReadWrite => quote!(ReadWrite),
    };
    let offset = buffer.count.map(|_| quote!(.offset(0, index)));
    let write_place = place_of(chip, buffer.header, buffer.page, buffer.address);
    let read_address = buffer.read_address.unwrap_or(buffer.address);
    let read_place = place_of(chip, buffer.header, buffer.page, read_address);
    let max_len = number(buffer.max_bytes);
    let handle_type = quote!(Buffer<'_, access::#access, B>);
    let handle = quote! {
        Buffer {
            link: &mut self.link,
            write_place: #write_place #offset,
            read_place: #read_place #offset,
            max_len: #max_len,
            access: PhantomData,
        }
    };
    let Some(count) = buffer.count.map(number) else {
        return quote!(#doc pub fn #name(&mut self) -> #handle_type { #handle });
    };
    quote! {
        #doc
        pub fn #name(&mut self, index: usize) -> Result<#handle_type, OutOfRange> {
            if index >= #count {
                return Err(OutOfRange::Index);
            }
            Ok(#handle)
        }
    }
}

fn facts(buffer: &Buffer) -> String {
    let noun = if buffer.header == Header::Address { "Address" } else { "Opcode" };
    let code = text::hex(buffer.address, 8);
    let access = buffer.access.label();
    let mut facts = format!("{noun} {code}, {access}, up to {} bytes.", buffer.max_bytes);
    if let Some(count) = buffer.count {
        facts += &format!(" `index` chooses one of {count}, from 0.");
    }
    facts
}
