//! The methods for a number that is spread over several fields.

use num_bigint::BigUint;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::uncut::{self, Together};
use crate::emit::rust::procedure::printer::Printer;
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Side, hex, ident, number, register_type, unsigned};
use crate::emit::rust::values::{field, quantity, special_bits};
use crate::model::{Chip, Split, ones};
use crate::plan::{SplitBurst, SplitRegister};

pub fn methods(printer: Printer, split: &Split) -> TokenStream {
    let reader = split.readable.then(|| reader(printer, split));
    let writer = split.writable.then(|| writer(printer, split));
    let quantity_reader = quantity_reader(split, printer.side);
    quote!(#reader #quantity_reader #writer)
}

/// The method that reads the split as a physical quantity, if it has a `step`.
fn quantity_reader(split: &Split, side: Side) -> Option<TokenStream> {
    let scale = split.scale.as_ref()?;
    let (asynch, wait) = side.keywords();
    let plain_reader = format!("read_{}", split.name.snake);
    let doc = docs::paragraphs([quantity::summary(scale, &plain_reader)]);
    let plain_reader = ident(&plain_reader);
    let name = ident(&scale.getter);
    let result = quantity::result_type(scale);
    let value = quantity::formula(scale, quote!(number), split.width, split.signed);
    Some(quote! {
        #doc
        pub #asynch fn #name(&mut self) -> Result<#result, Error<B::Error>> {
            let number = self.#plain_reader()#wait?;
            Ok(#value)
        }
    })
}

fn reader(printer: Printer, split: &Split) -> TokenStream {
    let (chip, side) = (printer.plan.chip, printer.side);
    let (asynch, _) = side.keywords();
    let bursts = SplitBurst::reads(chip, split);
    let name = format!("read_{}", split.name.snake);
    let doc = docs::item(&split.notes, &name, &facts(chip, "Reads", &bursts));
    let name = ident(&name);
    let value_type = field::integer_type(split.width, split.signed);
    let integer = unsigned(split.width);
    let reads = bursts.iter().map(|burst| read_burst(printer, burst));
    let entries = bursts.iter().flat_map(|burst| &burst.registers);
    let parts = entries.map(|entry| take_parts(chip, split, entry));
    let value = field::integer_from(quote!(raw), split.width, split.signed);
    quote! {
        #doc
        pub #asynch fn #name(&mut self) -> Result<#value_type, Error<B::Error>> {
            #(#reads)*
            let mut raw: #integer = 0;
            #(#parts)*
            Ok(#value)
        }
    }
}

fn writer(printer: Printer, split: &Split) -> TokenStream {
    let (chip, side) = (printer.plan.chip, printer.side);
    let (asynch, _) = side.keywords();
    let bursts = SplitBurst::writes(chip, split);
    let name = format!("write_{}", split.name.snake);
    let doc = docs::item(&split.notes, &name, &facts(chip, "Writes", &bursts));
    let name = ident(&name);
    let value_type = field::integer_type(split.width, split.signed);
    let raw = field::integer_into(quote!(value), split.width, split.signed, split.width);
    let writes = bursts.iter().map(|burst| write_burst(printer, split, burst));
    quote! {
        #doc
        pub #asynch fn #name(&mut self, value: #value_type) -> Result<(), Error<B::Error>> {
            let raw = #raw;
            #(#writes)*
            Ok(())
        }
    }
}

/// Such as "Reads `a.high` and `b.middle` in one burst, then `c.low`."
fn facts(chip: &Chip, verb: &str, bursts: &[SplitBurst]) -> String {
    let mut steps = Vec::new();
    for burst in bursts {
        let parts = burst.registers.iter().flat_map(|entry| &entry.parts);
        let paths: Vec<_> =
            parts.map(|part| format!("`{}`", chip.field_path(part.field))).collect();
        let mut step = paths.join(" and ");
        if burst.registers.len() > 1 {
            step += " in one burst, if the transfer limit allows";
        }
        steps.push(step);
    }
    format!("{verb} {}.", steps.join("; then "))
}

/// A statement that reads each register of `burst` into its [`variable`].
fn read_burst(printer: Printer, burst: &SplitBurst) -> TokenStream {
    let (chip, side) = (printer.plan.chip, printer.side);
    let (_, wait) = side.keywords();
    let mut variables = Vec::new();
    let mut single_reads = Vec::new();
    for entry in &burst.registers {
        let handle = handle(chip, entry);
        variables.push(variable(chip, entry));
        single_reads.push(quote!(#handle.read()#wait?));
    }
    if burst.registers.len() == 1 {
        return quote!(#(let #variables = #single_reads;)*);
    }
    let together = Together { printer, ids: burst.ids() };
    let fits = fits(&together, true);
    let (request, read) = (together.request(true), together.read());
    quote! {
        let (#(#variables),*) = if #fits { #request #read (#(#variables),*) } else { (#(#single_reads),*) };
    }
}

/// Whether the transfer limit allows one transfer. If not, the registers go one by one.
fn fits(together: &Together, is_read: bool) -> TokenStream {
    let place = together.place(is_read);
    let len = number(together.bytes());
    quote!(self.link.piece_len(#place, #len, 1, #is_read) == #len)
}

/// Statements that move the parts of one register from its [`variable`] into `raw`.
fn take_parts(chip: &Chip, split: &Split, entry: &SplitRegister) -> TokenStream {
    let register = &chip.registers[entry.id];
    let variable = variable(chip, entry);
    let mut statements = TokenStream::new();
    for part in &entry.parts {
        let bits = field::extract(quote!(#variable.bits), register, chip.field(part.field));
        let bits = field::resize(bits, register.width(), split.width);
        if part.shift == 0 {
            statements.extend(quote!(raw |= #bits;));
        } else {
            let bits = field::operand(bits);
            let shift = number(part.shift);
            statements.extend(quote!(raw |= #bits << #shift;));
        }
    }
    statements
}

/// Statements that write the registers of `burst`, each with its parts of `raw`.
fn write_burst(printer: Printer, split: &Split, burst: &SplitBurst) -> TokenStream {
    let (chip, side) = (printer.plan.chip, printer.side);
    let (_, wait) = side.keywords();
    if let [entry] = &burst.registers[..] {
        let handle = handle(chip, entry);
        let method = if entry.has_other_bits { quote!(modify) } else { quote!(write) };
        let changes = put_parts(chip, split, entry, &ident("r"));
        return quote!(#handle.#method(|r| { #changes })#wait?;);
    }

    let mut statements = TokenStream::new();
    for entry in &burst.registers {
        let start = if entry.has_other_bits {
            let handle = handle(chip, entry);
            quote!({
                let [mut value] = #handle.present_values()#wait?;
                transport::Register::mark_changed(&mut value);
                value
            })
        } else {
            let register = register_type(&chip.registers[entry.id]);
            let size = number(chip.registers[entry.id].size);
            quote!(<#register as transport::Register>::decode([0; #size]))
        };
        let variable = variable(chip, entry);
        statements.extend(quote!(let mut #variable = #start;));
        statements.extend(put_parts(chip, split, entry, &variable));
    }
    let together = Together { printer, ids: burst.ids() };
    let check_rules = together.check_rules();
    let fits = fits(&together, false);
    let (request, write) = (together.request(false), together.write());
    let handles = burst.registers.iter().map(|entry| handle(chip, entry));
    let variables = burst.registers.iter().map(|entry| variable(chip, entry));
    quote! {
        #statements
        #check_rules
        if #fits { #request #write } else { #(#handles.write_value(#variables)#wait?;)* }
    }
}

/// Statements that move the parts of one register from `raw` into the value `target`.
fn put_parts(chip: &Chip, split: &Split, entry: &SplitRegister, target: &Ident) -> TokenStream {
    let register = &chip.registers[entry.id];
    let mut statements = TokenStream::new();
    for part in &entry.parts {
        let field = chip.field(part.field);
        let shift = number(part.shift);
        let shifted = if part.shift == 0 { quote!(raw) } else { quote!((raw >> #shift)) };
        let mask = hex(ones(field.width), field.width);
        let bits = field::resize(quote!(#shifted & #mask), split.width, register.width());
        statements.extend(field::insert(quote!(#target.bits), bits, register, field));
        if field.mask() & register.shared_mask() != BigUint::ZERO {
            statements.extend(special_bits::request(quote!(#target), register, field));
        }
    }
    statements
}

/// The register's accessor. It is called by its path, in case a trait has a method of that name.
fn handle(chip: &Chip, entry: &SplitRegister) -> TokenStream {
    let accessor = ident(&chip.registers[entry.id].name.device_method());
    quote!(Self::#accessor(self))
}

fn variable(chip: &Chip, entry: &SplitRegister) -> Ident {
    uncut::variable(&chip.registers[entry.id])
}
