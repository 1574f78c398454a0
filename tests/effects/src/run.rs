//! Runs a script on the simulator, and has the oracle judge each call.

use std::fmt::Write;

use embedded_hal::delay::DelayNs;
use fastrand::Rng;
use regsmith::model::{Access, BusKind};
use regsmith_sim::{I2c, Spi};

use crate::bench::{Bench, Kind, Seen, Snapshot};
use crate::call::{Call, Failure, Mishap, Outcome, Step};
use crate::driver::Driver;
use crate::oracle::Oracle;
use crate::subject::{Subject, number, ones};

/// The driver's own limit, unless it is given a lower one.
pub const NO_LIMIT: usize = 255;

#[derive(Clone, Debug)]
pub struct Script {
    pub transfer_limit: usize,
    /// The seed of what an earlier program left in the chip. Without one it has just been powered.
    pub garbage: Option<u64>,
    /// An LED that is open, as `x` and `y`.
    pub open_dot: Option<(usize, usize)>,
    pub steps: Vec<Step>,
}

/// One call that was made.
pub struct Record {
    /// Its place in the script.
    pub step: usize,
    pub call: Call,
    pub outcome: Outcome,
    pub seen: Seen,
}

/// The error has all that is needed to understand the fault.
pub fn run(
    subject: &Subject,
    driver: &mut dyn Driver,
    script: &Script,
) -> Result<Vec<Record>, String> {
    let mut records = Vec::new();
    let verdict = match subject.bus().kind {
        BusKind::I2c => Run::<I2c>::new(subject, driver, script, &mut records).finish(script),
        _ => Run::<Spi>::new(subject, driver, script, &mut records).finish(script),
    };
    match verdict {
        Ok(()) => Ok(records),
        Err(fault) => Err(report(subject, script, &records, &fault)),
    }
}

/// Also holds `driver` to the transfers, waits and results of `model`, up to a dropped future.
pub fn run_beside(
    subject: &Subject,
    driver: &mut dyn Driver,
    model: &mut dyn Driver,
    script: &Script,
) -> Result<Vec<Record>, String> {
    let records = run(subject, driver, script)?;
    for (index, (own, other)) in records.iter().zip(run(subject, model, script)?).enumerate() {
        if own.outcome == Err(Failure::Dropped) {
            break;
        }
        if own.seen.bytes() != other.seen.bytes() || own.outcome != other.outcome {
            let fault = format!("wire has {} -> {:02X?}", other.seen.bytes(), other.outcome);
            return Err(report(subject, script, &records[..=index], &fault));
        }
    }
    Ok(records)
}

fn report(subject: &Subject, script: &Script, records: &[Record], fault: &str) -> String {
    let Script { transfer_limit, garbage, open_dot, steps } = script;
    let mut text = format!("{}:\n{}\n", subject.path.display(), subject.text);
    writeln!(text, "limit {transfer_limit}, garbage {garbage:?}, open LED {open_dot:?}").unwrap();
    let last_step = records.last().map_or(0, |record| record.step);
    for (index, step) in steps.iter().enumerate().take(last_step + 1) {
        writeln!(text, "{step:02X?}").unwrap();
        for record in records.iter().filter(|record| record.step == index) {
            for line in record.seen.traffic.to_string().lines() {
                writeln!(text, "    {line}").unwrap();
            }
            writeln!(text, "    -> {:02X?}", record.outcome).unwrap();
        }
    }
    text + "FAULT: " + fault
}

struct Run<'a, B> {
    subject: &'a Subject,
    driver: &'a mut dyn Driver,
    bench: Bench<'a, B>,
    oracle: Oracle<'a>,
    /// What the chip holds now.
    held: Snapshot,
    /// For what the chip measures and receives.
    rng: Rng,
    records: &'a mut Vec<Record>,
}

impl<'a, B: Kind> Run<'a, B> {
    fn new(
        subject: &'a Subject,
        driver: &'a mut dyn Driver,
        script: &Script,
        records: &'a mut Vec<Record>,
    ) -> Self {
        let mut bench = Bench::<B>::new(subject);
        if let Some(seed) = script.garbage {
            leave_garbage(subject, &mut bench, seed);
        }
        if let Some((x, y)) = script.open_dot {
            bench.simulator.plant_open(x, y);
        }
        let transfer_limit = driver.start(bench.bus.clone(), script.transfer_limit);
        let held = bench.snapshot();
        let oracle = Oracle::new(subject, &held, transfer_limit, script.open_dot);
        Self { subject, driver, bench, oracle, held, rng: Rng::with_seed(1), records }
    }

    fn finish(mut self, script: &Script) -> Result<(), String> {
        for (index, step) in script.steps.iter().enumerate() {
            match step {
                Step::Call(call, mishap) => {
                    let succeeded = self.call(index, call, *mishap)?;
                    // The manual tells a program to do so.
                    if !succeeded && call.starts_over() {
                        self.call(index, call, None)?;
                    }
                }
                Step::ChipSets(element, field, code) => {
                    let (id, place) = self.subject.locate(element);
                    let name = format!("{}.{field}", self.subject.element_names[id][place]);
                    self.bench.simulator.chip(self.subject.chips - 1).poke(&name, (*code).into());
                    self.held = self.bench.snapshot();
                    self.oracle.note_change(self.subject.field_id(element, field), place, *code);
                }
            }
        }
        Ok(())
    }

    /// Returns whether the call succeeded.
    fn call(&mut self, step: usize, call: &Call, mishap: Option<Mishap>) -> Result<bool, String> {
        let output = self.prepare_answer(call);
        let before = std::mem::take(&mut self.held);
        let (outcome, seen) = self.bench.watch(before, mishap, || self.driver.call(call));
        self.held = seen.after.clone();
        let verdict = self.oracle.judge(call, &outcome, &seen, output);
        if outcome == Err(Failure::Dropped) && !self.subject.chip.keeps_delay() {
            // A driver with no delay leaves the rest of a command's wait to the program.
            let waits = self.subject.chip.commands.iter().map(|command| command.wait_us);
            self.bench.simulator.delay_us(waits.max().unwrap_or(0));
        }
        let succeeded = outcome.is_ok();
        self.records.push(Record { step, call: call.clone(), outcome, seen });
        verdict.map(|()| succeeded)
    }

    /// Gives the chip something to send. The result is the output of a command that has one.
    fn prepare_answer(&mut self, call: &Call) -> Option<u64> {
        match call {
            Call::ReadBuffer(name, len) => {
                let bytes: Vec<u8> = (0..*len).map(|_| self.rng.u8(..)).collect();
                self.bench.simulator.fill_buffer(name, &bytes);
                None
            }
            Call::Command(name, _) => {
                let output = self.subject.command(name).output.as_ref()?;
                let value = self.rng.u64(..) & ones(output.width());
                self.bench.simulator.poke(&format!("{name}.output"), value.into());
                Some(value)
            }
            _ => None,
        }
    }
}

/// A plain `Device` takes a register that it cannot read to be as at power-on, so that one is.
fn leave_garbage<B>(subject: &Subject, bench: &mut Bench<B>, seed: u64) {
    bench.simulator = bench.simulator.clone().with_garbage(seed);
    if subject.chip.matrix.is_some() {
        return;
    }
    for register in &subject.chip.registers {
        if register.access == Access::Write && subject.chip.exists_once(register) {
            for chip in 0..subject.chips {
                let value = number(&register.initial).into();
                bench.simulator.chip(chip).poke(&register.name.snake, value);
            }
        }
    }
}
