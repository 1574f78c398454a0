//! The getters and the setter of a field.

use num_bigint::BigUint;
use proc_macro2::TokenStream;
use quote::quote;

use super::{bcd, field, field_bits, quantity, selection, special_bits};
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{ident, number, unsigned};
use crate::model::{Chip, Field, FieldAccess, FieldKind, Register};

pub fn getter(chip: &Chip, register: &Register, field: &Field) -> TokenStream {
    let name = field.name.method();
    let doc = docs::item(&field.notes, &name, &facts(chip, register, field));
    let name = ident(&name);
    let result = all_copies(field, field::read_type(chip, field, &register.name.type_name()));
    let mut statements = TokenStream::new();
    let value = if field.kind == FieldKind::Bytes {
        statements = field_bits::read_bytes(register, field);
        quote!(value)
    } else if field.repeat.is_some() {
        let one_copy = read_copy(chip, register, field);
        quote!(core::array::from_fn(|index| #one_copy))
    } else {
        read_copy(chip, register, field)
    };
    let Some(when) = &field.when else {
        return quote!(#doc pub fn #name(&self) -> #result { #statements #value });
    };
    let option = prelude_option(register);
    let is_absent = selection::is_absent(register, when);
    quote! {
        #doc
        pub fn #name(&self) -> #option<#result> {
            if #is_absent {
                return None;
            }
            #statements
            Some(#value)
        }
    }
}

/// The getter that gives the field as a physical quantity, if it has a `step`.
pub fn quantity_getter(register: &Register, field: &Field) -> Option<TokenStream> {
    let scale = field.scale.as_ref()?;
    let doc = docs::paragraphs([quantity::summary(scale, &field.name.method())]);
    let name = ident(&scale.getter);
    let plain_getter = ident(&field.name.method());
    let result = quantity::result_type(scale);
    let signed = field.kind == FieldKind::Signed;
    if field.when.is_none() {
        let value = quantity::formula(scale, quote!(self.#plain_getter()), field.width, signed);
        return Some(quote!(#doc pub fn #name(&self) -> #result { #value }));
    }
    let option = prelude_option(register);
    let value = quantity::formula(scale, quote!(number), field.width, signed);
    Some(quote! {
        #doc
        pub fn #name(&self) -> #option<#result> {
            let number = self.#plain_getter()?;
            Some(#value)
        }
    })
}

/// `set_NAME`, or `clear_NAME` for a flag. A field that a write cannot change has neither.
///
/// `has_actions` says whether the value remembers which setters have run.
pub fn setter(
    chip: &Chip,
    register: &Register,
    field: &Field,
    has_actions: bool,
) -> Option<TokenStream> {
    let name = ident(&field.setter()?);
    let doc = setter_doc(chip, register, field);
    let record = has_actions.then(|| record_change(register, field));
    if field.access.is_flag() {
        let mask = field.mask();
        let is_cleared_by_one = field.access == FieldAccess::ClearedByOne;
        let bits = if is_cleared_by_one { &mask } else { &BigUint::ZERO };
        let body = field_bits::overwrite(register, &mask, bits);
        return Some(quote!(#doc pub fn #name(&mut self) { #body #record }));
    }
    let value_type = all_copies(field, field::value_type(chip, field));
    let select = field.when.as_ref().map(|when| selection::select(chip, register, field, when));
    let body = if field.kind == FieldKind::Bytes {
        field_bits::write_bytes(register, field)
    } else if field.repeat.is_some() {
        let one_copy = write_copy(register, field);
        quote!(for (index, value) in value.into_iter().enumerate() { #one_copy })
    } else {
        write_copy(register, field)
    };
    Some(quote!(#doc pub fn #name(&mut self, value: #value_type) { #select #body #record }))
}

fn facts(chip: &Chip, register: &Register, field: &Field) -> String {
    let noun = if field.width == 1 { "Bit" } else { "Bits" };
    let mut facts = format!("{noun} {}.", field.bits_label());
    if let Some(repeat) = field.repeat {
        facts += &format!(" Each further copy is {} higher.", repeat.stride);
    }
    if field.kind == FieldKind::Bytes {
        facts += " The most significant byte is first.";
    }
    if let FieldKind::Bcd(range) = field.kind {
        facts += &format!(" Decimal digits, from {} to {}.", range.min, range.max);
        facts += " `Err` has the bits of anything else.";
    }
    if let Some(when) = &field.when {
        facts += &format!(" `None` unless {}.", selection::describe(chip, register, when));
    }
    if let Some(code) = field.write_as {
        facts += &format!(" A write always sends `{}`.", selection::code_label(chip, field, code));
    }
    if field.access == FieldAccess::ClearedByRead {
        facts += " Reading the register clears it, and `modify` reads it.";
    }
    facts
}

fn setter_doc(chip: &Chip, register: &Register, field: &Field) -> TokenStream {
    let getter = field.name.method();
    let summary = if field.access.is_flag() {
        format!("Makes the write clear [`Self::{getter}()`].")
    } else {
        format!("Sets [`Self::{getter}()`].")
    };
    let mut paragraphs = vec![summary];
    if let Some(when) = &field.when {
        let condition = selection::describe(chip, register, when);
        let selected = selection::code_label(chip, &register.fields[when.field], when.written_code);
        paragraphs.push(format!(
            "Unless {condition}, it is first set to `{selected}`, and each field that this brings \
             in gets its least permitted code."
        ));
    }
    paragraphs.extend(docs::warnings(&field.notes));
    docs::paragraphs(paragraphs)
}

/// The prelude's `Option`, by its full path in the file of a register that has taken the name.
fn prelude_option(register: &Register) -> TokenStream {
    let is_taken = register.name.type_name() == "Option";
    if is_taken { quote!(core::option::Option) } else { quote!(Option) }
}

/// The type of the whole field, from that of one copy.
fn all_copies(field: &Field, one_copy: TokenStream) -> TokenStream {
    let Some(repeat) = field.repeat else {
        return one_copy;
    };
    let count = number(repeat.count);
    quote!([#one_copy; #count])
}

/// Records which of the bits that act the program has asked for.
fn record_change(register: &Register, field: &Field) -> TokenStream {
    if field.access == FieldAccess::ReadWrite {
        return quote!(self.actions.mark_changed(););
    }
    special_bits::request(quote!(self), register, field)
}

fn read_copy(chip: &Chip, register: &Register, field: &Field) -> TokenStream {
    let bits = field_bits::read(register, field);
    if field.kind == FieldKind::Bool {
        let bits = field::operand(bits);
        return quote!(#bits != 0);
    }
    let raw = field::resize(bits, field_bits::working_width(register), field.width);
    match field.kind {
        FieldKind::Enum(_) => {
            let enum_type = field::value_type(chip, field);
            quote!(#enum_type::from_code(#raw))
        }
        FieldKind::Bcd(range) => bcd::decode(raw, field.width, range),
        _ => field::integer_from(raw, field.width, field.kind == FieldKind::Signed),
    }
}

fn write_copy(register: &Register, field: &Field) -> TokenStream {
    let width = field_bits::working_width(register);
    let integer = unsigned(width);
    let signed = field.kind == FieldKind::Signed;
    let raw = match field.kind {
        FieldKind::Bool => quote!(#integer::from(value)),
        FieldKind::Enum(_) => quote!(value as #integer),
        FieldKind::Bcd(_) => field::resize(quote!(value.to_bits()), field.width, width),
        _ => field::integer_into(quote!(value), field.width, signed, width),
    };
    field_bits::write(register, field, raw)
}
