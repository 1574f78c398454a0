//! The latch, the shutdown, the current and the settings of a matrix.

use super::fields;
use super::names::{self, Owner};
use crate::diff::change::Class::{self, Additive, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Effect};
use crate::diff::matching::Matcher;
use crate::diff::pair::Pair;
use crate::diff::{examples, labels};
use crate::model::{Chip, CommandId, FieldId, Frames, Matrix, Name, Shutdown, Step};

type Setting = (Name, FieldId);

/// `LedMatrix` has every call on every chip, and refuses those that the description lacks.
pub fn no_longer_refused(call: &str) -> Effect {
    Effect::because(Behaviour, &format!("LedMatrix::{call} was refused, and now sends bytes"))
}

pub fn latch(diff: &mut Comparison<'_>, latches: Pair<Option<CommandId>>) {
    let plans = diff.plans;
    let name = |chip: &Chip, id: Option<CommandId>| Some(chip.commands[id?].name.snake.clone());
    let names = plans.chips().zip_with(latches, name);
    if let Some(change) = diff.compare(Behaviour, "matrix", "latch", names) {
        let steps = latches.map(|id| id.map(Step::Command));
        let steps = steps.as_ref().map(Option::as_slice);
        change.wire = examples::matrix::steps(plans, "end a flush", steps);
    }
}

pub fn frames<'a>(diff: &mut Comparison<'a>, frames: Pair<Option<&'a Frames>>) {
    let place = "matrix.frames";
    let summary = |chip: &Chip, frames: &Frames| {
        let &Frames { shown, count } = frames;
        format!("{count}, chosen by {}", chip.field_path(shown))
    };
    let addition = Effect::because(Behaviour, "init now writes every frame");
    let Some(sides) = diff.optional(place, frames, addition, summary) else { return };
    if let Some(change) = diff.compare(Behaviour, place, "frames", sides.describe(summary)) {
        let fields = sides.items().map(|frames| frames.shown);
        let action = "show frame 1";
        change.wire = examples::matrix::one_setting(sides.plans(), action, fields, Pair::same(1));
    }
}

pub fn shutdown<'a>(diff: &mut Comparison<'a>, shutdowns: Pair<Option<&'a Shutdown>>) {
    let place = "matrix.shutdown";
    let addition = no_longer_refused("shutdown");
    let Some(sides) = diff.optional(place, shutdowns, addition, shutdown_summary) else { return };
    if let Some(change) = diff.compare(Behaviour, place, "codes", sides.describe(shutdown_summary))
    {
        let fields = sides.items().map(|shutdown| shutdown.field);
        let codes = sides.items().map(|shutdown| shutdown.off);
        change.wire = examples::matrix::one_setting(sides.plans(), "shut down", fields, codes);
    }
}

fn shutdown_summary(chip: &Chip, shutdown: &Shutdown) -> String {
    let &Shutdown { field, off, running } = shutdown;
    let off = labels::code(chip, field, off);
    let running = labels::code(chip, field, running);
    format!("{} is {off} in shutdown and {running} otherwise", chip.field_path(field))
}

pub fn global_current<'a>(diff: &mut Comparison<'a>, lists: Pair<&'a Vec<FieldId>>) {
    let place = "matrix.global_current";
    let paths = |chip: &Chip, fields: &Vec<FieldId>| {
        let paths = fields.iter().map(|&field| chip.field_path(field));
        labels::sorted(paths, ", ").unwrap_or_default()
    };
    let present = lists.map(|fields| (!fields.is_empty()).then_some(fields));
    let addition = no_longer_refused("set_global_current");
    let Some(sides) = diff.optional(place, present, addition, paths) else { return };
    if let Some(change) = diff.compare(Behaviour, place, "fields", sides.describe(paths)) {
        let action = "set the global current to 1";
        let fields = lists.map(Vec::as_slice);
        change.wire = examples::matrix::setting(sides.plans(), action, fields, Pair::same(1));
    }
}

pub fn peak_current<'a>(
    diff: &mut Comparison<'a>,
    matrices: Pair<&Matrix>,
    millivolts: Pair<Option<&'a u32>>,
) {
    let place = "matrix.iset_millivolts";
    let summary = |_: &Chip, value: &u32| value.to_string();
    if let Some(sides) = diff.optional(place, millivolts, Effect::of(Additive), summary) {
        diff.compare(Behaviour, place, "value", sides.items().texts());
        diff.compare(Breaking, place, "parameters", matrices.map(peak_current_call));
    }
}

fn peak_current_call(matrix: &Matrix) -> String {
    let mut parameters = vec!["iset_ohms"];
    if !matrix.global_current.is_empty() {
        parameters.push("global_current");
    }
    if matrix.scaling.is_some() {
        parameters.push("scaling");
    }
    format!("peak_current_microamps({})", parameters.join(", "))
}

fn setting_place(name: &Name) -> String {
    format!("matrix.settings.{}", name.snake)
}

pub fn settings<'a>(diff: &mut Comparison<'a>, lists: Pair<&'a [Setting]>) {
    let chips = diff.chips();
    let mut matcher = Matcher::new(lists);
    matcher.by(|(name, _)| Some(&name.snake));
    matcher.by_with(chips, |chip, (_, field)| Some(chip.field_path(*field)));
    let matches = matcher.finish();
    for index in matches.removed {
        let (name, field) = &lists.old[index];
        diff.removed(Breaking, &setting_place(name), chips.old.field_path(*field));
    }
    for index in matches.added {
        let (name, field) = &lists.new[index];
        let effect = names::hidden_trait_method(Owner::Matrix, &name.method())
            .unwrap_or(Effect::of(Additive));
        diff.added(effect, &setting_place(name), chips.new.field_path(*field));
    }
    for indices in matches.kept {
        setting(diff, lists.at(indices));
    }
}

fn setting(diff: &mut Comparison<'_>, settings: Pair<&Setting>) {
    let plans = diff.plans;
    let names = settings.map(|(name, _)| name);
    let place = setting_place(names.new);
    diff.compare(Breaking, &place, "renamed", names.map(|name| name.snake.clone()));

    let ids = settings.map(|(_, field)| *field);
    let fields = plans.sides(plans.chips().zip_with(ids, Chip::field));
    let class = Class::breaking_if(!fields::has_same_type(fields));
    let paths = plans.chips().zip_with(ids, Chip::field_path);
    if let Some(change) = diff.compare(class, &place, "field", paths) {
        // The last value is the least likely to be what the field holds anyway.
        let codes = fields.describe(|chip, field| {
            let last = chip.values_of(field).and_then(|item| item.values.last());
            last.map_or(1, |value| value.codes[0])
        });
        let action = format!("set {}", names.new.snake);
        change.wire = examples::matrix::one_setting(plans, &action, ids, codes);
    }
}
