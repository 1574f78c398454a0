//! What each register ought to hold.
//!
//! Most bits follow the chip: once a call has been judged, they must stay as they are. The bits
//! that a matrix keeps follow the program, since the next flush has to bring them back.

use regsmith::model::{Access, Command, FieldId, Operand, RegisterId, Step};

use super::bits::{Expected, Masks};
use super::{Ended, Verdict, request};
use crate::bench::Snapshot;
use crate::call::{Call, MatrixCall};
use crate::subject::{Subject, number};

pub struct Registers<'a> {
    subject: &'a Subject,
    masks: Vec<Masks>,
    /// By chip, register and place.
    expected: Vec<Vec<Vec<Expected>>>,
}

impl<'a> Registers<'a> {
    pub fn new(subject: &'a Subject, held: &Snapshot) -> Self {
        let of_register =
            |values: &Vec<u64>| values.iter().map(|&it| Expected::exactly(it)).collect();
        let mut registers = Self {
            subject,
            masks: (0..subject.chip.registers.len()).map(|id| Masks::of(subject, id)).collect(),
            expected: held.iter().map(|chip| chip.iter().map(of_register).collect()).collect(),
        };
        registers.lose_blind_mode();
        registers
    }

    /// A driver cannot know a mode that it cannot read, at first or after an interrupted reset.
    fn lose_blind_mode(&mut self) {
        let chip = &self.subject.chip;
        if let Some(mode) =
            chip.mode_field().filter(|it| !chip.registers[it.register].access.readable())
        {
            self.allow_anything(mode.register, self.subject.mask(mode));
        }
    }

    pub fn note_change(&mut self, field: FieldId, place: usize, code: u64) {
        let expected = &mut self.expected.last_mut().unwrap()[field.register][place];
        expected.require(self.subject.mask(field), self.subject.placed(field, code));
    }

    /// The code that a field must have, unless it may have several.
    pub fn code(&self, field: FieldId) -> Option<u64> {
        let expected = self.expected[0][field.register][0];
        let is_certain = expected.loose & self.subject.mask(field) == 0;
        is_certain.then(|| self.subject.code(field, expected.value))
    }

    /// Whether a field is in doubt, and no read can settle it.
    pub fn is_unknowable(&self, field: FieldId) -> bool {
        self.subject.chip.registers[field.register].access == Access::Write
            && self.code(field).is_none()
    }

    pub fn require(&mut self, field: FieldId, code: u64) {
        let (mask, value) = (self.subject.mask(field), self.subject.placed(field, code));
        self.each(field.register, |expected| expected.require(mask, value));
    }

    pub fn allow(&mut self, field: FieldId, code: u64) {
        let (mask, value) = (self.subject.mask(field), self.subject.placed(field, code));
        self.each(field.register, |expected| expected.allow(mask, value));
    }

    pub fn allow_anything(&mut self, id: RegisterId, mask: u64) {
        self.each(id, |expected| expected.loose |= mask);
    }

    /// Every element of a register, in every chip.
    fn each(&mut self, id: RegisterId, change: impl FnMut(&mut Expected)) {
        self.expected.iter_mut().flat_map(|chip| &mut chip[id]).for_each(change);
    }

    pub(super) fn follow(&mut self, ended: &Ended, may_load: bool) {
        // A call of `Device` ends with what it was asked for. One of `Matrix` may load afterwards.
        if matches!(ended.call, Call::Matrix(_)) {
            self.follow_request(ended);
            self.allow_side_effects(ended, may_load);
        } else {
            self.allow_side_effects(ended, may_load);
            self.follow_request(ended);
        }
    }

    fn follow_request(&mut self, ended: &Ended) {
        let succeeded = ended.outcome.is_ok();
        if !succeeded && !ended.seen.was_interrupted {
            return;
        }
        // A setting keeps its old value after a failure, unless only a later transfer has failed.
        let matrix = self.subject.chip.matrix.as_ref();
        let has_later_writes = match ended.call {
            Call::WriteSplit(..) => true,
            Call::Matrix(MatrixCall::Wake) if matrix.is_some_and(|it| it.latch.is_some()) => true,
            Call::Matrix(_) => matrix.is_some_and(|it| it.resend_after_wake),
            _ => false,
        };
        for change in request::changes(self.subject, ended.call) {
            let unchanged = if has_later_writes { 0 } else { self.masks[change.register].kept };
            for chip in &mut self.expected {
                let expected = &mut chip[change.register][change.place];
                if succeeded {
                    expected.require(change.mask, change.value);
                } else {
                    expected.allow(change.mask & !unchanged, change.value);
                }
            }
        }
        match ended.call {
            Call::Command(name, _) => self.follow_command(self.subject.command(name), succeeded),
            Call::Matrix(MatrixCall::Init) => self.follow_init(),
            _ => {}
        }
    }

    fn follow_command(&mut self, command: &Command, is_certain: bool) {
        let mut set = |id: RegisterId, mask: u64, value: u64| {
            let apply = if is_certain { Expected::require } else { Expected::allow };
            for expected in self.expected.iter_mut().flat_map(|chip| &mut chip[id]) {
                apply(expected, mask, value);
            }
        };
        for &id in &command.clears {
            set(id, u64::MAX, 0);
        }
        if !command.resets {
            return;
        }
        let registers = &self.subject.chip.registers;
        for (id, register) in registers.iter().enumerate() {
            if let Some(reset) = &register.reset {
                set(id, !self.masks[id].kept, number(reset));
            }
        }
        for id in (0..registers.len()).filter(|&id| registers[id].reset.is_none()) {
            self.allow_anything(id, !self.masks[id].kept);
        }
        if !is_certain {
            self.lose_blind_mode();
        }
    }

    fn follow_init(&mut self) {
        let chip = &self.subject.chip;
        for id in 0..chip.registers.len() {
            let value = number(&chip.value_with(id, &chip.matrix.as_ref().unwrap().initial));
            let kept = self.masks[id].kept;
            self.each(id, |expected| expected.require(kept, value));
        }
    }

    /// What the description lets the driver change on its way.
    fn allow_side_effects(&mut self, ended: &Ended, may_load: bool) {
        let chip = &self.subject.chip;
        if let Some(bursts) = &chip.auto_increment_when {
            self.allow(bursts.field, chip.code_for(bursts));
            self.allow_steps_around(bursts.field.register, ended);
        }
        let touched = request::elements(self.subject, ended.call).into_iter().map(|(id, _)| id);
        for id in touched.chain((0..chip.registers.len()).filter(|&id| ended.has_drained(id))) {
            let cleared = self.masks[id].cleared_by_read;
            self.each(id, |expected| expected.allow(cleared, 0));
        }
        // The steps of an interrupted write run in a later call.
        for call in ended.interrupted.iter().chain([ended.call]) {
            for change in request::changes(self.subject, call) {
                self.allow_steps_around(change.register, ended);
            }
        }
        for (id, register) in chip.registers.iter().enumerate() {
            let Masks { actions, volatile, kept, .. } = self.masks[id];
            if may_load && register.is_setting {
                self.allow_steps_around(id, ended);
                self.allow_anything(id, volatile | actions);
            }
            if ended.call.starts_over() || ended.has_shifted() {
                self.allow_anything(id, !kept);
            }
        }
        let Some(matrix) = &chip.matrix else { return };
        if let (Call::Matrix(MatrixCall::SwapFrames), Some(frames)) = (ended.call, matrix.frames) {
            self.allow_steps_around(frames.shown.register, ended);
        }
        for test in matrix.detection.iter().flat_map(|detection| detection.tests()) {
            self.allow_anything(test.results.register, u64::MAX);
        }
    }

    /// A field may stay as the last step left it. If no later step closes it, so may any step.
    ///
    /// The field of `write_when` must be put back, and so must a matrix's shutdown.
    fn allow_steps_around(&mut self, id: RegisterId, ended: &Ended) {
        let chip = &self.subject.chip;
        let rules = &chip.registers[id].write_rules;
        // A third value of the field counts as awake, so a step may replace it.
        let shutdown = chip.matrix.as_ref().and_then(|matrix| matrix.shutdown).filter(|it| {
            self.code(it.field).is_none_or(|code| code == it.off || code == it.running)
        });
        let shutdown = shutdown.map(|it| it.field);
        let mut closed = Vec::new();
        let steps = rules.after.iter().rev().map(|step| (step, true));
        for (step, is_after) in steps.chain(rules.before.iter().rev().map(|step| (step, false))) {
            match step {
                Step::Write(_, fields) => {
                    for &(field, operand) in fields {
                        let Operand::Code(code) = operand else { unreachable!() };
                        if Some(field) != shutdown && !closed.contains(&field) {
                            self.allow(field, code);
                        }
                        if is_after || ended.outcome.is_ok() {
                            closed.push(field);
                        }
                    }
                }
                Step::Command(command) => self.follow_command(&chip.commands[*command], false),
                _ => {}
            }
        }
    }

    /// While a matrix `awaits_flush`, only the settings that the call asked for must be right.
    pub(super) fn check(&mut self, ended: &Ended, awaits_flush: bool) -> Verdict {
        let subject = self.subject;
        let changes = request::changes(subject, ended.call);
        for (id, register) in subject.chip.registers.iter().enumerate() {
            if subject.holds_dots(id) {
                continue;
            }
            let masks = self.masks[id];
            let asked =
                changes.iter().filter(|it| it.register == id).fold(0, |all, it| all | it.mask);
            let excused = masks.fixed | if awaits_flush { masks.kept & !asked } else { 0 };
            // The driver's copy of a register that it cannot read stays in doubt.
            let has_blind_copy = register.holds_value && !register.modifies_by_reading();
            let settled = if has_blind_copy { 0 } else { !masks.kept };
            for (chip, held) in ended.seen.after.iter().enumerate() {
                for (place, &held) in held[id].iter().enumerate() {
                    let expected = &mut self.expected[chip][id][place];
                    let wrong = expected.wrong_bits(held) & !excused;
                    if wrong != 0 {
                        let name = &subject.element_names[id][place];
                        let right = held ^ wrong;
                        return Err(format!(
                            "`{name}` of chip {chip} holds {held:#X}, not {right:#X}"
                        ));
                    }
                    expected.require(settled, held);
                }
            }
        }
        Ok(())
    }
}
