//! `Buffer`, and the method of `Device` for each buffer.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{Side, ident, number, place_of};
use super::{docs, guards};
use crate::emit::text;
use crate::model::{Access, Buffer, BusKind, Chip, Header};

const LONGEST_HEADER_BYTES: u32 = 4;

/// `buffer.rs` of one side.
pub fn file(chip: &Chip, side: Side) -> TokenStream {
    let transport = side.transport();
    let (asynch, wait) = side.keywords();
    let accessors = chip.buffers.iter().map(|buffer| accessor(chip, buffer));
    let settle = guards::settle(chip, quote!(self.link), false, side);
    let header_room = number(LONGEST_HEADER_BYTES);
    let write_room = number(write_room(chip));
    let read = read(chip, side);
    // `write` copies the data behind their header only on I2C. Elsewhere they follow it as a second
    // slice, or go first and alone if there is no header, as on a custom bus.
    quote! {
        use core::marker::PhantomData;
        use super::Device;
        use super::super::{Chip, Error, OutOfRange, access};
        use #transport::{Interface, Link};
        use transport::chip::{self, Chip as _, Request};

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
                #settle
                let mut room = [0; #write_room];
                let (copied, more) = data.split_at(if B::KIND == chip::Kind::I2c { data.len() } else { 0 });
                let fill = |_, room: &mut [u8]| _ = chip::copy(room, copied);
                let (bytes, more) = match self.link.frame(&mut room, request, copied.len(), fill) {
                    [] => (more, copied),
                    bytes => (bytes, more),
                };
                self.link.send(request, bytes, more)#wait.map_err(Error::Bus)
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
                #settle
                let mut question = [0; #header_room];
                #read
                Ok(())
            }

            fn check_len(&self, request: Request, len: usize) -> Result<(), Error<B::Error>> {
                if len > self.max_len {
                    return Err(OutOfRange::Length.into());
                }
                let memory = &self.link.state.memory;
                let header_len = Chip::put_header(B::KIND, request, memory, &mut []);
                let len = if request.is_read { Chip::answer_len(B::KIND, request, len) } else { len };
                memory.require_room(header_len + len)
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

/// The answer goes straight to the caller's slice, unless dummy bytes come first.
fn read(chip: &Chip, side: Side) -> TokenStream {
    let (_, wait) = side.keywords();
    let dummy_bytes = chip.buses.iter().map(|bus| bus.dummy_bytes).max().unwrap_or(0);
    if dummy_bytes == 0 {
        return quote! {
            data.fill(0);
            self.link.read_once(request, &mut question, &[], data, len)#wait.map_err(Error::Bus)?;
        };
    }
    let room = number(dummy_bytes + longest(chip, Access::readable));
    quote! {
        let mut answer = [0; #room];
        let reading = self.link.read_once(request, &mut question, &[], &mut answer, len);
        reading #wait.map_err(Error::Bus)?;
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
