//! The bring-up program, which joins a chip's crate to `runtime/bring-up`.

mod assumptions;
mod driver;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::emit::rust::device::address;
use crate::emit::rust::syntax::print;
use crate::emit::rust::syntax::tokens::{hex, ident, length, number};
use crate::model::{Bus, BusKind, Chip};

/// A chain's length is a const generic, so the program has code for each length up to this.
const LONGEST_BUILT_IN_CHAIN: usize = 8;

/// The text of `main.rs`.
pub fn program(chip: &Chip) -> String {
    let name = &chip.name;
    let buses = reachable_buses(chip);
    let descriptions = buses.iter().map(|bus| description(chip, bus));
    let arms = buses.iter().map(|bus| arms(bus));
    let functions = buses.iter().map(|bus| run_on(chip, bus));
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

/// The wiring that bring-up takes the pins of an SPI or VSB chip to have: each one's first value.
fn straps(chip: &Chip, bus: &Bus) -> Option<TokenStream> {
    let type_name = ident(address::command_straps_name(bus)?);
    let members = bus.straps.iter().map(|strap| {
        let name = ident(&strap.name.method());
        let wiring = &chip.enums[strap.values];
        let wiring_type = ident(&wiring.name.type_name());
        let first = ident(&wiring.values[0].name.type_name());
        quote!(#name: chip::values::#wiring_type::#first)
    });
    Some(quote!(chip::#type_name { #(#members),* }))
}

fn run_on(chip: &Chip, bus: &Bus) -> TokenStream {
    let key = ident(bus.kind.key());
    let function = format_ident!("run_on_{key}");
    let mut statements = TokenStream::new();
    // What tells this chip from others on the bus. The simulator takes it too.
    let mut identity = None;
    if bus.kind == BusKind::I2c {
        statements.extend(quote!(let address = chip::Address::new(setup.address)?;));
        identity = Some(quote!(address));
    } else if let Some(straps) = straps(chip, bus) {
        statements.extend(quote!(let straps = #straps;));
        identity = Some(quote!(straps));
    }
    let mut parts = match bus.kind {
        BusKind::Vsb => vec![quote!(bus.clone()), quote!(bus.clone())],
        _ => vec![quote!(bus)],
    };
    parts.extend(identity.clone());

    let mut constructor = quote!(#key);
    let mut simulator = quote!(#key(#identity));
    let mut framing = quote!(_);
    let mut delay = None;
    if bus.kind == BusKind::Vsb {
        parts.push(quote!(bus));
    } else if chip.keeps_delay() {
        delay = Some(quote!(let delay = setup.delay(simulator.clone());));
        parts.push(quote!(delay.clone()));
    }
    if bus.chain {
        let name = format_ident!("{key}_chain");
        constructor = quote!(#name::<N>);
        simulator = quote!(#name(N));
        if bus.chain_framing.is_none() {
            simulator = quote!(#name(N, bring_up::SIMULATED_FRAMING));
            framing = quote!(framing);
            parts.push(quote!(framing));
        }
    }
    let connect = quote! {
        #statements
        let simulator = chip::sim::#simulator;
        #delay
        setup.#function(&driver(), simulator, out, |bus, #framing| {
            chip::Device::#constructor(#(#parts),*)
        })
    };
    let generics = bus.chain.then(|| quote!(<const N: usize>));
    quote!(fn #function #generics(setup: &Setup, out: &mut dyn Write) -> Outcome { #connect })
}
