//! The description's rules, as functions of the shadow.

use proc_macro2::TokenStream;
use quote::quote;

use super::shadow_reads::{holds, load};
use crate::emit::rust::syntax::tokens::bus_kind;
use crate::model::{Chip, FieldId, Rule};
use crate::plan::Plan;

/// `Chip::broken_rule`, unless the chip has no rules.
pub fn broken_rule(chip: &Chip) -> Option<TokenStream> {
    if chip.rules.is_empty() {
        return None;
    }
    let uses_bus = chip.rules.iter().any(|rule| rule.bus.is_some());
    let bus = if uses_bus { quote!(bus) } else { quote!(_) };
    let uses_power_on = chip.rules.iter().any(|rule| is_broken_at_power_on(chip, rule));
    let include_power_on = if uses_power_on { quote!(include_power_on) } else { quote!(_) };
    let loads = load(chip, chip.rules.iter().flat_map(fields));
    let checks = chip.rules.iter().map(|rule| check(chip, rule));
    Some(quote! {
        fn broken_rule(
            shadow: &Self::Shadow,
            #bus: chip::Kind,
            #include_power_on: bool
        ) -> Option<&'static str> {
            #loads
            #(#checks)*
            None
        }
    })
}

/// `Chip::answers_on_data_in`, unless the chip never does.
pub fn answers_on_data_in(plan: &Plan) -> Option<TokenStream> {
    let rules = plan.half_duplex_rules();
    if rules.is_empty() {
        return None;
    }
    let loads = load(plan.chip, rules.iter().copied().flat_map(fields));
    let alternatives = rules.iter().map(|rule| conditions(plan.chip, rule));
    Some(quote! {
        fn answers_on_data_in(shadow: &Self::Shadow) -> bool {
            #loads
            #(#alternatives)||*
        }
    })
}

fn fields(rule: &Rule) -> impl Iterator<Item = FieldId> {
    rule.conditions.iter().map(|condition| condition.field)
}

/// Whether every field of the rule has a code that it forbids.
fn conditions(chip: &Chip, rule: &Rule) -> TokenStream {
    let terms = rule.conditions.iter().map(|it| holds(chip, it.field, &it.codes));
    quote!(#(#terms)&&*)
}

/// `if ... { return Some("name"); }`
fn check(chip: &Chip, rule: &Rule) -> TokenStream {
    let mut terms = Vec::new();
    if let Some(bus) = rule.bus {
        let kind = bus_kind(bus);
        terms.push(quote!(bus == chip::Kind::#kind));
    }
    terms.push(conditions(chip, rule));
    if is_broken_at_power_on(chip, rule) {
        let at_power_on = fields(rule).map(|at| holds(chip, at, &[chip.initial_code(at)]));
        terms.push(quote!((include_power_on || #(!#at_power_on)||*)));
    }
    let name = &rule.name.snake;
    quote! { if #(#terms)&&* { return Some(#name); } }
}

fn is_broken_at_power_on(chip: &Chip, rule: &Rule) -> bool {
    rule.is_broken(|field| chip.initial_code(field))
}
