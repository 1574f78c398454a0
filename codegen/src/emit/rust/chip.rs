//! What the transport needs to know of the chip: framing, commands, the shadow and the rules.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{byte_array, command_constant, hex, ident, length, number, place};
use super::{docs, rules};
use crate::emit::text::markdown;
use crate::model::{Addressing, Bus, Chip, Command, CommandByte};
use crate::plan::Plan;

pub fn file(plan: &Plan) -> TokenStream {
    let chip = plan.chip;
    let summary = format!("The {}, as a parameter of generic types.", markdown(&chip.name));
    let summary = docs::paragraphs([summary]);
    let buffer_len = number(plan.buffer_bytes());
    let shadow = plan.shadow.bytes(chip, &[]);
    let shadow_len = length(shadow.len());
    let power_on = byte_array(&shadow);
    let widest = number(plan.widest_register());
    let recovery = recovery_constants(plan);
    let byte_addressed = chip.addressing == Addressing::Byte;
    let burst_reads = chip.burst_reads;
    let burst_writes = chip.burst_writes;
    let protocols = chip.buses.iter().map(|bus| protocol(plan, bus));
    let broken_rule = rules::broken_rule(chip);
    let answers_on_data_in = rules::answers_on_data_in(plan);
    let chained = chip.chains().then(|| quote! { impl chip::Chained for Chip {} });
    let commands = chip.commands.iter().map(|item| command(chip, item));
    quote! {
        use transport::chip;

        #summary
        #[derive(Clone, Copy, Debug)]
        pub enum Chip {}

        impl chip::Chip for Chip {
            type Buffer = [u8; #buffer_len];
            type Shadow = [u8; #shadow_len];
            const POWER_ON: Self::Shadow = #power_on;
            const WIDEST: usize = #widest;
            #recovery
            const BYTE_ADDRESSED: bool = #byte_addressed;
            const BURST_READS: bool = #burst_reads;
            const BURST_WRITES: bool = #burst_writes;
            #(#protocols)*
            #broken_rule
            #answers_on_data_in
        }

        #chained
        #(#commands)*
    }
}

/// What the transport needs in order to finish an access or a wait that was interrupted.
fn recovery_constants(plan: &Plan) -> TokenStream {
    let mut constants = TokenStream::new();
    if plan.chip.buses.iter().any(|bus| bus.two_step_read) {
        let bytes =
            number(plan.chip.buses.iter().map(|bus| plan.drained_bytes(bus)).max().unwrap_or(0));
        constants.extend(quote! { const WIDEST_READABLE: usize = #bytes; });
    }
    if plan.longest_wait_us() > 0 {
        let time = number(plan.longest_wait_us());
        constants.extend(quote! { const LONGEST_WAIT_US: u32 = #time; });
    }
    constants
}

/// Names only what differs from `Protocol::PLAIN`.
fn protocol(plan: &Plan, bus: &Bus) -> TokenStream {
    let max_data_len = number(plan.max_data_bytes(bus));
    let mut members = vec![quote!(max_data_len: #max_data_len)];
    if let Some(command) = &bus.command_byte {
        let command = command_byte(command);
        members.push(quote!(command_byte: Some(#command)));
    }
    if bus.address_bytes == 2 {
        members.push(quote!(wide_address: true));
    }
    if bus.read_flag != 0 {
        let flag = hex(bus.read_flag, 8);
        members.push(quote!(read_flag: #flag));
    }
    if bus.write_flag != 0 {
        let flag = hex(bus.write_flag, 8);
        members.push(quote!(write_flag: #flag));
    }
    if let Some(paging) = &bus.paging {
        let register = hex(paging.register, 8);
        members.push(quote!(page_register: Some(#register)));
        if let Some(unlock) = paging.unlock {
            let register = hex(unlock.register, 8);
            let key = hex(unlock.value, 8);
            members.push(quote!(unlock: Some(chip::Unlock { register: #register, key: #key })));
        }
    }
    if bus.two_step_read {
        members.push(quote!(two_step_read: true));
    }
    if bus.chain {
        members.push(quote!(shift_register: true));
    }
    let name = ident(&bus.kind.label());
    quote! {
        const #name: chip::Protocol = chip::Protocol { #(#members,)* ..chip::Protocol::PLAIN };
    }
}

fn command_byte(command: &CommandByte) -> TokenStream {
    let write = hex(command.write, 8);
    let read = hex(command.read, 8);
    let lsb = number(command.page_lsb);
    let page_shift = if command.page_width == 0 { quote!(None) } else { quote!(Some(#lsb)) };
    let unpaged_page = number(command.unpaged_page);
    quote! {
        chip::CommandByte {
            write: #write,
            read: #read,
            page_shift: #page_shift,
            unpaged_page: #unpaged_page
        }
    }
}

fn command(chip: &Chip, command: &Command) -> TokenStream {
    let name = command_constant(command);
    let place = place(chip, command.page, command.address);
    let value = match command.value.map(|value| hex(value, 8)) {
        Some(value) => quote!(Some(#value)),
        None => quote!(None),
    };
    let resets = command.resets;
    quote! {
        pub const #name: chip::Command =
            chip::Command { place: #place, value: #value, resets: #resets };
    }
}
