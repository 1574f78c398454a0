//! Small pieces of Rust that several files need.

use std::fmt::UpperHex;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use crate::emit::text;
use crate::model::{Chip, Command, Enum, PageId, Register};

/// Blocking or async. Both are emitted from the same code.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Blocking,
    Async,
}

impl Side {
    pub fn module(self) -> Ident {
        ident(if self == Self::Async { "asynch" } else { "blocking" })
    }

    /// `async` and `.await`, or nothing.
    pub fn keywords(self) -> (TokenStream, TokenStream) {
        match self {
            Self::Blocking => (quote!(), quote!()),
            Self::Async => (quote!(async), quote!(.await)),
        }
    }

    /// `regsmith_transport::blocking` or its twin.
    pub fn transport(self) -> TokenStream {
        let module = self.module();
        quote!(regsmith_transport::#module)
    }
}

/// The chain length as a const generic. A chip that cannot be chained has none, and its length is 1.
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
        let only = |tokens| if chip.chains() { tokens } else { quote!() };
        Self {
            declared: only(quote!(, const N: usize = 1)),
            parameter: only(quote!(, const N: usize)),
            argument: only(quote!(, N)),
            length: if chip.chains() { quote!(N) } else { quote!(1) },
        }
    }
}

pub fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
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
    for at in (3..text.len().saturating_sub(3)).rev().step_by(4) {
        text.insert(at, '_');
    }
    text.parse().expect("hex digits are a literal")
}

pub fn byte_array(bytes: &[u8]) -> TokenStream {
    let literals = bytes.iter().map(|byte| hex(byte, 8));
    match bytes {
        [first, _, _, ..] if bytes.iter().all(|byte| byte == first) => {
            let (byte, count) = (hex(first, 8), length(bytes.len()));
            quote!([#byte; #count])
        }
        _ => quote!([#(#literals),*]),
    }
}

/// The width of the smallest Rust integer that holds `bits`.
pub fn storage(bits: u32) -> u32 {
    bits.max(8).next_power_of_two()
}

pub fn unsigned(bits: u32) -> Ident {
    format_ident!("u{}", storage(bits))
}

pub fn register_type(register: &Register) -> TokenStream {
    let name = ident(&register.name.type_name());
    quote!(crate::registers::#name)
}

pub fn enum_type(values: &Enum) -> TokenStream {
    let name = ident(&values.name.type_name());
    quote!(crate::values::#name)
}

/// The constant in `chip.rs`. The prefix keeps it apart from keywords and imports.
pub fn command_constant(command: &Command) -> Ident {
    format_ident!("COMMAND_{}", command.name.snake.to_uppercase())
}

/// A `Place`, which must be in scope as `chip::Place`.
pub fn place(chip: &Chip, page: Option<PageId>, address: u16) -> TokenStream {
    let address = hex(address, 8);
    match chip.page_number(page).map(number) {
        Some(page) => quote!(chip::Place::paged(#page, #address)),
        None => quote!(chip::Place::unpaged(#address)),
    }
}

/// A prelude item, by its full path in the one file whose own type has taken its name.
pub fn prelude(item: &str, own_type: &str) -> TokenStream {
    let name = ident(item);
    let module = ident(match item {
        "From" => "convert",
        "Default" => "default",
        "Option" => "option",
        _ => "result",
    });
    if item == own_type { quote!(core::#module::#name) } else { quote!(#name) }
}
