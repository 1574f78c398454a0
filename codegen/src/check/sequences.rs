//! The steps of `init`, `restore` and detection.

use super::Checker;
use super::notes::notes;
use crate::description::{self, At, Part, Scalar};
use crate::model::{CommandId, Detection, FieldAccess, FieldId, Operand, Plane, Size, Step};
use crate::source::Span;

/// What the steps of one sequence may do.
#[derive(Clone, Copy)]
struct Context<'a> {
    matrix: &'a description::Matrix,
    /// `flush` runs `load` to recover, and has no delay.
    can_wait: bool,
    /// The fields that take "$fault" and "$line".
    test: Option<(FieldId, Option<FieldId>)>,
}

impl Checker<'_> {
    pub(super) fn reset_sequence(&mut self, matrix: &description::Matrix) -> Option<Vec<Step>> {
        self.steps(&matrix.reset, Context { matrix, can_wait: true, test: None })
    }

    pub(super) fn load_sequence(
        &mut self,
        matrix: &description::Matrix,
        latch: Option<CommandId>,
    ) -> Option<Vec<Step>> {
        let needed = [
            Some((Step::Send(Plane::Levels), "send = \"levels\"")),
            matrix.scaling.as_ref().map(|_| (Step::Send(Plane::Scaling), "send = \"scaling\"")),
            Some((Step::SendSettings, "send = \"settings\"")),
            latch.map(|latch| {
                (Step::Command(latch), "command = ...` with the latch, after `send = \"levels\"")
            }),
        ];
        let Some(written) = &matrix.load else {
            return Some(needed.into_iter().flatten().map(|(step, _)| step).collect());
        };
        let steps = self.steps(written, Context { matrix, can_wait: false, test: None })?;
        let levels_at = steps.iter().rposition(|step| *step == Step::Send(Plane::Levels));
        for (step, keys) in needed.into_iter().flatten() {
            let from = if matches!(step, Step::Command(_)) { levels_at.unwrap_or(0) } else { 0 };
            if !steps[from..].contains(&step) {
                return self.refuse(
                    written.span,
                    "`load` does not send everything",
                    format!("add a step `{keys}`"),
                );
            }
        }
        Some(steps)
    }

    pub(super) fn detection(
        &mut self,
        matrix: &description::Matrix,
        written: &description::Detection,
        size: Size,
    ) -> Option<Detection> {
        let results = self.dot_map(&written.results, size).and_then(|map| {
            let span = written.results.register.span;
            if map.depth != 1 || !self.chip.registers[map.register].access.readable() {
                return self.refuse(
                    span,
                    "results are one readable bit for each dot",
                    "give the field one bit and a `count`",
                );
            }
            let tested_at_once =
                Size { height: if written.line.is_some() { 1 } else { size.height }, ..size };
            self.shares_no_slot(&map, tested_at_once, span)?;
            Some(map)
        });
        let line = self.optional(&written.line, |this, path| {
            let field = this.setting(path, path.span)?;
            let (width, values) =
                (this.chip.field(field).width, this.chip.values_of(this.chip.field(field)));
            let takes = |y: u64| {
                u128::from(y) >> width == 0
                    && values.is_none_or(|values| values.value_of(y).is_some())
            };
            if !(0..size.height.into()).all(takes) {
                return this.refuse(
                    path.span,
                    "this field cannot take every `y`",
                    "line 0 must have code 0, and so on",
                );
            }
            Some(field)
        });
        let trigger = self.setting(&written.trigger, written.trigger.span)?;
        let (open, short) =
            (self.code_of(trigger, &written.open), self.code_of(trigger, &written.short));
        if open.is_some() && open == short {
            self.report(
                written.short.span,
                "`open` and `short` are the same",
                "correct one of them",
            );
        }
        let context = Context { matrix, can_wait: true, test: None };
        let prepare = self.steps(&written.prepare, context);
        let test =
            self.steps(&written.test, Context { test: Some((trigger, line?)), ..context })?;
        let uses = |operand| {
            test.iter().any(|step| matches!(step, Step::Write(_, fields) if fields.iter().any(|(_, used)| *used == operand)))
        };
        if !uses(Operand::Fault) || line?.is_some() && !uses(Operand::Line) {
            let hint = "write \"$fault\" to the `trigger` field, and \"$line\" to the `line` field if there is one";
            return self.refuse(written.test.span, "`test` does not start the test", hint);
        }
        Some(Detection {
            notes: notes(written),
            trigger,
            open: open?,
            short: short?,
            line: line?,
            results: results?,
            prepare: prepare?,
            test,
        })
    }

    fn steps(
        &mut self,
        written: &[At<description::Step>],
        context: Context<'_>,
    ) -> Option<Vec<Step>> {
        self.each(written, |this, step| {
            let checked = this.step(step, context)?;
            let waits = match checked {
                Step::WaitUs(_) => true,
                Step::Command(id) => this.chip.commands[id].wait_us > 0,
                _ => false,
            };
            if waits && !context.can_wait {
                return this.refuse(
                    step.span,
                    "`load` cannot wait, because `flush` runs it",
                    "move this step to `reset`",
                );
            }
            Some(checked)
        })
    }

    fn step(&mut self, step: &At<description::Step>, context: Context<'_>) -> Option<Step> {
        let plane = |this: &mut Self, part| match part {
            Part::Levels => Some(Plane::Levels),
            Part::Scaling if context.matrix.scaling.is_some() => Some(Plane::Scaling),
            Part::Scaling => this.refuse(
                step.span,
                "the matrix has no scaling",
                "remove this step, or add `scaling`",
            ),
            Part::Settings => this.refuse(
                step.span,
                "settings cannot be filled",
                "fill \"levels\" or \"scaling\"",
            ),
        };
        match (&step.wait_us, &step.command, &step.write, step.fill, step.send) {
            (Some(time), None, None, None, None) => {
                self.amount(time, "wait_us", 1..=u32::MAX.into()).map(Step::WaitUs)
            }
            (None, Some(name), None, None, None) => self.command(name).map(Step::Command),
            (None, None, Some(write), None, None) => {
                let fields = self.by_field(write, |this, field, span, value| {
                    this.can_be_written(field, span)?;
                    this.operand(field, value, context)
                })?;
                match fields.first() {
                    Some((first, _)) if write.len() == 1 => {
                        Some(Step::Write(first.register, fields))
                    }
                    _ => self.refuse(
                        step.span,
                        "a step writes fields of one register",
                        "write `write.register = { field = value }`",
                    ),
                }
            }
            (None, None, None, Some(part), None) => plane(self, part).map(Step::Fill),
            (None, None, None, None, Some(Part::Settings)) => Some(Step::SendSettings),
            (None, None, None, None, Some(part)) => plane(self, part).map(Step::Send),
            _ => self.refuse(
                step.span,
                "a step does one thing",
                "give one of `wait_us`, `command`, `write`, `fill` and `send`",
            ),
        }
    }

    fn can_be_written(&mut self, at: FieldId, span: Span) -> Option<FieldId> {
        let field = self.chip.field(at);
        if !self.chip.registers[at.register].is_array {
            return self.kept_setting(at, span);
        }
        if field.width > 64 || !matches!(field.access, FieldAccess::ReadWrite | FieldAccess::Write)
        {
            let message = format!("a step cannot write `{}`", self.chip.field_path(at));
            return self.refuse(span, message, "name a writable field of at most 64 bits");
        }
        Some(at)
    }

    fn operand(
        &mut self,
        field: FieldId,
        value: &At<Scalar>,
        context: Context<'_>,
    ) -> Option<Operand> {
        match (value.to_string().as_str(), context.test) {
            ("$fault", Some((trigger, _))) if trigger == field => Some(Operand::Fault),
            ("$line", Some((_, line))) if line == Some(field) => Some(Operand::Line),
            (text, _) if text.starts_with('$') => {
                let hint = "in `detection.test`, the `trigger` field takes \"$fault\" and the `line` field \"$line\"";
                self.refuse(value.span, format!("`{text}` cannot be used here"), hint)
            }
            _ => self.code_of(field, value).map(Operand::Code),
        }
    }
}
