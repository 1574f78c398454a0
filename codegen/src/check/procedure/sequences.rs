//! The steps of `init`, `restore` and detection.

use crate::check::checker::Checker;
use crate::check::keys::is_on;
use crate::check::reported::Checked;
use crate::description::{self, At, ByField, Number, StepTarget};
use crate::model::{CommandId, FieldId, Operand, Plane, Step};
use crate::source::Span;

/// What the steps of one sequence may do.
#[derive(Clone, Copy)]
pub struct Context {
    pub has_scaling: bool,
    pub has_enables: bool,
    /// The levels must follow the settings, which wake the chip.
    pub resend_after_wake: bool,
    /// `flush` runs `load` to recover, and has no delay.
    pub can_wait: bool,
    /// The field that takes "$fault".
    pub trigger: Option<FieldId>,
    /// The field that takes "$line".
    pub line: Option<FieldId>,
}

impl Context {
    pub fn new(matrix: &description::Matrix) -> Self {
        Self {
            has_scaling: matrix.scaling.is_some(),
            has_enables: matrix.enables.is_some(),
            resend_after_wake: is_on(&matrix.resend_after_wake),
            ..Self::without_matrix()
        }
    }

    pub fn without_matrix() -> Self {
        Self {
            has_scaling: false,
            has_enables: false,
            resend_after_wake: false,
            can_wait: true,
            trigger: None,
            line: None,
        }
    }
}

impl Checker<'_> {
    pub fn reset_sequence(&mut self, matrix: &description::Matrix) -> Checked<Vec<Step>> {
        self.steps(&matrix.reset, Context::new(matrix))
    }

    pub fn load_sequence(
        &mut self,
        matrix: &description::Matrix,
        latch: Option<CommandId>,
    ) -> Checked<Vec<Step>> {
        let context = Context { can_wait: false, ..Context::new(matrix) };
        let Some(written) = &matrix.load else {
            return Ok(default_load(context, latch));
        };
        let steps = self.steps(written, context)?;
        if let Some(hint) = what_load_lacks(&steps, context, latch) {
            return self.refuse(written.span, "`load` does not send everything", hint);
        }
        Ok(steps)
    }

    pub fn steps(
        &mut self,
        written: &[At<description::Step>],
        context: Context,
    ) -> Checked<Vec<Step>> {
        self.each(written, |this, written| {
            let step = this.step(written, context)?;
            if this.chip.step_waits(&step) && !context.can_wait {
                let message = "`load` cannot wait, because `flush` runs it";
                let hint = "`reset` can wait and runs just before `load`: move this step to its \
                            end, together with the steps that must come first";
                return this.refuse(written.span, message, hint);
            }
            Ok(step)
        })
    }

    pub fn step(&mut self, written: &At<description::Step>, context: Context) -> Checked<Step> {
        let span = written.span;
        let description::Step { wait_us, command, write, fill, send } = &written.value;
        match (wait_us, command, write, *fill, *send) {
            (Some(time), None, None, None, None) => {
                Ok(Step::WaitUs(self.amount(time, "wait_us", 1..=u32::MAX)?))
            }
            (None, Some(name), None, None, None) => Ok(Step::Command(self.plain_command(name)?)),
            (None, None, Some(write), None, None) => self.write_step(write, span, context),
            (None, None, None, Some(target), None) => {
                Ok(Step::Fill(self.plane(target, span, context)?))
            }
            (None, None, None, None, Some(StepTarget::Settings)) => Ok(Step::SendSettings),
            (None, None, None, None, Some(target)) => {
                Ok(Step::Send(self.plane(target, span, context)?))
            }
            _ => {
                let hint = "give one of `wait_us`, `command`, `write`, `fill` and `send`";
                self.refuse(span, "a step does one thing", hint)
            }
        }
    }

    /// A command that the driver can send on its own.
    pub fn plain_command(&mut self, name: &At<String>) -> Checked<CommandId> {
        let id = self.find_command(name)?;
        if self.chip.commands[id].payloads().next().is_some() {
            let message = format!("the driver cannot send `{}` on its own", name.value);
            return self.refuse(name.span, message, "name a command with no `input` or `output`");
        }
        Ok(id)
    }

    fn plane(&mut self, target: StepTarget, span: Span, context: Context) -> Checked<Plane> {
        match target {
            StepTarget::Levels => Ok(Plane::Levels),
            StepTarget::Scaling if context.has_scaling => Ok(Plane::Scaling),
            StepTarget::Scaling => {
                self.refuse(span, "the matrix has no scaling", "remove this step, or add `scaling`")
            }
            StepTarget::Enables if context.has_enables => Ok(Plane::Enables),
            StepTarget::Enables => {
                self.refuse(span, "the matrix has no enables", "remove this step, or add `enables`")
            }
            StepTarget::Settings => {
                let hint = "`fill` is for \"levels\", \"scaling\" or \"enables\"; a `write` step \
                            sets fields";
                self.refuse(span, "settings cannot be filled", hint)
            }
        }
    }

    fn write_step(
        &mut self,
        written: &ByField<Number>,
        span: Span,
        context: Context,
    ) -> Checked<Step> {
        let fields = self.each_field(written, |this, field, span, value| {
            this.step_can_write(field, span)?;
            this.operand(field, value, context)
        })?;
        if written.len() != 1 || fields.is_empty() {
            let hint = "write `write.register = { field = value }`, with a step for each register";
            return self.refuse(span, "a step writes fields of one register", hint);
        }
        let (first, _) = fields[0];
        Ok(Step::Write(first.register, fields))
    }

    fn step_can_write(&mut self, id: FieldId, span: Span) -> Checked<()> {
        if !self.chip.registers[id.register].is_array {
            return self.make_setting(id, span);
        }
        self.is_plain(id, span)?;
        let register = &self.chip.registers[id.register];
        let field = self.chip.field(id);
        let cause = match field.access {
            access if access.is_read_only() => "it is read-only",
            access if access.is_flag() => "it is a flag that the chip sets",
            _ if field.write_as.is_some() => "every write sends the same code",
            _ if !register.element_resets.is_empty() => "each element has its own `reset`",
            _ if !register.write_rules.is_empty() => {
                "its writes have rows, waits, steps or a condition"
            }
            _ if field.width > 64 => "it has more than 64 bits",
            _ => return Ok(()),
        };
        let message = format!("a step cannot write `{}`: {cause}", self.chip.field_path(id));
        self.refuse(span, message, "name a writable field of at most 64 bits")
    }

    fn operand(&mut self, field: FieldId, value: &Number, context: Context) -> Checked<Operand> {
        let text = value.to_string();
        match text.as_str() {
            "$fault" if context.trigger == Some(field) => Ok(Operand::Fault),
            "$line" if context.line == Some(field) => Ok(Operand::Line),
            _ if text.starts_with('$') => {
                let hint = "in `detection.test`, the `trigger` field takes \"$fault\" and the \
                            `line` field \"$line\"";
                self.refuse(value.span, format!("`{text}` cannot be used here"), hint)
            }
            _ => Ok(Operand::Code(self.code_of(field, value)?)),
        }
    }
}

fn default_load(context: Context, latch: Option<CommandId>) -> Vec<Step> {
    let mut steps = vec![Step::Send(Plane::Levels)];
    if context.has_scaling {
        steps.push(Step::Send(Plane::Scaling));
    }
    if context.has_enables {
        steps.push(Step::Send(Plane::Enables));
    }
    steps.push(Step::SendSettings);
    if context.resend_after_wake {
        steps.push(Step::Send(Plane::Levels));
    }
    if let Some(latch) = latch {
        steps.push(Step::Command(latch));
    }
    steps
}

/// A hint that names the first step that `load` needs and lacks.
fn what_load_lacks(
    steps: &[Step],
    context: Context,
    latch: Option<CommandId>,
) -> Option<&'static str> {
    let Some(levels_at) = steps.iter().rposition(|step| *step == Step::Send(Plane::Levels)) else {
        return Some("add a step `send = \"levels\"`");
    };
    if context.has_scaling && !steps.contains(&Step::Send(Plane::Scaling)) {
        return Some("add a step `send = \"scaling\"`");
    }
    if context.has_enables && !steps.contains(&Step::Send(Plane::Enables)) {
        return Some("add a step `send = \"enables\"`");
    }
    if !steps.contains(&Step::SendSettings) {
        return Some("add a step `send = \"settings\"`");
    }
    if context.resend_after_wake && steps[levels_at..].contains(&Step::SendSettings) {
        return Some("with `resend_after_wake`, add a step `send = \"levels\"` after the settings");
    }
    if latch.is_some_and(|latch| !steps[levels_at..].contains(&Step::Command(latch))) {
        return Some("add a step `command = ...` with the latch, after `send = \"levels\"`");
    }
    None
}
