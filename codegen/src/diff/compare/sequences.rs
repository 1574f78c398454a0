//! What `init`, `restore` and `detect` send.

use std::collections::{BTreeMap, BTreeSet};

use crate::diff::change::Class::Behaviour;
use crate::diff::comparison::Comparison;
use crate::diff::pair::Pair;
use crate::diff::{examples, labels, matching};
use crate::model::{FieldId, Matrix, Step};

/// Shows the steps from the first that differs to the last.
pub fn compare(diff: &mut Comparison<'_>, place: &str, old: &[Step], new: &[Step]) {
    let plans = diff.plans;
    let lists = Pair { old, new };
    let texts: Pair<Vec<String>> = plans
        .chips()
        .zip_with(lists, |chip, steps| steps.iter().map(|step| labels::step(chip, step)).collect());
    let head = common_length(texts.old.iter(), texts.new.iter());
    let tail = common_length(texts.old[head..].iter().rev(), texts.new[head..].iter().rev());

    let shown = texts.map(|texts| {
        let changed = head..texts.len() - tail;
        let steps: Vec<String> = changed.map(|at| format!("{}: {}", at + 1, texts[at])).collect();
        (!steps.is_empty()).then(|| steps.join("; "))
    });
    if let Some(change) = diff.compare(Behaviour, place, "steps", shown) {
        let changed = lists.map(|steps| &steps[head..steps.len() - tail]);
        change.wire = examples::matrix::steps(plans, "these steps", changed);
    }
}

/// How many items two sequences have in common before they first differ.
fn common_length<T: PartialEq>(
    old: impl Iterator<Item = T>,
    new: impl Iterator<Item = T>,
) -> usize {
    old.zip(new).take_while(|(old, new)| old == new).count()
}

/// What `init` gives one field.
struct InitialValue<'a> {
    register: &'a str,
    label: String,
}

pub fn initial(diff: &mut Comparison<'_>, lists: Pair<&[(FieldId, u64)]>) {
    let plans = diff.plans;
    let by_path = plans.chips().zip_with(lists, |chip, list| {
        let mut values = BTreeMap::new();
        for &(field, code) in list {
            let register = &chip.registers[field.register].name.snake;
            let label = labels::code(chip, field, code);
            values.insert(chip.field_path(field), InitialValue { register, label });
        }
        values
    });
    for (path, values) in matching::side_by_side(by_path) {
        let Some(either) = values.new.as_ref().or(values.old.as_ref()) else { continue };
        let register = either.register;
        let place = format!("matrix.initial.{path}");
        let texts = values.map(|value| value.map(|value| value.label));
        if let Some(change) = diff.compare(Behaviour, &place, "value after init", texts) {
            change.wire = examples::matrix::sent_by_init(plans, register);
        }
    }
}

/// `init` and `restore` write every setting, and the one that wakes the chip last.
pub fn sent_settings(diff: &mut Comparison<'_>, matrices: Pair<&Matrix>) {
    let plans = diff.plans;
    let orders: Pair<Vec<&String>> = plans.map(|plan| {
        plan.shadow.order.iter().map(|&id| &plan.chip.registers[id].name.snake).collect()
    });
    let sent: Pair<BTreeSet<&String>> =
        orders.as_ref().map(|names| names.iter().copied().collect());
    for name in sent.old.symmetric_difference(&sent.new) {
        let place = format!("registers.{name}");
        let is_sent = sent.as_ref().map(|names| names.contains(name));
        let change = diff.report(Behaviour, &place, "written by init and restore", is_sent.texts());
        change.wire = examples::matrix::sent_by_init(plans, name);
    }
    if matrices.old.shutdown.is_none() && matrices.new.shutdown.is_some() {
        let last = orders.map(|names| names.last().map(ToString::to_string));
        diff.compare(Behaviour, "matrix.load", "the last setting sent", last);
    }
}
