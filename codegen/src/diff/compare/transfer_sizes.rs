//! Sizes that follow from all items together, so that a new item can change them for the others.

use crate::diff::change::Class::Behaviour;
use crate::diff::comparison::Comparison;
use crate::diff::pair::Pair;
use crate::model::Bus;
use crate::plan::{LONGEST_TRANSFER, Plan, header_bytes};
use crate::wording::text::plural;

/// Reports them only if no other change says already that programs are affected.
pub fn compare(diff: &mut Comparison<'_>) {
    if diff.changes.iter().any(|change| change.class >= Behaviour) {
        return;
    }
    let plans = diff.plans;
    for bus in &plans.new.chip.buses {
        let Some(buses) = plans.chips().map(|chip| chip.bus(bus.kind)).both() else { continue };
        let place = format!("bus.{}", bus.kind.key());
        let sizes: [(&str, Pair<u32>); 3] = [
            (
                "the least that with_transfer_limit takes",
                plans.zip_with(buses, Plan::least_transfer_limit),
            ),
            ("zeros clocked after a failed transfer", plans.zip_with(buses, Plan::drained_bytes)),
            ("a burst is cut after", plans.zip_with(buses, longest_data)),
        ];
        for (what, bytes) in sizes {
            diff.compare(Behaviour, &place, what, bytes.map(|it| plural(it as usize, "byte")));
        }
    }
}

/// The usual limit, unless an item that is never cut has raised it.
fn longest_data(plan: &Plan<'_>, bus: &Bus) -> u32 {
    plan.max_data_bytes(bus).max(LONGEST_TRANSFER - header_bytes(bus))
}
