//! The headings of a chip's page that are no item of its description, for the search.

use super::view::Link;
use super::{bus, items, map, matrix};
use crate::plan::Plan;

pub struct Heading {
    pub link: Link,
    /// Other words that people look for it by.
    pub aliases: &'static [&'static str],
}

impl Heading {
    pub fn new(id: &str, title: &str, aliases: &'static [&'static str]) -> Self {
        Self { link: Link { id: id.to_owned(), text: title.to_owned() }, aliases }
    }
}

/// All but those of the list of remarks.
pub fn of(plan: &Plan<'_>) -> Vec<Heading> {
    let chip = plan.chip;
    let mut headings = vec![Heading::new("buses", "Buses", &["notation"])];
    for item in chip.buses.iter().filter(|item| !bus::addresses(plan, item).is_empty()) {
        headings.push(Heading { link: bus::addresses_heading(item), aliases: &[] });
    }
    let pages = map::pages(chip);
    if !pages.is_empty() {
        headings.push(Heading::new("map", "Register map", &[]));
    }
    for item in pages.iter().filter_map(|page| page.item.as_ref()) {
        if [map::UNPAGED_ID, map::OPCODES_ID].contains(&item.id.as_str()) {
            headings.push(Heading::new(&item.id, &item.title, &[]));
        }
    }
    if !chip.registers.is_empty() {
        headings.push(Heading::new("registers", "Registers", &[]));
    }
    for chapter in items::chapters(plan) {
        headings.push(Heading::new(chapter.id, chapter.title, &[]));
    }
    if chip.value_types().count() > chip.registers.len() {
        headings.push(Heading::new("payloads", "Inputs and outputs", &[]));
    }
    if chip.matrix.is_some() {
        let init = &["init", "restore", "initialisation", "initialization"];
        headings.push(Heading::new(matrix::INIT_ID, matrix::INIT_TITLE, init));
    }
    headings
}
