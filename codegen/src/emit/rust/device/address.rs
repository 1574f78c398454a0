//! `Address` and `Straps`, and the straps of the other buses.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{enum_type, hex, ident, number};
use crate::model::{Bus, BusKind, Chip};

pub fn file(chip: &Chip, bus: &Bus) -> TokenStream {
    let addresses: Vec<u8> =
        bus.addresses(&chip.enums).into_iter().map(|(address, _)| address).collect();
    let labels: Vec<String> = addresses.iter().map(|address| format!("{address:#04X}")).collect();
    let summary = format!("A 7-bit I2C address that the chip can have: {}.", labels.join(", "));
    let summary = docs::paragraphs([summary]);

    // Bit `n` is set if the chip can have the address `n`.
    let valid: u128 = addresses.iter().map(|address| 1_u128 << address).sum();
    let valid = hex(valid, 128);
    let all = addresses.iter().map(|address| hex(address, 8));
    let lowest = hex(addresses[0], 8);
    let from_straps = from_straps(bus);
    let straps = straps(chip, bus, "Straps");
    quote! {
        use transport::AddressError;

        /// The bit of each address that the chip can have is set.
        const VALID: u128 = #valid;

        #summary
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct Address(u8);

        impl Address {
            /// Every address, lowest first.
            pub const ALL: &[Self] = &[#(Self(#all)),*];

            /// Fails for an address that the chip cannot have, such as one with the read/write bit.
            pub const fn new(address: u8) -> Result<Self, AddressError> {
                let seven_bit = address >> 1;
                if address < 0x80 && (VALID >> address) & 1 == 1 {
                    Ok(Self(address))
                } else if (VALID >> seven_bit) & 1 == 1 {
                    Err(AddressError::EightBit { seven_bit })
                } else {
                    Err(AddressError::NotThisChip)
                }
            }

            #from_straps

            /// The address as a number.
            pub const fn get(self) -> u8 {
                self.0
            }
        }

        /// The lowest address.
        impl Default for Address {
            fn default() -> Self {
                Self(#lowest)
            }
        }

        #straps
    }
}

/// `SpiStraps` or `VsbStraps`, if pins set bits of the command byte on `bus`.
pub fn command_straps_name(bus: &Bus) -> Option<&'static str> {
    match bus.kind {
        BusKind::Spi if !bus.straps.is_empty() => Some("SpiStraps"),
        BusKind::Vsb if !bus.straps.is_empty() => Some("VsbStraps"),
        _ => None,
    }
}

/// `straps.rs`
pub fn command_straps_file(chip: &Chip) -> TokenStream {
    let mut items = TokenStream::new();
    for bus in &chip.buses {
        let Some(name) = command_straps_name(bus) else { continue };
        items.extend(straps(chip, bus, name));
        let name = ident(name);
        let bits = strap_bits(bus, quote!(self));
        items.extend(quote! {
            impl #name {
                /// The bits that this wiring sets in the command byte.
                pub(crate) const fn bits(self) -> u8 { #bits }
            }
        });
    }
    items
}

/// The struct with the wiring of each address pin, if the chip has any.
fn straps(chip: &Chip, bus: &Bus, type_name: &str) -> Option<TokenStream> {
    if bus.straps.is_empty() {
        return None;
    }
    let mut members = Vec::new();
    for strap in &bus.straps {
        let name = strap.name.method();
        let doc = docs::item(&strap.notes, &name, "The wiring of this pin.");
        let name = ident(&name);
        let wiring = enum_type(&chip.enums[strap.values]);
        members.push(quote!(#doc pub #name: #wiring));
    }
    let type_name = ident(type_name);
    Some(quote! {
        /// How the address pins are wired.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct #type_name { #(#members),* }
    })
}

/// `Address::from_straps`, if the chip has address pins.
fn from_straps(bus: &Bus) -> Option<TokenStream> {
    if bus.straps.is_empty() {
        return None;
    }
    let address = strap_bits(bus, quote!(straps));
    Some(quote! {
        /// The address that this wiring gives.
        pub const fn from_straps(straps: Straps) -> Self {
            Self(#address)
        }
    })
}

/// The bus's base address with the bits that the value `straps` sets.
fn strap_bits(bus: &Bus, straps: TokenStream) -> TokenStream {
    let mut terms = Vec::new();
    if bus.base_address != 0 {
        let base = hex(bus.base_address, 8);
        terms.push(quote!(#base));
    }
    for strap in &bus.straps {
        let name = ident(&strap.name.method());
        if strap.lsb == 0 {
            terms.push(quote!(#straps.#name as u8));
        } else {
            let lsb = number(strap.lsb);
            let shifted = quote!((#straps.#name as u8) << #lsb);
            let is_alone = bus.straps.len() == 1 && bus.base_address == 0;
            terms.push(if is_alone { shifted } else { quote!((#shifted)) });
        }
    }
    quote!(#(#terms)|*)
}
