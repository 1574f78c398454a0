//! `sim.rs`: the constructors of a chip's simulator.

pub mod bus;
pub mod literals;
pub mod matrix;
pub mod register;
pub mod rows;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use self::literals::variant;
use crate::emit::rust::syntax::tokens::ident;
use crate::model::{Bus, BusKind, ChainFraming, Chip};
use crate::simulation;

pub fn file(chip: &Chip) -> TokenStream {
    let constructors = chip.buses.iter().map(constructor);
    let chains = chip.buses.iter().filter(|bus| bus.chain).map(chain_constructor);
    let mut exports: Vec<Ident> = chip.buses.iter().map(marker).collect();
    if chip.bus(BusKind::Spi).is_some() {
        exports.push(ident("ChipSelect"));
        exports.push(ident("SpiBus"));
    }
    quote! {
        #![doc = " A simulated chip, for tests on the host. It needs `std`. See [`Simulator`]."]

        mod rows;

        use simulator::{LazyTable, table::BusKind};

        #[doc(inline)]
        pub use simulator::{
            BusError, Shown, Simulator, Traffic, Violation, ViolationKind, #(#exports),*
        };

        static TABLE: LazyTable = LazyTable::new(rows::fill);

        #(#constructors)*
        #(#chains)*
    }
}

/// The name of the marker type, and of the variant of `BusKind`.
fn marker(bus: &Bus) -> Ident {
    variant(simulation::bus_kind(bus.kind))
}

fn constructor(bus: &Bus) -> TokenStream {
    let name = ident(bus.kind.key());
    let marker = marker(bus);
    let doc = match bus.kind {
        BusKind::I2c => " An I2C bus with the chip at `address`.",
        BusKind::Spi => " The chip as an SPI device.",
        BusKind::Vsb => " The chip on VSB. Its clones are the bus, the latch pin and the delay.",
    };
    let (parameter, address) = match bus.kind {
        BusKind::I2c => (quote!(address: super::Address), quote!(address.get())),
        _ if bus.straps.is_empty() => (quote!(), quote!(0)),
        _ => {
            let straps = format_ident!("{marker}Straps");
            (quote!(straps: super::#straps), quote!(straps.bits()))
        }
    };
    quote! {
        #[doc = #doc]
        pub fn #name(#parameter) -> Simulator<#marker> {
            Simulator::single(&TABLE, BusKind::#marker, #address)
        }
    }
}

fn chain_constructor(bus: &Bus) -> TokenStream {
    let key = bus.kind.key();
    let name = format_ident!("{key}_chain");
    let marker = marker(bus);
    if let Some(framing) = bus.chain_framing {
        let doc = format!(" Like [`{key}`], for a chain of at least one chip.");
        let one_header = framing == ChainFraming::OneCommand;
        return quote! {
            #[doc = #doc]
            #[track_caller]
            pub fn #name(chips: usize) -> Simulator<#marker> {
                Simulator::chain(&TABLE, BusKind::#marker, chips, #one_header)
            }
        };
    }
    let doc = format!(" Like [`{key}`], for a chain of at least one chip that takes `framing`.");
    quote! {
        #[doc = #doc]
        #[track_caller]
        pub fn #name(chips: usize, framing: super::bus::Framing) -> Simulator<#marker> {
            let one_header = framing == super::bus::Framing::OneCommand;
            Simulator::chain(&TABLE, BusKind::#marker, chips, one_header)
        }
    }
}
