//! The method of `Device` for a command.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::procedure::printer::Printer;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Side, ident, register_type};
use crate::emit::text;
use crate::model::{Chip, Command, Header};
use crate::plan::Step;

pub fn method(printer: Printer, command: &Command, steps: &[Step]) -> TokenStream {
    let (chip, side) = (printer.plan.chip, printer.side);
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
    body.extend(printer.steps(steps));
    let result = command.output.as_ref().map_or(quote!(()), register_type);
    let value = match command.output {
        Some(_) => quote!(transport::Register::from_bytes(transport::chip::bytes_at(&answer, 0))),
        None => quote!(()),
    };
    quote! {
        #doc
        pub #asynch fn #name(#(#parameters),*) -> Result<#result, Error<B::Error>> { #body Ok(#value) }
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
