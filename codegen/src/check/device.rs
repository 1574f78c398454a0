//! `[device]`.

use super::checker::Checker;
use super::notes::notes;
use super::reported::Checked;
use crate::description::{self, At, AutoIncrement};
use crate::limits;
use crate::model::Addressing;
use crate::rust_terms::{is_keyword, is_unusable_file};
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

impl Checker<'_> {
    pub fn device(&mut self) {
        let Some(device) = &self.description.device else {
            if !self.incomplete {
                let hint = "add `[device]` with a `name`; a file that is only included is checked \
                            through the one that includes it";
                self.error(Span::default(), "`[device]` is missing", hint);
            }
            // The addressing is unknown. This one finds only overlaps that both would have.
            self.chip.addressing = Addressing::Register;
            return;
        };
        self.chip.name.clone_from(&device.name);
        self.chip.crate_name = self.chosen_crate_name(device).unwrap_or_default();
        self.chip.notes = notes(device);
        self.chip.addressing = device.addressing.unwrap_or_default();
        let steps = device.auto_increment.unwrap_or_default();
        self.chip.burst_reads = matches!(steps, AutoIncrement::Both | AutoIncrement::Read);
        self.chip.burst_writes = matches!(steps, AutoIncrement::Both | AutoIncrement::Write);
        self.chip.last_address = self.optional(&device.last_address, Self::address).unwrap_or(None);
        let opcode_bytes = self.optional(&device.opcode_width, Self::opcode_bytes);
        self.opcode_bytes = opcode_bytes.map(|bytes| bytes.unwrap_or(1));
        if let Some(version) = &device.version {
            if !is_plain_version(version) {
                let hint = "write three numbers, as in \"1.2.0\"";
                self.error(version.span, "this is not a crate version", hint);
            }
            self.chip.version.clone_from(version);
        }
        if let Some(license) = &device.license {
            if !is_spdx_text(license) {
                let hint = "write one like \"MIT OR Apache-2.0\"";
                self.error(license.span, "this is not an SPDX expression", hint);
            }
            self.chip.license = Some(license.value.clone());
        }
    }

    fn chosen_crate_name(&mut self, device: &description::Device) -> Checked<String> {
        let Some(chosen) = &device.crate_name else {
            return self.crate_name(&device.name);
        };
        // The part number goes into file names and documentation, so it has the same limits.
        self.is_well_formed(&device.name, "a chip")?;
        self.crate_name(chosen)
    }

    fn is_well_formed(&mut self, name: &At<String>, named: &str) -> Checked<()> {
        let is_allowed = |ch: char| ch.is_ascii_alphanumeric() || ch == '-' || ch == '_';
        let is_well_formed = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.chars().all(is_allowed)
            && !name.replace('-', "_").contains("__")
            && name.len() <= limits::NAME_LENGTH;
        if !is_well_formed {
            let message = format!("`{}` cannot name {named}", name.value);
            let hint = format!(
                "start with a letter, and use at most {} ASCII letters, digits and single `-` or \
                 `_`, as in `EE24C02`",
                limits::NAME_LENGTH
            );
            return self.refuse(name.span, message, hint);
        }
        Ok(())
    }

    fn crate_name(&mut self, name: &At<String>) -> Checked<String> {
        self.is_well_formed(name, "a crate")?;
        let crate_name = name.to_lowercase();
        let rust_name = crate_name.replace('-', "_");
        let is_reserved = TAKEN_CRATE_NAMES.contains(&rust_name.as_str())
            || rust_name.starts_with("regsmith")
            || is_keyword(&rust_name)
            || is_unusable_file(&rust_name);
        if is_reserved {
            let message = format!("the crate name `{crate_name}` is reserved");
            let hint = format!("choose another, such as `chip-{crate_name}`");
            return self.refuse(name.span, message, hint);
        }
        Ok(crate_name)
    }
}

/// Three numbers with no suffix, each small enough for the diff to count up from it.
fn is_plain_version(text: &str) -> bool {
    let Ok(version) = semver::Version::parse(text) else {
        return false;
    };
    let largest = version.major.max(version.minor).max(version.patch);
    version.pre.is_empty() && version.build.is_empty() && largest <= u32::MAX.into()
}

/// Only the characters are checked, since the list of licences grows.
fn is_spdx_text(text: &str) -> bool {
    let is_allowed = |ch: char| ch.is_ascii_alphanumeric() || " .-+()".contains(ch);
    !text.trim().is_empty() && text.chars().all(is_allowed)
}
