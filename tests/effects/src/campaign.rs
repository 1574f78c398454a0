//! Runs a script as it is, and then once more for each transfer that can fail.

use std::ops::AddAssign;

use crate::call::{Mishap, Step};
use crate::run::{Record, Script};

/// How much a test has covered.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub runs: usize,
    pub calls: usize,
    pub failures: usize,
}

impl Tally {
    pub fn of(records: &[Record]) -> Self {
        let failures = records.iter().filter(|record| record.seen.was_interrupted).count();
        Self { runs: 1, calls: records.len(), failures }
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, more: Self) {
        self.runs += more.runs;
        self.calls += more.calls;
        self.failures += more.failures;
    }
}

/// `script` with one more failure, for each transfer in `records`, before and after its bytes.
fn with_each_failure(script: &Script, records: &[Record], stalls: bool) -> Vec<Script> {
    let mut scripts = Vec::new();
    for record in records {
        let Step::Call(call, None) = &script.steps[record.step] else { continue };
        for transfer in 0..record.seen.transfers {
            for bytes_arrive in [false, true] {
                let mut script = script.clone();
                let stalls = stalls && bytes_arrive == (transfer % 2 == 0);
                let mishap = Mishap { transfer, bytes_arrive, stalls };
                script.steps[record.step] = Step::Call(call.clone(), Some(mishap));
                scripts.push(script);
            }
        }
    }
    scripts
}

/// With `stalls`, half of the failures are dropped futures.
pub fn fail_each_transfer(
    script: &Script,
    stalls: bool,
    mut run: impl FnMut(&Script) -> Result<Vec<Record>, String>,
) -> Result<Tally, String> {
    let records = run(script)?;
    let mut tally = Tally::of(&records);
    for script in with_each_failure(script, &records, stalls) {
        tally += Tally::of(&run(&script)?);
    }
    Ok(tally)
}
