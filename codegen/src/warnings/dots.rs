//! Dot maps that would light the wrong LEDs, or none.

use super::linter::{Linter, MatrixItem};
use crate::description::{self, FieldAccess, Lint};
use crate::model::{DotMap, FieldId};

/// A dot map in both of its forms.
struct Map<'a> {
    key: &'static str,
    written: &'a description::DotMap,
    checked: &'a DotMap,
}

fn maps<'a>(matrix: &MatrixItem<'a>) -> Vec<Map<'a>> {
    let MatrixItem { written, checked } = *matrix;
    let mut maps = vec![Map { key: "levels", written: &written.levels, checked: &checked.levels }];
    if let Some(written) = &written.scaling
        && let Some(checked) = &checked.scaling
    {
        maps.push(Map { key: "scaling", written, checked: &checked.map });
    }
    if let Some(written) = &written.enables
        && let Some(checked) = &checked.enables
    {
        maps.push(Map { key: "enables", written, checked });
    }
    if let Some(written) = &written.detection
        && let Some(checked) = &checked.detection
    {
        for (key, written, test) in [
            ("results", &written.results, checked.tests().first().copied()),
            ("open_results", &written.open_results, checked.open.as_ref()),
            ("short_results", &written.short_results, checked.short.as_ref()),
        ] {
            if let Some(written) = written
                && let Some(test) = test
            {
                maps.push(Map { key, written, checked: &test.results });
            }
        }
    }
    maps
}

pub fn dots_on_repeated_page(linter: &mut Linter<'_>) {
    let Some(matrix) = linter.matrix() else { return };
    if matrix.checked.frames.is_some() {
        return;
    }
    for map in maps(&matrix) {
        let copies = linter.chip.page_copies(&linter.chip.registers[map.checked.register]);
        if copies > 1 {
            let key = map.key;
            let message = format!("`{key}` uses only the first of {copies} identical pages");
            let hint = "if a field chooses the one that shows, name it in `frames`; otherwise \
                        declare the one that the chip shows as a page without `count`";
            let span = map.written.register.span;
            linter.warn(Lint::DotsOnRepeatedPage, matrix.table(), span, message, hint);
        }
    }
}

pub fn missing_dots(linter: &mut Linter<'_>) {
    let Some(matrix) = linter.matrix() else { return };
    for map in maps(&matrix) {
        if map.written.dots.is_none() && map.checked.pieces != matrix.checked.levels.pieces {
            let message = format!("the levels have `dots`, and `{}` has none", map.key);
            let hint = format!(
                "it does not follow the levels' order: write `dots = \"levels\"` if it should, or \
                 `dots = [{{ x_step = 1, y_step = {} }}]` if it goes line after line",
                matrix.checked.width
            );
            let span = map.written.register.span;
            linter.warn(Lint::MissingDots, matrix.table(), span, message, hint);
        }
    }
}

pub fn zero_scaling(linter: &mut Linter<'_>) {
    let Some(matrix) = linter.matrix() else { return };
    let Some(written) = &matrix.written.initial_scaling else { return };
    if matrix.checked.scaling.as_ref().is_some_and(|scaling| scaling.initial == 0) {
        let message = "with a scaling of 0, every dot stays dark after `init`";
        let hint = "this is what `init` sets, not the power-on value; leave it out for the maximum";
        linter.warn(Lint::ZeroScaling, matrix.table(), written.span, message, hint);
    }
}

pub fn zeroed_field(linter: &mut Linter<'_>) {
    let Some(matrix) = &linter.chip.matrix else { return };
    let conditions = matrix.dark_when.iter().chain(&matrix.full_when);
    let explained: Vec<FieldId> = conditions.map(|condition| condition.field).collect();
    let registers = linter.registers();
    for map in matrix.planes().into_iter().filter_map(|plane| matrix.map_of(plane)) {
        let item = &registers[map.register];
        let register = item.checked;
        for (index, field) in register.fields.iter().enumerate() {
            let is_in_a_slot = (field.mask() & map.mask()).bits() > 0;
            let is_zero = |reset| field.codes_in(reset).iter().all(|&code| code == 0);
            if is_in_a_slot
                || field.write_as.is_some()
                || field.access == FieldAccess::Read
                || register.reset.as_ref().is_some_and(is_zero)
                || explained.contains(&FieldId { register: item.id, field: index })
            {
                continue;
            }
            let message =
                format!("the matrix writes 0 to `{}`, which is in no slot", field.name.snake);
            let hint = "if that is a current or a mode, the dots may stay dark: give the value that \
                        the chip needs there as the field's `write_as`";
            linter.warn(Lint::ZeroedField, item.table(), item.key.span, message, hint);
        }
    }
}
