//! `Device`: constructors, and a method for each register and command.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::tokens::{Chain, Side, command_constant, ident, number, register_type};
use super::{docs, split};
use crate::emit::text;
use crate::model::{Bus, BusKind, Chip, Command, Register};

pub fn file(chip: &Chip, side: Side) -> TokenStream {
    let transport = side.transport();
    let Chain { declared, parameter, argument, length } = Chain::of(chip);
    let mut summary =
        vec![format!("The registers and commands of one {}.", text::markdown(&chip.name))];
    summary.push("`B` is the [bus](crate::bus). Making a device sends nothing.".to_owned());
    summary
        .extend(chip.chains().then(|| "`N` is the number of chips in a daisy chain.".to_owned()));
    summary
        .extend((!chip.pages.is_empty()).then(|| "The device selects pages by itself.".to_owned()));
    let summary = docs::paragraphs(summary);
    let constructors = chip.buses.iter().map(|bus| constructors(bus, side));
    let accessors = chip.registers.iter().map(|register| accessor(chip, register, &argument));
    let commands = chip.commands.iter().map(|item| command(item, side));
    let splits = chip.splits.iter().map(|item| split::methods(chip, item, side));
    let handles = [("Reg", false), ("RegArray", true)]
        .into_iter()
        .filter(|&(_, array)| chip.registers.iter().any(|register| register.is_array == array))
        .map(|(name, _)| ident(name));
    quote! {
        use #transport::{Interface, Link, #(#handles,)* hal};
        use crate::{Chip, Error, bus};

        #summary
        pub struct Device<B #declared> {
            pub(super) link: Link<Chip, B, #length>,
        }

        #(#constructors)*

        impl<B: Interface #parameter> Device<B #argument> {
            /// Splits bursts so that no transfer has more than `bytes`, not counting an I2C address byte.
            ///
            /// Fails if the chip needs longer transfers than that.
            pub fn with_transfer_limit(mut self, bytes: usize) -> Result<Self, Error<B::Error>> {
                self.link.limit(bytes)?;
                Ok(self)
            }

            /// Gives back what the device was made from.
            pub fn release(self) -> B::Parts {
                self.link.release()
            }

            #(#accessors)*
            #(#commands)*
            #(#splits)*
        }
    }
}

fn constructors(bus: &Bus, side: Side) -> TokenStream {
    let pulse = number(bus.latch_pulse_ns);
    let (generics, bus_type, parameters, value) = match bus.kind {
        BusKind::I2c => (
            quote!(T: hal::i2c::I2c),
            quote!(bus::I2c<T>),
            quote!(i2c: T, address: crate::Address),
            quote!(bus::I2c::new(i2c, address.get())),
        ),
        BusKind::Spi => (
            quote!(T: hal::spi::SpiDevice),
            quote!(bus::Spi<T>),
            quote!(spi: T),
            quote!(bus::Spi::new(spi)),
        ),
        BusKind::Vsb => (
            quote!(T: hal::spi::SpiBus, L: crate::embedded_hal::digital::OutputPin, D: hal::delay::DelayNs),
            quote!(bus::Vsb<T, L, D>),
            quote!(spi: T, latch: L, delay: D),
            quote!(bus::Vsb::new(spi, latch, delay, #pulse)),
        ),
    };
    let mut facts = format!("A chip on {}", bus.kind.label());
    facts.extend((bus.kind != BusKind::I2c).then(|| format!(", in SPI mode {}", bus.mode)));
    facts.extend(bus.max_clock_hz.map(|clock| format!(", at up to {}", text::frequency(clock))));
    facts += ".";
    if bus.kind == BusKind::Vsb {
        facts += " `latch` must start low, and `delay` times its pulse. `spi` should send zeros when it reads.";
    }
    let mut paragraphs = vec![facts];
    paragraphs.extend(text::prose(&bus.notes, ""));
    paragraphs.extend(
        bus.paging
            .iter()
            .flat_map(|paging| text::remarks(&paging.notes))
            .map(|(label, remark)| format!("**{label}:** {}", text::markdown(remark))),
    );
    let (doc, name) = (docs::paragraphs(paragraphs), ident(bus.kind.key()));
    let chain = bus.chain.then(|| {
        let module = if side == Side::Async { "crate::asynch" } else { "crate" };
        let doc = format!(" A daisy chain of `N` chips, on a bus as for [`{name}`]({module}::Device::{name}).");
        let name = format_ident!("{name}_chain");
        quote! {
            #[doc = #doc]
            pub fn #name<const N: usize>(#parameters, framing: bus::Framing) -> Device<#bus_type, N> {
                Device { link: Link::chain(#value, framing) }
            }
        }
    });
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

fn accessor(chip: &Chip, register: &Register, chain: &TokenStream) -> TokenStream {
    let (name, value) = (ident(&register.name.device_method()), register_type(register));
    let summary = register
        .notes
        .doc
        .as_deref()
        .map_or_else(|| super::register::facts(chip, register), text::markdown);
    let handle = ident(if register.is_array { "RegArray" } else { "Reg" });
    let handle_type = quote!(#handle<'_, #value, B #chain>);
    let copies = chip.page_copies(register);
    if copies == 1 {
        let (doc, page) = (docs::paragraphs([summary]), register.is_array.then(|| quote!(, 0)));
        return quote!(#doc pub fn #name(&mut self) -> #handle_type { #handle::new(&mut self.link #page) });
    }
    let doc = docs::paragraphs([
        summary,
        format!("`page` chooses one of {copies} identical pages, from 0."),
    ]);
    let make = match register.is_array {
        true => quote!(RegArray::new(&mut self.link, page as u8)),
        false => quote!(Reg::on_page(&mut self.link, page as u8)),
    };
    let copies = number(copies);
    quote! {
        #doc
        pub fn #name(&mut self, page: usize) -> Result<#handle_type, crate::OutOfRange> {
            if page < #copies { Ok(#make) } else { Err(crate::OutOfRange::Index) }
        }
    }
}

fn command(command: &Command, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let name = command.name.device_method();
    let mut facts = format!("Command {}.", text::hex(command.address, 8));
    facts.extend(command.needs_running.then_some(" The chip ignores it while it is shut down."));
    facts.extend(
        (command.wait_us > 0)
            .then(|| format!(" Waits {} afterwards.", text::duration(command.wait_us))),
    );
    let doc = docs::item(&command.notes, &name, &facts);
    let (name, constant, time) = (ident(&name), command_constant(command), number(command.wait_us));
    let send = quote!(self.link.command(crate::chip::#constant)#wait.map_err(Error::Bus));
    let (delay, body) = match command.wait_us {
        0 => (quote!(), send),
        _ => (
            quote!(, delay: &mut impl hal::delay::DelayNs),
            quote!(#send?; delay.delay_us(#time)#wait; Ok(())),
        ),
    };
    quote!(#doc pub #asynch fn #name(&mut self #delay) -> Result<(), Error<B::Error>> { #body })
}
