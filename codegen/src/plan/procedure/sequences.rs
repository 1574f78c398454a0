//! The sequences of a matrix's description: `reset`, `load` and those of its detection.

use super::expansion::{Expansion, Scope};
use super::step::{Changes, Note, Operand, Step, Timer};
use super::test::{Bits, Test};
use crate::model::{self, Chip, Detection, FieldId, Matrix, Plane, RegisterId};
use crate::plan::matrix::{ResumeShutdown, SettingsBurst, is_plain};

/// Expands the steps of one matrix.
pub struct Sequences<'a> {
    pub chip: &'a Chip,
    pub matrix: &'a Matrix,
    pub settings: &'a [SettingsBurst],
    /// The registers whose writes have a closing.
    pub closings: &'a [RegisterId],
}

impl<'a> Sequences<'a> {
    /// For a chip that may hold anything.
    fn for_unknown_chip(&self) -> Expansion<'a> {
        let mut expansion = Expansion::new(self.chip, Scope::Sequence);
        expansion.lacks_settings = true;
        expansion
    }

    /// For a chip that holds the settings.
    fn for_loaded_chip(&self) -> Expansion<'a> {
        let mut expansion = Expansion::new(self.chip, Scope::Sequence);
        expansion.certain.bursts_are_on = true;
        expansion
    }

    pub fn reset(&self) -> Vec<Step> {
        let steps = &self.matrix.reset;
        // The chip may not listen before the first waits have passed.
        let waits = steps.iter().take_while(|step| matches!(step, model::Step::WaitUs(_))).count();
        self.for_unknown_chip().collect(|it| {
            it.note(Note::ForgetAll);
            it.push(Step::MakeUpWait);
            self.steps(it, &steps[..waits]);
            if waits < steps.len() {
                self.resume(it);
            }
            self.steps(it, &steps[waits..]);
        })
    }

    /// It also runs alone, so it cannot count on what `reset` has written.
    pub fn load(&self) -> Vec<Step> {
        let resume = ResumeShutdown::of(self.chip, self.matrix);
        self.for_unknown_chip().collect(|it| {
            self.resume(it);
            if resume.before_load {
                self.resume_shutdown(it);
            }
            for (index, step) in self.matrix.load.iter().enumerate() {
                self.step(it, step);
                if resume.after_load_step == Some(index) {
                    self.resume_shutdown(it);
                }
            }
        })
    }

    /// From a chip that holds the settings to one that needs `load`.
    pub fn detection(&self, detection: &Detection) -> Vec<Step> {
        let of_one_line = detection.line.is_some();
        let test = |it: &mut Expansion<'_>| {
            self.steps(it, &detection.test);
            it.turn_on_bursts();
            it.push(Step::ReadFaults { of_one_line });
        };
        self.for_loaded_chip().collect(|it| {
            self.steps(it, &detection.prepare);
            if of_one_line {
                let steps = it.repeated(test);
                it.push(Step::EachLine(steps));
            } else {
                test(it);
            }
            if ResumeShutdown::of(self.chip, self.matrix).after_detection {
                self.resume_shutdown(it);
            }
        })
    }

    /// One step alone, on a chip that holds the settings.
    pub fn alone(&self, step: &model::Step) -> Vec<Step> {
        self.for_loaded_chip().collect(|it| self.step(it, step))
    }

    /// Runs the closings that are owed. All settings will be sent, so none is put back.
    fn resume(&self, it: &mut Expansion<'_>) {
        it.coming = self.all_settings().collect();
        it.resume(self.closings);
        it.coming.clear();
    }

    fn all_settings(&self) -> impl Iterator<Item = RegisterId> {
        self.settings.iter().flat_map(|burst| burst.registers.iter().copied())
    }

    fn resume_shutdown(&self, it: &mut Expansion<'_>) {
        let shutdown = self.matrix.shutdown.expect("only a chip that shuts down is woken");
        let is_off = Test::wanted(self.chip, &self.chip.shut_down(shutdown));
        it.only_if(is_off, |it| it.write(shutdown.field.register, Changes::new()));
    }

    fn steps(&self, it: &mut Expansion<'_>, steps: &[model::Step]) {
        steps.iter().for_each(|step| self.step(it, step));
    }

    fn step(&self, it: &mut Expansion<'_>, step: &model::Step) {
        match step {
            model::Step::WaitUs(time) => it.wait(Timer::Caller, *time),
            model::Step::Command(id) => it.command(&self.chip.commands[*id], Timer::Caller),
            model::Step::Write(id, fields) if self.chip.registers[*id].is_array => {
                let array = &self.chip.registers[*id];
                if array.count() * array.size > 1 {
                    it.turn_on_bursts();
                }
                let changes = self.changes(fields);
                it.push(Step::FillArray { register: *id, changes, copies: self.copies(*id) });
            }
            model::Step::Write(id, fields) => it.write(*id, self.changes(fields)),
            model::Step::Fill(plane) => {
                it.turn_on_bursts();
                let map = self.matrix.map_of(*plane).expect("a step names a plane of the matrix");
                it.push(Step::FillPlane { plane: *plane, copies: self.copies(map.register) });
            }
            model::Step::Send(plane) => self.send_plane(it, *plane),
            model::Step::SendSettings => self.send_settings(it),
        }
    }

    /// The copies of a register's page that a sequence writes.
    fn copies(&self, id: RegisterId) -> u32 {
        if self.matrix.frames.is_some() {
            self.chip.page_copies(&self.chip.registers[id])
        } else {
            1
        }
    }

    fn changes(&self, fields: &[(FieldId, model::Operand)]) -> Changes {
        let operand = |operand| match operand {
            model::Operand::Code(code) => Operand::Code(code),
            model::Operand::Line => Operand::Line,
            model::Operand::Fault => {
                let detection = self.matrix.detection.as_ref().expect("only a test has `$fault`");
                match detection.tests()[..] {
                    [open, short] if open.code != short.code => {
                        Operand::Fault { open: open.code, short: short.code }
                    }
                    _ => Operand::Code(detection.tests()[0].code),
                }
            }
        };
        fields.iter().map(|&(field, given)| (field, operand(given))).collect()
    }

    fn send_plane(&self, it: &mut Expansion<'_>, plane: Plane) {
        it.turn_on_bursts();
        if plane == Plane::Levels {
            it.note(Note::EndPass);
            it.extend(self.shutdown_bits().map(|bits| Step::Note(Note::Undisturbed(bits))));
        }
        it.note(Note::Dirty(plane));
        it.push(Step::SendPlane(plane));
    }

    /// The shutdown field, on a chip that loses its picture whenever that changes.
    pub fn shutdown_bits(&self) -> impl Iterator<Item = Bits> + use<> {
        let shutdown = self.matrix.shutdown.filter(|_| self.matrix.resend_after_wake);
        shutdown.map(|it| Bits::of_field(self.chip, it.field, 0)).into_iter().flatten()
    }

    fn send_settings(&self, it: &mut Expansion<'_>) {
        it.lacks_settings = false;
        it.coming = self.all_settings().collect();
        for burst in self.settings {
            let first = burst.registers[0];
            if !is_plain(&self.chip.registers[first]) {
                it.coming.remove(&first);
                it.write(first, Changes::new());
                continue;
            }
            if burst.bytes > 1 {
                it.turn_on_bursts();
            }
            for register in &burst.registers {
                it.coming.remove(register);
                it.certain.written.remove(register);
            }
            match it.last_step() {
                Some(Step::SendSettings(bursts)) if bursts[0].page == burst.page => {
                    bursts.push(burst.clone())
                }
                _ => it.push(Step::SendSettings(vec![burst.clone()])),
            }
        }
        // The wanted settings have them on.
        it.certain.bursts_are_on = true;
    }
}
