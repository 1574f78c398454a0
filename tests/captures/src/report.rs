//! Runs `regsmith decode` in this process.

use std::cell::RefCell;
use std::fs;

use clap::Parser;
use regsmith::Chip;
use regsmith::capture::Progress;
use regsmith::decode::{Flags, write_report};
use serde_json::Value;
use test_support::repository;

#[derive(Parser)]
struct Call {
    #[command(flatten)]
    flags: Flags,
}

pub struct Report {
    pub json: Value,
    pub text: String,
    pub warnings: Vec<String>,
}

/// `name` is a path from `devices/`, with no extension.
pub fn chip(name: &str) -> Chip {
    regsmith::load(repository().join(format!("devices/{name}.toml"))).unwrap()
}

pub fn described(description: &str) -> Chip {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("chip.toml");
    fs::write(&path, description).unwrap();
    regsmith::load(path).unwrap()
}

/// 64 bytes that read as they were written, and a temperature. It is at 0x48 or 0x49 on I2C.
pub fn memory_chip() -> Chip {
    described(
        r#"
        format = 1
        device.name = "MEMORY"
        bus.i2c = { address = 0x48, straps.a0 = { bits = "0", values = { low = 0, high = 1 } } }
        bus.spi = { mode = 3, read_flag = 0x80 }
        registers.cell = { address = 0, count = 64 }
        [registers.heat]
        address = 0x70
        width = 16
        byte_order = "big"
        access = "r"
        fields.now = { bits = "15:4", signed = true, step = "0.0625 °C" }
        "#,
    )
}

/// What the command prints, and its warnings; or else its error.
pub fn run(chip: &Chip, capture: &[u8], flags: &str) -> Result<(String, Vec<String>), String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("capture");
    fs::write(&path, capture).unwrap();
    let call = Call::parse_from(["decode"].into_iter().chain(flags.split_whitespace()));
    let warnings = RefCell::new(Vec::new());
    let warn = |text: &str| warnings.borrow_mut().push(text.to_owned());
    let mut out = Vec::new();
    match write_report(chip, &path, &call.flags, &Progress::default(), &warn, &mut out) {
        Ok(_) => Ok((String::from_utf8(out).unwrap(), warnings.into_inner())),
        Err(error) => Err(format!("{error:#}")),
    }
}

#[track_caller]
pub fn decode(chip: &Chip, capture: impl AsRef<[u8]>, flags: &str) -> Report {
    let (text, warnings) = run(chip, capture.as_ref(), flags).unwrap();
    let (json, _) = run(chip, capture.as_ref(), &format!("{flags} --format json")).unwrap();
    Report { json: serde_json::from_str(&json).unwrap(), text, warnings }
}

impl Report {
    pub fn transfers(&self) -> &[Value] {
        self.json["transfers"].as_array().unwrap()
    }

    /// One key of each transfer.
    pub fn column(&self, key: &str) -> Vec<&str> {
        self.transfers().iter().map(|transfer| transfer[key].as_str().unwrap()).collect()
    }

    /// Each violation, after the index of its transfer: `2 Timing: ...`.
    pub fn violations(&self) -> Vec<String> {
        let mut found = Vec::new();
        for (index, transfer) in self.transfers().iter().enumerate() {
            for violation in transfer["violations"].as_array().unwrap() {
                found.push(format!("{index} {}", violation.as_str().unwrap()));
            }
        }
        found
    }

    /// The last known value of a register of the first chip.
    pub fn last_value(&self, register: &str) -> Option<&str> {
        let registers = self.json["chips"][0]["registers"].as_array().unwrap();
        registers.iter().find(|entry| entry["name"] == register)?["value"].as_str()
    }

    #[track_caller]
    pub fn assert_no_violation(&self) {
        assert!(self.violations().is_empty(), "{}", self.text);
    }

    /// The violations are these and no others, each given by its start.
    #[track_caller]
    pub fn assert_violations(&self, starts: &[&str]) {
        let found = self.violations();
        let all_match = found.iter().zip(starts).all(|(text, start)| text.starts_with(start));
        assert!(found.len() == starts.len() && all_match, "{found:#?}\n{}", self.text);
    }

    #[track_caller]
    pub fn assert_means(&self, transfer: usize, words: &str) {
        let meaning = self.column("text")[transfer];
        assert!(meaning.contains(words), "no {words:?} in {meaning:?}\n{}", self.text);
    }

    #[track_caller]
    pub fn assert_says(&self, words: &str) {
        assert!(self.text.contains(words), "no {words:?} in:\n{}", self.text);
    }
}
