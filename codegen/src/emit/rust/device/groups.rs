//! Groups: their values in `groups.rs`, and `RegGroup` on each side.

use proc_macro2::TokenStream;
use quote::quote;

use super::uncut::{Together, values_type, variable};
use crate::emit::rust::procedure::printer::{Printer, Within};
use crate::emit::rust::syntax::docs;
use crate::emit::rust::syntax::tokens::{Side, ident, number, place_of, register_type};
use crate::emit::text;
use crate::model::{Chip, Group, Header, Register};
use crate::plan::{Plan, can_echo};

/// `groups.rs`
pub fn values_file(chip: &Chip) -> TokenStream {
    let types = chip.groups.iter().map(|group| value_type(chip, group));
    quote! {
        //! The values of registers that are read or written together, in one transfer.
        #(#types)*
    }
}

fn members<'a>(chip: &'a Chip, group: &'a Group) -> impl Iterator<Item = &'a Register> {
    group.registers.iter().map(|&id| &chip.registers[id])
}

fn facts(chip: &Chip, group: &Group) -> String {
    let names: Vec<_> = members(chip, group).map(|it| format!("`{}`", it.name.snake)).collect();
    let address = text::hex(group.address, 8);
    format!("The registers {}, from address {address} on.", names.join(", "))
}

fn value_type(chip: &Chip, group: &Group) -> TokenStream {
    let name = group.name.type_name();
    let doc = docs::item(&group.notes, &name, &facts(chip, group));
    let name = ident(&name);
    let mut declarations = Vec::new();
    let mut defaults = Vec::new();
    for register in members(chip, group) {
        let member = ident(&register.name.method());
        let doc = docs::paragraphs([format!("The value of `{}`.", register.name.snake)]);
        let value_type = values_type(register);
        declarations.push(quote!(#doc pub #member: #value_type));
        let default = default_value(chip, register);
        defaults.push(quote!(#member: #default));
    }
    quote! {
        #doc
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct #name { #(#declarations),* }

        /// What `write` of each register starts from.
        #[allow(clippy::derivable_impls, reason = "an array's elements may start differently")]
        impl core::default::Default for #name {
            fn default() -> Self {
                Self { #(#defaults),* }
            }
        }
    }
}

fn default_value(chip: &Chip, register: &Register) -> TokenStream {
    if !register.is_array {
        return quote!(core::default::Default::default());
    }
    let run = register.runs[0];
    let place = place_of(chip, Header::Address, run.page, run.address);
    let stride = number(run.stride);
    let distance = if run.stride == 1 { quote!(index) } else { quote!(index * #stride) };
    let value_type = register_type(register);
    quote! {
        core::array::from_fn(|index| {
            <#value_type as transport::Register>::initial_at(transport::#place.offset(0, #distance))
        })
    }
}

/// `group.rs` of one side.
pub fn handle_file(plan: &Plan, side: Side) -> TokenStream {
    let chip = plan.chip;
    let printer = Printer::new(plan, side, Within::Handle);
    let transport = side.transport();
    let accessors = chip.groups.iter().map(|group| accessor(chip, group));
    let implementations = chip.groups.iter().map(|group| implementation(printer, group));
    quote! {
        use core::marker::PhantomData;
        use super::Device;
        use super::super::{Chip, Error};
        use #transport::{Interface, Link};

        /// Registers that go in one transfer, whose values are a `G`.
        ///
        /// The transfer is never cut. Under a limit that is too low, a call fails with
        /// [`Error::TransferLimit`] and sends nothing.
        #[must_use = "nothing is sent until a method is called"]
        pub struct RegGroup<'a, G, B> {
            link: &'a mut Link<Chip, B, 1>,
            values: PhantomData<G>,
        }

        impl<B: Interface> Device<B> { #(#accessors)* }

        #(#implementations)*
    }
}

fn accessor(chip: &Chip, group: &Group) -> TokenStream {
    let name = group.name.device_method();
    let doc = docs::item(&group.notes, &name, &facts(chip, group));
    let name = ident(&name);
    let type_name = ident(&group.name.type_name());
    quote! {
        #doc
        pub fn #name(&mut self) -> RegGroup<'_, groups::#type_name, B> {
            RegGroup { link: &mut self.link, values: PhantomData }
        }
    }
}

fn implementation(printer: Printer, group: &Group) -> TokenStream {
    let (chip, side) = (printer.plan.chip, printer.side);
    let (asynch, wait) = side.keywords();
    let name = ident(&group.name.type_name());
    let values = quote!(groups::#name);
    let all = Together { printer, ids: group.registers.clone() };
    let bindings = all.registers().map(|register| {
        let member = ident(&register.name.method());
        let variable = variable(register);
        quote!(#member: #variable)
    });
    let whole = quote!(#values { #(#bindings),* });

    let mut methods = TokenStream::new();
    if group.readable {
        let require_room = require_room(&all, true);
        let read = all.read();
        methods.extend(quote! {
            /// Reads all the registers.
            pub #asynch fn read(self) -> Result<#values, Error<B::Error>> {
                #require_room
                #read
                Ok(#whole)
            }
        });
    }
    if group.writable {
        let require_room = require_room(&all, false);
        let check_rules = all.check_rules();
        let write = all.write();
        let share_change = share_change(chip, group);
        methods.extend(quote! {
            /// Writes the default values as `change` leaves them. Nothing is read.
            pub #asynch fn write(self, change: impl FnOnce(&mut #values)) -> Result<(), Error<B::Error>> {
                let mut values = Default::default();
                change(&mut values);
                self.write_value(values)#wait
            }

            /// Writes each register as its own `write_value` would, except that a setter on one
            /// counts for all. If one of the values would break a rule, none is sent.
            pub #asynch fn write_value(self, values: #values) -> Result<(), Error<B::Error>> {
                #share_change
                let #whole = values;
                #require_room
                #check_rules
                #write
                Ok(())
            }
        });
    }
    if group.modifiable {
        methods.extend(modify(chip, group, &values, side));
    }
    quote!(impl<B: Interface> RegGroup<'_, #values, B> { #methods })
}

/// Statements that keep every register in `values` from echoing its flags, if a setter has run on any.
fn share_change(chip: &Chip, group: &Group) -> Option<TokenStream> {
    if !can_echo(chip, group) {
        return None;
    }
    let tests = members(chip, group).map(|register| {
        let member = ident(&register.name.method());
        if register.is_array {
            return quote!(values.#member.into_iter().any(transport::Register::is_changed));
        }
        quote!(transport::Register::is_changed(values.#member))
    });
    let mark_changed = mark_changed(chip, group);
    Some(quote! {
        let mut values = values;
        if #(#tests)||* { #mark_changed }
    })
}

/// Statements that make a write of `values` clear only the flags that were asked for.
fn mark_changed(chip: &Chip, group: &Group) -> TokenStream {
    let statements = members(chip, group).map(|register| {
        let member = ident(&register.name.method());
        if register.is_array {
            return quote!(values.#member.iter_mut().for_each(transport::Register::mark_changed););
        }
        quote!(transport::Register::mark_changed(&mut values.#member);)
    });
    statements.collect()
}

fn modify(chip: &Chip, group: &Group, values: &TokenStream, side: Side) -> TokenStream {
    let (asynch, wait) = side.keywords();
    let mut starts = TokenStream::new();
    for register in members(chip, group) {
        let member = ident(&register.name.method());
        if register.is_array {
            starts.extend(quote! {
                values.#member = values.#member.map(|read| transport::Register::with_flags_of(read, read));
            });
            continue;
        }
        let mut kept = quote!(values.#member);
        if register.is_setting && chip.matrix.is_some() {
            // A matrix's setting starts from the value that the matrix keeps.
            kept = quote! {
                if self.link.state.keeps_settings() { self.link.state.wanted_values()[0] } else { #kept }
            };
        }
        starts.extend(
            quote!(values.#member = transport::Register::with_flags_of(#kept, values.#member);),
        );
    }
    let ends = mark_changed(chip, group);
    quote! {
        /// Reads all the registers, and writes them as `change` leaves them. Flags and write-only
        /// fields behave as in the `modify` of one register.
        pub #asynch fn modify(self, change: impl FnOnce(&mut #values)) -> Result<(), Error<B::Error>> {
            let reader = RegGroup::<#values, B> { link: self.link, values: PhantomData };
            let mut values = reader.read()#wait?;
            #starts
            change(&mut values);
            #ends
            self.write_value(values)#wait
        }
    }
}

/// Statements that make the request, and fail if the transfer limit is too low for it.
fn require_room(group: &Together, is_read: bool) -> TokenStream {
    let (request, len) = (group.request(is_read), number(group.bytes()));
    quote!(#request self.link.require_room(request, #len)?;)
}
