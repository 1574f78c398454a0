//! `sim/rows.rs`: the simulator's table, as one statement for each row.

use std::fmt::Debug;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::sim_matrix;
use super::tokens::{hex, ident, length, number};
use crate::model::Chip;
use crate::simulation;
use crate::simulation::decoding::table::{
    Bus, Command, CommandByte, Field, Page, Register, Rule, Run, Unlock, Values,
};

pub fn file(chip: &Chip) -> TokenStream {
    let table = simulation::table(chip);
    let name = &table.name;
    let byte_addressed = table.byte_addressed;
    let burst_reads = table.burst_reads;
    let burst_writes = table.burst_writes;
    let sections = [
        Section::new("buses", table.buses.iter().map(bus)),
        Section::new("pages", table.pages.iter().map(page)),
        Section::new("registers", table.registers.iter().map(register)),
        Section::new("named_values", table.values.iter().map(values)),
        Section::new("commands", table.commands.iter().map(command)),
        Section::new("rules", table.rules.iter().map(rule)),
        Section::new("matrix", table.matrix.iter().map(sim_matrix::statements)),
    ];
    let mut calls = TokenStream::new();
    let mut functions = TokenStream::new();
    for Section { name, rows } in sections {
        if !rows.is_empty() {
            calls.extend(quote!(#name(table);));
            functions.extend(quote!(fn #name(table: &mut Table) { #rows }));
        }
    }
    quote! {
        use simulator::table::*;

        pub fn fill(table: &mut Table) {
            table.name = #name.into();
            table.byte_addressed = #byte_addressed;
            table.burst_reads = #burst_reads;
            table.burst_writes = #burst_writes;
            #calls
        }

        #functions
    }
}

/// The rows of one kind, which get a function of their own.
struct Section {
    name: Ident,
    rows: TokenStream,
}

impl Section {
    fn new(name: &str, rows: impl Iterator<Item = TokenStream>) -> Self {
        Self { name: ident(name), rows: rows.collect() }
    }
}

/// The name of a variant of one of the table's enums that has no fields.
pub fn variant(value: impl Debug) -> Ident {
    ident(&format!("{value:?}"))
}

/// Only what differs from a plain bus is set.
fn bus(bus: &Bus) -> TokenStream {
    let plain = Bus::new(bus.kind);
    let mut settings = TokenStream::new();
    if bus.address_bytes != plain.address_bytes {
        let bytes = length(bus.address_bytes);
        settings.extend(quote!(bus.address_bytes = #bytes;));
    }
    if bus.read_flag != plain.read_flag {
        let flag = hex(bus.read_flag, 8);
        settings.extend(quote!(bus.read_flag = #flag;));
    }
    if bus.write_flag != plain.write_flag {
        let flag = hex(bus.write_flag, 8);
        settings.extend(quote!(bus.write_flag = #flag;));
    }
    if let Some(register) = bus.page_register {
        let register = hex(register, 8);
        settings.extend(quote!(bus.page_register = Some(#register);));
    }
    if let Some(page) = bus.power_on_page {
        let page = number(page);
        settings.extend(quote!(bus.power_on_page = Some(#page);));
    }
    if let Some(unlock) = bus.unlock.map(unlock) {
        settings.extend(quote!(bus.unlock = Some(#unlock);));
    }
    if let Some(command) = bus.command_byte.map(command_byte) {
        settings.extend(quote!(bus.command_byte = Some(#command);));
    }
    if bus.two_step_read {
        settings.extend(quote!(bus.two_step_read = true;));
    }
    if bus.shift_register {
        settings.extend(quote!(bus.shift_register = true;));
    }
    if bus.latch_pulse_ns != plain.latch_pulse_ns {
        let time = number(bus.latch_pulse_ns);
        settings.extend(quote!(bus.latch_pulse_ns = #time;));
    }

    let kind = variant(bus.kind);
    if settings.is_empty() {
        quote!(table.bus(BusKind::#kind);)
    } else {
        quote!(let bus = table.bus(BusKind::#kind); #settings)
    }
}

fn unlock(unlock: Unlock) -> TokenStream {
    let register = hex(unlock.register, 8);
    let key = hex(unlock.key, 8);
    quote!(Unlock { register: #register, key: #key })
}

fn command_byte(command: CommandByte) -> TokenStream {
    let write = hex(command.write, 8);
    let read = hex(command.read, 8);
    let page_mask = hex(command.page_mask, 8);
    quote!(CommandByte { write: #write, read: #read, page_mask: #page_mask })
}

fn page(page: &Page) -> TokenStream {
    let name = &page.name;
    let first = number(page.number);
    let copies = length(page.copies);
    quote!(table.page(#name, #first, #copies);)
}

fn location(page: Option<u8>, address: u16) -> TokenStream {
    let address = hex(address, 8);
    match page.map(number) {
        Some(page) => quote!(on(#page, #address)),
        None => quote!(at(#address)),
    }
}

fn times(count: usize, stride: usize) -> TokenStream {
    let count = length(count);
    let stride = length(stride);
    quote!(.times(#count, #stride))
}

fn run(run: &Run) -> TokenStream {
    let mut tokens = location(run.page, run.address);
    if run.count > 1 {
        tokens.extend(times(run.count, run.stride));
    }
    tokens
}

/// The register's row, and those of its fields.
fn register(register: &Register) -> TokenStream {
    let method = ident(if register.is_array { "array" } else { "register" });
    let name = &register.name;
    let width = length(register.size * 8);
    let access = variant(register.access);
    let runs = register.runs.iter().map(run);
    let mut row = quote!(table.#method(#name, #width, #access, &[#(#runs),*]));
    if let Some(bytes) = &register.reset {
        let digits = format!("{:02X}", num_bigint::BigUint::from_bytes_le(bytes));
        row.extend(quote!(.reset(#digits)));
    }
    if register.little_endian {
        row.extend(quote!(.little_endian()));
    }
    if let Some(address) = register.read_address {
        let address = hex(address, 8);
        row.extend(quote!(.read_at(#address)));
    }
    if register.read_clears {
        row.extend(quote!(.read_clears()));
    }
    let fields = register.fields.iter().map(|item| field(register, item));
    quote!(#row; #(#fields)*)
}

fn field(register: &Register, field: &Field) -> TokenStream {
    let name = &field.name;
    let msb = length(field.lsb + field.width - 1);
    let lsb = length(field.lsb);
    let mut row = quote!(table.field(#name, #msb, #lsb));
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
    quote!(#row;)
}

fn values(values: &Values) -> TokenStream {
    let name = &values.name;
    let codes = values.codes.iter().map(|named| {
        let code = number(named.code);
        let name = &named.name;
        quote!((#code, #name))
    });
    let mut row = quote!(table.values(#name, &[#(#codes),*]));
    if !values.forbidden.is_empty() {
        let forbidden = values.forbidden.iter().copied().map(number);
        row.extend(quote!(.forbid(&[#(#forbidden),*])));
    }
    quote!(#row;)
}

fn command(command: &Command) -> TokenStream {
    let name = &command.name;
    let location = location(command.page, command.address);
    let mut row = quote!(table.command(#name, #location));
    if let Some(value) = command.value {
        let value = hex(value, 8);
        row.extend(quote!(.value(#value)));
    }
    if command.any_value {
        row.extend(quote!(.any_value()));
    }
    if command.resets {
        row.extend(quote!(.resets()));
    }
    if command.needs_running {
        row.extend(quote!(.needs_running()));
    }
    for register in &command.clears {
        row.extend(quote!(.clears(#register)));
    }
    if command.wait_us > 0 {
        let time = number(command.wait_us);
        row.extend(quote!(.wait_us(#time)));
    }
    quote!(#row;)
}

fn rule(rule: &Rule) -> TokenStream {
    let name = &rule.name;
    let mut row = quote!(table.rule(#name));
    if let Some(kind) = rule.bus.map(variant) {
        row.extend(quote!(.only_on(BusKind::#kind)));
    }
    for condition in &rule.conditions {
        let field = &condition.field;
        let codes = condition.codes.iter().copied().map(number);
        row.extend(quote!(.when(#field, &[#(#codes),*])));
    }
    quote!(#row;)
}
