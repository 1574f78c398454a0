//! `sim/rows.rs`: the simulator's table, as one statement for each row.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::literals::{condition, condition_arguments, run, scale, statement, variant};
use super::{bus, matrix, register};
use crate::emit::rust::syntax::tokens::{braces, hex, ident, length, number};
use crate::model::Chip;
use crate::simulation;
use crate::simulation::decoding::table::{Buffer, Command, Page, Rule, Split, Values};

pub fn file(chip: &Chip) -> TokenStream {
    let table = simulation::table(chip);
    let name = &table.name;
    let byte_addressed = table.byte_addressed;
    let burst_reads = table.burst_reads;
    let burst_writes = table.burst_writes;
    let mut steps = TokenStream::new();
    if let Some(when) = table.auto_increment_when.as_ref().map(condition) {
        steps.extend(quote!(table.auto_increment_when = Some(#when);));
    }
    if let Some(address) = table.last_address {
        let address = hex(address, 8);
        steps.extend(quote!(table.last_address = Some(#address);));
    }
    let sections = [
        Section::new("buses", table.buses.iter().map(bus::statements)),
        Section::new("pages", table.pages.iter().map(page)),
        Section::new("registers", table.registers.iter().map(register::statements)),
        Section::new("named_values", table.values.iter().map(values)),
        Section::new("commands", table.commands.iter().map(command)),
        Section::new("buffers", table.buffers.iter().map(buffer)),
        Section::new("splits", table.splits.iter().map(split)),
        Section::new("rules", table.rules.iter().map(rule)),
        Section::new("matrix", table.matrix.iter().map(matrix::statements)),
    ];
    let mut calls = TokenStream::new();
    let mut functions = TokenStream::new();
    for Section { name, rows } in sections {
        if !rows.is_empty() {
            calls.extend(quote!(#name(table);));
            let body = braces(rows);
            functions.extend(quote!(fn #name(table: &mut Table) #body));
        }
    }
    quote! {
        use simulator::table::*;

        pub fn fill(table: &mut Table) {
            table.name = #name.into();
            table.byte_addressed = #byte_addressed;
            table.burst_reads = #burst_reads;
            table.burst_writes = #burst_writes;
            #steps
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

fn page(page: &Page) -> TokenStream {
    let name = &page.name;
    let first = number(page.number);
    let copies = length(page.copies);
    quote!(table.page(#name, #first, #copies);)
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
    statement(row)
}

fn command(command: &Command) -> TokenStream {
    let name = &command.name;
    let place = run(&command.place);
    let mut row = quote!(table.command(#name, #place));
    if command.by_reading {
        row.extend(quote!(.by_reading()));
    }
    if let Some(field) = command.field.as_ref().map(condition_arguments) {
        row.extend(quote!(.by_field(#field)));
    }
    if let Some(register) = &command.input {
        row.extend(quote!(.input(#register)));
    }
    if let Some(register) = &command.output {
        row.extend(quote!(.output(#register)));
    }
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
    if command.keeps_page {
        row.extend(quote!(.keeps_page()));
    }
    if command.needs_running {
        row.extend(quote!(.needs_running()));
    }
    for register in &command.clears {
        row.extend(quote!(.clears(#register)));
    }
    for buffer in &command.empties {
        row.extend(quote!(.empties(#buffer)));
    }
    if command.wait_us > 0 {
        let time = number(command.wait_us);
        row.extend(quote!(.wait_us(#time)));
    }
    statement(row)
}

fn buffer(buffer: &Buffer) -> TokenStream {
    let name = &buffer.name;
    let max_bytes = length(buffer.max_bytes);
    let access = variant(buffer.access);
    let place = run(&buffer.place);
    let mut row = quote!(table.buffer(#name, #max_bytes, #access, #place));
    if let Some(address) = buffer.read_address {
        let address = hex(address, 8);
        row.extend(quote!(.read_at(#address)));
    }
    if let Some(count) = buffer.count.map(length) {
        row.extend(quote!(.times(#count)));
    }
    statement(row)
}

fn split(split: &Split) -> TokenStream {
    let Split { name, parts, is_signed, .. } = split;
    let scale = scale(&split.scale);
    quote!(table.split(#name, &[#(#parts),*], #is_signed, #scale);)
}

fn rule(rule: &Rule) -> TokenStream {
    let name = &rule.name;
    let mut row = quote!(table.rule(#name));
    if let Some(kind) = rule.bus.map(variant) {
        row.extend(quote!(.only_on(BusKind::#kind)));
    }
    for when in rule.conditions.iter().map(condition_arguments) {
        row.extend(quote!(.when(#when)));
    }
    statement(row)
}
