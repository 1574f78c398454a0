//! The statements that send a command, for `Device`, a matrix's sequences and write rules.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{Chain, Side, byte_array, hex, number, place_of};
use super::waits;
use crate::model::{Chip, Command};

/// Where a command is sent from.
pub struct Caller<'a> {
    pub chip: &'a Chip,
    pub side: Side,
    /// The `Link`, or a reference to it.
    pub link: TokenStream,
    /// What turns the bus's result into the caller's: `?`, perhaps after a `map_err`.
    pub check: TokenStream,
    /// The caller is a matrix, whose copy of the settings outlasts a reset.
    pub keeps_settings: bool,
}

pub fn data_bytes(command: &Command) -> u32 {
    command.fixed_data().len() as u32 + command.input.as_ref().map_or(0, |input| input.size)
}

/// The command's data, as an array. An input has to be in the variable `data`.
pub fn data(command: &Command) -> TokenStream {
    if command.input.is_some() { quote!(data) } else { byte_array(&command.fixed_data()) }
}

pub fn place(chip: &Chip, command: &Command) -> TokenStream {
    let place = place_of(chip, command.header, command.page, command.address);
    quote!(transport::#place)
}

impl Caller<'_> {
    /// Sends it, and leaves any wait to the caller.
    pub fn send(&self, command: &Command) -> TokenStream {
        let check = &self.check;
        let before = self.before(command);
        let transfer = self.transfer(command);
        let on_success = self.on_success(command);
        quote!(#before #transfer #check; #on_success)
    }

    /// Sends it, and waits on the variable `delay` if the chip needs time.
    pub fn send_and_wait(&self, command: &Command) -> TokenStream {
        if command.wait_us == 0 {
            return self.send(command);
        }
        let Self { link, check, .. } = self;
        let (_, wait) = self.side.keywords();
        let before = self.before(command);
        let transfer = self.transfer(command);
        let mut on_success = self.on_success(command);
        if !on_success.is_empty() {
            on_success = quote!(if result.is_ok() { #on_success });
        }
        let mut prepare = self.finish_wait();
        if waits::can_be_left_owing(self.chip, self.side) {
            prepare.extend(quote!(#link.state.set_owes_wait(true);));
        }
        let time = number(command.wait_us);
        quote! {
            #prepare
            #before
            let result = #transfer;
            #on_success
            super::waits::after_command(&mut #link, delay, #time)#wait;
            result #check;
        }
    }

    /// The statement that makes up for a dropped wait, if there can be one.
    pub fn finish_wait(&self) -> TokenStream {
        if !waits::can_be_left_owing(self.chip, self.side) {
            return TokenStream::new();
        }
        let Self { link, check, .. } = self;
        quote!(super::waits::finish(&mut #link, delay).await #check;)
    }

    fn before(&self, command: &Command) -> Option<TokenStream> {
        let link = &self.link;
        command.resets.then(|| quote!(#link.state.begin_reset();))
    }

    fn transfer(&self, command: &Command) -> TokenStream {
        let link = &self.link;
        let (_, wait) = self.side.keywords();
        let place = place(self.chip, command);
        if command.by_reading {
            return quote!(#link.read(#place, 1, 1, |_, _, _| {})#wait);
        }
        let data = data(command);
        if data_bytes(command) == 1 {
            let byte = command.fixed_data().first().map(|&byte| hex(byte, 8));
            let byte = byte.map_or(quote!(#data[0]), |byte| quote!(#byte));
            return quote!(#link.write_byte(#place, #byte)#wait);
        }
        let len = number(data_bytes(command));
        let element = number(data_bytes(command).max(1));
        let chips = Chain::of(self.chip).length;
        quote!(#link.write(#place, #len, #element, [&#data; #chips])#wait)
    }

    fn on_success(&self, command: &Command) -> TokenStream {
        let link = &self.link;
        let mut statements = TokenStream::new();
        if command.output.is_some() && command.wait_us > 0 {
            statements.extend(quote!(#link.expect_answer();));
        }
        if command.resets && self.keeps_settings {
            statements.extend(quote!(#link.state.page = transport::chip::Page::NONE;));
        } else if command.resets {
            statements.extend(quote!(#link.state.end_reset();));
        }
        statements
    }
}
