//! Sizes and times that follow from all items together, so that a new item can change them for the
//! others.

use crate::diff::change::Class::Behaviour;
use crate::diff::comparison::Comparison;
use crate::model::BusKind;
use crate::plan::{BusPlan, LONGEST_TRANSFER, Plan};
use crate::wording::text::{duration, plural};

/// Reports them only if no other change says already that programs are affected.
pub fn compare(diff: &mut Comparison<'_>) {
    if diff.changes.iter().any(|change| change.class >= Behaviour) {
        return;
    }
    for bus in &diff.chips().new.buses {
        if diff.chips().old.bus(bus.kind).is_some() {
            sizes_on_bus(diff, bus.kind);
        }
    }
    owed_wait(diff);
    // These mostly follow those of the chip's own buses.
    if diff.changes.iter().all(|change| change.class < Behaviour) {
        sizes_on_custom_bus(diff);
    }
}

fn sizes_on_bus(diff: &mut Comparison<'_>, kind: BusKind) {
    let plans = diff.plans;
    let buses = plans.map(|plan| plan.bus(kind));
    let place = format!("bus.{}", buses.new.kind.key());
    let drained = buses.map(|bus| bus.drain.bytes);
    for (what, sizes) in [
        ("the least that with_transfer_limit takes", buses.map(|bus| bus.sizes.least_limit)),
        ("zeros clocked after a failed transfer", drained),
        ("a burst is cut after", buses.map(longest_data)),
    ] {
        diff.compare(Behaviour, &place, what, sizes.map(bytes));
    }
    if !drained.differs() {
        let what = "zeros clocked after a failed transfer, under the least transfer limit";
        diff.compare(Behaviour, &place, what, plans.zip_with(buses, fewest_drained).map(bytes));
    }
}

/// The usual limit, unless an item that is never cut has raised it.
fn longest_data(bus: &BusPlan) -> u32 {
    bus.sizes.max_data_bytes.max(LONGEST_TRANSFER - bus.framings.addressed().header_bytes())
}

/// A transfer limit shortens the zeros only if it can cut every answer, which takes addresses.
fn fewest_drained(plan: &Plan<'_>, bus: &BusPlan) -> u32 {
    if plan.has_unaddressed_items() {
        return bus.drain.bytes;
    }
    bus.drain.bytes.min(bus.sizes.least_data_bytes)
}

/// The driver does not know which wait an error or a dropped future has left owed, so it makes up
/// for the longest.
fn owed_wait(diff: &mut Comparison<'_>) {
    let waits = diff.plans.map(Plan::longest_wait_us);
    let can_owe_one = waits.old > 0 || diff.chips().old.keeps_delay();
    if can_owe_one {
        let what = "wait after an error or a dropped future";
        diff.compare(Behaviour, "device", what, waits.map(duration));
    }
}

fn sizes_on_custom_bus(diff: &mut Comparison<'_>) {
    let limits = diff.plans.map(|plan| plan.on_custom_bus(|sizes| sizes.least_data_bytes));
    let bursts = diff.plans.map(|plan| plan.on_custom_bus(|sizes| sizes.max_data_bytes));
    let what = "the least that with_transfer_limit takes on a custom bus";
    diff.compare(Behaviour, "bus", what, limits.map(bytes));
    // It grows with a new array that is longer than all others, and no old call sees that.
    if bursts.new < bursts.old {
        diff.report(Behaviour, "bus", "a burst on a custom bus is cut after", bursts.map(bytes));
    }
}

fn bytes(count: u32) -> String {
    plural(count as usize, "byte")
}
