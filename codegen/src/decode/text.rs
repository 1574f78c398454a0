//! The report for a reader: a line for each transfer, and then the state of each chip.

use std::io::{self, Write};

use super::entry::{Entry, count};
use super::summary::{ChipSummary, Counts, LastValue, Summary};
use crate::simulation::decoding::matrix::darkness::Darkness;
use crate::simulation::decoding::matrix::light::Light;

pub fn write_entry(out: &mut dyn Write, entry: &Entry) -> io::Result<()> {
    let mut columns = Vec::from_iter(entry.time_ns.map(time_column));
    if let Some(address) = entry.address {
        columns.push(format!("{address:#04X}"));
    }
    columns.push(entry.notation());
    columns.push(entry.text());
    write_line(out, columns.join("  ").trim_end())
}

pub fn write_gap(out: &mut dyn Write, time_ns: Option<i64>) -> io::Result<()> {
    let mut columns = Vec::from_iter(time_ns.map(time_column));
    columns.push("gap: transfers may be missing here, so every register is unknown".to_owned());
    write_line(out, &columns.join("  "))
}

pub fn write_summary(out: &mut dyn Write, chip_name: &str, summary: &Summary) -> io::Result<()> {
    let mut lines = Vec::new();
    for chip in &summary.chips {
        lines.push(String::new());
        lines.push(format!("{}, at the end:", title(chip_name, chip)));
        for line in chip_lines(chip) {
            lines.push(format!("  {line}"));
        }
    }
    lines.push(String::new());
    if summary.missed_an_address {
        lines.push("The capture begins inside a transfer, whose address is unknown.".to_owned());
    }
    for (address, traffic) in &summary.other_addresses {
        let mut line =
            format!("Other address {address:#04X}: {}", count(traffic.transfers, "transfer"));
        if traffic.unacknowledged > 0 {
            line += &format!(", {} with no acknowledge", traffic.unacknowledged);
        }
        lines.push(line);
    }
    let Counts { transfers, violations, gaps } = summary.counts;
    let mut totals = vec![count(transfers, "transfer"), count(violations, "violation")];
    if gaps > 0 {
        totals.push(count(gaps, "gap"));
    }
    lines.push(format!("{chip_name}: {}", totals.join(", ")));
    for line in lines {
        write_line(out, &line)?;
    }
    Ok(())
}

/// A description's units are free text, which must not act on the terminal.
fn write_line(out: &mut dyn Write, line: &str) -> io::Result<()> {
    writeln!(out, "{}", line.replace(char::is_control, "?"))
}

fn time_column(time_ns: i64) -> String {
    format!("{:>12} s", seconds(time_ns))
}

fn seconds(time_ns: i64) -> String {
    let sign = if time_ns < 0 { "-" } else { "" };
    let nanoseconds = time_ns.unsigned_abs();
    format!("{sign}{}.{:09}", nanoseconds / 1_000_000_000, nanoseconds % 1_000_000_000)
}

fn title(chip_name: &str, chip: &ChipSummary) -> String {
    match (chip.address, chip.position) {
        (Some(address), _) => format!("{chip_name} at {address:#04X}"),
        (None, Some(0)) => format!("{chip_name}, chip 0 (nearest to the controller)"),
        (None, Some(position)) => format!("{chip_name}, chip {position}"),
        (None, None) => chip_name.to_owned(),
    }
}

fn chip_lines(chip: &ChipSummary) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(page) = &chip.page {
        lines.push(format!("page {page}"));
    }
    let mut unknown = Vec::new();
    let are_alike = |a: &LastValue, b: &LastValue| a.register == b.register && a.known == b.known;
    for run in chip.elements.chunk_by(are_alike) {
        let name = match run {
            [first, .., last] => format!("{} to {}", first.name, last.name),
            _ => run[0].name.clone(),
        };
        match &run[0].known {
            Some(value) => lines.push(format!("{name} = {} {}", value.hex, value.fields)),
            None => unknown.push(name),
        }
    }
    lines.extend_from_slice(&chip.splits);
    if !unknown.is_empty() {
        lines.push(format!("unknown: {}", unknown.join(", ")));
    }
    if let Some(light) = &chip.light {
        lines.extend(picture(light));
    }
    for reason in &chip.darkness {
        lines.push(match reason {
            Darkness::Unknown(_) => format!("picture {reason}"),
            _ => format!("dark: {reason}"),
        });
    }
    lines
}

/// A picture that is all dark or all unknown is left to the reasons for that.
fn picture(light: &Light) -> Vec<String> {
    let is_all = |level: Option<u16>| light.levels.iter().all(|&it| it == level);
    if is_all(Some(0)) || is_all(None) {
        return Vec::new();
    }
    let highest = light.levels.iter().flatten().max().unwrap_or(&0);
    let digits = format!("{highest:X}").len();
    let dot = |level: &Option<u16>| match level {
        None => "?".repeat(digits),
        Some(0) => ".".repeat(digits),
        Some(level) => format!("{level:0digits$X}"),
    };
    let mut lines = vec![format!("picture, {} by {}:", light.width, light.height)];
    for row in light.levels.chunks(light.width) {
        lines.push(row.iter().map(dot).collect::<Vec<_>>().join(" "));
    }
    lines
}
