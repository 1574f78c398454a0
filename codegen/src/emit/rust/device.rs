//! `Device`: its constructors, and a method for each command and split.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::tokens::{Chain, Side, command_constant, ident, number};
use super::{docs, split};
use crate::emit::text;
use crate::model::{Bus, BusKind, Chip, Command};

pub fn file(chip: &Chip, side: Side) -> TokenStream {
    let transport = side.transport();
    let Chain { declared, parameter, argument, length } = Chain::of(chip);
    let mut imports = vec![quote!(Chip), quote!(Error), quote!(bus)];
    if chip.bus(BusKind::I2c).is_some() {
        imports.insert(0, quote!(Address));
    }
    let device_doc = device_doc(chip);
    let limit_doc = transfer_limit_doc(chip);
    let release_doc = release_doc(chip, side);
    let constructors = chip.buses.iter().map(|bus| constructors(chip, bus));
    let commands = chip.commands.iter().map(|item| command(item, side));
    let splits = chip.splits.iter().map(|item| split::methods(chip, item, side));
    quote! {
        use super::super::{#(#imports),*};
        use #transport::{Interface, Link, hal};

        #device_doc
        pub struct Device<B #declared> {
            pub(super) link: Link<Chip, B, #length>,
        }

        #(#constructors)*

        impl<B: Interface #parameter> Device<B #argument> {
            #limit_doc
            pub fn with_transfer_limit(mut self, bytes: usize) -> Result<Self, Error<B::Error>> {
                self.link.limit(bytes)?;
                Ok(self)
            }

            #release_doc
            pub fn release(self) -> B::Parts {
                self.link.release()
            }

            #(#commands)*
            #(#splits)*
        }
    }
}

fn device_doc(chip: &Chip) -> TokenStream {
    let contents = if chip.commands.is_empty() { "registers" } else { "registers and commands" };
    let summary = format!("The {contents} of one {}.", text::markdown(&chip.name));
    let mut paragraphs = vec![summary.as_str(), "`B` is the [bus]. Making a device sends nothing."];
    if chip.chains() {
        paragraphs.push("`N` is the number of chips in a daisy chain.");
    }
    if !chip.pages.is_empty() {
        paragraphs.push("The device selects pages by itself.");
    }
    docs::paragraphs(paragraphs)
}

fn transfer_limit_doc(chip: &Chip) -> TokenStream {
    let mut summary = "Splits bursts so that no transfer has more than `bytes`".to_owned();
    if chip.bus(BusKind::I2c).is_some() {
        summary += ", not counting an I2C address byte";
    }
    summary += ".";
    docs::paragraphs([summary.as_str(), "Fails if the chip needs longer transfers than that."])
}

fn release_doc(chip: &Chip, side: Side) -> TokenStream {
    let mut paragraphs = vec!["Gives back what the device was made from.".to_owned()];
    // On I2C the next start condition ends whatever came before it.
    if chip.buses.iter().any(|bus| bus.kind != BusKind::I2c) {
        let cause = match side {
            Side::Blocking => "an error",
            Side::Async => "an error or a dropped future",
        };
        paragraphs.push(format!(
            "After {cause}, make one more call first: \
             a new device cannot know that a transfer was left open."
        ));
    }
    docs::paragraphs(paragraphs)
}

/// The Rust that differs between the constructors for the kinds of bus.
struct BusCode {
    generics: TokenStream,
    bus_type: TokenStream,
    parameters: TokenStream,
    /// Makes a `bus_type` from the parameters.
    value: TokenStream,
}

impl BusCode {
    fn of(bus: &Bus) -> Self {
        match bus.kind {
            BusKind::I2c => Self {
                generics: quote!(T: hal::i2c::I2c),
                bus_type: quote!(bus::I2c<T>),
                parameters: quote!(i2c: T, address: Address),
                value: quote!(bus::I2c::new(i2c, address.get())),
            },
            BusKind::Spi => Self {
                generics: quote!(T: hal::spi::SpiDevice),
                bus_type: quote!(bus::Spi<T>),
                parameters: quote!(spi: T),
                value: quote!(bus::Spi::new(spi)),
            },
            BusKind::Vsb => {
                let pulse_ns = number(bus.latch_pulse_ns);
                Self {
                    generics: quote! {
                        T: hal::spi::SpiBus,
                        L: transport::embedded_hal::digital::OutputPin,
                        D: hal::delay::DelayNs
                    },
                    bus_type: quote!(bus::Vsb<T, L, D>),
                    parameters: quote!(spi: T, latch: L, delay: D),
                    value: quote!(bus::Vsb::new(spi, latch, delay, #pulse_ns)),
                }
            }
        }
    }
}

/// The constructor for one chip on `bus`, and the one for a chain if there can be one.
fn constructors(chip: &Chip, bus: &Bus) -> TokenStream {
    let code = BusCode::of(bus);
    let chain = bus.chain.then(|| chain_constructor(chip, bus, &code));
    let BusCode { generics, bus_type, parameters, value } = code;
    let doc = constructor_doc(chip, bus);
    let name = ident(bus.kind.key());
    quote! {
        impl<#generics> Device<#bus_type> {
            #doc
            pub fn #name(#parameters) -> Self {
                Self { link: Link::new(#value) }
            }

            #chain
        }
    }
}

fn constructor_doc(chip: &Chip, bus: &Bus) -> TokenStream {
    let mut facts = format!("A chip on {}", bus.kind.label());
    if bus.kind != BusKind::I2c {
        facts += &format!(", in SPI mode {}", bus.mode);
    }
    if let Some(clock) = bus.max_clock_hz {
        facts += &format!(", at up to {}", text::frequency(clock));
    }
    facts += ".";
    if bus.kind == BusKind::Vsb {
        facts += " `latch` must start low, and `delay` times its pulse.";
    }

    let mut paragraphs = vec![facts];
    paragraphs.extend(text::prose(&bus.notes, ""));
    if let Some(paging) = &bus.paging {
        for (label, remark) in text::remarks(&paging.notes) {
            paragraphs.push(format!("**{label}:** {}", text::markdown(remark)));
        }
    }
    paragraphs.extend(docs::warnings(&chip.notes));
    docs::paragraphs(paragraphs)
}

fn chain_constructor(chip: &Chip, bus: &Bus, code: &BusCode) -> TokenStream {
    let BusCode { bus_type, parameters, value, .. } = code;
    let single = bus.kind.key();
    let summary =
        format!("A daisy chain of `N` chips, on a bus as for [`{single}`](Device::{single}).");
    let mut paragraphs = vec![summary];
    paragraphs.extend(docs::warnings(&bus.notes));
    paragraphs.extend(docs::warnings(&chip.notes));
    let doc = docs::paragraphs(paragraphs);
    let name = format_ident!("{single}_chain");
    quote! {
        #doc
        pub fn #name<const N: usize>(#parameters, framing: bus::Framing) -> Device<#bus_type, N> {
            Device { link: Link::chain(#value, framing) }
        }
    }
}

fn command(command: &Command, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let name = command.name.device_method();
    let doc = docs::item(&command.notes, &name, &command_facts(command, side));
    let name = ident(&name);
    let constant = command_constant(command);
    let constant = quote!(super::super::chip::#constant);
    if command.wait_us == 0 {
        return quote! {
            #doc
            pub #asynch fn #name(&mut self) -> Result<(), Error<B::Error>> {
                self.link.command(#constant)#wait.map_err(Error::Bus)
            }
        };
    }
    let wait_us = number(command.wait_us);
    quote! {
        #doc
        pub #asynch fn #name(
            &mut self,
            delay: &mut impl hal::delay::DelayNs,
        ) -> Result<(), Error<B::Error>> {
            self.link.command_and_wait(#constant, delay, #wait_us)#wait.map_err(Error::Bus)
        }
    }
}

fn command_facts(command: &Command, side: Side) -> String {
    let mut facts = format!("Command {}.", text::hex(command.address, 8));
    if command.needs_running {
        facts += " The chip ignores it while it is shut down.";
    }
    if command.wait_us > 0 {
        facts += &format!(" Waits {} afterwards.", text::duration(command.wait_us));
        if side == Side::Async {
            facts += " If it is dropped, wait that long before the next call.";
        }
    }
    facts
}
