//! The plain lines must be those that prettyplease prints.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::super::tree;
use super::pieces;

#[track_caller]
fn assert_as_prettyplease(code: TokenStream) {
    let expected = prettyplease::unparse(&syn::parse2(code.clone()).unwrap());
    assert_eq!(pieces::file(&[], &tree::of(code)), expected);
}

#[test]
fn lines_break_at_the_same_length() {
    for length in 1..100 {
        let name = format_ident!("{}", "n".repeat(length));
        assert_as_prettyplease(quote! {
            use super::{#name, values};
            pub use self::#name::Mode;
            pub const #name: usize = 1 + 2;

            #[cfg_attr(feature = "defmt", derive(#name::Format))]
            pub struct #name { pub(crate) #name: [u8; 2], actions: Actions<#name> }
            pub enum Mode { #name = 0, B = 1 }

            impl<B: Interface, const N: usize> #name<B, N> {
                pub fn #name(&mut self) -> Reg<'_, registers::Mode, B> { Reg::new(&mut self.#name) }
                pub fn get(&self) -> Option<Result<#name, u8>> { (self.#name & 0x01) != 0 }
                pub fn #name(&mut self, value: bool) {
                    let #name = -value.get() as u8;
                    self.bits = (self.bits & !0x06) | ((#name as u8) << 1);
                }
            }

            fn #name(table: &mut Table) {
                table.register("µ", 8, #name, &[at(0x01)]).reset("00");
                table.values(#name, &[(0, "a"), (1, "b")]);
                table.forbid(#name, &[1, 2]);
            }

            register!(#name, [u8; 1], at = paged(1, 0x01), shadow = shadow::A);
            from_code!(#name, u8, 0 | 1 => A, _ => B);
        });
    }
}

#[test]
fn code_that_is_not_plain_is_left_to_prettyplease() {
    assert_as_prettyplease(quote! {
        //! A module.
        #![no_std]
        use a::{b};
        use a::{b::{c, d}, e};
        use a::*;
        const A: bool = N > 1;
        const B: u8 = if A { 1 } else { 2 };
        const C: u8 = { 1 } as u8;
        struct Pair<const N: usize = 1> { both: Result<u8, u8>, }
        enum Shape { Empty, Round(u8), Square { side: u8 } }
        impl Empty {}
        impl Trait for &Pair { type Item = u8; }
        impl<'a, T> Pair<T> where T: Copy { fn get(&'a self) -> &'a [u8] { &[] } }
        impl Pair {
            fn nothing() {}
            fn assigns(&mut self) { self.a |= 1 }
            fn returns(&self,) -> u8 { ; return 1 }
            fn others(&self) {
                let a: Vec<u8> = b.iter().map(|it| it + 1).collect::<Vec<_>>();
                if a { b } else { c };
                call((1,), [1, 2,], 0..3, Pair { a }, d?);
                assert!(!a, "text");
            }
        }
        call!(&a, -1, a.b, !c);
        call!(a, b,);
        call!();
    });
}

#[test]
fn text_stays_text() {
    for text in ["", " a  ", "/ a", " \"a\" \\[b\\]", " a\nfn b() {}", " */\n/*", " µ\u{202E}"] {
        assert_as_prettyplease(quote! {
            #[doc = #text]
            #[doc(alias = #text)]
            fn name() { call(#text); }
        });
    }
}
