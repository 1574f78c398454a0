//! The method of `Device` for a command.

use proc_macro2::TokenStream;
use quote::quote;

use super::command_calls::{self, Caller, data_bytes};
use super::tokens::{Side, ident, register_type};
use super::uncut::{self, Read};
use super::{docs, guards, memory};
use crate::emit::text;
use crate::model::{Addressing, Chip, Command, Header, Register};

pub fn method(chip: &Chip, command: &Command, side: Side) -> TokenStream {
    let (asynch, _) = side.keywords();
    let name = command.name.device_method();
    let doc = docs::item(&command.notes, &name, &facts(chip, command, side));
    let name = ident(&name);

    let mut parameters = vec![quote!(&mut self)];
    let mut body = TokenStream::new();
    if let Some(input) = &command.input {
        let input_type = register_type(input);
        parameters.push(quote!(change: impl FnOnce(&mut #input_type)));
        body.extend(quote! {
            let mut input = Default::default();
            change(&mut input);
            let data = transport::Register::to_bytes(input);
        });
    }
    if command.wait_us > 0 {
        parameters.push(quote!(delay: &mut impl hal::delay::DelayNs));
    }
    body.extend(guards::settle(chip, quote!(&mut self.link), is_burst(chip, command), side));

    let result = command.output.as_ref().map_or(quote!(()), register_type);
    match &command.output {
        Some(output) => body.extend(with_output(chip, command, output, side)),
        None => body.extend([send(chip, command, side), quote!(Ok(()))]),
    }
    quote! {
        #doc
        pub #asynch fn #name(#(#parameters),*) -> Result<#result, Error<B::Error>> { #body }
    }
}

fn is_burst(chip: &Chip, command: &Command) -> bool {
    let has_byte_addresses =
        command.header == Header::Address && chip.addressing == Addressing::Byte;
    has_byte_addresses && chip.burst_writes && data_bytes(command) > 1
}

/// Statements that send the command and wait, and keep track of what a reset does.
fn send(chip: &Chip, command: &Command, side: Side) -> TokenStream {
    let caller = Caller {
        chip,
        side,
        link: quote!(self.link),
        check: quote!(.map_err(Error::Bus)?),
        keeps_settings: false,
    };
    let statements = caller.send_and_wait(command);
    if !command.resets {
        return statements;
    }
    let forget = memory::forget(chip);
    let note = memory::note_power_on(chip);
    quote!(#forget #statements #note)
}

fn with_output(chip: &Chip, command: &Command, output: &Register, side: Side) -> TokenStream {
    let mut statements = TokenStream::new();
    let mut read =
        Read { input: quote!(&[]), input_bytes: 0, header: Header::None, bytes: output.size };
    if command.wait_us > 0 {
        statements.extend(send(chip, command, side));
        statements.extend(quote!(let request = transport::chip::Request::BARE;));
    } else {
        let data = command_calls::data(command);
        let place = command_calls::place(chip, command);
        read.input = quote!(&#data);
        read.input_bytes = data_bytes(command);
        read.header = command.header;
        statements.extend(quote!(let request = transport::chip::Request::read(#place, false);));
    }
    let read = uncut::read(chip, &read, side);
    quote! {
        #statements
        #read
        Ok(transport::Register::from_bytes(transport::chip::bytes_at(&bytes, 0)))
    }
}

fn facts(chip: &Chip, command: &Command, side: Side) -> String {
    let bits = if command.header == (Header::Opcode { bytes: 2 }) { 16 } else { 8 };
    let mut facts = format!("Command {}.", text::hex(command.address, bits));
    if command.input.is_some() {
        facts += " `change` fills in its input, which starts from the default.";
    }
    if command.needs_running {
        facts += " The chip ignores it while it is shut down.";
    }
    if command.wait_us > 0 {
        let time = text::duration(command.wait_us);
        match command.output {
            Some(_) => facts += &format!(" Waits {time}, and then reads the answer."),
            None => facts += &format!(" Waits {time} afterwards."),
        }
        if side == Side::Async && !chip.keeps_delay() {
            facts += " If it is dropped, wait that long before the next call.";
        }
    }
    facts
}
