//! The bring-up program, which joins a chip's crate to `runtime/bring-up`.

mod assumptions;
mod driver;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::print;
use super::tokens::{hex, ident, length, number};
use crate::model::{Bus, BusKind, Chip};

/// A chain's length is a const generic, so the program has code for each length up to this.
const LONGEST_BUILT_IN_CHAIN: usize = 8;

/// The text of `main.rs`.
pub fn program(chip: &Chip) -> String {
    let name = &chip.name;
    let buses = reachable_buses(chip);
    let descriptions = buses.iter().map(|bus| description(chip, bus));
    let arms = buses.iter().map(|bus| arms(bus));
    let functions = buses.iter().map(|bus| run_on(bus));
    let driver = driver::function(chip);
    let longest = length(LONGEST_BUILT_IN_CHAIN);
    let code = quote! {
        #![doc = " Brings up the chip on a Linux bus, or runs it on the simulator. See `--help`."]

        use std::io::Write;
        use bring_up::{BusKind, Driver, Outcome, Setup};

        const LONG_CHAIN: usize = bring_up::chain_length(option_env!("BRING_UP_CHAIN"));

        static CHIP: bring_up::Chip = bring_up::Chip {
            name: #name,
            buses: &[#(#descriptions),*],
            longest_built_in_chain: #longest,
            long_chain: LONG_CHAIN,
        };

        fn main() -> std::process::ExitCode {
            bring_up::main(&CHIP, run)
        }

        fn run(setup: &Setup, out: &mut dyn Write) -> Outcome {
            match (setup.bus.kind, setup.chips) {
                #(#arms)*
                _ => unreachable!("the flags have been checked against CHIP"),
            }
        }

        #(#functions)*
        #driver
    };
    print::file(code, 0)
}

/// Linux has no driver for VSB, so it is simulated, and only where no other bus would do.
fn reachable_buses(chip: &Chip) -> Vec<&Bus> {
    let replaces = |other: &Bus, vsb: &Bus| other.kind != BusKind::Vsb && other.chain >= vsb.chain;
    let is_needed = |bus: &&Bus| {
        bus.kind != BusKind::Vsb || !chip.buses.iter().any(|other| replaces(other, bus))
    };
    chip.buses.iter().filter(is_needed).collect()
}

fn kind(bus: &Bus) -> TokenStream {
    match bus.kind {
        BusKind::I2c => quote!(BusKind::I2c),
        BusKind::Spi => quote!(BusKind::Spi),
        BusKind::Vsb => quote!(BusKind::Vsb),
    }
}

fn description(chip: &Chip, bus: &Bus) -> TokenStream {
    let kind = kind(bus);
    let mut addresses = Vec::new();
    if bus.kind == BusKind::I2c {
        addresses.extend(bus.addresses(&chip.enums).iter().map(|(address, _)| hex(address, 8)));
    }
    let mode = number(bus.mode);
    let max_clock_hz = match bus.max_clock_hz.map(number) {
        Some(hertz) => quote!(Some(#hertz)),
        None => quote!(None),
    };
    let chains = bus.chain;
    let assumptions = assumptions::on_bus(chip, bus);
    quote! {
        bring_up::Bus {
            kind: #kind,
            addresses: &[#(#addresses),*],
            mode: #mode,
            max_clock_hz: #max_clock_hz,
            chains: #chains,
            assumptions: &[#(#assumptions),*],
        }
    }
}

/// The arms of `run` that choose the function for a bus and a chain's length.
fn arms(bus: &Bus) -> TokenStream {
    let kind = kind(bus);
    let function = format_ident!("run_on_{}", bus.kind.key());
    if !bus.chain {
        return quote!((#kind, 1) => #function(setup, out),);
    }
    let lengths = (1..=LONGEST_BUILT_IN_CHAIN).map(length);
    quote! {
        #((#kind, #lengths) => #function::<#lengths>(setup, out),)*
        (#kind, _) => #function::<LONG_CHAIN>(setup, out),
    }
}

fn run_on(bus: &Bus) -> TokenStream {
    let key = ident(bus.kind.key());
    let function = format_ident!("run_on_{key}");
    let parts = match bus.kind {
        BusKind::I2c => quote!(bus, address),
        BusKind::Spi => quote!(bus),
        BusKind::Vsb => quote!(bus.clone(), bus.clone(), bus),
    };
    let connect = if bus.chain {
        let constructor = format_ident!("{key}_chain");
        quote! {
            let simulator = chip::sim::#constructor(N, bring_up::SIMULATED_FRAMING);
            setup.#function(&driver(), simulator, out, |bus, framing| {
                chip::Device::#constructor::<N>(#parts, framing)
            })
        }
    } else if bus.kind == BusKind::I2c {
        quote! {
            let address = chip::Address::new(setup.address)?;
            let simulator = chip::sim::i2c(address);
            setup.#function(&driver(), simulator, out, |bus, _| chip::Device::i2c(#parts))
        }
    } else {
        quote! {
            let simulator = chip::sim::#key();
            setup.#function(&driver(), simulator, out, |bus, _| chip::Device::#key(#parts))
        }
    };
    let generics = bus.chain.then(|| quote!(<const N: usize>));
    quote!(fn #function #generics(setup: &Setup, out: &mut dyn Write) -> Outcome { #connect })
}
