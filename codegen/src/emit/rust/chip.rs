//! What the transport needs to know of the chip: framing, the shadow and the rules.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{byte_array, hex, ident, length, number};
use super::{docs, framing, memory, rules};
use crate::emit::text::markdown;
use crate::model::{Addressing, Bus};
use crate::plan::{Plan, dummy_room, header_bytes, least_data_bytes};

pub fn file(plan: &Plan) -> TokenStream {
    let chip = plan.chip;
    let summary = format!("The {}, as a parameter of generic types.", markdown(&chip.name));
    let summary = docs::paragraphs([summary]);
    let buffer_len = number(plan.buffer_bytes());
    let short_buffer_len = number(plan.short_buffer_bytes());
    let drained_len = number(plan.drain_buffer_bytes());
    let shadow = plan.shadow.bytes(chip, &[]);
    let shadow_len = length(shadow.len());
    let has_only_copy = chip.registers.iter().any(|it| it.shadowed && !it.modifies_by_reading());
    let marks_len = length(if has_only_copy { shadow.len().div_ceil(8) } else { 0 });
    let power_on = byte_array(&shadow);
    let memory = memory::items(chip);
    let memory_type = if memory.is_some() { quote!(Memory) } else { quote!(()) };
    let optional_constants = optional_constants(plan);
    let byte_addressed = chip.addressing == Addressing::Byte;
    let burst_reads = chip.burst_reads;
    let burst_writes = chip.burst_writes;
    let protocols = chip.buses.iter().map(|bus| protocol(plan, bus));
    let custom_protocol = custom_protocol(plan);
    let plain_protocol = plain_protocol();
    let framing_methods = framing::methods(chip);
    let framing_items = framing::items(chip);
    let broken_rule = rules::broken_rule(chip);
    let answers_on_data_in = rules::answers_on_data_in(plan);
    let chained = chip.chains().then(|| quote! { impl chip::Chained for Chip {} });
    quote! {
        use transport::chip;

        #summary
        #[derive(Clone, Copy, Debug)]
        pub enum Chip {}

        impl chip::Chip for Chip {
            type Buffer = [u8; #buffer_len];
            type ShortBuffer = [u8; #short_buffer_len];
            type Drained = [u8; #drained_len];
            type Shadow = [u8; #shadow_len];
            type ShadowMarks = [u8; #marks_len];
            type Memory = #memory_type;
            const POWER_ON: Self::Shadow = #power_on;
            #optional_constants
            const BYTE_ADDRESSED: bool = #byte_addressed;
            const BURST_READS: bool = #burst_reads;
            const BURST_WRITES: bool = #burst_writes;
            #(#protocols)*
            #custom_protocol
            #framing_methods
            #broken_rule
            #answers_on_data_in
        }

        #chained
        #plain_protocol
        #framing_items
        #memory
    }
}

/// The constants that differ from their defaults.
fn optional_constants(plan: &Plan) -> TokenStream {
    let mut constants = TokenStream::new();
    if plan.longest_wait_us() > 0 {
        let time = number(plan.longest_wait_us());
        constants.extend(quote! { const LONGEST_WAIT_US: u32 = #time; });
    }
    if plan.chip.keeps_delay() {
        constants.extend(quote! { const KEEPS_DELAY: bool = true; });
    }
    if framing::has_unaddressed_items(plan.chip) {
        constants.extend(quote! { const HAS_UNADDRESSED_ITEMS: bool = true; });
    }
    constants
}

/// A custom bus gets no more data at once than any of the chip's own buses.
fn custom_protocol(plan: &Plan) -> TokenStream {
    let buses = || plan.chip.buses.iter();
    let most = buses().map(|bus| plan.max_data_bytes(bus) - dummy_room(bus)).min();
    let least = buses().map(|bus| least_data_bytes(plan.chip, bus) - dummy_room(bus)).min();
    let max_data_len = number(most.unwrap_or(1));
    let least_data_len = number(least.unwrap_or(1));
    quote! {
        const CUSTOM: chip::Protocol = chip::Protocol {
            header_len: 0,
            max_data_len: #max_data_len,
            least_data_len: #least_data_len,
            ..PLAIN
        };
    }
}

/// What the protocol of each bus is told apart from.
fn plain_protocol() -> TokenStream {
    quote! {
        /// A bus with nothing but an address of one byte.
        const PLAIN: chip::Protocol = chip::Protocol {
            header_len: 1,
            max_data_len: 1,
            least_data_len: 1,
            least_limit: 0,
            dummy_room: 0,
            has_checksum: false,
            page_register: None,
            unlock: None,
            two_step_read: false,
            drain_len: 0,
            shift_register: false,
        };
    }
}

/// Names only what differs from `PLAIN`.
fn protocol(plan: &Plan, bus: &Bus) -> TokenStream {
    let least_data_len = least_data_bytes(plan.chip, bus);
    let implied_limit = header_bytes(bus) + least_data_len;
    let lengths = [
        ("header_len", header_bytes(bus), 1),
        ("max_data_len", plan.max_data_bytes(bus), 1),
        ("least_data_len", least_data_len, 1),
        ("least_limit", plan.least_transfer_limit(bus), implied_limit),
        ("dummy_room", dummy_room(bus), 0),
        ("drain_len", plan.drained_bytes(bus), 0),
    ];
    let mut members = Vec::new();
    for (name, value, default) in lengths {
        if value != default {
            let name = ident(name);
            let value = number(value);
            members.push(quote!(#name: #value));
        }
    }
    if bus.checksum.is_some() {
        members.push(quote!(has_checksum: true));
    }
    if let Some(paging) = &bus.paging {
        let register = hex(paging.register, 8);
        members.push(quote!(page_register: Some(#register)));
        if let Some(unlock) = paging.unlock {
            let register = hex(unlock.register, 8);
            let key = hex(unlock.value, 8);
            members.push(quote!(unlock: Some((#register, #key))));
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
        const #name: chip::Protocol = chip::Protocol { #(#members,)* ..PLAIN };
    }
}
