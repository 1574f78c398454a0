//! The program that joins one chip's crate to demo/. Text goes into it only through `{:?}`.

use regsmith::Chip;
use regsmith::model::{BusKind, Field, FieldAccess, Register};

use super::{Plan, assumptions};

/// Slow enough for jumper wires.
const SPI_HERTZ: u32 = 1_000_000;

pub fn manifest(chip: &Chip) -> String {
    let name = &chip.crate_name;
    format!(
        r#"[package]
name = "demo-of-{name}"
edition = "2024"

[workspace]

[dependencies]
chip = {{ package = "{name}", path = "../../../generated/{name}", features = ["sim"] }}
demo = {{ package = "regsmith-demo", path = "../../../demo" }}

# The same as the root's, so that the two share their builds.
[profile.dev]
debug = "line-tables-only"
package.regsmith-sim.opt-level = 2
"#
    )
}

pub fn program(plan: &Plan<'_>) -> String {
    let (chip, name) = (plan.chip, &plan.chip.name);
    let length = if plan.chain > 1 { format!(", {}", plan.chain) } else { String::new() };
    let assumptions = assumptions::on_bus(chip, plan.bus).into_iter().map(|(place, assumption)| {
        let (text, check) = (&assumption.text, assumption.check);
        format!(
            "            Assumption {{ place: {place:?}, text: {text:?}, check: {check:?} }},\n"
        )
    });
    let assumptions: String = assumptions.collect();
    let reset = chip.commands.iter().find(|command| command.resets).map_or("None".into(), |it| {
        let delay = if it.wait_us > 0 { "&mut delay" } else { "" };
        format!("Some(|device, mut delay| Ok(device.{}({delay})?))", it.name.device_method())
    });
    let reads: String = (0..chip.registers.len()).filter_map(|id| read(plan, id)).collect();
    let screen = match chip.matrix {
        Some(_) => "Some(|device| screen(chip::Matrix::new(device), chip::Matrix::device))",
        None => "None",
    };
    let run = run(plan);
    format!(
        "#![allow(unused)]

use demo::{{Check::*, *}};

fn calls<B: chip::Interface + 'static>() -> Chip<chip::Device<B{length}>> {{
    Chip {{
        name: {name:?},
        assumptions: &[\n{assumptions}        ],
        reset: {reset},
        read: |device, readings| {{\n{reads}            Ok(())
        }},
        screen: {screen},
    }}
}}

fn run(out: &mut dyn std::io::Write) -> Outcome {{
    {run}
}}

fn main() -> std::process::ExitCode {{
    finish(run(&mut std::io::stdout()))
}}
"
    )
}

/// The line that reads a register, unless that cannot be done or would clear it.
fn read(plan: &Plan<'_>, id: usize) -> Option<String> {
    let register = &plan.chip.registers[id];
    if !register.access.readable() || register.read_clears {
        return None;
    }
    let (copies, count) = (plan.chip.page_copies(register), register.count());
    let page = if copies > 1 { "(page as _)?" } else { "()" };
    let element = if register.is_array { ".at(index)?" } else { "" };
    let handle = format!("device.{}{page}{element}", register.name.device_method());
    let values = match plan.chain {
        1 => format!("[{handle}.read()?]"),
        _ => format!("{handle}.read_each()?"),
    };
    let (name, expected) = (&register.name.snake, expected(plan.chip, id, register));
    Some(format!(
        "            for page in 0..{copies} {{ for index in 0..{count} {{ \
         readings.add({name:?}, {expected}, {values}); }} }}\n"
    ))
}

/// Only settings are compared: a status may have any value on a sound board.
fn expected(chip: &Chip, id: usize, register: &Register) -> String {
    let settings = register.fields.iter().filter(|field| field.access == FieldAccess::ReadWrite);
    let Some(mask) = settings.map(Field::mask).reduce(|all, mask| all | mask) else {
        return "Expected::default()".to_owned();
    };
    let initial = chip
        .matrix
        .as_ref()
        .filter(|_| register.shadowed)
        .map(|matrix| chip.value_with(id, &matrix.initial));
    let [mask, power_on, initial] = [Some(mask), register.reset.clone(), initial]
        .map(|value| value.map(|value| register.wire_bytes(&value)).unwrap_or_default());
    format!("Expected {{ mask: &{mask:?}, power_on: &{power_on:?}, initial: &{initial:?} }}")
}

/// The body of `run`.
fn run(plan: &Plan<'_>) -> String {
    let (bus, chips, key) = (plan.bus, plan.chain, plan.bus.kind.key());
    let (parts, address) = match bus.kind {
        BusKind::I2c => ("bus.clone(), address", format!("chip::Address::new({})?", plan.address)),
        BusKind::Spi => ("bus.clone()", "()".to_owned()),
        BusKind::Vsb => ("bus.clone(), bus.clone(), bus.clone()", "()".to_owned()),
    };
    let (device, simulator) = match (chips, bus.kind) {
        (1, BusKind::I2c) => (format!("i2c({parts})"), "i2c(address)".to_owned()),
        (1, _) => (format!("{key}({parts})"), format!("{key}()")),
        _ => (format!("{key}_chain({parts}, framing)"), format!("{key}_chain({chips}, framing)")),
    };
    let hertz = bus.max_clock_hz.map_or(SPI_HERTZ, |most| most.min(SPI_HERTZ));
    let spi_setup =
        if bus.kind == BusKind::Spi { format!(", {}, {hertz}", bus.mode) } else { "".into() };
    let (open, start) = match plan.device {
        Some(path) => (
            format!("linux::{key}({path:?}{spi_setup})?"),
            format!(
                "bring_up(&calls(), {chips}, |framing| chip::Device::{device}, &mut linux::Delay, out)"
            ),
        ),
        None => (
            format!("chip::sim::{simulator}"),
            format!(
                "simulate(&calls(), chip::Device::{device}, ({:?}, &bus), Style::of_stdout(), out)",
                bus.kind.label()
            ),
        ),
    };
    format!(
        "let (address, framing) = ({address}, chip::bus::Framing::CommandPerChip);\n    \
         let bus = {open};\n    {start}"
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_register_that_a_read_clears_is_left_alone() {
        let mut chip =
            regsmith::load(concat!(env!("CARGO_MANIFEST_DIR"), "/../devices/is31fl3749.toml"))
                .unwrap();
        let reads_faults = |chip: &Chip| {
            let plan = Plan { chip, bus: &chip.buses[0], device: None, address: 0, chain: 1 };
            program(&plan).contains("device.faults()")
        };
        assert!(reads_faults(&chip));
        chip.registers.iter_mut().find(|it| it.name.snake == "faults").unwrap().read_clears = true;
        assert!(!reads_faults(&chip));
    }
}
