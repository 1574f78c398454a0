//! The getter and the setter of a field.
//!
//! A register of up to 64 bits is held in the integer `self.bits`, and a wider one in `self.bytes`.

use proc_macro2::TokenStream;
use quote::quote;

use super::tokens::{byte_array, hex, ident, number, unsigned};
use super::{docs, field};
use crate::model::{ByteOrder, Chip, Field, FieldAccess, FieldKind, Register};
use crate::plan::is_wide;

/// The width of the integer in which the runtime passes a field of a wide register.
const WIDE_FIELD_BITS: u32 = 128;

pub fn getter(chip: &Chip, register: &Register, field: &Field) -> TokenStream {
    let name = field.name.method();
    let doc = docs::item(&field.notes, &name, &facts(field));
    let name = ident(&name);
    let result = all_copies(field, field::read_type(chip, field, &register.name.type_name()));
    let body = if field.kind == FieldKind::Bytes {
        read_bytes(register, field)
    } else if field.repeat.is_some() {
        let one_copy = read_copy(chip, register, field);
        quote!(core::array::from_fn(|index| #one_copy))
    } else {
        read_copy(chip, register, field)
    };
    quote!(#doc pub fn #name(&self) -> #result { #body })
}

/// `set_NAME`, or `clear_NAME` for a flag. A read-only field has neither.
///
/// `has_actions` says whether any field of the register acts when it is written.
pub fn setter(
    chip: &Chip,
    register: &Register,
    field: &Field,
    has_actions: bool,
) -> Option<TokenStream> {
    let name = ident(&field.setter()?);
    let doc = setter_doc(field);
    let record = has_actions.then(|| record_change(register, field));
    if field.access == FieldAccess::ClearedByOne {
        let body = set_flag_bit(register, field);
        return Some(quote!(#doc pub fn #name(&mut self) { #body #record }));
    }
    let value_type = all_copies(field, field::value_type(chip, field));
    let body = if field.kind == FieldKind::Bytes {
        write_bytes(register, field)
    } else if field.repeat.is_some() {
        let one_copy = write_copy(register, field);
        quote!(for (index, value) in value.into_iter().enumerate() { #one_copy })
    } else {
        write_copy(register, field)
    };
    Some(quote!(#doc pub fn #name(&mut self, value: #value_type) { #body #record }))
}

fn facts(field: &Field) -> String {
    let noun = if field.width == 1 { "Bit" } else { "Bits" };
    let mut facts = format!("{noun} {}.", field.bits_label());
    if let Some(repeat) = field.repeat {
        facts += &format!(" Each further copy is {} higher.", repeat.stride);
    }
    if field.kind == FieldKind::Bytes {
        facts += " The most significant byte is first.";
    }
    facts
}

fn setter_doc(field: &Field) -> TokenStream {
    let getter = field.name.method();
    let summary = match field.access {
        FieldAccess::ClearedByOne => format!("Makes the write clear [`Self::{getter}()`]."),
        _ => format!("Sets [`Self::{getter}()`]."),
    };
    let mut paragraphs = vec![summary];
    paragraphs.extend(docs::warnings(&field.notes));
    docs::paragraphs(paragraphs)
}

/// The type of the whole field, from that of one copy.
fn all_copies(field: &Field, one_copy: TokenStream) -> TokenStream {
    let Some(repeat) = field.repeat else {
        return one_copy;
    };
    let count = number(repeat.count);
    quote!([#one_copy; #count])
}

/// Tells the runtime which of the bits that act the program has asked for.
fn record_change(register: &Register, field: &Field) -> TokenStream {
    if field.access == FieldAccess::ReadWrite {
        return quote!(self.actions.mark_changed(););
    }
    let mask = byte_array(&register.wire_bytes(&field.mask()));
    quote!(self.actions.request(#mask);)
}

fn read_copy(chip: &Chip, register: &Register, field: &Field) -> TokenStream {
    let bits = if is_wide(register) {
        let range = wide_range(field);
        let big_endian = register.byte_order == ByteOrder::Big;
        quote!(#range.get(&self.bytes, #big_endian))
    } else {
        field::extract(quote!(self.bits), register, field)
    };
    if field.kind == FieldKind::Bool {
        let bits = field::operand(bits);
        return quote!(#bits != 0);
    }
    let raw = field::resize(bits, working_width(register), field.width);
    if let FieldKind::Enum(_) = field.kind {
        let enum_type = field::value_type(chip, field);
        return quote!(#enum_type::from_code(#raw));
    }
    field::integer_from(raw, field.width, field.kind == FieldKind::Signed)
}

fn write_copy(register: &Register, field: &Field) -> TokenStream {
    let width = working_width(register);
    let integer = unsigned(width);
    let signed = field.kind == FieldKind::Signed;
    let raw = match field.kind {
        FieldKind::Bool => quote!(#integer::from(value)),
        FieldKind::Enum(_) => quote!(value as #integer),
        _ => field::integer_into(quote!(value), field.width, signed, width),
    };
    if is_wide(register) {
        write_wide(register, field, raw)
    } else {
        field::insert(quote!(self.bits), raw, register, field)
    }
}

fn set_flag_bit(register: &Register, field: &Field) -> TokenStream {
    if is_wide(register) {
        return write_wide(register, field, quote!(1));
    }
    let mask = hex(field.mask(), register.width());
    quote!(self.bits |= #mask;)
}

/// The width of the integer in which a field of `register` is shifted and masked.
fn working_width(register: &Register) -> u32 {
    if is_wide(register) { WIDE_FIELD_BITS } else { register.width() }
}

fn wide_range(field: &Field) -> TokenStream {
    let lsb = field::position(field).unwrap_or(quote!(0));
    let width = number(field.width);
    quote!(transport::bits::Bits::new(#lsb, #width))
}

fn write_wide(register: &Register, field: &Field, raw: TokenStream) -> TokenStream {
    let range = wide_range(field);
    let big_endian = register.byte_order == ByteOrder::Big;
    quote!(#range.set(&mut self.bytes, #big_endian, #raw);)
}

/// The slice of `self.bytes` that holds a field which is too wide for any integer.
fn byte_slice(register: &Register, field: &Field) -> TokenStream {
    let low_end = register.byte_of(field.lsb);
    let high_end = register.byte_of(field.lsb + field.width - 1);
    let first = number(low_end.min(high_end));
    let last = number(low_end.max(high_end));
    quote!(self.bytes[#first..=#last])
}

fn read_bytes(register: &Register, field: &Field) -> TokenStream {
    let slice = byte_slice(register, field);
    let length = number(field.width / 8);
    let reverse = (register.byte_order == ByteOrder::Little).then(|| quote!(value.reverse();));
    quote! {
        let mut value = [0; #length];
        value.copy_from_slice(&#slice);
        #reverse
        value
    }
}

fn write_bytes(register: &Register, field: &Field) -> TokenStream {
    let slice = byte_slice(register, field);
    let reverse = (register.byte_order == ByteOrder::Little).then(|| quote!(#slice.reverse();));
    quote! {
        #slice.copy_from_slice(&value);
        #reverse
    }
}
