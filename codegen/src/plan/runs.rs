//! Where a write burst over an array may run through holes.

use std::collections::HashSet;

use crate::model::{Chip, Register, Run};

/// Elements of an array, and what lies between them and the next run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ArrayRun {
    pub run: Run,
    /// The number of holes before the next run, if all of them can be written. Otherwise 0.
    pub holes_after: u32,
}

/// The runs of an array in index order. If it has writable holes, each run is packed.
pub fn array_runs(chip: &Chip, register: &Register) -> Vec<ArrayRun> {
    if register.writable_holes.is_empty() || !chip.burst_writes {
        return register.runs.iter().map(|&run| ArrayRun { run, holes_after: 0 }).collect();
    }
    let mut holes = HashSet::new();
    for run in &register.writable_holes {
        for index in 0..run.count {
            holes.insert((run.page, u32::from(run.address) + index * run.stride));
        }
    }

    let stride = chip.addresses_per_element(register);
    let mut runs: Vec<ArrayRun> = Vec::new();
    for (page, address) in register.places() {
        if let Some(last) = runs.last_mut().filter(|last| last.run.page == page) {
            let mut next_address = u32::from(last.run.address) + last.run.count * stride;
            if next_address == u32::from(address) {
                last.run.count += 1;
                continue;
            }
            let mut gap = 0;
            while holes.contains(&(page, next_address)) {
                next_address += stride;
                gap += 1;
            }
            if next_address == u32::from(address) {
                last.holes_after = gap;
            }
        }
        runs.push(ArrayRun { run: Run { page, address, count: 1, stride }, holes_after: 0 });
    }
    runs
}
