//! `[matrix.detection]`.

use crate::check::checker::Checker;
use crate::check::keys::Key;
use crate::check::notes::notes;
use crate::check::procedure::sequences::Context;
use crate::check::reported::Checked;
use crate::description::{self, At};
use crate::model::{Detection, DotMap, FaultTest, FieldId, Operand, Size, Step};

impl Checker<'_> {
    pub fn detection(
        &mut self,
        matrix: &description::Matrix,
        written: &description::Detection,
        size: Size,
        levels: &Checked<DotMap>,
    ) -> Checked<Detection> {
        self.detection_keys_agree(written)?;
        let mut map_of = |map: &Option<description::DotMap>| {
            self.optional(map, |this, map| this.results(map, written, size, levels))
        };
        let results = map_of(&written.results);
        let open_results = map_of(&written.open_results);
        let short_results = map_of(&written.short_results);
        let line = self.optional(&written.line, |this, path| this.line_field(path, size.height));
        let trigger = self.find_setting(&written.trigger)?;
        let open = self.optional(&written.open, |this, code| this.code_of(trigger, code));
        let short = self.optional(&written.short, |this, code| this.code_of(trigger, code));
        if let Some(written_short) = &written.short
            && open.is_ok()
            && open == short
            && (written.results.is_some() || is_same_map(&open_results, &short_results))
        {
            let hint = "correct one of them; if one test finds both, say where each has its \
                        results with `open_results` and `short_results`";
            self.error(written_short.span, "`open` and `short` are the same", hint);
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
        let results = results?;
        Ok(Detection {
            notes: notes(written),
            trigger,
            open: fault_test(open?, open_results?.or(results.clone())),
            short: fault_test(short?, short_results?.or(results)),
            line,
            prepare: prepare?,
            test,
        })
    }

    /// Each kind of fault that has a code has exactly one map of results, and no other kind has.
    fn detection_keys_agree(&mut self, written: &description::Detection) -> Checked<()> {
        let span = written.trigger.span;
        if written.open.is_none() && written.short.is_none() {
            let hint = "add `open`, `short` or both: the value of `trigger` that starts each test";
            return self.refuse(span, "this detection finds nothing", hint);
        }
        for (kind, own_key, code, own_results) in [
            ("open", "open_results", &written.open, &written.open_results),
            ("short", "short_results", &written.short, &written.short_results),
        ] {
            let own =
                [Key { name: own_key, span: own_results.as_ref().map(|it| it.register.span) }];
            if code.is_none() {
                self.refuse_without(&own, kind)?;
            } else if written.results.is_some() {
                let hint = "give either one map for both kinds, or one for each";
                self.refuse_keys(&own, "with `results`", hint)?;
            } else if own_results.is_none() {
                let message = format!("the results for `{kind}` are nowhere");
                return self.refuse(span, message, format!("add `results`, or `{own_key}`"));
            }
        }
        Ok(())
    }

    fn results(
        &mut self,
        results: &description::DotMap,
        written: &description::Detection,
        size: Size,
        levels: &Checked<DotMap>,
    ) -> Checked<DotMap> {
        let map = self.dot_map(results, size, Some(levels))?;
        let span = results.register.span;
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

fn fault_test(code: Option<u64>, results: Option<DotMap>) -> Option<FaultTest> {
    Some(FaultTest { code: code?, results: results? })
}

fn is_same_map(a: &Checked<Option<DotMap>>, b: &Checked<Option<DotMap>>) -> bool {
    match (a, b) {
        (Ok(Some(a)), Ok(Some(b))) => {
            a.register == b.register && a.slots == b.slots && a.pieces == b.pieces
        }
        _ => false,
    }
}

fn uses(steps: &[Step], operand: Operand) -> bool {
    steps.iter().any(|step| match step {
        Step::Write(_, fields) => fields.iter().any(|(_, used)| *used == operand),
        _ => false,
    })
}
