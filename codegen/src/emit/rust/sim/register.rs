//! The statements that add a register and its fields to the simulator's table.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use super::literals::{
    bit_arguments, condition, condition_arguments, run, scale, statement, times, variant,
};
use crate::emit::rust::syntax::tokens::{hex, ident, length, number};
use crate::simulation::decoding::table::{Field, Register, Step};

pub fn statements(register: &Register) -> TokenStream {
    let method = ident(if register.is_array { "array" } else { "register" });
    let name = &register.name;
    let width = length(register.size * 8);
    let access = variant(register.access);
    let runs = register.runs.iter().map(run);
    let mut row = quote!(table.#method(#name, #width, #access, &[#(#runs),*]));
    row.extend(write_options(register));
    row.extend(other_options(register));

    let mut resets = Vec::new();
    for bytes in &register.resets {
        resets.push(format!("{:02X}", BigUint::from_bytes_le(bytes)));
    }
    match resets.as_slice() {
        [] => {}
        [reset] => row.extend(quote!(.reset(#reset))),
        _ => row.extend(quote!(.reset_each(&[#(#resets),*]))),
    }
    let mut statements = statement(row);
    statements.extend(register.fields.iter().map(|item| field(register, item)));
    statements
}

fn write_options(register: &Register) -> TokenStream {
    let mut calls = TokenStream::new();
    if register.ignores_writes {
        calls.extend(quote!(.ignores_writes()));
    }
    if register.partial_writes {
        calls.extend(quote!(.partial_writes()));
    }
    if !register.writable_holes.is_empty() {
        let holes = register.writable_holes.iter().map(run);
        calls.extend(quote!(.writable_holes(&[#(#holes),*])));
    }
    if let Some(row) = register.write_row.map(length) {
        calls.extend(quote!(.write_row(#row)));
    }
    if register.write_wait_us > 0 {
        let time = number(register.write_wait_us);
        calls.extend(quote!(.write_wait_us(#time)));
    }
    if let Some(when) = register.write_when.as_ref().map(condition_arguments) {
        calls.extend(quote!(.write_when(#when)));
    }
    for step in register.before_write.iter().map(step) {
        calls.extend(quote!(.before_write(#step)));
    }
    for step in register.after_write.iter().map(step) {
        calls.extend(quote!(.after_write(#step)));
    }
    if let Some(array) = &register.sets_all {
        calls.extend(quote!(.sets_all(#array)));
    }
    calls
}

fn step(step: &Step) -> TokenStream {
    match step {
        Step::WaitUs(time) => {
            let time = number(*time);
            quote!(Step::WaitUs(#time))
        }
        Step::Command(name) => quote!(Step::command(#name)),
        Step::Write(conditions) => {
            let conditions = conditions.iter().map(condition);
            quote!(Step::Write([#(#conditions),*].into()))
        }
    }
}

fn other_options(register: &Register) -> TokenStream {
    let mut calls = TokenStream::new();
    if register.little_endian {
        calls.extend(quote!(.little_endian()));
    }
    if let Some(address) = register.read_address {
        let address = hex(address, 8);
        calls.extend(quote!(.read_at(#address)));
    }
    if let Some(address) = register.mirror_address {
        let address = hex(address, 8);
        calls.extend(quote!(.also_at(#address)));
    }
    if register.read_clears {
        calls.extend(quote!(.read_clears()));
    }
    if register.value_in_opcode {
        calls.extend(quote!(.value_in_opcode()));
    }
    if let Some(when) = register.when.as_ref().map(condition_arguments) {
        calls.extend(quote!(.when(#when)));
    }
    calls
}

fn field(register: &Register, field: &Field) -> TokenStream {
    let name = &field.name;
    let first = bit_arguments(field.pieces[0]);
    let others = field.pieces[1..].iter().copied().map(bit_arguments);
    let mut row = quote!(table.field(#name, #first) #(.then(#others))*);
    if field.access != register.access {
        let access = variant(field.access);
        row.extend(quote!(.access(#access)));
    }
    if let Some(repeat) = field.repeat {
        row.extend(times(repeat.count, repeat.stride));
    }
    if let Some(values) = &field.values {
        row.extend(quote!(.of(#values)));
    }
    if let Some(code) = field.write_as.map(number) {
        row.extend(quote!(.write_as(#code)));
    }
    if let Some(when) = field.when.as_ref().map(condition_arguments) {
        row.extend(quote!(.when(#when)));
    }
    if field.is_volatile {
        row.extend(quote!(.volatile()));
    }
    if field.is_signed {
        row.extend(quote!(.signed()));
    }
    if let Some(range) = &field.bcd {
        let [min, max] = [*range.start(), *range.end()].map(number);
        row.extend(quote!(.bcd(#min, #max)));
    }
    if let Some(scale) = field.scale.as_ref().map(scale) {
        row.extend(quote!(.scale(#scale)));
    }
    statement(row)
}
