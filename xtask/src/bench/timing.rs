//! The time and memory that another program takes.

use std::fmt;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use wait4::Wait4;

use crate::process::cannot_start;

const RUNS: usize = 5;

/// Wall-clock time, and peak resident memory.
#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub mebibytes: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:.2} s, {:.0} MiB", self.seconds, self.mebibytes)
    }
}

/// Runs a command once, and drops what it prints.
pub fn measure(command: &mut Command) -> Result<Cost> {
    command.stdout(Stdio::null()).stderr(Stdio::null());
    let start = Instant::now();
    let child = command.spawn().map_err(|error| cannot_start(command, error))?;
    let used = child.wait4()?;
    ensure!(used.status.success(), "error: {command:?} failed");
    Ok(Cost {
        seconds: start.elapsed().as_secs_f64(),
        mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20),
    })
}

/// The run with the median time. `run` gets the number of each run.
pub fn median(run: impl FnMut(usize) -> Result<Cost>) -> Result<Cost> {
    let mut costs = (0..RUNS).map(run).collect::<Result<Vec<_>>>()?;
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(costs[RUNS / 2])
}
