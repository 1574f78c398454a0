//! `sim.rs`: the constructors of a chip's simulator, and the buses of its table.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::sim_matrix;
use super::tokens::{hex, ident, number};
use crate::model::{Addressing, Bus, BusKind, Chip};

pub fn file(chip: &Chip) -> TokenStream {
    let constructors = chip.buses.iter().map(constructors);
    let markers = chip.buses.iter().map(|bus| kind(bus.kind));
    let buses = chip.buses.iter().map(bus);
    let (name, byte_addressed) = (&chip.name, chip.addressing == Addressing::Byte);
    let (burst_reads, burst_writes) = (chip.burst_reads, chip.burst_writes);
    let matrix = optional(chip.matrix.as_ref().map(|matrix| sim_matrix::row(chip, matrix)));
    quote! {
        #![doc = " A simulated chip, for tests on the host. It needs `std`. See [`Simulator`]."]

        mod rows;

        use simulator::table::*;

        #[doc(inline)]
        pub use simulator::{BusError, Shown, Simulator, Traffic, Violation, ViolationKind, #(#markers),*};

        #(#constructors)*
        #(#buses)*

        static TABLE: Table = Table {
            name: #name,
            byte_addressed: #byte_addressed,
            burst_reads: #burst_reads,
            burst_writes: #burst_writes,
            pages: rows::PAGES,
            registers: rows::REGISTERS,
            fields: rows::FIELDS,
            values: rows::VALUES,
            commands: rows::COMMANDS,
            rules: rows::RULES,
            matrix: #matrix,
            cache: cache(),
        };
    }
}

pub fn optional(tokens: Option<impl quote::ToTokens>) -> TokenStream {
    tokens.map_or(quote!(None), |tokens| quote!(Some(#tokens)))
}

/// The name of the marker type, and of the variant of `Kind`.
pub fn kind(kind: BusKind) -> proc_macro2::Ident {
    ident(match kind {
        BusKind::I2c => "I2c",
        BusKind::Spi => "Spi",
        BusKind::Vsb => "Vsb",
    })
}

fn constructors(bus: &Bus) -> TokenStream {
    let (key, marker, row) = (bus.kind.key(), kind(bus.kind), ident(&bus.kind.label()));
    let (function, chain_function) = (ident(key), format_ident!("{key}_chain"));
    let (doc, parameter, address) = match bus.kind {
        BusKind::I2c => (
            " An I2C bus with the chip at `address`.",
            quote!(address: super::Address),
            quote!(address.get()),
        ),
        BusKind::Spi => (" The chip as an SPI device.", quote!(), quote!(0)),
        BusKind::Vsb => (
            " The chip on VSB. Its clones are the bus, the latch pin and the delay.",
            quote!(),
            quote!(0),
        ),
    };
    let chain = bus.chain.then(|| {
        let doc = format!(" Like [`{key}`], for a chain of at least one chip that takes `framing`.");
        quote! {
            #[doc = #doc]
            #[track_caller]
            pub fn #chain_function(chips: usize, framing: super::bus::Framing) -> Simulator<#marker> {
                Simulator::chain(&TABLE, &#row, chips, framing == super::bus::Framing::OneCommand)
            }
        }
    });
    quote! {
        #[doc = #doc]
        pub fn #function(#parameter) -> Simulator<#marker> {
            Simulator::single(&TABLE, &#row, #address)
        }

        #chain
    }
}

/// Only what differs from a plain bus.
fn bus(bus: &Bus) -> TokenStream {
    let mut parts = Vec::new();
    let mut add = |name: &str, value: Option<TokenStream>| {
        let name = ident(name);
        parts.extend(value.map(|value| quote!(#name: #value)));
    };
    let literal = |literal| quote!(#literal);
    let some = |value| optional(Some(value));
    let flag = |bits: u16| (bits != 0).then(|| literal(hex(bits, 8)));
    add("address_bytes", (bus.address_bytes != 1).then(|| literal(number(bus.address_bytes))));
    add("read_flag", flag(bus.read_flag));
    add("write_flag", flag(bus.write_flag));
    if let Some(paging) = &bus.paging {
        add("page_register", Some(some(hex(paging.register, 8))));
        add("power_on_page", paging.reset.map(number).map(some));
        let unlock = paging.unlock.map(|unlock| (hex(unlock.register, 8), hex(unlock.value, 8)));
        add("unlock", unlock.map(|(register, key)| quote!(Some((#register, #key)))));
    }
    let command_byte = bus.command_byte.as_ref().map(|command| {
        let mask = ((1_u32 << command.page_width) - 1) << command.page_lsb;
        let (write, read, mask) = (hex(command.write, 8), hex(command.read, 8), hex(mask, 8));
        quote!(Some(CommandByte { write: #write, read: #read, page_mask: #mask }))
    });
    add("command_byte", command_byte);
    add("two_step_read", bus.two_step_read.then(|| quote!(true)));
    add("shift_register", bus.chain.then(|| quote!(true)));
    add("latch_pulse_ns", (bus.latch_pulse_ns > 0).then(|| literal(number(bus.latch_pulse_ns))));
    let (name, kind) = (ident(&bus.kind.label()), kind(bus.kind));
    match parts.is_empty() {
        true => quote!(static #name: Bus = bus(Kind::#kind);),
        false => quote!(static #name: Bus = Bus { #(#parts,)* ..bus(Kind::#kind) };),
    }
}
