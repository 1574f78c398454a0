//! `[matrix.detection]`.

use super::checker::Checker;
use super::notes::notes;
use super::reported::Checked;
use super::sequences::Context;
use crate::description::{self, At};
use crate::model::{Detection, DotMap, FieldId, Operand, Size, Step};

impl Checker<'_> {
    pub(super) fn detection(
        &mut self,
        matrix: &description::Matrix,
        written: &description::Detection,
        size: Size,
    ) -> Checked<Detection> {
        let results = self.results(written, size);
        let line = self.optional(&written.line, |this, path| this.line_field(path, size.height));
        let trigger = self.find_setting(&written.trigger)?;
        let open = self.code_of(trigger, &written.open);
        let short = self.code_of(trigger, &written.short);
        if open.is_ok() && open == short {
            let hint = "correct one of them; the format cannot yet describe one test for both";
            self.error(written.short.span, "`open` and `short` are the same", hint);
        }
        let context = Context::new(matrix);
        let prepare = self.steps(&written.prepare, context);
        let line = line?;
        let test =
            self.steps(&written.test, Context { trigger: Some(trigger), line, ..context })?;
        if !uses(&test, Operand::Fault) {
            let hint = "add a step that writes \"$fault\" to the `trigger` field";
            return self.refuse(written.test.span, "`test` does not start the test", hint);
        }
        if line.is_some() && !uses(&test, Operand::Line) {
            let hint = "add a step that writes \"$line\" to the `line` field";
            return self.refuse(written.test.span, "`test` does not choose the line", hint);
        }
        Ok(Detection {
            notes: notes(written),
            trigger,
            open: open?,
            short: short?,
            line,
            results: results?,
            prepare: prepare?,
            test,
        })
    }

    fn results(&mut self, written: &description::Detection, size: Size) -> Checked<DotMap> {
        let map = self.dot_map(&written.results, size)?;
        let span = written.results.register.span;
        if !self.chip.registers[map.register].access.readable() {
            let hint = "name the register that the results are read from";
            return self.refuse(span, "the results are in a write-only register", hint);
        }
        if map.depth != 1 {
            let message = format!("a result is one bit for each dot, not {}", map.depth);
            let hint = "if each bit is a dot, give the field one bit and a `count`";
            return self.refuse(span, message, hint);
        }
        // Lines that are tested one after another can use the same slots.
        let lines_at_once = if written.line.is_some() { 1 } else { size.height };
        self.shares_no_slot(&map, Size { height: lines_at_once, ..size }, span)?;
        Ok(map)
    }

    fn line_field(&mut self, path: &At<String>, height: u32) -> Checked<FieldId> {
        let id = self.find_setting(path)?;
        let field = self.chip.field(id);
        let values = self.chip.values_of(field);
        for y in 0..u64::from(height) {
            let cause = if u128::from(y) >> field.width != 0 {
                "it has too few bits"
            } else if values.is_some_and(|values| values.value_of(y).is_none()) {
                "no value has that code"
            } else {
                continue;
            };
            let message = format!("this field cannot take line {y}: {cause}");
            let hint = "the driver writes code 0 for line 0, and so on; the format cannot \
                        describe another numbering";
            return self.refuse(path.span, message, hint);
        }
        Ok(id)
    }
}

fn uses(steps: &[Step], operand: Operand) -> bool {
    steps.iter().any(|step| match step {
        Step::Write(_, fields) => fields.iter().any(|(_, used)| *used == operand),
        _ => false,
    })
}
