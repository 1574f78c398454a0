//! `guards.rs` of one side: the procedures around the accesses to registers, and their routines.
//! Only a chip that needs some has the file.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::printer::{Printer, Within};
use crate::emit::rust::syntax::tokens::{Side, ident};
use crate::plan::{AccessPlan, Plan, Routine, Step, Test};

pub fn exist(plan: &Plan) -> bool {
    !plan.device.accesses.is_empty()
}

/// The type that implements `Guard` for it.
pub fn name(plan: &Plan, access: &AccessPlan) -> Ident {
    let register = &plan.chip.registers[access.first];
    match &register.when {
        _ if access.has_write_steps() => format_ident!("For{}", register.name.type_name()),
        Some(mode) => {
            let codes: Vec<_> = mode.codes.iter().map(u64::to_string).collect();
            format_ident!("InMode{}", codes.join("Or"))
        }
        None => ident("Common"),
    }
}

pub fn file(plan: &Plan, side: Side) -> TokenStream {
    let transport = side.transport();
    let printer = Printer::new(plan, side, Within::Guard);
    let guards = plan.device.accesses.iter().map(|access| guard(printer, access));
    let routines = plan.device.routines.iter().map(|(&name, steps)| routine(printer, name, steps));
    quote! {
        //! What the driver does around an access, because the chip needs it.

        use super::super::{Chip, Error};
        use #transport::{Guard, Interface, Link};

        #(#guards)*
        #(#routines)*
    }
}

fn guard(printer: Printer, access: &AccessPlan) -> TokenStream {
    let name = name(printer.plan, access);
    let write = access.has_write_steps().then(|| {
        let parameters = quote!(piece: transport::chip::Piece, fill: impl transport::chip::Fill);
        let function = function(printer, ident("write"), parameters, &access.write);
        quote!(const HAS_WRITE_STEPS: bool = true; #function)
    });
    let before_access = (!access.before_access.is_empty()).then(|| {
        let asks = |step: &Step| matches!(step, Step::If { test: Test::IsBurst, .. });
        let is_burst = ident(if access.before_access.iter().any(asks) { "is_burst" } else { "_" });
        function(printer, ident("before_access"), quote!(#is_burst: bool), &access.before_access)
    });
    quote! {
        pub enum #name {}

        impl Guard<Chip, 1> for #name {
            #write
            #before_access
        }
    }
}

fn routine(printer: Printer, routine: Routine, steps: &[Step]) -> TokenStream {
    let doc = match routine {
        Routine::Resume => " Finishes each write that was interrupted.",
        Routine::TurnOnBursts => " Makes the chip step to the next address during a transfer.",
        _ => " What follows each transfer of a write of that register.",
    };
    let function =
        function(printer.for_routine(routine), printer.routine_name(routine), quote!(), steps);
    quote!(#[doc = #doc] pub #function)
}

fn function(printer: Printer, name: Ident, parameters: TokenStream, steps: &[Step]) -> TokenStream {
    let (asynch, _) = printer.side.keywords();
    let (error, steps) = (printer.error(), printer.steps(steps));
    quote! {
        #asynch fn #name<B: Interface>(link: &mut Link<Chip, B, 1>, #parameters) -> Result<(), #error> {
            #steps
            Ok(())
        }
    }
}
