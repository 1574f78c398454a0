//! The constructors of `Device`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::address;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Side, ident, number};
use crate::emit::text;
use crate::model::{Bus, BusKind, ChainFraming, Chip};

/// Those for each bus of the chip, and for a bus of the user's.
pub fn all(chip: &Chip, side: Side) -> TokenStream {
    let mut items: TokenStream = chip.buses.iter().map(|bus| on_bus(chip, bus)).collect();
    items.extend(on_custom_bus(chip, side));
    items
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
    fn of(chip: &Chip, bus: &Bus) -> Self {
        let straps = address::command_straps_name(bus).map(|name| {
            let name = ident(name);
            quote!(, straps: super::super::#name)
        });
        let code = match bus.kind {
            BusKind::I2c => Self {
                generics: quote!(T: hal::i2c::I2c),
                bus_type: quote!(bus::I2c<T>),
                parameters: quote!(i2c: T, address: Address),
                value: quote!(bus::I2c::new(i2c, address.get())),
            },
            BusKind::Spi => Self {
                generics: quote!(T: hal::spi::SpiDevice),
                bus_type: quote!(bus::Spi<T>),
                parameters: quote!(spi: T #straps),
                value: quote!(bus::Spi::new(spi)),
            },
            BusKind::Vsb => {
                let pulse_ns = number(bus.latch_pulse_ns);
                return Self {
                    generics: quote! {
                        T: hal::spi::SpiBus,
                        L: transport::embedded_hal::digital::OutputPin,
                        D: hal::delay::DelayNs
                    },
                    bus_type: quote!(bus::Vsb<T, L, D>),
                    parameters: quote!(spi: T, latch: L #straps, delay: D),
                    value: quote!(bus::Vsb::new(spi, latch, delay, #pulse_ns)),
                };
            }
        };
        if chip.keeps_delay() { code.with_delay() } else { code }
    }

    fn with_delay(self) -> Self {
        let Self { generics, bus_type, parameters, value } = self;
        Self {
            generics: quote!(#generics, D: hal::delay::DelayNs),
            bus_type: quote!(WithDelay<#bus_type, D>),
            parameters: quote!(#parameters, delay: D),
            value: quote!(WithDelay::new(#value, delay)),
        }
    }
}

/// The constructor for one chip on `bus`, and the one for a chain if there can be one.
fn on_bus(chip: &Chip, bus: &Bus) -> TokenStream {
    let code = BusCode::of(chip, bus);
    let chain = bus.chain.then(|| chain_constructor(chip, bus, &code));
    let BusCode { generics, bus_type, parameters, value } = code;
    let doc = constructor_doc(chip, bus);
    let name = ident(bus.kind.key());
    let mut body = quote!(Self { link: Link::new(#value) });
    if address::command_straps_name(bus).is_some() {
        body = quote! {
            let mut device = #body;
            device.link.state.memory_mut().straps = straps.bits();
            device
        };
    }
    quote! {
        impl<#generics> Device<#bus_type> {
            #doc
            pub fn #name(#parameters) -> Self { #body }

            #chain
        }
    }
}

fn on_custom_bus(chip: &Chip, side: Side) -> TokenStream {
    let bound = match side {
        Side::Blocking => quote!(T: bus::CustomBus),
        Side::Async => quote!(T: bus::AsyncCustomBus),
    };
    if !chip.keeps_delay() {
        return quote! {
            /// A chip behind a bus layer of your own.
            impl<#bound> From<bus::Custom<T>> for Device<bus::Custom<T>> {
                fn from(bus: bus::Custom<T>) -> Self {
                    Self { link: Link::new(bus) }
                }
            }
        };
    }
    quote! {
        /// A chip behind a bus layer of your own, with the delay for the writes that wait.
        impl<#bound, D: hal::delay::DelayNs> From<(bus::Custom<T>, D)>
            for Device<WithDelay<bus::Custom<T>, D>>
        {
            fn from((bus, delay): (bus::Custom<T>, D)) -> Self {
                Self { link: Link::new(WithDelay::new(bus, delay)) }
            }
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

    if chip.keeps_delay() {
        facts += " The device keeps `delay`, and waits with it after the writes that need that.";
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
    let framing = match bus.chain_framing {
        None => quote!(framing),
        Some(ChainFraming::CommandPerChip) => quote!(bus::Framing::CommandPerChip),
        Some(ChainFraming::OneCommand) => quote!(bus::Framing::OneCommand),
    };
    let choice = bus.chain_framing.is_none().then(|| quote!(, framing: bus::Framing));
    quote! {
        #doc
        pub fn #name<const N: usize>(#parameters #choice) -> Device<#bus_type, N> {
            Device { link: Link::chain(#value, #framing) }
        }
    }
}
