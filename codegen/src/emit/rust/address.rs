//! `Address` and `Straps`.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs;
use super::tokens::{enum_type, hex, ident, number};
use crate::model::{Bus, Chip};

pub fn file(chip: &Chip, bus: &Bus) -> TokenStream {
    let addresses: Vec<u8> =
        bus.addresses(&chip.enums).into_iter().map(|(address, _)| address).collect();
    let valid = hex(addresses.iter().map(|address| 1_u128 << address).sum::<u128>(), 128);
    let listed: Vec<String> = addresses.iter().map(|address| format!("{address:#04X}")).collect();
    let summary = docs::paragraphs([format!(
        "A 7-bit I2C address that the chip can have: {}.",
        listed.join(", ")
    )]);
    let all = addresses.iter().map(|address| hex(address, 8));
    let first = hex(addresses[0], 8);
    let (straps, from_straps) = (!bus.straps.is_empty()).then(|| straps(chip, bus)).unzip();
    quote! {
        use regsmith_transport::AddressError;
        use regsmith_transport::chip::check_address;

        #summary
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct Address(u8);

        impl Address {
            /// Every address, lowest first.
            pub const ALL: &[Self] = &[#(Self(#all)),*];

            /// Fails for an address that the chip cannot have, such as one with the read/write bit.
            pub const fn new(address: u8) -> Result<Self, AddressError> {
                match check_address(address, #valid) {
                    Ok(address) => Ok(Self(address)),
                    Err(error) => Err(error),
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
                Self(#first)
            }
        }

        #straps
    }
}

fn straps(chip: &Chip, bus: &Bus) -> (TokenStream, TokenStream) {
    let (fields, bits): (Vec<_>, Vec<_>) = bus
        .straps
        .iter()
        .map(|strap| {
            let name = strap.name.method();
            let doc = docs::item(&strap.notes, &name, "The wiring of this pin.");
            let (name, values, lsb) =
                (ident(&name), enum_type(&chip.enums[strap.values]), number(strap.lsb));
            let bits = if strap.lsb == 0 {
                quote!(straps.#name as u8)
            } else {
                quote!(((straps.#name as u8) << #lsb))
            };
            (quote!(#doc pub #name: #values), bits)
        })
        .unzip();
    let base = (bus.base_address != 0)
        .then(|| hex(bus.base_address, 8))
        .into_iter()
        .map(|base| quote!(#base));
    let terms = base.chain(bits);
    let straps = quote! {
        /// How the address pins are wired.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct Straps { #(#fields),* }
    };
    let from_straps = quote! {
        /// The address that this wiring gives.
        pub const fn from_straps(straps: Straps) -> Self {
            Self(#(#terms)|*)
        }
    };
    (straps, from_straps)
}
