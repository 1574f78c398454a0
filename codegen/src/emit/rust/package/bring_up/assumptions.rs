//! The assumptions of a description, with what bring-up needs to judge them.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::facts::matrix::result_maps;
use crate::model::{AssumptionCheck, Bus, Chip, FieldAccess, Notes, Register};

/// What reading the registers back can show about an item.
#[derive(Clone)]
enum Subject<'a> {
    /// Every read depends on it.
    Bus,
    /// Only reads of these registers depend on it.
    Registers(Vec<&'a str>),
}

const UNTESTED: Subject<'_> = Subject::Registers(Vec::new());

/// Each one that applies on `bus`, as a `bring_up::Assumption`.
pub fn on_bus(chip: &Chip, bus: &Bus) -> Vec<TokenStream> {
    let mut found = Vec::new();
    let mut add = |place: &str, notes: &Notes, subject: Subject<'_>| {
        found.extend(tokens(place, notes, &subject));
    };
    add("chip", &chip.notes, Subject::Bus);
    add(&bus.kind.label(), &bus.notes, Subject::Bus);
    for strap in &bus.straps {
        add(&strap.name.snake, &strap.notes, Subject::Bus);
    }
    if let Some(paging) = &bus.paging {
        let is_paged = |register: &Register| register.runs[0].page.is_some();
        add("paging", &paging.notes, registers(chip, is_paged));
    }
    for (id, page) in chip.pages.iter().enumerate() {
        let is_in_page = |register: &Register| register.runs.iter().any(|run| run.page == Some(id));
        add(&page.name.snake, &page.notes, registers(chip, is_in_page));
    }
    for register in &chip.registers {
        let name = register.name.snake.as_str();
        add(name, &register.notes, Subject::Registers(vec![name]));
        for field in &register.fields {
            let is_setting = field.access == FieldAccess::ReadWrite;
            let subject = if is_setting { Subject::Registers(vec![name]) } else { UNTESTED };
            add(&format!("{name}.{}", field.name.snake), &field.notes, subject);
        }
    }
    for values in &chip.enums {
        add(&values.name.snake, &values.notes, UNTESTED);
        for value in &values.values {
            add(&format!("{}.{}", values.name.snake, value.name.snake), &value.notes, UNTESTED);
        }
    }
    for command in &chip.commands {
        add(&command.name.snake, &command.notes, UNTESTED);
    }
    for split in &chip.splits {
        add(&split.name.snake, &split.notes, UNTESTED);
    }
    for rule in &chip.rules {
        add(&rule.name.snake, &rule.notes, UNTESTED);
    }
    if let Some(matrix) = &chip.matrix {
        add("matrix", &matrix.notes, UNTESTED);
        add("levels", &matrix.levels.notes, UNTESTED);
        if let Some(scaling) = &matrix.scaling {
            add("scaling", &scaling.map.notes, UNTESTED);
        }
        if let Some(detection) = &matrix.detection {
            add("detection", &detection.notes, UNTESTED);
            for titled in result_maps(detection) {
                add("detection results", &titled.map.notes, UNTESTED);
            }
        }
    }
    found
}

fn registers(chip: &Chip, is_wanted: impl Fn(&Register) -> bool) -> Subject<'_> {
    let wanted = chip.registers.iter().filter(|register| is_wanted(register));
    Subject::Registers(wanted.map(|register| register.name.snake.as_str()).collect())
}

fn tokens(place: &str, notes: &Notes, subject: &Subject<'_>) -> Vec<TokenStream> {
    let mut assumptions = Vec::new();
    for assumption in &notes.assumptions {
        let text = &assumption.text;
        let check = match (assumption.check, subject) {
            (None, _) => quote!(Nothing),
            (Some(AssumptionCheck::ReadBack), Subject::Bus) => quote!(ReadBack),
            (Some(AssumptionCheck::ReadBack), Subject::Registers(names)) => {
                quote!(ReadBackOf(&[#(#names),*]))
            }
            (Some(AssumptionCheck::ChainFraming), _) => quote!(ChainFraming),
            (Some(AssumptionCheck::Picture), _) => quote!(Picture),
        };
        assumptions.push(quote! {
            bring_up::Assumption { place: #place, text: #text, check: bring_up::Check::#check }
        });
    }
    assumptions
}
