//! A chip's manual in Markdown. Each field, value and command is one line, so that it diffs well.

mod items;
mod matrix;
mod overview;
mod registers;
mod section;

use tera::{Kwargs, State, Tera};

use self::section::Section;
use super::templates::{self, render};
use crate::model::Chip;
use crate::output::{Files, MARKER};
use crate::plan::Plan;
use crate::wording::text::{self, Severity};

const TEMPLATES: &[(&str, &str)] = &[
    ("overview", include_str!("../../../templates/markdown/overview.md")),
    ("section", include_str!("../../../templates/markdown/section.md")),
];

pub fn files(chip: &Chip) -> Files {
    let mut tera = Tera::new();
    tera.register_filter("md", |plain: &str, _: Kwargs, _: &State| text::markdown(plain));
    templates::add(&mut tera, TEMPLATES);
    let plan = Plan::new(chip);

    let mut manual = format!("<!-- {MARKER} -->\n");
    manual += &render(&tera, "overview", &overview::introduction(chip));
    // One section at a time, so that a large chip takes no more memory than its text.
    let mut add = |section: Section| manual += &render(&tera, "section", &section);
    for section in overview::sections(&plan).into_iter().chain(items::sections(&plan)) {
        add(section);
    }
    if let Some(item) = &chip.matrix {
        add(Section::chapter("Matrix"));
        for section in matrix::sections(&plan, item) {
            add(section);
        }
    }
    if !chip.registers.is_empty() {
        add(Section::chapter("Registers"));
    }
    for register in &chip.registers {
        add(registers::register(&plan, register));
    }
    if chip.commands.iter().any(|command| command.payloads().next().is_some()) {
        add(Section::chapter("Inputs and outputs of commands"));
    }
    for command in &chip.commands {
        for payload in command.payloads() {
            add(registers::payload(chip, command, payload));
        }
    }
    if !chip.enums.is_empty() {
        add(Section::chapter("Values"));
    }
    for item in &chip.enums {
        add(registers::values(item));
    }

    // These mean little before the reader knows the registers. Warnings are in the introduction.
    let mut errata = Section::chapter("Errata and assumptions");
    for (severity, remark) in text::remarks(&chip.notes) {
        if severity != Severity::Warning {
            errata.prose.push(text::remark(severity, remark));
        }
    }
    if !errata.prose.is_empty() {
        add(errata);
    }
    vec![("README.md".to_owned(), manual)]
}
