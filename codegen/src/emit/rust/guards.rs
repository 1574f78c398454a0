//! `guards.rs`: what the driver does before an access. It finishes an interrupted write, turns
//! auto-increment on and checks the mode. Only a chip that needs some of that has the file.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::memory;
use super::tokens::{Side, ident};
use super::write_rules::WriteRules;
use crate::model::{Chip, Condition, Register, RegisterId};
use crate::plan::{has_closing_transfers, registers_on_the_way, uses_wide_register};

/// Whether every access starts with a call of `guards::settle`.
pub fn settles(chip: &Chip) -> bool {
    chip.auto_increment_when.is_some() || chip.registers.iter().any(has_closing_transfers)
}

pub fn exist(chip: &Chip) -> bool {
    let needs_one =
        |register: &Register| register.when.is_some() || !register.write_rules.is_empty();
    settles(chip) || chip.registers.iter().any(needs_one)
}

/// The type that implements `Guard` for a register, unless that is `()`.
pub fn name(chip: &Chip, id: RegisterId) -> Option<Ident> {
    let register = &chip.registers[id];
    if !register.write_rules.is_empty() || memory::watched_registers(chip).contains(&id) {
        Some(format_ident!("For{}", register.name.type_name()))
    } else if let Some(when) = &register.when {
        let codes: Vec<_> = when.codes.iter().map(u64::to_string).collect();
        Some(format_ident!("InMode{}", codes.join("Or")))
    } else if settles(chip) {
        Some(ident("Common"))
    } else {
        None
    }
}

/// The statement that comes before a command, a buffer's transfer or a raw one, if any does.
pub fn settle(chip: &Chip, link: TokenStream, is_burst: bool, side: Side) -> Option<TokenStream> {
    let (_, wait) = side.keywords();
    settles(chip).then(|| quote!(super::guards::settle(#link, #is_burst)#wait?;))
}

pub fn file(chip: &Chip, side: Side) -> TokenStream {
    let transport = side.transport();
    let names: Vec<_> = (0..chip.registers.len()).map(|id| name(chip, id)).collect();
    let rules = WriteRules { chip, side, guards: &names };
    let mut guards = TokenStream::new();
    let mut emitted = Vec::new();
    for (id, name) in names.iter().enumerate() {
        if let Some(name) = name.as_ref().filter(|name| !emitted.contains(name)) {
            guards.extend(guard(&rules, id, name));
            emitted.push(name);
        }
    }
    let settle = settles(chip).then(|| settle_function(&rules));
    let helpers = rules.helpers();
    quote! {
        //! What the driver does around an access, because the chip needs it.

        use super::super::{Chip, Error};
        use #transport::{Guard, Interface, Link};

        #guards
        #settle
        #helpers
    }
}

fn guard(rules: &WriteRules, id: RegisterId, name: &Ident) -> TokenStream {
    let chip = rules.chip;
    let register = &chip.registers[id];
    let prepare = prepare(rules, register);
    let notes = memory::note(chip, id, &quote!(memory), quote!(bytes));
    let note = (!notes.is_empty()).then(|| {
        quote!(fn note(memory: &mut super::super::chip::Memory, bytes: Option<&[u8]>) { #notes })
    });
    let write = (!register.write_rules.is_empty()).then(|| rules.write(register));
    quote! {
        pub enum #name {}

        impl Guard<Chip, 1> for #name {
            #write
            #prepare
            #note
        }
    }
}

fn prepare(rules: &WriteRules, register: &Register) -> Option<TokenStream> {
    let chip = rules.chip;
    let (asynch, wait) = rules.side.keywords();
    let mut is_burst = quote!(_);
    let mut body = TokenStream::new();
    if settles(chip) && uses_wide_register(chip, register) {
        body.extend(quote!(settle(link, true)#wait?;));
    } else if settles(chip) {
        is_burst = quote!(is_burst);
        body.extend(quote!(settle(link, is_burst)#wait?;));
    }
    if let Some(when) = &register.when {
        body.extend(check_mode(rules, when));
    }
    if body.is_empty() {
        return None;
    }
    Some(quote! {
        #asynch fn prepare<B: Interface>(
            link: &mut Link<Chip, B, 1>,
            #is_burst: bool,
        ) -> Result<(), Error<B::Error>> {
            #body
            Ok(())
        }
    })
}

fn check_mode(rules: &WriteRules, when: &Condition) -> TokenStream {
    let selector = when.field.register;
    let holds = memory::holds(rules.chip, when);
    let learn = rules.chip.registers[selector].modifies_by_reading().then(|| {
        let refresh = rules.refresh(selector);
        quote!(if link.state.memory.mode.is_none() { #refresh })
    });
    quote! {
        #learn
        let exists = link.state.memory.mode.is_some_and(|bytes| #holds);
        if !exists {
            return Err(Error::WrongMode);
        }
    }
}

fn settle_function(rules: &WriteRules) -> TokenStream {
    let chip = rules.chip;
    let (asynch, _) = rules.side.keywords();
    let mut unfinished: Vec<_> =
        chip.registers.iter().filter(|it| has_closing_transfers(it)).collect();
    // A register that is written on the way to another was begun last, so it is finished first.
    unfinished.sort_by_key(|register| !registers_on_the_way(register).is_empty());
    let mut body = TokenStream::new();
    for register in unfinished {
        let flag = memory::unfinished_flag(register);
        let finish = rules.finish(register);
        body.extend(quote!(if link.state.memory.#flag { #finish }));
    }
    let mut is_burst = quote!(_);
    if let Some(when) = &chip.auto_increment_when {
        is_burst = quote!(is_burst);
        let turn_on = rules.turn_on_auto_increment(when);
        // A matrix writes the register without a guard, so then only its copy can tell.
        body.extend(quote! {
            if is_burst && (link.state.is_authoritative() || !link.state.memory.auto_increments) {
                #turn_on
            }
        });
    }
    quote! {
        /// Gets the chip ready for any access. `is_burst` says that it will have to step.
        pub #asynch fn settle<B: Interface>(
            link: &mut Link<Chip, B, 1>,
            #is_burst: bool,
        ) -> Result<(), Error<B::Error>> {
            #body
            Ok(())
        }
    }
}
