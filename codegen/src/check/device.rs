//! `[device]` and `[pages]`.

use super::Checker;
use super::names::Scope;
use super::notes::notes;
use crate::description::{At, AutoIncrement};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Addressing, Chip, Notes, Page, is_keyword, is_unusable_file};
use crate::source::Span;

/// Folders of the output, crates that generated code uses, and names that Cargo refuses.
const TAKEN_CRATE_NAMES: &[&str] = &[
    "manual",
    "index",
    "core",
    "std",
    "alloc",
    "test",
    "proc_macro",
    "build",
    "deps",
    "examples",
    "incremental",
    "defmt",
    "embedded_hal",
    "embedded_hal_async",
    "arbitrary_int",
];

pub fn unnamed_chip() -> Chip {
    Chip {
        name: String::new(),
        crate_name: String::new(),
        version: "0.1.0".to_owned(),
        license: None,
        notes: Notes::default(),
        addressing: Addressing::default(),
        burst_reads: true,
        burst_writes: true,
        buses: Vec::new(),
        pages: Vec::new(),
        registers: Vec::new(),
        enums: Vec::new(),
        commands: Vec::new(),
        splits: Vec::new(),
        rules: Vec::new(),
        matrix: None,
    }
}

impl Checker<'_> {
    pub(super) fn device(&mut self) {
        let Some(device) = &self.description.device else {
            if !self.incomplete {
                let hint = "add `[device]` with a `name`; a file that is only included is checked through the one that includes it";
                self.report(Span::default(), "`[device]` is missing", hint);
            }
            // Its addressing is unknown, and this one reports no overlap that the other would not.
            self.chip.addressing = Addressing::Register;
            return;
        };
        self.chip.name.clone_from(&device.name);
        self.chip.crate_name = self.crate_name(&device.name).unwrap_or_default();
        self.chip.notes = notes(device);
        self.chip.addressing = device.addressing.unwrap_or_default();
        (self.chip.burst_reads, self.chip.burst_writes) =
            match device.auto_increment.unwrap_or_default() {
                AutoIncrement::Both => (true, true),
                AutoIncrement::Read => (true, false),
                AutoIncrement::Write => (false, true),
                AutoIncrement::None => (false, false),
            };
        if let Some(version) = &device.version {
            let is_plain =
                |part: &str| part.parse::<u32>().is_ok_and(|number| number.to_string() == part);
            if version.split('.').count() != 3 || !version.split('.').all(is_plain) {
                self.report(
                    version.span,
                    "this is not a crate version",
                    "write three numbers, as in \"1.2.0\"",
                );
            }
            self.chip.version.clone_from(version);
        }
        if let Some(license) = &device.license {
            let fits = |sign: char| sign.is_ascii_alphanumeric() || " .-+()".contains(sign);
            if license.trim().is_empty() || !license.chars().all(fits) {
                self.report(
                    license.span,
                    "this is not an SPDX expression",
                    "write one like \"MIT OR Apache-2.0\"",
                );
            }
            self.chip.license = Some(license.value.clone());
        }
    }

    fn crate_name(&mut self, name: &At<String>) -> Option<String> {
        let lower = name.to_lowercase();
        let library = lower.replace('-', "_");
        let fits = |sign: char| sign.is_ascii_alphanumeric() || sign == '-' || sign == '_';
        let well_formed = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(fits)
            && !library.contains("__")
            && name.len() <= limits::NAME_LENGTH;
        if !well_formed {
            let hint =
                "start with a letter and use ASCII letters, digits, `-` and `_`, as in `EE24C02`";
            return self.refuse(name.span, format!("`{}` cannot name a crate", name.value), hint);
        }
        let taken =
            TAKEN_CRATE_NAMES.contains(&library.as_str()) || library.starts_with("regsmith");
        if taken || is_keyword(&library) || is_unusable_file(&library) {
            let hint = format!("choose another, such as `chip-{lower}`");
            return self.refuse(name.span, format!("the crate name `{lower}` is reserved"), hint);
        }
        Some(lower)
    }

    pub(super) fn pages(&mut self) {
        let mut scope = Scope::new("page");
        let mut owners: [Option<Span>; 256] = [None; 256];
        for (name, page) in self.description.pages.iter() {
            let name = self.distinct_name(name, &mut scope);
            let Some(number) = self.byte(&page.number) else { continue };
            let count = self.amount_or(&page.count, "count", 1..=256 - u64::from(number), 1);
            let (Some(name), Some(count)) = (name, count) else { continue };
            let span = page.number.span;
            let numbers = &mut owners[number.into()..][..count as usize];
            if let Some(other) = numbers.iter().flatten().next() {
                let hint =
                    "give each page its own number; for identical pages use one with a `count`";
                let diagnostic = Diagnostic::new(span, "two pages have the same number", hint);
                self.diagnostics.push(diagnostic.also(*other, "the other one"));
            }
            numbers.fill(Some(span));
            self.chip.pages.push(Page { name, notes: notes(page), number, count });
        }
        self.chip.pages.sort_by_key(|page| page.number);
    }
}
