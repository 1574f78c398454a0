//! A chip's page, from top to bottom.

use serde::Serialize;
use tera::Tera;

use super::catalog::Entry;
use super::remarks::{self, Remarks};
use super::values::Tables;
use super::view::{Link, Prose};
use super::{bus, items, map, matrix, register};
use crate::emit::{example, templates, traffic};
use crate::plan::Plan;

/// With more registers than this, the side bar leaves them to the map.
const MOST_LISTED_REGISTERS: usize = 100;

#[derive(Serialize)]
struct Top<'a> {
    name: &'a str,
    crate_name: &'a str,
    version: &'a str,
    notes: Prose<'a>,
    example: String,
    remarks: &'a [Remarks<'a>],
    has_page_register: bool,
    prepares: bool,
    // The rest is for the side bar.
    has_map: bool,
    has_registers: bool,
    listed_registers: Vec<Link>,
    chapters: &'a [items::Chapter<'a>],
    has_payloads: bool,
    has_matrix: bool,
}

#[derive(Serialize)]
struct Bottom<'a> {
    remarks: &'a [Remarks<'a>],
}

/// Renders one item at a time, so that a large chip takes little more memory than its text.
pub fn render(tera: &Tera, plan: &Plan<'_>, entries: &[Entry<'_>]) -> String {
    let chip = plan.chip;
    let remarks = remarks::groups(entries);
    let pages = map::pages(chip);
    let chapters = items::chapters(plan);
    let mut listed_registers = Vec::new();
    if chip.registers.len() <= MOST_LISTED_REGISTERS {
        listed_registers.extend(chip.registers.iter().map(Link::register));
    }
    let top = Top {
        name: &chip.name,
        crate_name: &chip.crate_name,
        version: &chip.version,
        notes: Prose::of(&chip.notes),
        example: example::program(chip),
        remarks: &remarks,
        has_page_register: chip.buses.iter().any(|bus| bus.paging.is_some()),
        prepares: traffic::depends_on_state(chip),
        has_map: !pages.is_empty(),
        has_registers: !chip.registers.is_empty(),
        listed_registers,
        chapters: &chapters,
        has_payloads: chip.value_types().count() > chip.registers.len(),
        has_matrix: chip.matrix.is_some(),
    };
    let mut html = templates::render(tera, "top.html", &top);

    let mut tables = Tables::new(chip);
    for item in &chip.buses {
        html += &templates::render(tera, "bus.html", &bus::view(plan, item, &mut tables));
    }
    if top.has_map {
        html += "<h2 id=\"map\">Register map</h2>\n";
    }
    for page in &pages {
        html += &templates::render(tera, "map.html", page);
    }
    if top.has_registers {
        html += "<h2 id=\"registers\">Registers</h2>\n";
    }
    for (item, related) in chip.registers.iter().zip(items::by_register(chip)) {
        let view = register::view(plan, item, related, &mut tables);
        html += &templates::render(tera, "register.html", &view);
    }
    for chapter in &chapters {
        html += &templates::render(tera, "items.html", chapter);
    }
    if top.has_payloads {
        html += "<h2 id=\"payloads\">Inputs and outputs</h2>\n";
    }
    for command in &chip.commands {
        for payload in command.payloads() {
            let related = vec![items::link_to("command", &command.name)];
            let view = register::payload(plan, command, payload, related, &mut tables);
            html += &templates::render(tera, "register.html", &view);
        }
    }
    if let Some(item) = &chip.matrix {
        html += "<h2 id=\"matrix\">Matrix</h2>\n";
        for card in matrix::cards(plan, item) {
            html += &templates::render(tera, "matrix.html", &card);
        }
    }
    html + &templates::render(tera, "notes.html", &Bottom { remarks: &remarks })
}
