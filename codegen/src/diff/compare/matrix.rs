//! The size, the planes and the detection of a matrix.

use std::collections::BTreeMap;

use super::{controls, dots, sequences};
use crate::diff::change::Class::{Additive, Behaviour, Breaking};
use crate::diff::comparison::{Comparison, Effect};
use crate::diff::pair::Pair;
use crate::diff::{examples, labels, matching};
use crate::model::{Chip, Detection, DotMap, FaultTest, Matrix, Scaling, Size, Sizes};
use crate::wording::text::hex;
use crate::wording::types;

pub fn compare<'a>(diff: &mut Comparison<'a>, matrices: Pair<Option<&'a Matrix>>) {
    let place = "matrix";
    let extent = |_: &Chip, matrix: &Matrix| format!("{} by {}", matrix.width, matrix.height);
    let Some(sides) = diff.optional(place, matrices, Effect::of(Additive), extent) else { return };
    let matrices = sides.items();
    let Pair { old, new } = matrices;
    let Matrix {
        notes,
        // In `extent`.
        width: _,
        height: _,
        // In `sizes`.
        sizes: _,
        levels,
        scaling,
        latch,
        shutdown,
        global_current,
        iset_millivolts,
        settings,
        initial,
        reset,
        load,
        detection,
        enables,
        frames,
        dark_when,
        full_when,
        zero_current_is_dark,
        resend_after_wake,
    } = old;
    diff.notes(place, notes, &new.notes);
    diff.compare(Behaviour, place, "size", sides.describe(extent));
    sizes(diff, matrices);
    let maps = diff.plans.sides(Pair::new(levels, &new.levels));
    dots::compare(diff, "matrix.levels", matrices, maps, matrices.map(types::level).differs());
    scaling_plane(diff, matrices, Pair::new(scaling.as_ref(), new.scaling.as_ref()));
    enables_plane(diff, matrices, Pair::new(enables.as_ref(), new.enables.as_ref()));
    controls::frames(diff, Pair::new(frames.as_ref(), new.frames.as_ref()));

    // Only the simulator acts on these.
    for (what, lists) in [
        ("dark when", Pair::new(dark_when, &new.dark_when)),
        ("fully lit when", Pair::new(full_when, &new.full_when)),
    ] {
        let texts =
            diff.chips().zip_with(lists, |chip, list| labels::conditions(chip, list, ", or "));
        diff.compare(Behaviour, place, what, texts);
    }
    let is_dark = Pair::new(*zero_current_is_dark, new.zero_current_is_dark);
    diff.compare(Behaviour, place, "a current of zero is dark", is_dark.texts());
    let resends = Pair::new(*resend_after_wake, new.resend_after_wake);
    diff.compare(Behaviour, place, "sends the levels again after waking", resends.texts());

    controls::latch(diff, Pair::new(*latch, new.latch));
    controls::shutdown(diff, Pair::new(shutdown.as_ref(), new.shutdown.as_ref()));
    controls::global_current(diff, Pair::new(global_current, &new.global_current));
    let millivolts = Pair::new(iset_millivolts.as_ref(), new.iset_millivolts.as_ref());
    controls::peak_current(diff, matrices, millivolts);
    controls::settings(diff, Pair::new(settings, &new.settings));

    sequences::initial(diff, Pair::new(initial, &new.initial));
    sequences::sent_settings(diff, matrices);
    sequences::compare(diff, "matrix.reset", reset, &new.reset);
    sequences::compare(diff, "matrix.load", load, &new.load);
    open_short_test(diff, matrices, Pair::new(detection.as_ref(), new.detection.as_ref()));
}

fn sizes(diff: &mut Comparison<'_>, matrices: Pair<&Matrix>) {
    let fields = diff.chips().zip_with(matrices, |chip, matrix| {
        matrix.sizes.as_ref().map(|sizes| chip.field_path(sizes.field))
    });
    diff.compare(Behaviour, "matrix.sizes", "field", fields);
    for (value, texts) in matching::side_by_side(diff.chips().zip_with(matrices, sizes_by_value)) {
        diff.compare(Behaviour, &format!("matrix.sizes.values.{value}"), "size", texts);
    }
}

fn sizes_by_value(chip: &Chip, matrix: &Matrix) -> BTreeMap<String, String> {
    let mut texts = BTreeMap::new();
    if let Some(Sizes { field, by_code }) = &matrix.sizes {
        for &(code, size) in by_code {
            texts.insert(labels::code(chip, *field, code), size_summary(matrix, size));
        }
    }
    texts
}

/// Only what differs from the whole matrix, so that a new size of that is one change.
fn size_summary(matrix: &Matrix, size: Size) -> String {
    let Size { width, height, first_line } = size;
    let mut limits = Vec::new();
    if width != matrix.width {
        limits.push(format!("{width} wide"));
    }
    if height != matrix.height {
        limits.push(format!("{height} high"));
    }
    if first_line > 0 {
        limits.push(format!("from line {first_line}"));
    }
    if limits.is_empty() { "the whole matrix".to_owned() } else { limits.join(", ") }
}

fn scaling_plane<'a>(
    diff: &mut Comparison<'a>,
    matrices: Pair<&Matrix>,
    scalings: Pair<Option<&'a Scaling>>,
) {
    let place = "matrix.scaling";
    let register =
        |chip: &Chip, scaling: &Scaling| chip.registers[scaling.map.register].name.snake.clone();
    let addition = controls::no_longer_refused("fill_scaling");
    let Some(sides) = diff.optional(place, scalings, addition, register) else {
        if scalings.new.is_some() && diff.chips().old.chains() {
            let types = Pair::new("Matrix<B, N>", "Matrix<B, S, N>");
            diff.report(Breaking, "matrix", "type", types.texts());
        }
        return;
    };
    let Pair { old, new } = sides.items();
    let Scaling { map, initial } = old;
    let maps = diff.plans.sides(Pair::new(map, &new.map));
    dots::compare(diff, place, matrices, maps, false);
    let values = Pair::new(*initial, new.initial).map(u32::from);
    let texts = values.map(|value| hex(value, 8));
    if let Some(change) = diff.compare(Behaviour, place, "value after init", texts) {
        change.wire = examples::matrix::dot(maps, dots::FIRST_DOT, "after init", values);
    }
}

fn enables_plane<'a>(
    diff: &mut Comparison<'a>,
    matrices: Pair<&Matrix>,
    maps: Pair<Option<&'a DotMap>>,
) {
    let place = "matrix.enables";
    let register = |chip: &Chip, map: &DotMap| labels::register(chip, map.register);
    let addition = Effect::because(Behaviour, "init and restore now send them");
    if let Some(maps) = diff.optional(place, maps, addition, register) {
        dots::compare(diff, place, matrices, maps, false);
    }
}

fn open_short_test<'a>(
    diff: &mut Comparison<'a>,
    matrices: Pair<&Matrix>,
    detections: Pair<Option<&'a Detection>>,
) {
    let place = "matrix.detection";
    let trigger_path = |chip: &Chip, detection: &Detection| chip.field_path(detection.trigger);
    let addition = controls::no_longer_refused("detect");
    let Some(sides) = diff.optional(place, detections, addition, trigger_path) else { return };
    let Pair { old, new } = sides.items();
    let Detection { notes, trigger, open, short, line, prepare, test } = old;
    let plans = diff.plans;
    let chips = diff.chips();
    diff.notes(place, notes, &new.notes);
    diff.compare(Behaviour, place, "trigger", sides.describe(trigger_path));

    // `detect` takes either kind of fault, and refuses one that the chip cannot find.
    let triggers = Pair::new(*trigger, new.trigger);
    let open = Pair::new(open.as_ref(), new.open.as_ref());
    let short = Pair::new(short.as_ref(), new.short.as_ref());
    for (what, tests) in [("open test", open), ("short test", short)] {
        let codes = tests.map(|test| test.map(|&FaultTest { code, results: _ }| code));
        let texts = Pair {
            old: codes.old.map(|code| labels::code(chips.old, triggers.old, code)),
            new: codes.new.map(|code| labels::code(chips.new, triggers.new, code)),
        };
        if let Some(change) = diff.compare(Behaviour, place, what, texts)
            && let Some(codes) = codes.both()
        {
            let action = format!("start the {what}");
            change.wire = examples::matrix::one_setting(plans, &action, triggers, codes);
        }
    }
    let lines = Pair::new(*line, new.line);
    let lines = chips.zip_with(lines, |chip, line| line.map(|field| chip.field_path(field)));
    diff.compare(Behaviour, place, "line field", lines);

    let open_maps = open.both().map(|tests| tests.map(|test| &test.results));
    let short_maps = short.both().map(|tests| tests.map(|test| &test.results));
    let keys = if open_maps == short_maps {
        vec![("results", open_maps)]
    } else {
        vec![("open_results", open_maps), ("short_results", short_maps)]
    };
    for (key, maps) in keys {
        if let Some(maps) = maps {
            dots::compare(diff, &format!("{place}.{key}"), matrices, plans.sides(maps), false);
        }
    }
    sequences::compare(diff, "matrix.detection.prepare", prepare, &new.prepare);
    sequences::compare(diff, "matrix.detection.test", test, &new.test);
}
