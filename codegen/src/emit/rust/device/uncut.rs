//! Statements for a transfer that is never cut: that of a group, a split or a command's answer.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::emit::rust::procedure::guards;
use crate::emit::rust::procedure::printer::Printer;
use crate::emit::rust::syntax::tokens::{number, place_of, register_type};
use crate::model::{Header, Register, RegisterId};
use crate::plan::Plan;

/// The room that `bytes` of data need after `header`, on any of the chip's buses.
fn room(plan: &Plan, header: Header, bytes: u32) -> u32 {
    plan.most(|bus| bus.framings.of(header).room(bytes))
}

/// The method of `Link` that sends `sent` bytes after `header`, and gets `received` ones.
pub fn ask(plan: &Plan, header: Header, sent: u32, received: u32) -> TokenStream {
    let skipped = plan.most(|bus| bus.framings.of(header).skipped_bytes());
    let question = number(room(plan, header, sent));
    let answer = number(skipped + room(plan, Header::None, received));
    quote!(ask::<#question, #answer>)
}

/// Registers and packed arrays at consecutive addresses, each with its value in a [`variable`].
pub struct Together<'a> {
    pub printer: Printer<'a>,
    pub ids: Vec<RegisterId>,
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

impl Together<'_> {
    pub fn registers(&self) -> impl Iterator<Item = &Register> {
        self.ids.iter().map(|&id| &self.printer.plan.chip.registers[id])
    }

    pub fn bytes(&self) -> u32 {
        self.registers().map(|register| register.count() * register.size).sum()
    }

    pub fn place(&self, is_read: bool) -> TokenStream {
        let chip = self.printer.plan.chip;
        let first = &chip.registers[self.ids[0]];
        let run = first.runs[0];
        let address = first.read_address.filter(|_| is_read).unwrap_or(run.address);
        let place = place_of(chip, Header::Address, run.page, address);
        quote!(transport::#place)
    }

    fn is_burst(&self) -> bool {
        self.printer.plan.chip.addresses_of(&self.ids) > 1
    }

    /// The statement that leaves the transfer in `request`, which the others here need.
    pub fn request(&self, is_read: bool) -> TokenStream {
        let constructor = if is_read { quote!(read) } else { quote!(write) };
        let (place, is_burst) = (self.place(is_read), self.is_burst());
        quote!(let request = transport::chip::Request::#constructor(#place, #is_burst);)
    }

    fn before_access(&self) -> TokenStream {
        let Printer { plan, side, .. } = self.printer;
        let (_, wait) = side.keywords();
        let (transport, link, is_burst) =
            (side.transport(), self.printer.borrowed_link(), self.is_burst());
        let guards =
            plan.device.accesses_of(&self.ids).into_iter().map(|access| guards::name(plan, access));
        quote!(#(<super::guards::#guards as #transport::Guard<Chip, 1>>::before_access(#link, #is_burst)#wait?;)*)
    }

    /// The variables of the registers that have a copy.
    fn settings(&self) -> Vec<Ident> {
        let offsets = &self.printer.plan.shadow.offsets;
        let registers = self.ids.iter().zip(self.registers());
        registers
            .filter(|(id, _)| offsets[**id].is_some())
            .map(|(_, register)| variable(register))
            .collect()
    }

    /// Statements that read them all into their variables.
    pub fn read(&self) -> TokenStream {
        let (_, wait) = self.printer.side.keywords();
        let (ask, len) =
            (ask(self.printer.plan, Header::Address, 0, self.bytes()), number(self.bytes()));
        let mut statements = self.before_access();
        statements.extend(quote!(let bytes = self.link.#ask(request, &[], #len)#wait?;));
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
        let settings = self.settings();
        quote!(#statements #(self.link.state.learn(&[#settings]);)*)
    }

    /// Statements that fail if writing the values one after another would break a rule.
    pub fn check_rules(&self) -> Option<TokenStream> {
        let settings = self.settings();
        (!self.printer.plan.chip.rules.is_empty() && !settings.is_empty()).then(|| {
            quote! {
                let mut staged = self.link.state.wanted()[0];
                #(self.link.state.stage(&mut staged, #settings, B::KIND)?;)*
            }
        })
    }

    /// Statements that write them all from their variables.
    pub fn write(&self) -> TokenStream {
        let (_, wait) = self.printer.side.keywords();
        let mut statements = self.before_access();
        let len = number(self.bytes());
        statements.extend(quote!(let mut bytes = [0; #len];));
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
            offset += register.count() * register.size;
        }

        let room = number(room(self.printer.plan, Header::Address, self.bytes()));
        let send =
            quote!(self.link.write_uncut::<#room>(request, &bytes)#wait.map_err(Error::Bus)?;);
        let settings = self.settings();
        if settings.is_empty() {
            return quote!(#statements #send);
        }
        quote! {
            #statements
            let was_stale = self.link.state.begin_write();
            #(self.link.state.doubt(&[#settings]);)*
            #send
            self.link.state.end_write(was_stale);
            #(self.link.state.learn(&[#settings]); self.link.state.want(&[#settings]);)*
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
