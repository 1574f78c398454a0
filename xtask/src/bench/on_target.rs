//! Flash, RAM, stack and wire bytes on a Cortex-M0.

use std::fs;

use object::{Object, ObjectSegment};
use regsmith::commands::Failure;
use regsmith::model::BusKind;

use super::{Row, verdict};
use crate::{cortex_m, process};

pub fn rows() -> Result<Vec<Row>, Failure> {
    eprintln!("building for the Cortex-M0");
    process::output(cortex_m::build()?.args(["--features", "device-driver"]))?;
    let (registers, matrix) = (flash("registers")?, flash("matrix")?);
    let (theirs, by_hand) = (flash("device_driver")?, flash("by_hand")?);
    let ratio = matrix as f64 / theirs as f64;
    let mut rows = vec![
        [
            "Flash through registers".into(),
            format!("{registers} B"),
            format!("{theirs} B"),
            format!("all by hand {by_hand} B; {}", verdict("less", registers < theirs)),
        ],
        [
            "Flash through `Matrix`".into(),
            format!("{matrix} B"),
            format!("{theirs} B, without tracking"),
            format!("{ratio:.2}×; {}", verdict("at most 1.5×", ratio <= 1.5)),
        ],
    ];
    for line in cortex_m::run("flush_cost")?.lines() {
        rows.extend(chip_rows(line)?);
    }
    Ok(rows)
}

/// Bytes of flash over the empty program.
fn flash(program: &str) -> Result<u64, Failure> {
    let size = |program: &str| -> Result<u64, Failure> {
        let bytes = fs::read(cortex_m::elf(&format!("flash_{program}")))?;
        Ok(object::File::parse(&*bytes)?.segments().map(|segment| segment.file_range().1).sum())
    };
    Ok(size(program)? - size("empty")?)
}

/// From one line of `flush_cost`.
fn chip_rows(line: &str) -> Result<[Row; 2], Failure> {
    let unreadable = || anyhow::anyhow!("error: cannot read the line {line:?}");
    let words: Vec<&str> = line.split(' ').collect();
    let (&[name, bus_key], numbers) = words.split_first_chunk().ok_or_else(unreadable)?;
    let numbers = numbers.iter().map(|word| word.parse()).collect::<Result<Vec<u32>, _>>()?;
    let (costs, &[ram, stack]) = numbers.split_last_chunk().ok_or_else(unreadable)?;
    let &[transfers, bytes] = costs.last_chunk().ok_or_else(unreadable)?;
    let chip = regsmith::load(format!("devices/{name}.toml"))?;
    let bus = chip.buses.iter().find(|bus| bus.kind.key() == bus_key).ok_or_else(unreadable)?;
    // I2C adds an acknowledge to each byte, and a start and a stop to each transfer.
    let clocks = if bus.kind == BusKind::I2c { 9 * bytes + 2 * transfers } else { 8 * bytes };
    let rate = bus.max_clock_hz.map(|hertz| {
        format!("{} whole frames/s at {} MHz", hertz / clocks, f64::from(hertz) / 1e6)
    });
    let costs: Vec<String> =
        costs.chunks(2).map(|cost| format!("{} / {}", cost[0], cost[1])).collect();
    let label = format!("{} on {}", chip.name, bus.kind.label());
    let flash = flash(&format!("{name}_{bus_key}"))?;
    Ok([
        [
            format!("{label}: transfers / bytes"),
            costs.join("; "),
            String::new(),
            "one dot; one RGB LED; a tenth; all".into(),
        ],
        [
            format!("{label}: flash; RAM; stack"),
            format!("{flash} B; {ram} B; {stack} B"),
            String::new(),
            rate.unwrap_or_default(),
        ],
    ])
}
