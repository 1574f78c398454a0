//! `Memory`: what a device keeps between transfers, besides what the runtime keeps for every chip.

use num_bigint::BigUint;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::tokens::{byte_array, hex, length, number};
use crate::model::{Bus, BusKind, Chip, Condition, Register, RegisterId};
use crate::plan::has_closing_transfers;

/// The struct and its methods, unless the chip needs none.
pub fn items(chip: &Chip) -> Option<TokenStream> {
    let mut members = TokenStream::new();
    let mut methods = TokenStream::new();
    if chip.buses.iter().any(|bus| bus.kind != BusKind::I2c && !bus.straps.is_empty()) {
        members.extend(quote! {
            /// The bits that the straps set in the command byte.
            pub straps: u8,
        });
    }
    if chip.buses.iter().any(|bus| bus.status.is_some()) {
        members.extend(quote! {
            pub status: [u8; 1],
            /// The last transfer succeeded, and has left that byte.
            pub has_status: bool,
        });
    }
    if chip.buses.iter().any(keeps_i2c_address) {
        members.extend(quote!(pub i2c_address: u8,));
    }
    if keeps_transfer_limit(chip) {
        members.extend(quote!(pub transfer_limit: Option<usize>,));
        methods.extend(quote! {
            /// Fails unless a transfer of `least` bytes is within the limit.
            pub fn require_room<E>(&self, least: usize) -> Result<(), transport::Error<E>> {
                match self.transfer_limit {
                    Some(limit) if limit < least => Err(transport::Error::TransferLimit { least }),
                    _ => Ok(()),
                }
            }
        });
    }
    if let Some(field) = chip.mode_field() {
        let size = number(chip.registers[field.register].size);
        members.extend(quote! {
            /// The register that chooses the mode, if it is known.
            pub mode: Option<[u8; #size]>,
        });
        methods.extend(quote! {
            pub fn note_mode(&mut self, bytes: Option<&[u8]>) {
                self.mode = bytes.map(|bytes| chip::bytes_at(bytes, 0));
            }
        });
    }
    if let Some(when) = &chip.auto_increment_when {
        let size = number(chip.registers[when.field.register].size);
        let holds = holds(chip, when);
        members.extend(quote! {
            /// The chip is known to step to the next address.
            pub auto_increments: bool,
        });
        methods.extend(quote! {
            pub fn note_auto_increment(&mut self, bytes: Option<&[u8]>) {
                let bytes = bytes.map(|bytes| chip::bytes_at::<[u8; #size]>(bytes, 0));
                self.auto_increments = bytes.is_some_and(|bytes| #holds);
            }
        });
    }
    for register in chip.registers.iter().filter(|register| has_closing_transfers(register)) {
        let flag = unfinished_flag(register);
        members.extend(quote! {
            /// A write has begun, and the steps that follow it have not ended.
            pub #flag: bool,
        });
    }
    if members.is_empty() {
        return None;
    }
    let methods = (!methods.is_empty()).then(|| quote!(impl Memory { #methods }));
    Some(quote! {
        #[derive(Default)]
        pub struct Memory { #members }

        #methods
    })
}

/// A checksum on I2C may cover the chip's address.
pub fn keeps_i2c_address(bus: &Bus) -> bool {
    bus.kind == BusKind::I2c && bus.checksum.is_some()
}

/// Buffers and groups are never cut, so their calls compare their length with the limit.
pub fn keeps_transfer_limit(chip: &Chip) -> bool {
    !chip.buffers.is_empty() || !chip.groups.is_empty()
}

pub fn unfinished_flag(register: &Register) -> Ident {
    format_ident!("{}_is_unfinished", register.name.snake)
}

/// The registers whose values `Memory` follows, each once.
pub fn watched_registers(chip: &Chip) -> Vec<RegisterId> {
    let switch = chip.auto_increment_when.as_ref().map(|when| when.field);
    let mut ids: Vec<_> =
        chip.mode_field().into_iter().chain(switch).map(|it| it.register).collect();
    ids.dedup();
    ids
}

/// Statements that tell `memory` what a register holds. `bytes` is an `Option<&[u8]>`.
pub fn note(chip: &Chip, id: RegisterId, memory: &TokenStream, bytes: TokenStream) -> TokenStream {
    let mut statements = TokenStream::new();
    if chip.mode_field().is_some_and(|field| field.register == id) {
        statements.extend(quote!(#memory.note_mode(#bytes);));
    }
    if chip.auto_increment_when.as_ref().is_some_and(|when| when.field.register == id) {
        statements.extend(quote!(#memory.note_auto_increment(#bytes);));
    }
    statements
}

/// Statements that make a device forget the mode and whether auto-increment is on.
pub fn forget(chip: &Chip) -> TokenStream {
    let memory = quote!(self.link.state.memory);
    watched_registers(chip).into_iter().map(|id| note(chip, id, &memory, quote!(None))).collect()
}

/// Statements that tell a device what a reset has left in the chip.
pub fn note_power_on(chip: &Chip) -> TokenStream {
    let mut statements = TokenStream::new();
    for id in watched_registers(chip) {
        let register = &chip.registers[id];
        if let Some(reset) = &register.reset {
            let bytes = byte_array(&register.wire_bytes(reset));
            statements.extend(note(
                chip,
                id,
                &quote!(self.link.state.memory),
                quote!(Some(&#bytes)),
            ));
        }
    }
    statements
}

/// Whether a condition holds for the register whose bytes are in the array `bytes`.
pub fn holds(chip: &Chip, condition: &Condition) -> TokenStream {
    let register = &chip.registers[condition.field.register];
    let field = chip.field(condition.field);
    let masks = register.wire_bytes(&field.mask());
    let mut alternatives = Vec::new();
    for &code in &condition.codes {
        let wanted = register.wire_bytes(&field.insert(&BigUint::ZERO, code));
        let mut terms = Vec::new();
        for (index, (&mask, wanted)) in masks.iter().zip(wanted).enumerate() {
            let index = length(index);
            let wanted = hex(wanted, 8);
            let bits = hex(mask, 8);
            match mask {
                0 => {}
                u8::MAX => terms.push(quote!(bytes[#index] == #wanted)),
                _ => terms.push(quote!(bytes[#index] & #bits == #wanted)),
            }
        }
        alternatives.push(quote!(#(#terms)&&*));
    }
    quote!(#(#alternatives)||*)
}
