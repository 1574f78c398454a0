//! What surrounds the write of a register.

use crate::diff::change::Class::Behaviour;
use crate::diff::comparison::Comparison;
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::{Chip, Register, Step, WriteRules};
use crate::wording::text::duration;

/// That the constructors gain or lose their delay is a change of the whole device.
pub fn compare<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Register>) {
    let Pair { old, new } = sides.items().map(|register| &register.write_rules);
    let WriteRules { row, wait_us, when, before, after } = old;

    let rows = Pair::new(*row, new.row).map(|row| row.map(|it| format!("{it} addresses")));
    if let Some(change) = diff.compare(Behaviour, place, "write row", rows) {
        change.wire = examples::registers::whole_array(sides);
    }
    if let Some(change) = diff.condition(place, "a write needs", Pair::new(when, &new.when)) {
        change.wire = examples::registers::access(sides, 0);
    }
    let chips = diff.chips();
    let waits = Pair::new(*wait_us, new.wait_us).map(|time| (time > 0).then(|| duration(time)));
    for (what, texts) in [
        ("wait after a write", waits),
        ("steps before a write", chips.zip_with(Pair::new(&before[..], &new.before), steps)),
        ("steps after a write", chips.zip_with(Pair::new(&after[..], &new.after), steps)),
    ] {
        if let Some(change) = diff.compare(Behaviour, place, what, texts) {
            change.wire = examples::registers::access(sides, 0);
        }
    }
}

fn steps(chip: &Chip, steps: &[Step]) -> Option<String> {
    let texts: Vec<String> = steps.iter().map(|step| labels::step(chip, step)).collect();
    (!texts.is_empty()).then(|| texts.join("; "))
}
