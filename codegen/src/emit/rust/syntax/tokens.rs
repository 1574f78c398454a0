//! Small pieces of Rust that several files need.

use std::fmt::UpperHex;

use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use crate::emit::text;
use crate::model::{BusKind, Chip, Enum, Header, PageId, Register};
pub use crate::rust_terms::storage;

/// Blocking or async. Both are emitted from the same code.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Blocking,
    Async,
}

impl Side {
    /// The side's module, both in the generated crate and in the runtime.
    pub fn module(self) -> Ident {
        match self {
            Self::Blocking => ident("blocking"),
            Self::Async => ident("asynch"),
        }
    }

    /// `async` and `.await`, or nothing.
    pub fn keywords(self) -> (TokenStream, TokenStream) {
        match self {
            Self::Blocking => (quote!(), quote!()),
            Self::Async => (quote!(async), quote!(.await)),
        }
    }

    /// `transport::blocking` or `transport::asynch`.
    pub fn transport(self) -> TokenStream {
        let module = self.module();
        quote!(transport::#module)
    }
}

/// The length of a daisy chain as a const generic.
///
/// A chip that cannot be chained has no such parameter, and its length is 1.
pub struct Chain {
    /// `, const N: usize = 1`
    pub declared: TokenStream,
    /// `, const N: usize`
    pub parameter: TokenStream,
    /// `, N`
    pub argument: TokenStream,
    /// `N` or `1`
    pub length: TokenStream,
}

impl Chain {
    pub fn of(chip: &Chip) -> Self {
        if !chip.chains() {
            return Self {
                declared: quote!(),
                parameter: quote!(),
                argument: quote!(),
                length: quote!(1),
            };
        }
        Self {
            declared: quote!(, const N: usize = 1),
            parameter: quote!(, const N: usize),
            argument: quote!(, N),
            length: quote!(N),
        }
    }
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// `{ code }`, for long code: `quote!` copies each token of a stream, but shares those of a group.
pub fn braces(code: TokenStream) -> Group {
    Group::new(Delimiter::Brace, code)
}

pub fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

pub fn length(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A hex literal with enough digits for `bits`, in groups of four.
pub fn hex(value: impl UpperHex, bits: u32) -> Literal {
    let mut text = text::hex(value, bits.max(8));
    let mut group_end = text.len();
    while group_end > "0x".len() + 4 {
        group_end -= 4;
        text.insert(group_end, '_');
    }
    text.parse().expect("hex digits are a literal")
}

/// A decimal number, in groups of three digits if it has more than four.
pub fn decimal(value: i128) -> TokenStream {
    let mut text = value.unsigned_abs().to_string();
    let mut group_end = if text.len() > 4 { text.len() } else { 0 };
    while group_end > 3 {
        group_end -= 3;
        text.insert(group_end, '_');
    }
    let digits: Literal = text.parse().expect("digits are a literal");
    if value < 0 { quote!(-#digits) } else { quote!(#digits) }
}

/// An array literal. Three or more equal bytes are written as `[0x00; 3]`.
pub fn byte_array(bytes: &[u8]) -> TokenStream {
    if bytes.len() >= 3 && bytes.iter().all(|&byte| byte == bytes[0]) {
        let byte = hex(bytes[0], 8);
        let count = length(bytes.len());
        return quote!([#byte; #count]);
    }
    let literals = bytes.iter().map(|byte| hex(byte, 8));
    quote!([#(#literals),*])
}

/// The smallest unsigned Rust integer that holds `bits`.
pub fn unsigned(bits: u32) -> Ident {
    format_ident!("u{}", storage(bits))
}

pub fn register_type(register: &Register) -> TokenStream {
    let name = ident(&register.name.type_name());
    quote!(registers::#name)
}

pub fn enum_type(values: &Enum) -> TokenStream {
    let name = ident(&values.name.type_name());
    quote!(values::#name)
}

/// The constant in `shadow.rs` that has the offset of the register's copy.
pub fn shadow_constant(register: &Register) -> Ident {
    ident(&register.name.snake.to_uppercase())
}

/// The variant of the runtime's `Kind`.
pub fn bus_kind(kind: BusKind) -> Ident {
    match kind {
        BusKind::I2c => ident("I2c"),
        BusKind::Spi => ident("Spi"),
        BusKind::Vsb => ident("Vsb"),
    }
}

/// The `Place` of an address, which must be in scope as `chip::Place`.
pub fn place(chip: &Chip, page: Option<PageId>, address: u16) -> TokenStream {
    place_of(chip, Header::Address, page, address)
}

/// Like [`place`], for something that may have an opcode.
pub fn place_of(chip: &Chip, header: Header, page: Option<PageId>, address: u16) -> TokenStream {
    let call = place_call(chip, header, page, address);
    quote!(chip::Place::#call)
}

/// The call of a constructor of `Place`, without the type.
pub fn place_call(chip: &Chip, header: Header, page: Option<PageId>, address: u16) -> TokenStream {
    let code = hex(address, 8);
    match header {
        Header::Opcode { bytes: 1 } => quote!(opcode(#code)),
        Header::Opcode { .. } => {
            let code = hex(address, 16);
            quote!(wide_opcode(#code))
        }
        Header::ValueInOpcode => quote!(value_in_opcode(#code)),
        _ if header == Header::None || chip.is_addressless() => quote!(bare(#code)),
        _ => match chip.page_number(page).map(number) {
            Some(page) => quote!(paged(#page, #code)),
            None => quote!(unpaged(#code)),
        },
    }
}
