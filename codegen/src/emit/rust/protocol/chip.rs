//! What the transport needs to know of the chip: framing, the shadow and the rules.

use proc_macro2::TokenStream;
use quote::quote;

use super::{framing, memory, rules};
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{byte_array, hex, ident, length, number};
use crate::emit::text::markdown;
use crate::model::Addressing;
use crate::plan::{BusPlan, Drain, Plan, has_copy};

pub fn file(plan: &Plan) -> TokenStream {
    let chip = plan.chip;
    let summary = format!("The {}, as a parameter of generic types.", markdown(&chip.name));
    let summary = docs::paragraphs([summary]);
    let buffer_len = number(plan.buffer_bytes());
    let short_buffer_len = number(plan.most(|bus| bus.sizes.short_buffer_bytes));
    let drained_len = number(plan.drain_buffer_bytes());
    let shadow = &plan.shadow.power_on;
    let watched_len = length(plan.shadow.watched.len());
    let shadow_len = length(shadow.len());
    let has_only_copy = chip.registers.iter().any(|it| has_copy(it) && !it.modifies_by_reading());
    let marks_len = length(if has_only_copy { shadow.len().div_ceil(8) } else { 0 });
    let status =
        ident(if plan.buses.iter().any(BusPlan::has_status) { "StatusByte" } else { "NoStatus" });
    let power_on = byte_array(shadow);
    let memory = memory::item(plan);
    let memory_type = if memory.is_some() { quote!(Memory) } else { quote!(()) };
    let optional_constants = optional_constants(plan);
    let byte_addressed = chip.addressing == Addressing::Byte;
    let burst_reads = chip.burst_reads;
    let burst_writes = chip.burst_writes;
    let protocols = plan.buses.iter().map(protocol);
    let custom_protocol = custom_protocol(plan);
    let framing_methods = framing::methods(plan);
    let transfer_limit = memory::keeps_transfer_limit(chip).then(|| {
        quote!(
            fn transfer_limit(memory: &Self::Memory) -> Option<usize> {
                memory.transfer_limit
            }
        )
    });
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
            type Watched = [u8; #watched_len];
            type Status = chip::#status;
            type Memory = #memory_type;
            const POWER_ON: Self::Shadow = #power_on;
            #optional_constants
            const BYTE_ADDRESSED: bool = #byte_addressed;
            const BURST_READS: bool = #burst_reads;
            const BURST_WRITES: bool = #burst_writes;
            #(#protocols)*
            #custom_protocol
            #framing_methods
            #transfer_limit
            #broken_rule
            #answers_on_data_in
        }

        #chained
        #memory
    }
}

/// The constants that differ from their defaults.
fn optional_constants(plan: &Plan) -> TokenStream {
    let mut constants = TokenStream::new();
    if !plan.shadow.watched.is_empty() {
        let offsets = plan.shadow.watched.iter().map(|&offset| number(offset));
        constants.extend(quote! { const WATCHED: &'static [usize] = &[#(#offsets),*]; });
    }
    if plan.longest_wait_us() > 0 {
        let time = number(plan.longest_wait_us());
        constants.extend(quote! { const LONGEST_WAIT_US: u32 = #time; });
    }
    if plan.keeps_delay {
        constants.extend(quote! { const KEEPS_DELAY: bool = true; });
    }
    if plan.has_unaddressed_items() {
        constants.extend(quote! { const HAS_UNADDRESSED_ITEMS: bool = true; });
    }
    constants
}

fn custom_protocol(plan: &Plan) -> TokenStream {
    let max_data_len = number(plan.on_custom_bus(|sizes| sizes.max_data_bytes));
    let least_data_len = number(plan.on_custom_bus(|sizes| sizes.least_data_bytes));
    quote! {
        const CUSTOM: chip::Protocol = chip::Protocol {
            header_len: 0,
            max_data_len: #max_data_len,
            least_data_len: #least_data_len,
            ..chip::Protocol::PLAIN
        };
    }
}

/// Names only what differs from `Protocol::PLAIN`.
fn protocol(bus: &BusPlan) -> TokenStream {
    let (framing, sizes) = (bus.framings.addressed(), bus.sizes);
    let lengths = [
        ("header_len", framing.header_bytes(), 1),
        ("max_data_len", sizes.max_data_bytes, 1),
        ("least_data_len", sizes.least_data_bytes, 1),
        ("least_limit", sizes.least_limit, framing.header_bytes() + sizes.least_data_bytes),
        ("skipped_room", sizes.skipped_room, 0),
    ];
    let mut members = Vec::new();
    for (name, value, _) in lengths.into_iter().filter(|(_, value, default)| value != default) {
        let (name, value) = (ident(name), number(value));
        members.push(quote!(#name: #value));
    }
    members.extend(framing.any_checksum().map(framing::checksum).map(|it| quote!(checksum: #it)));
    if !bus.page_selection.is_empty() {
        let writes = bus.page_selection.iter().map(|write| {
            let address = hex(write.address, 8);
            let value =
                write.value.map(|value| hex(value, 8)).map_or(quote!(None), |it| quote!(Some(#it)));
            quote!(chip::PageWrite { address: #address, value: #value })
        });
        members.push(quote!(page_selection: &[#(#writes),*]));
    }
    if bus.drain != Drain::default() {
        let Drain { bytes, least_bytes, follows_any_failure } = bus.drain;
        let (len, least_len) = (number(bytes), number(least_bytes));
        members.push(quote!(drain: chip::Drain { len: #len, least_len: #least_len, follows_any_failure: #follows_any_failure }));
    }
    members.extend(bus.is_shift_register.then(|| quote!(is_shift_register: true)));
    let name = ident(&bus.kind.label());
    quote! {
        const #name: chip::Protocol = chip::Protocol { #(#members,)* ..chip::Protocol::PLAIN };
    }
}
