//! The calls that bring-up makes on a chip's crate, as a `bring_up::Driver`.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::rust::syntax::tokens::{Chain, byte_array, ident, length, unsigned};
use crate::model::{ByteOrder, Chip, Command, FieldAccess, Register, RegisterId};
use crate::rust_terms::is_wide;

pub fn function(chip: &Chip) -> TokenStream {
    let Chain { parameter, argument, .. } = Chain::of(chip);
    let reset = reset(chip);
    let reads: Vec<_> = (0..chip.registers.len()).filter_map(|id| read(chip, id)).collect();
    let read = if reads.is_empty() {
        quote!(|_, _| Ok(()))
    } else {
        quote!(|device, readings| { #(#reads)* Ok(()) })
    };
    let screen = if chip.matrix.is_some() {
        quote!(Some(|device| bring_up::screen(chip::Matrix::new(device), chip::Matrix::device)))
    } else {
        quote!(None)
    };
    quote! {
        fn driver<B: chip::Interface + 'static #parameter>() -> Driver<chip::Device<B #argument>> {
            Driver { limit: |device, bytes| Ok(device.with_transfer_limit(bytes)?), reset: #reset, read: #read, screen: #screen }
        }
    }
}

fn reset(chip: &Chip) -> TokenStream {
    let is_plain_reset = |it: &&Command| it.resets && it.payloads().next().is_none();
    let Some(command) = chip.commands.iter().find(is_plain_reset) else {
        return quote!(None);
    };
    let method = ident(&command.name.device_method());
    let wake = if command.needs_running { wake(chip) } else { Vec::new() };
    if command.wait_us > 0 {
        quote!(Some(|device, mut delay| { #(#wake)* Ok(device.#method(&mut delay)?) }))
    } else {
        quote!(Some(|device, _| { #(#wake)* Ok(device.#method()?) }))
    }
}

/// The writes that end a shutdown. They set the global current to 0 first, because the chip may
/// hold any picture.
fn wake(chip: &Chip) -> Vec<TokenStream> {
    let Some(matrix) = &chip.matrix else { return Vec::new() };
    let Some(shutdown) = &matrix.shutdown else { return Vec::new() };
    // The settings of `init` break no rule, as the power-on ones may.
    let mut codes = matrix.initial.clone();
    codes.extend(matrix.global_current.iter().map(|&field| (field, 0)));
    codes.push((shutdown.field, shutdown.running));

    let mut ids: Vec<_> = matrix.global_current.iter().map(|field| field.register).collect();
    ids.retain(|&id| id != shutdown.field.register);
    ids.dedup();
    ids.push(shutdown.field.register);
    let write = |id: RegisterId| {
        let register = &chip.registers[id];
        let accessor = ident(&register.name.device_method());
        let bytes = byte_array(&register.wire_bytes(&chip.value_with(id, &codes)));
        quote!(device.#accessor().write_value(chip::Register::from_bytes(#bytes))?;)
    };
    ids.into_iter().map(write).collect()
}

/// The statement that reads every copy of a register, unless that cannot be done or would clear it.
fn read(chip: &Chip, id: RegisterId) -> Option<TokenStream> {
    let register = &chip.registers[id];
    let read_clears = register.fields.iter().any(|it| it.access == FieldAccess::ClearedByRead);
    let is_out_of_reach =
        register.when.is_some() || (chip.is_addressless() && register.count() > 1);
    if !register.access.readable() || register.read_clears || read_clears || is_out_of_reach {
        return None;
    }
    let pages = chip.page_copies(register) as usize;
    let accessor = ident(&register.name.device_method());
    let mut handle =
        if pages > 1 { quote!(device.#accessor(page)?) } else { quote!(device.#accessor()) };
    if register.is_array {
        handle = quote!(#handle.at(index)?);
    }
    let values =
        if chip.chains() { quote!(#handle.read_each()?) } else { quote!([#handle.read()?]) };
    let raw = raw_type(register);
    let mut statement = quote!(readings.add(register, #values.map(<#raw>::from)););
    if register.is_array {
        let count = length(register.count() as usize);
        statement = quote!(for index in 0..#count { #statement });
    }
    if pages > 1 {
        let pages = length(pages);
        statement = quote!(for page in 0..#pages { #statement });
    }
    let description = description(chip, id);
    Some(quote! {
        let register = &#description;
        #statement
    })
}

/// The type that `From` turns a register's value into.
fn raw_type(register: &Register) -> TokenStream {
    if is_wide(register) {
        let size = length(register.size as usize);
        return quote!([u8; #size]);
    }
    let integer = unsigned(register.width());
    quote!(#integer)
}

fn description(chip: &Chip, id: RegisterId) -> TokenStream {
    let register = &chip.registers[id];
    // Only settings are compared: a status may have any value on a sound board.
    let mut mask = BigUint::ZERO;
    for field in &register.fields {
        if field.access == FieldAccess::ReadWrite && !field.volatile && field.write_as.is_none() {
            mask |= field.mask();
        }
    }
    let expected = |value: Option<BigUint>| match value {
        Some(value) if mask != BigUint::ZERO => {
            let bytes = byte_array(&register.wire_bytes(&value));
            quote!(Some(&#bytes))
        }
        _ => quote!(None),
    };
    let matrix = chip.matrix.as_ref().filter(|_| register.is_setting);
    let after_init = expected(matrix.map(|matrix| chip.value_with(id, &matrix.initial)));
    let power_on = expected(register.reset.clone().filter(|_| register.element_resets.is_empty()));
    let mask = byte_array(&register.wire_bytes(&mask));
    let name = &register.name.snake;
    let is_big_endian = register.byte_order == ByteOrder::Big;
    quote! {
        bring_up::Register {
            name: #name,
            is_big_endian: #is_big_endian,
            mask: &#mask,
            power_on: #power_on,
            after_init: #after_init,
        }
    }
}
