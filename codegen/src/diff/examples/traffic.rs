//! Carries out one action with the old and the new plan.

use crate::diff::change::Example;
use crate::diff::pair::Pair;
use crate::diff::sides::Plans;
use crate::model::Chip;
use crate::wire::Wire;

/// What `send` puts on each bus that both chips have. It gets its own side of `inputs`.
///
/// Buses with equal bytes share an example.
pub fn on_each_bus<'a, T: Copy>(
    plans: Plans<'a>,
    action: &str,
    inputs: Pair<T>,
    send: impl Fn(&mut Wire<'a>, &'a Chip, T),
) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    for bus in &plans.new.chip.buses {
        if plans.old.chip.bus(bus.kind).is_none() {
            continue;
        }
        let texts = plans.zip_with(inputs, |plan, input| {
            let own_bus = plan.chip.bus(bus.kind).expect("both chips have this bus");
            let mut wire = Wire::new(plan, own_bus);
            send(&mut wire, plan.chip, input);
            let traffic = wire.take();
            if traffic.is_empty() { "nothing".to_owned() } else { traffic.to_string() }
        });
        if !texts.differs() {
            continue;
        }
        let Pair { old: before, new: after } = texts;
        let label = bus.kind.label();
        match examples.iter_mut().find(|seen| seen.before == before && seen.after == after) {
            Some(seen) => seen.buses.push(label),
            None => {
                let action = action.to_owned();
                examples.push(Example { buses: vec![label], action, before, after });
            }
        }
    }
    examples
}
