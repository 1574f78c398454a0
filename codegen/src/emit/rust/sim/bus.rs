//! The statements that add a bus to the simulator's table.

use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{bit_arguments, condition, variant};
use crate::emit::rust::syntax::tokens::{hex, length, number};
use crate::simulation::decoding::table::{Bus, Checksum, CommandByte, Unlock};

/// Only what differs from a plain bus is set.
pub fn statements(bus: &Bus) -> TokenStream {
    let mut settings = address_settings(bus);
    settings.extend(page_settings(bus));
    settings.extend(other_settings(bus));
    let kind = variant(bus.kind);
    if settings.is_empty() {
        quote!(table.bus(BusKind::#kind);)
    } else {
        quote!(let bus = table.bus(BusKind::#kind); #settings)
    }
}

fn address_settings(bus: &Bus) -> TokenStream {
    let mut settings = TokenStream::new();
    if bus.address_bytes != Bus::new(bus.kind).address_bytes {
        let bytes = length(bus.address_bytes);
        settings.extend(quote!(bus.address_bytes = #bytes;));
    }
    if let Some(bits) = bus.address_bits.map(bit_arguments) {
        settings.extend(quote!(bus.address_bits = Some(BitRange::new(#bits));));
    }
    for (key, mask) in [
        (quote!(read_flag), bus.read_flag),
        (quote!(write_flag), bus.write_flag),
        (quote!(burst_flag), bus.burst_flag),
        (quote!(strap_mask), bus.strap_mask.into()),
    ] {
        if mask != 0 {
            let mask = hex(mask, 8);
            settings.extend(quote!(bus.#key = #mask;));
        }
    }
    if let Some(when) = bus.straps_when.as_ref().map(condition) {
        settings.extend(quote!(bus.straps_when = Some(#when);));
    }
    settings
}

fn page_settings(bus: &Bus) -> TokenStream {
    let mut settings = TokenStream::new();
    if let Some(register) = bus.page_register {
        let register = hex(register, 8);
        settings.extend(quote!(bus.page_register = Some(#register);));
    }
    if let Some(page) = bus.power_on_page {
        let page = number(page);
        settings.extend(quote!(bus.power_on_page = Some(#page);));
    }
    if let Some(unlock) = bus.unlock.map(unlock) {
        settings.extend(quote!(bus.unlock = Some(#unlock);));
    }
    if let Some(command) = bus.command_byte.map(command_byte) {
        settings.extend(quote!(bus.command_byte = Some(#command);));
    }
    if let Some(control) = bus.control_byte.map(command_byte) {
        settings.extend(quote!(bus.control_byte = Some(#control);));
    }
    settings
}

fn other_settings(bus: &Bus) -> TokenStream {
    let mut settings = TokenStream::new();
    for (key, is_set) in [
        (quote!(two_step_read), bus.two_step_read),
        (quote!(shift_register), bus.shift_register),
        (quote!(nacks_while_busy), bus.nacks_while_busy),
    ] {
        if is_set {
            settings.extend(quote!(bus.#key = true;));
        }
    }
    for (key, value) in [
        (quote!(latch_pulse_ns), bus.latch_pulse_ns),
        (quote!(dummy_bytes), bus.dummy_bytes as u64),
        (quote!(mode), bus.mode.into()),
    ] {
        if value != 0 {
            let value = number(value);
            settings.extend(quote!(bus.#key = #value;));
        }
    }
    if let Some(register) = &bus.status {
        settings.extend(quote!(bus.status = Some(#register.into());));
    }
    if let Some(checksum) = bus.checksum.map(checksum) {
        settings.extend(quote!(bus.checksum = Some(#checksum);));
    }
    settings
}

fn unlock(unlock: Unlock) -> TokenStream {
    let register = hex(unlock.register, 8);
    let key = hex(unlock.key, 8);
    quote!(Unlock { register: #register, key: #key })
}

fn command_byte(command: CommandByte) -> TokenStream {
    let write = hex(command.write, 8);
    let read = hex(command.read, 8);
    let page_mask = hex(command.page_mask, 8);
    quote!(CommandByte { write: #write, read: #read, page_mask: #page_mask })
}

fn checksum(checksum: Checksum) -> TokenStream {
    let Checksum { on_reads, on_writes, .. } = checksum;
    let polynomial = hex(checksum.polynomial, 8);
    let initial = hex(checksum.initial, 8);
    let final_xor = hex(checksum.final_xor, 8);
    let word_bytes = match checksum.word_bytes.map(length) {
        Some(bytes) => quote!(Some(#bytes)),
        None => quote!(None),
    };
    quote!(Checksum {
        polynomial: #polynomial,
        initial: #initial,
        final_xor: #final_xor,
        word_bytes: #word_bytes,
        on_reads: #on_reads,
        on_writes: #on_writes,
    })
}
