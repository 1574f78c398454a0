//! The start of the manual: the chip, its buses, pages, commands, splits and rules.

use serde::Serialize;

use super::section::{Section, cell, code};
use crate::emit::{calls, facts};
use crate::model::{Bus, BusKind, Chip};
use crate::plan::Plan;
use crate::wording::text::{self, Severity};
use crate::wording::{items, types};

#[derive(Serialize)]
pub struct Introduction<'a> {
    name: &'a str,
    prose: Vec<String>,
    example: String,
    warnings: Vec<String>,
    has_matrix: bool,
}

pub fn introduction(chip: &Chip) -> Introduction<'_> {
    let warnings = chip.notes.warnings.iter();
    Introduction {
        name: &chip.name,
        prose: text::prose_without_remarks(&chip.notes, ""),
        example: calls::example(chip),
        warnings: warnings.map(|warning| text::remark(Severity::Warning, warning)).collect(),
        has_matrix: chip.matrix.is_some(),
    }
}

pub fn sections(plan: &Plan<'_>) -> Vec<Section> {
    let chip = plan.chip;
    let mut sections: Vec<Section> = chip.buses.iter().map(|item| bus(plan, item)).collect();
    for table in [pages(chip), commands(plan), splits(chip), rules(chip)] {
        if !table.rows.is_empty() {
            sections.push(table);
        }
    }
    sections
}

fn bus(plan: &Plan<'_>, bus: &Bus) -> Section {
    let chip = plan.chip;
    let mut section = Section::chapter(&bus.kind.label());
    section.prose = text::prose(&bus.notes, "");
    if let Some(paging) = &bus.paging {
        section.prose.extend(text::prose(&paging.notes, "Pages are chosen through a register."));
    }
    for strap in &bus.straps {
        let fact = format!("{} is an address pin.", code(strap.name.method()));
        section.prose.extend(text::prose(&strap.notes, &fact));
    }
    section.facts = facts::framing(plan, bus);
    if bus.kind != BusKind::I2c {
        return section;
    }

    section.columns = vec!["Address", "Straps"];
    for (address, choices) in bus.addresses(&chip.enums) {
        let mut wiring = Vec::new();
        for (strap, choice) in bus.straps.iter().zip(choices) {
            let value = &chip.enums[strap.values].values[choice];
            wiring.push(code(format!("{}: {}", strap.name.method(), value.name.type_name())));
        }
        section.rows.push(vec![text::hex(address, 8), wiring.join(", ")]);
    }
    section
}

fn pages(chip: &Chip) -> Section {
    let mut section = Section::chapter("Pages");
    section.columns = vec!["Number", "Page", "Notes"];
    for page in &chip.pages {
        let copies = (page.count > 1).then(|| format!("{} identical pages.", page.count));
        let notes = cell(&page.notes, copies.as_slice());
        section.rows.push(vec![page.number.to_string(), code(&page.name.snake), notes]);
    }
    section
}

fn commands(plan: &Plan<'_>) -> Section {
    let chip = plan.chip;
    let mut section = Section::chapter("Commands");
    let has_page_register = chip.buses.iter().any(|bus| bus.paging.is_some());
    if has_page_register && chip.commands.iter().any(|command| command.page.is_some()) {
        let remark = "The transfers that select a page are left out if it is selected already.";
        section.prose.push(remark.to_owned());
    }
    section.columns = vec!["Call", "Bytes", "Notes"];
    for command in &chip.commands {
        let mut bytes = Vec::new();
        for bus in &chip.buses {
            let traffic = facts::command_traffic(plan, bus, command);
            bytes.push(format!("{} {}", bus.kind.label(), code(traffic)));
        }
        let notes = cell(&command.notes, &facts::command_effects(chip, command));
        section.rows.push(vec![code(calls::command_call(command)), bytes.join(", "), notes]);
    }
    section
}

fn splits(chip: &Chip) -> Section {
    let mut section = Section::chapter("Split values");
    section.columns = vec!["Value", "Type", "Parts, most significant first", "Notes"];
    for split in &chip.splits {
        let parts: Vec<String> = split.parts.iter().map(|&at| code(chip.field_path(at))).collect();
        let order = split.low_first.then(|| "The low part is sent first.".to_owned());
        section.rows.push(vec![
            code(&split.name.snake),
            code(types::integer(split.signed, split.width)),
            parts.join(", "),
            cell(&split.notes, order.as_slice()),
        ]);
    }
    section
}

fn rules(chip: &Chip) -> Section {
    let mut section = Section::chapter("Rules");
    section.columns = vec!["Rule", "Forbidden when", "Notes"];
    for rule in &chip.rules {
        let forbidden = text::markdown(&items::forbidden(chip, rule));
        section.rows.push(vec![code(&rule.name.snake), forbidden, cell(&rule.notes, &[])]);
    }
    section
}
