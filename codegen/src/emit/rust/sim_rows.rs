//! `sim/rows.rs`: a line of the simulator's table for each page, register, field, enum and command.

use proc_macro2::TokenStream;
use quote::quote;

use super::sim::{kind, optional};
use super::tokens::{hex, ident, number};
use crate::model::{
    Access, ByteOrder, Chip, Command, Enum, Field, FieldAccess, FieldId, PageId, Register, Rule,
};

pub fn file(chip: &Chip) -> TokenStream {
    let pages = chip.pages.iter().map(|page| {
        let (name, first, count) = (&page.name.snake, number(page.number), number(page.count));
        quote!(Page(#name, #first, #count))
    });
    let registers = chip.registers.iter().map(|item| register(chip, item));
    let fields = chip
        .registers
        .iter()
        .flat_map(|register| register.fields.iter().map(move |item| field(chip, register, item)));
    let values = chip.enums.iter().map(values);
    let commands = chip.commands.iter().map(|item| command(chip, item));
    let rules = chip.rules.iter().map(|item| rule(chip, item));
    quote! {
        use simulator::table::*;

        pub static PAGES: &[Page] = &[#(#pages),*];
        pub static REGISTERS: &[Register] = &[#(#registers),*];
        pub static FIELDS: &[Field] = &[#(#fields),*];
        pub static VALUES: &[Values] = &[#(#values),*];
        pub static COMMANDS: &[Command] = &[#(#commands),*];
        pub static RULES: &[Rule] = &[#(#rules),*];
    }
}

fn place(chip: &Chip, page: Option<PageId>, address: u16) -> TokenStream {
    let address = hex(address, 8);
    match chip.page_number(page).map(number) {
        Some(page) => quote!(on(#page, #address)),
        None => quote!(at(#address)),
    }
}

/// A call of `method`, if it is `wanted`.
fn flag(wanted: bool, method: &str) -> Option<TokenStream> {
    let method = ident(method);
    wanted.then(|| quote!(.#method()))
}

fn times(count: u32, stride: u32) -> TokenStream {
    let (count, stride) = (number(count), number(stride));
    quote!(.times(#count, #stride))
}

fn access_of(register: &Register) -> &'static str {
    match register.access {
        Access::ReadWrite => "RW",
        Access::Read => "R",
        Access::Write => "W",
    }
}

fn register(chip: &Chip, register: &Register) -> TokenStream {
    let constructor = ident(if register.is_array { "array" } else { "register" });
    let (name, width) = (&register.name.snake, number(register.width()));
    let access = ident(access_of(register));
    let runs = register.runs.iter().map(|run| {
        let place = place(chip, run.page, run.address);
        let times = (run.count > 1).then(|| times(run.count, run.stride));
        quote!(#place #times)
    });
    let options = [
        register.reset.as_ref().map(|value| {
            let digits = format!("{value:02X}");
            quote!(.reset(#digits))
        }),
        flag(register.byte_order == ByteOrder::Little, "little_endian"),
        register.read_address.map(|address| hex(address, 8)).map(|at| quote!(.read_at(#at))),
        flag(register.read_clears, "read_clears"),
    ];
    quote!(#constructor(#name, #width, #access, &[#(#runs),*]) #(#options)*)
}

fn field(chip: &Chip, register: &Register, field: &Field) -> TokenStream {
    let path = format!("{}.{}", register.name.snake, field.name.snake);
    let (msb, lsb) = (number(field.lsb + field.width - 1), number(field.lsb));
    let access = match field.access {
        FieldAccess::ReadWrite => "RW",
        FieldAccess::Read => "R",
        FieldAccess::Write => "W",
        FieldAccess::ClearedByOne => "W1C",
    };
    let options = [
        (access != access_of(register)).then(|| ident(access)).map(|it| quote!(.access(#it))),
        field.repeat.map(|repeat| times(repeat.count, repeat.stride)),
        chip.values_of(field).map(|values| &values.name.snake).map(|name| quote!(.of(#name))),
    ];
    quote!(field(#path, #msb, #lsb) #(#options)*)
}

fn values(values: &Enum) -> TokenStream {
    let named = values.values.iter().flat_map(|value| {
        value.codes.iter().map(move |code| format!("{code}={}", value.name.snake))
    });
    let (name, named) = (&values.name.snake, named.collect::<Vec<_>>().join(" "));
    let forbidden = values.forbidden.iter().copied().map(number);
    quote!(Values(#name, #named, &[#(#forbidden),*]))
}

fn command(chip: &Chip, command: &Command) -> TokenStream {
    let (name, place) = (&command.name.snake, place(chip, command.page, command.address));
    let cleared = command.clears.iter().map(|&id| &chip.registers[id].name.snake);
    let wait = number(command.wait_us);
    let options = [
        command.value.map(|value| hex(value, 8)).map(|value| quote!(.value(#value))),
        flag(command.any_value, "any_value"),
        flag(command.resets, "resets"),
        flag(command.needs_running, "needs_running"),
        (!command.clears.is_empty()).then(|| quote!(.clears(&[#(#cleared),*]))),
        (command.wait_us > 0).then(|| quote!(.wait_us(#wait))),
    ];
    quote!(command(#name, #place) #(#options)*)
}

pub fn condition(chip: &Chip, field: FieldId, codes: &[u64]) -> TokenStream {
    let (path, codes) = (chip.field_path(field), codes.iter().copied().map(number));
    quote!(Is(#path, &[#(#codes),*]))
}

fn rule(chip: &Chip, rule: &Rule) -> TokenStream {
    let name = &rule.name.snake;
    let bus = optional(rule.bus.map(kind).map(|kind| quote!(Kind::#kind)));
    let conditions = rule.conditions.iter().map(|it| condition(chip, it.field, &it.codes));
    quote!(Rule(#name, #bus, &[#(#conditions),*]))
}
