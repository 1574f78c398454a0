//! Flash, instructions, memory and wire bytes on a Cortex-M0.

use anyhow::{Context, Result};
use regsmith::model::BusKind;

use super::table::Row;
use crate::figures::{self, Figures};

/// The processor that the frame rates are worked out for.
const PROCESSOR_HZ: f64 = 48e6;
/// A Cortex-M0 takes one cycle for most instructions, two for a load or store and three for a branch.
const CYCLES_PER_INSTRUCTION: f64 = 1.5;

const CHIPS: [(&str, BusKind); 6] = [
    ("is31fl3728", BusKind::I2c),
    ("is31fl3746a", BusKind::I2c),
    ("is31fl3746b", BusKind::Spi),
    ("is31fl3749", BusKind::Spi),
    ("is32fl3761", BusKind::I2c),
    ("is32fl3761", BusKind::Spi),
];

/// The chips that have a hand-written driver to count instructions beside.
const HAND_WRITTEN: [&str; 2] = ["is31fl3746b", "is32fl3761"];

struct Measured(Figures);

pub fn rows() -> Result<Vec<Row>> {
    eprintln!("building for the Cortex-M0");
    let programs = [figures::OWN_PROGRAMS, figures::BASELINES].concat();
    let measured = Measured(figures::measure(&programs)?);
    let mut rows = measured.flash()?;
    for chip in HAND_WRITTEN {
        rows.extend(measured.beside_hand_written(chip)?);
    }
    rows.extend(measured.instructions()?);
    for (chip, bus) in CHIPS {
        rows.extend(measured.chip(chip, bus)?);
    }
    Ok(rows)
}

impl Measured {
    fn get(&self, name: &[&str]) -> Result<u64> {
        let name = name.join(", ");
        self.0.get(&name).copied().with_context(|| format!("error: `{name}` was not measured"))
    }

    fn flash(&self) -> Result<Vec<Row>> {
        let registers = self.get(&["flash", "registers"])?;
        let matrix = self.get(&["flash", "is31fl3746a i2c"])?;
        let peer = self.get(&["flash", "device driver"])?;
        let by_hand = self.get(&["flash", "by hand"])?;
        Ok(vec![
            Row::new("Flash through registers", format!("{registers} B"))
                .beside(format!("device-driver {peer} B, by hand {by_hand} B")),
            Row::new("Flash through `Matrix`", format!("{matrix} B")),
        ])
    }

    fn beside_hand_written(&self, chip: &str) -> Result<Vec<Row>> {
        let ours = |work| self.get(&["instructions", &format!("{chip} spi"), work]);
        let by_hand = |work| self.get(&["instructions", &format!("{chip} by hand"), work]);
        let whole_frame = by_hand("every dot")?;
        let baselines = [
            ("no change", by_hand("no change")?),
            ("one dot", by_hand("one dot")?),
            ("every dot", whole_frame),
            ("fill", whole_frame),
            ("load", whole_frame),
        ];
        let mut rows = Vec::new();
        for (work, baseline) in baselines {
            let row = Row::new(format!("{chip} spi: instructions, {work}"), ours(work)?);
            rows.push(row.beside(format!("by hand {baseline}")));
        }
        Ok(rows)
    }

    /// A row for each driver whose instructions were counted.
    fn instructions(&self) -> Result<Vec<Row>> {
        let names = self.0.keys().filter_map(|name| name.strip_prefix("instructions, "));
        let mut rows = Vec::new();
        for driver in names.filter_map(|name| name.strip_suffix(", no change")) {
            let mut counts = Vec::new();
            for work in ["no change", "one dot", "every dot"] {
                counts.push(self.get(&["instructions", driver, work])?.to_string());
            }
            let row = Row::new(format!("{driver}: instructions"), counts.join("; "));
            rows.push(row.remark("no change; one dot; every dot"));
        }
        Ok(rows)
    }

    fn chip(&self, chip: &str, bus: BusKind) -> Result<[Row; 4]> {
        let name = format!("{chip} {}", bus.key());
        let changes = ["one dot", "one RGB LED", "a tenth", "every dot"];
        let mut costs = Vec::new();
        for change in changes {
            let transfers = self.get(&["transfers", &name, change])?;
            let bytes = self.get(&["bytes", &name, change])?;
            costs.push(format!("{transfers} / {bytes}"));
        }
        let mut sizes = Vec::new();
        for what in ["flash", "RAM", "stack"] {
            sizes.push(format!("{} B", self.get(&[what, &name])?));
        }

        let model = regsmith::load(format!("devices/{chip}.toml"))?;
        let future = self.get(&["flush future", &name])?;
        let clock_hz = model.bus(bus).and_then(|bus| bus.max_clock_hz);
        let clock_hz = f64::from(clock_hz.with_context(|| format!("error: {name} has no clock"))?);
        let bus_seconds = self.frame_clocks(&name, bus)? as f64 / clock_hz;
        let instructions = self.get(&["instructions", &name, "every dot"])? as f64;
        let processor_seconds = instructions * CYCLES_PER_INSTRUCTION / PROCESSOR_HZ;
        let frames = 1.0 / (bus_seconds + processor_seconds);
        Ok([
            Row::new(format!("{name}: transfers / bytes"), costs.join("; "))
                .remark(changes.join("; ")),
            Row::new(format!("{name}: flash; RAM; stack"), sizes.join("; ")),
            Row::new(format!("{name}: async `flush` future"), format!("{future} B")),
            Row::new(format!("{name}: whole frames a second"), format!("{frames:.0}")).remark(
                format!("the bus alone at {} MHz: {:.0}", clock_hz / 1e6, 1.0 / bus_seconds),
            ),
        ])
    }

    /// The bus clocks of a whole frame.
    fn frame_clocks(&self, name: &str, bus: BusKind) -> Result<u64> {
        let transfers = self.get(&["transfers", name, "every dot"])?;
        let bytes = self.get(&["bytes", name, "every dot"])?;
        // I2C adds an acknowledge to each byte, and a start and a stop to each transfer.
        Ok(if bus == BusKind::I2c { 9 * bytes + 2 * transfers } else { 8 * bytes })
    }
}
