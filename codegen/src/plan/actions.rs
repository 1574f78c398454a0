//! A matrix's sequences as the transfers and waits that the driver makes of them.
//!
//! During a sequence the chip does not hold the kept settings, so write rules and auto-increment
//! cannot go by those. They are worked out here, from what the sequence itself has written.

use std::collections::BTreeMap;

use super::settings::{SettingsBurst, is_plain};
use super::shutdown::ResumeShutdown;
use crate::model::{Chip, CommandId, Condition, FieldId, Matrix, Operand, Plane, RegisterId, Step};

/// The fields in which a write differs from the kept value.
type Changes = Vec<(FieldId, Operand)>;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// A wait on the caller's delay.
    Wait(u32),
    /// A command, and its wait on the caller's delay.
    Command(CommandId),
    /// A wait of a write rule, on the delay that the device keeps.
    RuleWait(u32),
    /// A command of a write rule, and its wait on that delay.
    RuleCommand(CommandId),
    /// Just the transfer of a `write` step.
    Write(RegisterId, Changes),
    Fill(Plane),
    Send(Plane),
    /// Kept settings that need nothing around them.
    Settings(Vec<SettingsBurst>),
    /// These actions, which shut the chip down again, if the matrix is shut down.
    IfShutDown(Vec<Action>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sequences {
    pub reset: Vec<Action>,
    pub load: Vec<Action>,
    pub prepare: Vec<Action>,
    pub test: Vec<Action>,
    /// Between the last test of a detection and `load`.
    pub finish: Vec<Action>,
}

impl Sequences {
    pub(super) fn of(
        chip: &Chip,
        matrix: &Matrix,
        settings: &[SettingsBurst],
        resume: ResumeShutdown,
    ) -> Self {
        let mut sequences = Self::default();
        let mut reset = Expansion::new(chip, matrix, settings, Start::Unknown);
        sequences.reset = reset.steps(&matrix.reset);

        // `load` also runs alone, so it cannot count on what `reset` has written.
        let mut load = Expansion::new(chip, matrix, settings, Start::Unknown);
        for (index, step) in matrix.load.iter().enumerate() {
            load.step(step);
            if resume.after_load_step == Some(index) {
                load.resume_shutdown();
            }
        }
        sequences.load = load.take();

        if let Some(detection) = &matrix.detection {
            let mut test = Expansion::new(chip, matrix, settings, Start::Loaded);
            sequences.prepare = test.steps(&detection.prepare);
            sequences.test = test.steps(&detection.test);
            // The results are read next.
            test.turn_on_auto_increment();
            sequences.test.extend(test.take());
            if resume.after_detection {
                test.resume_shutdown();
            }
            sequences.finish = test.take();
        }
        sequences
    }
}

pub(super) fn of_step(
    chip: &Chip,
    matrix: &Matrix,
    settings: &[SettingsBurst],
    step: &Step,
) -> Vec<Action> {
    Expansion::new(chip, matrix, settings, Start::Loaded).steps(std::slice::from_ref(step))
}

/// What the chip holds when a sequence starts.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Unknown,
    Loaded,
}

struct Expansion<'a> {
    chip: &'a Chip,
    matrix: &'a Matrix,
    settings: &'a [SettingsBurst],
    /// The chip has the kept settings, but for those in `coming`.
    has_settings: bool,
    auto_increments: bool,
    /// The last write of each register.
    written: BTreeMap<RegisterId, Changes>,
    /// The settings that a `send` step has yet to send.
    coming: Vec<RegisterId>,
    actions: Vec<Action>,
}

impl<'a> Expansion<'a> {
    fn new(
        chip: &'a Chip,
        matrix: &'a Matrix,
        settings: &'a [SettingsBurst],
        start: Start,
    ) -> Self {
        Self {
            chip,
            matrix,
            settings,
            has_settings: start == Start::Loaded,
            auto_increments: start == Start::Loaded,
            written: BTreeMap::new(),
            coming: Vec::new(),
            actions: Vec::new(),
        }
    }

    fn take(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.actions)
    }

    fn steps(&mut self, steps: &[Step]) -> Vec<Action> {
        for step in steps {
            self.step(step);
        }
        self.take()
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::WaitUs(time) => self.actions.push(Action::Wait(*time)),
            Step::Command(id) => {
                self.actions.push(Action::Command(*id));
                if self.chip.commands[*id].resets {
                    self.auto_increments = false;
                    self.written.clear();
                }
            }
            Step::Write(register, changes) => self.write(*register, changes.clone()),
            Step::Fill(plane) => {
                self.turn_on_auto_increment();
                self.actions.push(Action::Fill(*plane));
            }
            Step::Send(plane) => {
                self.turn_on_auto_increment();
                self.actions.push(Action::Send(*plane));
            }
            Step::SendSettings => self.send_settings(),
        }
    }

    fn send_settings(&mut self) {
        self.has_settings = true;
        self.coming = self.settings.iter().flat_map(|burst| burst.registers.clone()).collect();
        for burst in self.settings {
            let first = burst.registers[0];
            if !is_plain(&self.chip.registers[first]) {
                self.coming.retain(|&id| id != first);
                self.write(first, Changes::new());
                continue;
            }
            if burst.bytes > 1 {
                self.turn_on_auto_increment();
            }
            self.coming.retain(|id| !burst.registers.contains(id));
            match self.actions.last_mut() {
                Some(Action::Settings(bursts)) => bursts.push(burst.clone()),
                _ => self.actions.push(Action::Settings(vec![burst.clone()])),
            }
            for register in &burst.registers {
                self.written.remove(register);
            }
        }
        // The kept settings have it on.
        self.auto_increments = true;
    }

    /// A write with all of its rules.
    fn write(&mut self, id: RegisterId, mut changes: Changes) {
        let register = &self.chip.registers[id];
        match &self.chip.auto_increment_when {
            Some(condition) if condition.field.register == id => {
                if !changes.iter().any(|(field, _)| *field == condition.field) {
                    changes.push(self.meeting(condition));
                }
                self.auto_increments = meets(&changes, condition);
            }
            _ if register.count() * register.size > 1 => self.turn_on_auto_increment(),
            _ => {}
        }

        let rules = &register.write_rules;
        let put_back = rules.when.as_ref().and_then(|condition| self.make_hold(condition));
        self.rule_steps(&rules.before);
        self.actions.push(Action::Write(id, changes.clone()));
        self.written.insert(id, changes);
        if rules.wait_us > 0 {
            self.actions.push(Action::RuleWait(rules.wait_us));
        }
        self.rule_steps(&rules.after);
        if let (Some(condition), Some(changes)) = (&rules.when, put_back)
            && !self.coming.contains(&condition.field.register)
        {
            self.write(condition.field.register, changes);
        }
    }

    fn rule_steps(&mut self, steps: &[Step]) {
        for step in steps {
            match step {
                Step::WaitUs(time) => self.actions.push(Action::RuleWait(*time)),
                Step::Command(id) => self.actions.push(Action::RuleCommand(*id)),
                _ => self.step(step),
            }
        }
    }

    /// Returns what the register was written with before, unless `condition` held already.
    fn make_hold(&mut self, condition: &Condition) -> Option<Changes> {
        let register = condition.field.register;
        let before = self.written.get(&register).cloned().unwrap_or_default();
        if meets(&before, condition) {
            return None;
        }
        let mut changes = self.staying_dark(register);
        changes.retain(|(field, _)| *field != condition.field);
        changes.push(self.meeting(condition));
        self.write(register, changes);
        Some(before)
    }

    fn turn_on_auto_increment(&mut self) {
        if let Some(condition) = &self.chip.auto_increment_when
            && !self.auto_increments
        {
            let mut changes = self.staying_dark(condition.field.register);
            changes.retain(|(field, _)| *field != condition.field);
            self.write(condition.field.register, changes);
        }
    }

    /// The changes for a write that the description has not asked for. It must not wake a chip
    /// that has yet to get its picture.
    fn staying_dark(&self, register: RegisterId) -> Changes {
        if let Some(changes) = self.written.get(&register) {
            return changes.clone();
        }
        let is_sent_later = self.coming.contains(&register) || !self.has_settings;
        match self.matrix.shutdown {
            Some(shutdown) if shutdown.field.register == register && is_sent_later => {
                vec![(shutdown.field, Operand::Code(shutdown.off))]
            }
            _ => Changes::new(),
        }
    }

    fn meeting(&self, condition: &Condition) -> (FieldId, Operand) {
        (condition.field, Operand::Code(self.chip.code_for(condition)))
    }

    fn resume_shutdown(&mut self) {
        let shutdown = self.matrix.shutdown.expect("only a chip that shuts down has this step");
        let before = self.take();
        self.write(shutdown.field.register, Changes::new());
        let actions = std::mem::replace(&mut self.actions, before);
        self.actions.push(Action::IfShutDown(actions));
    }
}

/// Whether a write with these changes makes `condition` hold, whatever the kept value.
fn meets(changes: &Changes, condition: &Condition) -> bool {
    changes.iter().any(|&(field, operand)| match operand {
        Operand::Code(code) => field == condition.field && condition.codes.contains(&code),
        Operand::Fault | Operand::Line => false,
    })
}
