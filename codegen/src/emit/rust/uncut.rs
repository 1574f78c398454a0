//! Statements for a transfer that is never cut: that of a group, a split or a command's answer.
//!
//! They use `self.link`, which is a `Link` or a reference to one.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::guards;
use super::tokens::{Side, length, number, place_of, register_type, shadow_constant};
use crate::model::{Chip, Header, Register, RegisterId};
use crate::plan::{checksum_bytes, transfer_bytes};

/// A read of the variable `request`.
pub struct Read {
    /// What follows the header, as a `&[u8]`.
    pub input: TokenStream,
    pub input_bytes: u32,
    pub header: Header,
    /// The data that come back.
    pub bytes: u32,
}

/// The room that `bytes` of data need after `header`, on any of the chip's buses.
pub fn longest_transfer(chip: &Chip, header: Header, bytes: u32) -> u32 {
    chip.buses.iter().map(|bus| transfer_bytes(bus, header, bytes)).max().unwrap_or(0)
}

/// Statements that leave the data at the start of the array `bytes`.
pub fn read(chip: &Chip, read: &Read, side: Side) -> TokenStream {
    let (_, wait) = side.keywords();
    let extras = chip.buses.iter().map(|bus| bus.dummy_bytes + checksum_bytes(bus, read.bytes));
    let answer_len = number(read.bytes + extras.max().unwrap_or(0));
    let question_len = number(longest_transfer(chip, read.header, read.input_bytes));
    let input = &read.input;
    let len = number(read.bytes);
    let mut result = quote!(reading #wait.map_err(Error::Bus)?;);
    if chip.buses.iter().any(|bus| bus.checksum.is_some()) {
        result = quote!(if !reading #wait.map_err(Error::Bus)? { return Err(Error::Checksum); });
    }
    let call = quote!(self.link.read_once(request, &mut question, #input, &mut bytes, #len));
    quote! {
        let mut question = [0; #question_len];
        let mut bytes = [0; #answer_len];
        let reading = #call;
        #result
    }
}

/// Registers and packed arrays at consecutive addresses, each with its value in a [`variable`].
pub struct Neighbours<'a> {
    pub chip: &'a Chip,
    pub ids: Vec<RegisterId>,
    /// `self.link` as a `&mut Link`.
    pub link: TokenStream,
    pub side: Side,
}

/// The variable for a register's value. The suffix keeps it apart from keywords and parameters.
pub fn variable(register: &Register) -> Ident {
    format_ident!("{}_value", register.name.snake)
}

/// The type of a register's value, or of an array's values.
pub fn values_type(register: &Register) -> TokenStream {
    let value = register_type(register);
    let count = number(register.count());
    if register.is_array { quote!([#value; #count]) } else { value }
}

impl Neighbours<'_> {
    pub fn registers(&self) -> impl Iterator<Item = &Register> {
        self.ids.iter().map(|&id| &self.chip.registers[id])
    }

    pub fn bytes(&self) -> u32 {
        self.registers().map(|register| register.count() * register.size).sum()
    }

    fn is_burst(&self) -> bool {
        let addresses = |it: &Register| it.count() * self.chip.addresses_per_element(it);
        self.registers().map(addresses).sum::<u32>() > 1
    }

    pub fn place(&self, is_read: bool) -> TokenStream {
        let first = &self.chip.registers[self.ids[0]];
        let run = first.runs[0];
        let address = first.read_address.filter(|_| is_read).unwrap_or(run.address);
        let place = place_of(self.chip, Header::Address, run.page, address);
        quote!(transport::#place)
    }

    /// Statements that get the chip ready, and leave the transfer in `request`.
    fn request(&self, is_read: bool) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let transport = self.side.transport();
        let link = &self.link;
        let is_burst = self.is_burst();
        let mut guards: Vec<_> =
            self.ids.iter().filter_map(|&id| guards::name(self.chip, id)).collect();
        guards.dedup();
        let constructor = if is_read { quote!(read) } else { quote!(write) };
        let place = self.place(is_read);
        quote! {
            #(<super::guards::#guards as #transport::Guard<Chip, 1>>::prepare(#link, #is_burst)#wait?;)*
            let request = transport::chip::Request::#constructor(#place, #is_burst);
        }
    }

    /// Statements that read them all into their variables.
    pub fn read(&self) -> TokenStream {
        let mut statements = self.request(true);
        let header = Header::Address;
        let all = Read { input: quote!(&[]), input_bytes: 0, header, bytes: self.bytes() };
        statements.extend(read(self.chip, &all, self.side));
        let mut offset = 0;
        for register in self.registers() {
            let position = position(register, offset);
            let mut value = quote! {
                transport::Register::from_bytes(transport::chip::bytes_at(&bytes, #position))
            };
            if register.is_array {
                value = quote!(core::array::from_fn(|index| #value));
            }
            let variable = variable(register);
            let value_type = values_type(register);
            statements.extend(quote!(let #variable: #value_type = #value;));
            offset += register.count() * register.size;
        }
        statements
    }

    /// Statements that fail if writing the values one after another would break a rule.
    pub fn check_rules(&self) -> Option<TokenStream> {
        let shadowed: Vec<_> = self.registers().filter(|it| it.shadowed).map(variable).collect();
        if self.chip.rules.is_empty() || shadowed.is_empty() {
            return None;
        }
        Some(quote! {
            let mut staged = self.link.state.shadows()[0];
            let is_strict = self.link.state.is_authoritative();
            #(transport::state::stage(&mut staged, #shadowed, B::KIND, is_strict)?;)*
        })
    }

    /// Statements that write them all from their variables.
    pub fn write(&self) -> TokenStream {
        let (_, wait) = self.side.keywords();
        let mut statements = self.request(false);
        let len = number(self.bytes());
        statements.extend(quote!(let mut bytes = [0; #len];));
        let mut keep = TokenStream::new();
        let mut offset = 0;
        for register in self.registers() {
            let variable = variable(register);
            let position = position(register, offset);
            let put = |value: TokenStream| {
                let value = quote!(transport::Register::to_bytes(#value));
                quote!(transport::chip::put_bytes(&mut bytes, #position, #value);)
            };
            if register.is_array {
                let put = put(quote!(value));
                statements.extend(
                    quote!(for (index, value) in #variable.into_iter().enumerate() { #put }),
                );
            } else {
                statements.extend(put(quote!(#variable)));
            }
            if register.shadowed {
                let constant = shadow_constant(register);
                keep.extend(quote! {
                    self.link.state.set_shadow_values(&[#variable]);
                    self.link.state.mark_known(shadow::#constant);
                });
            }
            offset += register.count() * register.size;
        }

        let room = length(longest_transfer(self.chip, Header::Address, self.bytes()) as usize);
        let send = quote! {
            let mut room = [0; #room];
            let fill = |_, data: &mut [u8]| _ = transport::chip::copy(data, &bytes);
            let transfer = self.link.frame(&mut room, request, #len, fill);
            self.link.send(request, transfer, [])#wait.map_err(Error::Bus)?;
        };
        if keep.is_empty() {
            return quote!(#statements #send);
        }
        quote! {
            #statements
            let was_stale = core::mem::replace(&mut self.link.state.stale, true);
            #send
            self.link.state.stale = was_stale;
            #keep
        }
    }
}

/// Where a register that starts at `offset` is in the bytes, or its element `index`.
fn position(register: &Register, offset: u32) -> TokenStream {
    let start = number(offset);
    let size = number(register.size);
    let within = if register.size == 1 { quote!(index) } else { quote!(index * #size) };
    if !register.is_array {
        quote!(#start)
    } else if offset == 0 {
        within
    } else {
        quote!(#start + #within)
    }
}
