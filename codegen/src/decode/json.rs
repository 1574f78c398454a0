//! The report for a program: one JSON object, written a transfer at a time.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::entry::{Entry, hex};
use super::summary::{ChipSummary, Summary};
use crate::simulation::decoding::matrix::darkness::Darkness;

#[derive(Serialize)]
struct JsonTransfer<'a> {
    time_ns: Option<i64>,
    address: Option<String>,
    sent: String,
    received: String,
    text: String,
    violations: &'a [String],
}

/// Opens the object and its array of transfers.
pub fn write_start(out: &mut dyn Write, chip_name: &str, bus: &str) -> io::Result<()> {
    write!(out, r#"{{"chip":{},"bus":{},"transfers":["#, json!(chip_name), json!(bus))
}

pub fn write_entry(out: &mut dyn Write, entry: &Entry, is_first: bool) -> io::Result<()> {
    let transfer = JsonTransfer {
        time_ns: entry.time_ns,
        address: entry.address.map(address_text),
        sent: hex(&entry.sent),
        received: hex(&entry.received),
        text: entry.text(),
        violations: &entry.violations,
    };
    let separator = if is_first { "" } else { "," };
    write!(out, "{separator}\n{}", serde_json::to_string(&transfer)?)
}

/// Closes what `write_start` opened.
pub fn write_summary(out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
    let mut others = Vec::new();
    for (&address, traffic) in &summary.other_addresses {
        others.push(json!({
            "address": address_text(address),
            "transfers": traffic.transfers,
            "unacknowledged": traffic.unacknowledged,
        }));
    }
    let chips: Value = summary.chips.iter().map(chip).collect();
    writeln!(out, "\n],")?;
    writeln!(out, r#""violation_count":{},"#, summary.counts.violations)?;
    writeln!(out, r#""gap_count":{},"#, summary.counts.gaps)?;
    writeln!(out, r#""other_addresses":{},"#, Value::from(others))?;
    writeln!(out, r#""chips":{chips}}}"#)
}

fn address_text(address: u8) -> String {
    format!("{address:#04X}")
}

fn chip(chip: &ChipSummary) -> Value {
    let mut registers = Vec::new();
    for element in &chip.elements {
        if let Some(value) = &element.known {
            registers
                .push(json!({ "name": element.name, "value": value.hex, "text": value.fields }));
        }
    }
    let mut object = json!({
        "address": chip.address.map(address_text),
        "position": chip.position.unwrap_or(0),
        "page": chip.page,
        "registers": registers,
    });
    if let Some(light) = &chip.light {
        let certain = chip.darkness.iter().filter(|it| !matches!(it, Darkness::Unknown(_)));
        object["picture"] = json!(light.levels.chunks(light.width).collect::<Vec<_>>());
        object["dark_because"] = certain.map(ToString::to_string).collect();
    }
    object
}
