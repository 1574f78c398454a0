//! The start of the manual: the chip, its buses and its pages.

use serde::Serialize;

use super::section::{Listing, Section, cell, code, codes};
use crate::emit::facts::buses as facts;
use crate::emit::{calls, example, frames, traffic};
use crate::model::{Bus, BusKind, Chip};
use crate::plan::Plan;
use crate::wording::text::{self, Severity};

#[derive(Serialize)]
pub struct Introduction<'a> {
    name: &'a str,
    prose: Vec<String>,
    example: String,
    warnings: Vec<String>,
    has_matrix: bool,
    prepares: bool,
}

pub fn introduction(chip: &Chip) -> Introduction<'_> {
    let warnings = chip.notes.warnings.iter();
    Introduction {
        name: &chip.name,
        prose: text::prose_without_remarks(&chip.notes, ""),
        example: example::program(chip),
        warnings: warnings.map(|warning| text::remark(Severity::Warning, warning)).collect(),
        has_matrix: chip.matrix.is_some(),
        prepares: traffic::depends_on_state(chip),
    }
}

pub fn sections(plan: &Plan<'_>) -> Vec<Section> {
    let chip = plan.chip;
    let mut sections: Vec<Section> = chip.buses.iter().map(|item| bus(plan, item)).collect();
    if !chip.pages.is_empty() {
        sections.push(pages(chip));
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
        let bits = facts::strap_bits(bus, strap);
        let fact = format!("{} is a pin that sets {bits}.", code(strap.name.method()));
        section.prose.extend(text::prose(&strap.notes, &fact));
    }
    section.prose.push(codes(&calls::constructors(chip, bus)));
    section.facts = facts::framing(plan, bus);
    section.listings.push(diagram(plan, bus));

    let first_column = if bus.kind == BusKind::I2c { "Address" } else { "Command byte of a write" };
    section.columns = vec![first_column, "Straps"];
    for frames::Wiring { address, write_byte, read_byte: _, choices } in frames::wirings(plan, bus)
    {
        let mut wiring = Vec::new();
        for (strap, choice) in bus.straps.iter().zip(choices) {
            let value = &chip.enums[strap.values].values[choice];
            wiring.push(code(format!("{}: {}", strap.name.method(), value.name.type_name())));
        }
        let byte = address.unwrap_or(write_byte);
        section.rows.push(vec![text::hex(byte, 8), wiring.join(", ")]);
    }
    section
}

fn diagram(plan: &Plan<'_>, bus: &Bus) -> Listing {
    let frames = frames::of(plan, bus);
    let width = frames.iter().map(|frame| frame.title.len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for frame in &frames {
        let parts: Vec<&str> = frame.segments.iter().map(|segment| &segment.text[..]).collect();
        lines.push(format!("{:width$}  | {} |", frame.title, parts.join(" | ")));
    }
    Listing { caption: "The parts of a transfer:".to_owned(), lines }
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
