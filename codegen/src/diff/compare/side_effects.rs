//! Sizes and times that follow from all items together, so that a new item can change them for the
//! others.

use crate::diff::change::Class::Behaviour;
use crate::diff::comparison::Comparison;
use crate::diff::pair::Pair;
use crate::model::{Bus, Chip, Header};
use crate::plan::{LONGEST_TRANSFER, Plan, dummy_room, header_bytes, least_data_bytes};
use crate::wording::text::{duration, plural};

/// Reports them only if no other change says already that programs are affected.
pub fn compare(diff: &mut Comparison<'_>) {
    if diff.changes.iter().any(|change| change.class >= Behaviour) {
        return;
    }
    for bus in &diff.chips().new.buses {
        if let Some(buses) = diff.chips().map(|chip| chip.bus(bus.kind)).both() {
            sizes_on_bus(diff, buses);
        }
    }
    owed_wait(diff);
    // These mostly follow those of the chip's own buses.
    if diff.changes.iter().all(|change| change.class < Behaviour) {
        sizes_on_custom_bus(diff);
    }
}

fn sizes_on_bus(diff: &mut Comparison<'_>, buses: Pair<&Bus>) {
    let plans = diff.plans;
    let place = format!("bus.{}", buses.new.kind.key());
    let drained = plans.zip_with(buses, Plan::drained_bytes);
    for (what, sizes) in [
        (
            "the least that with_transfer_limit takes",
            plans.zip_with(buses, Plan::least_transfer_limit),
        ),
        ("zeros clocked after a failed transfer", drained),
        ("a burst is cut after", plans.zip_with(buses, longest_data)),
    ] {
        diff.compare(Behaviour, &place, what, sizes.map(bytes));
    }
    if !drained.differs() {
        let what = "zeros clocked after a failed transfer, under the least transfer limit";
        diff.compare(Behaviour, &place, what, plans.zip_with(buses, fewest_drained).map(bytes));
    }
}

/// The usual limit, unless an item that is never cut has raised it.
fn longest_data(plan: &Plan<'_>, bus: &Bus) -> u32 {
    plan.max_data_bytes(bus).max(LONGEST_TRANSFER - header_bytes(bus))
}

/// A transfer limit shortens the zeros only if it can cut every answer, which takes addresses.
fn fewest_drained(plan: &Plan<'_>, bus: &Bus) -> u32 {
    let drained = plan.drained_bytes(bus);
    if !has_only_addresses(plan.chip) {
        return drained;
    }
    drained.min(least_data_bytes(plan.chip, bus))
}

fn has_only_addresses(chip: &Chip) -> bool {
    chip.registers.iter().all(|register| register.header == Header::Address)
        && chip.commands.iter().all(|command| command.header == Header::Address)
        && chip.buffers.iter().all(|buffer| buffer.header == Header::Address)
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

/// A bus of the program's own takes the least of each size among the chip's buses.
fn sizes_on_custom_bus(diff: &mut Comparison<'_>) {
    let least_of = |size: fn(&Plan<'_>, &Bus) -> u32| {
        diff.plans.map(|plan| {
            let sizes = plan.chip.buses.iter().map(|bus| size(plan, bus) - dummy_room(bus));
            sizes.min().unwrap_or(0)
        })
    };
    let limits = least_of(|plan, bus| least_data_bytes(plan.chip, bus));
    let bursts = least_of(|plan, bus| plan.max_data_bytes(bus));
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
