//! A matrix whose picture exists several times, on a repeated page.

use super::lighting::code_after_init;
use crate::check::checker::Checker;
use crate::check::reported::Checked;
use crate::description;
use crate::model::{DotMap, Frames, Matrix};

impl Checker<'_> {
    /// `matrix` is complete but for its frames.
    pub fn frames(&mut self, written: &description::Frames, matrix: &Matrix) -> Checked<Frames> {
        let shown = self.find_setting(&written.shown)?;
        let chip = &self.chip;
        let page_of = |map: &DotMap| chip.registers[map.register].runs[0].page;
        let copies_of = |map: &DotMap| chip.page_copies(&chip.registers[map.register]);
        let count = copies_of(&matrix.levels);
        let field = chip.field(shown);
        let has_code = |code: u64| match chip.values_of(field) {
            Some(values) => values.value_of(code).is_some(),
            None => u128::from(code) >> field.width == 0,
        };
        let hint = if count == 1 {
            "put the levels on a page whose `count` is the number of frames"
        } else if matrix.enables.as_ref().is_some_and(|it| page_of(it) != page_of(&matrix.levels)) {
            "put the enables on the same page as the levels"
        } else if matrix.scaling.as_ref().is_some_and(|scaling| copies_of(&scaling.map) > 1) {
            "the format cannot describe scaling for each frame"
        } else if matrix.detection.is_some() {
            "the format cannot describe frames together with `detection`"
        } else if !(0..u64::from(count)).all(has_code) {
            "`shown` must take code 0 for the first frame, 1 for the second, and so on"
        } else if matrix.settings.iter().any(|(_, setting)| *setting == shown) {
            "`show_frame` sets this field, so remove it from `settings`"
        } else if code_after_init(chip, matrix, shown) != 0 {
            "`init` must show the first frame: give this field 0 under `initial`"
        } else {
            return Ok(Frames { shown, count });
        };
        self.refuse(written.shown.span, "the matrix cannot have these frames", hint)
    }
}
