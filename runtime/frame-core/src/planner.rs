//! The search for the cheapest transfers when their length is limited.
//!
//! Joining one gap can then force a cut elsewhere. The planner marks as dirty the gaps that are
//! worth sending. Sending each run of marked units, cut at the limit, then costs the least.

use core::ops::Range;

use regsmith_transport::chip::Page;

use crate::chip::{Array, Plane};
use crate::dirty::Dirty;
use crate::pass::{Burst, Limits, Pass};

/// `gap_bytes` is what a transfer costs besides its data.
pub fn join_under_limit<P: Plane>(dirty: &mut Dirty<P>, gap_bytes: usize, max_units: usize) {
    let limits = Limits { gap_bytes, max_units, keeps_cells: P::KEEPS_CELLS };
    // No plan joins a gap that is too wide even without a limit, so those part the problem.
    let unlimited = Limits { max_units: usize::MAX, ..limits };
    let mut pass = Pass::new::<P>(Page::NONE);
    while let Some(Burst { units, .. }) = pass.next(dirty, unlimited) {
        if units.len() <= limits.max_units {
            dirty.insert_gap(units);
        } else if dirty.end_of_run(units.clone(), 0) < units.end {
            search(dirty, units, limits);
        }
    }
}

#[inline(never)]
fn search<P: Plane>(dirty: &mut Dirty<P>, units: Range<usize>, limits: Limits) {
    // For each place where a transfer can stop: the data bytes up to there, plus the bytes of the
    // cheapest way on. Whatever a transfer's start, its best stop has the lowest of these.
    let mut costs = P::Costs::filled(u16::MAX);
    let cost_of = |costs: &P::Costs, stop: usize| costs.as_ref().get(stop - units.start).copied();
    let stops = |start: usize| start + 1..units.end.min(start + limits.max_units) + 1;
    let keeps_cells = limits.keeps_cells && P::CELL <= limits.max_units;

    let mut bytes_after = 0;
    let mut best = units.end;
    for start in units.clone().rev() {
        let stop = start + 1;
        let is_allowed = !(keeps_cells && dirty.cuts_cell(stop));
        if let Some(cost) = costs.as_mut().get_mut(stop - units.start).filter(|_| is_allowed) {
            *cost = (stop * P::UNIT + bytes_after) as u16;
        }
        // The nearest stop wins a tie here, because it stays within reach for longest.
        if best > start + limits.max_units {
            best = stops(start).min_by_key(|&stop| cost_of(&costs, stop)).unwrap_or(stop);
        } else if cost_of(&costs, stop) <= cost_of(&costs, best) {
            best = stop;
        }
        if dirty.first_dirty(start..stop).is_some() {
            let cost = usize::from(cost_of(&costs, best).unwrap_or(u16::MAX));
            bytes_after = limits.gap_bytes + cost - start * P::UNIT;
        }
    }

    let mut stop = units.start;
    while let Some(start) = dirty.first_dirty(stop..units.end) {
        // The longer transfer wins a tie.
        stop = stops(start).rev().min_by_key(|&stop| cost_of(&costs, stop)).unwrap_or(units.end);
        dirty.insert_gap(start..stop);
    }
}
