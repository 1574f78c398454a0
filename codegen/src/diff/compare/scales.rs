//! The quantity that a field or a split stands for.

use super::names::{self, Owner};
use crate::diff::change::Class::{Additive, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Effect};
use crate::diff::pair::Pair;
use crate::model::{Chip, Scale};
use crate::wording::items;

/// `owner` is the type that has the getter.
pub fn compare<'a>(
    diff: &mut Comparison<'a>,
    item_place: &str,
    owner: Owner,
    scales: Pair<Option<&'a Scale>>,
) {
    if !scales.differs() {
        return;
    }
    let place = format!("{item_place}.step");
    let hides = scales.new.and_then(|scale| names::hidden_trait_method(owner, &scale.getter));
    let addition = hides.unwrap_or(Effect::of(Additive));
    let Some(sides) = diff.optional(&place, scales, addition, summary) else { return };
    let Pair { old, new } = sides.items();
    let Scale {
        getter,
        result,
        multiplier,
        offset,
        divisor,
        // It follows from the formula and the width of the number, and never shows.
        working: _,
        // These follow from the texts in `summary`.
        unit: _,
        step_text: _,
        offset_text: _,
        shown_unit: _,
        shown_exponent: _,
    } = old;
    let class = if *getter != new.getter || *result != new.result {
        Breaking
    } else if *multiplier != new.multiplier || *offset != new.offset || *divisor != new.divisor {
        Behaviour
    } else {
        // Only the simulator shows how the step was written.
        Additive
    };
    diff.compare(class, &place, "quantity", sides.describe(summary));
}

/// Such as `1.25 mV a step, as voltage_microvolts() -> u32`.
fn summary(_: &Chip, scale: &Scale) -> String {
    format!("{}, as {}() -> {}", items::step_size(scale), scale.getter, scale.result.name())
}
