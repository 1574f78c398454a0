//! Where registers and fields are, and what rules forbid.

use super::text::hex;
use crate::model::{ByteOrder, Chip, Field, Page, PageId, Register, Rule, Run};

/// `page 1`, or `pages 4 to 6` if it repeats.
pub fn page_numbers(page: &Page) -> String {
    match page.count {
        1 => format!("page {}", page.number),
        count => format!("pages {} to {}", page.number, u32::from(page.number) + count - 1),
    }
}

/// `addresses`, after their page if they are in one.
pub fn on_page(chip: &Chip, page: Option<PageId>, addresses: &str) -> String {
    match page {
        Some(id) => format!("{}, {addresses}", page_numbers(&chip.pages[id])),
        None => addresses.to_owned(),
    }
}

/// Such as `0x01 to 0x48`.
pub fn addresses(chip: &Chip, register: &Register, run: &Run) -> String {
    let per_element = chip.addresses_per_element(register);
    let first = hex(run.address, 8);
    let last_element = u32::from(run.address) + (run.count - 1) * run.stride;
    if run.count * per_element == 1 {
        first
    } else if run.stride == per_element {
        format!("{first} to {}", hex(last_element + per_element - 1, 8))
    } else {
        format!("{first} to {} in steps of {}", hex(last_element, 8), run.stride)
    }
}

/// Such as `page 1, 0x01 to 0x48`.
pub fn location(chip: &Chip, register: &Register) -> String {
    let mut parts = Vec::new();
    for run in &register.runs {
        parts.push(on_page(chip, run.page, &addresses(chip, register, run)));
    }
    if let Some(address) = register.read_address {
        parts.push(format!("read at {}", hex(address, 8)));
    }
    parts.join("; ")
}

/// Such as `72 × 8 bits, read/write`.
pub fn shape(register: &Register) -> String {
    let mut text = format!("{} bits", register.width());
    if register.is_array {
        text = format!("{} × {text}", register.count());
    }
    if register.size > 1 {
        text += match register.byte_order {
            ByteOrder::Big => ", big-endian",
            ByteOrder::Little => ", little-endian",
        };
    }
    text += &format!(", {}", register.access.label());
    if register.read_clears {
        text += ", cleared by a read";
    }
    text
}

/// `bit 7` or `bits 6:3`, for the first copy of the field.
pub fn bits(field: &Field) -> String {
    let noun = if field.width == 1 { "bit" } else { "bits" };
    format!("{noun} {}", field.bits_label())
}

/// The combination that a rule forbids.
pub fn forbidden(chip: &Chip, rule: &Rule) -> String {
    let mut clauses = Vec::new();
    for condition in &rule.conditions {
        let labels = condition.codes.iter().map(|&code| chip.code_label(condition.field, code));
        let mut labels: Vec<String> = labels.collect();
        labels.dedup();
        clauses.push(format!("{} is {}", chip.field_path(condition.field), labels.join(" or ")));
    }
    if let Some(bus) = rule.bus {
        clauses.push(format!("the bus is {}", bus.label()));
    }
    clauses.join(", and ")
}
