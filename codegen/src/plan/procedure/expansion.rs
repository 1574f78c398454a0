//! The one expansion of writes and commands into steps, for a device's calls and a matrix's
//! sequences alike. `write_rules.rs` and `commands.rs` hold the rest of it.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigUint;

use super::flag::Flag;
use super::step::{Changes, Note, Operand, Refusal, Routine, Step};
use super::test::Test;
use crate::model::{self, Chip, Condition, FieldId, RegisterId, WriteRules};

/// Where the steps will run.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// In a call of the program. The steps ask what is known of the chip, and read it if need be.
    Call,
    /// In a sequence of a matrix. That runs because the chip is in doubt, so its steps go only by
    /// what the sequence itself has written.
    Sequence,
}

/// What is certain at some point of the steps, whichever way led there.
#[derive(Clone, Default, PartialEq)]
pub struct Certain {
    /// The last write of each register.
    pub written: BTreeMap<RegisterId, Changes>,
    pub bursts_are_on: bool,
}

impl Certain {
    /// What holds after either of two ways.
    fn or(mut self, other: &Self) -> Self {
        self.written.retain(|id, changes| {
            let Some(others) = other.written.get(id) else { return false };
            changes.retain(|change| others.contains(change));
            true
        });
        self.bursts_are_on &= other.bursts_are_on;
        self
    }

    pub fn meets(&self, condition: &Condition) -> bool {
        let code =
            self.written.get(&condition.field.register).and_then(|it| code_of(it, condition.field));
        code.is_some_and(|code| condition.codes.contains(&code))
    }
}

/// The fixed code that `changes` give to a field, if any.
pub fn code_of(changes: &Changes, field: FieldId) -> Option<u64> {
    changes.iter().find_map(|change| match change {
        (at, Operand::Code(code)) if *at == field => Some(*code),
        _ => None,
    })
}

/// `changes` and then `more`, with each field once.
pub fn changed(mut changes: Changes, more: &[(FieldId, Operand)]) -> Changes {
    changes.retain(|(field, _)| more.iter().all(|(other, _)| other != field));
    changes.extend_from_slice(more);
    changes
}

/// The fields that the driver sets on the way to a write, and after it.
fn written_fields(rules: &WriteRules) -> impl Iterator<Item = FieldId> {
    let of_steps = rules.steps().flat_map(|step| match step {
        model::Step::Write(_, fields) => fields.as_slice(),
        _ => &[],
    });
    of_steps.map(|&(field, _)| field).chain(rules.when.as_ref().map(|when| when.field))
}

pub struct Expansion<'a> {
    pub chip: &'a Chip,
    pub scope: Scope,
    pub certain: Certain,
    /// A sequence has yet to send the settings, so the chip has yet to get its picture too.
    pub lacks_settings: bool,
    /// The settings that the sequence is about to send, which need not be put back.
    pub coming: BTreeSet<RegisterId>,
    steps: Vec<Step>,
}

impl<'a> Expansion<'a> {
    pub fn new(chip: &'a Chip, scope: Scope) -> Self {
        Self {
            chip,
            scope,
            certain: Certain::default(),
            lacks_settings: false,
            coming: BTreeSet::new(),
            steps: Vec::new(),
        }
    }

    pub fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    pub fn extend(&mut self, steps: impl IntoIterator<Item = Step>) {
        self.steps.extend(steps);
    }

    pub fn note(&mut self, note: Note) {
        self.push(Step::Note(note));
    }

    pub fn last_step(&mut self) -> Option<&mut Step> {
        self.steps.last_mut()
    }

    /// The steps that `add` adds, which are then no longer among the others.
    pub fn collect(&mut self, add: impl FnOnce(&mut Self)) -> Vec<Step> {
        let before = std::mem::take(&mut self.steps);
        add(self);
        std::mem::replace(&mut self.steps, before)
    }

    pub fn branch(
        &mut self,
        test: Test,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        match test {
            Test::Always(true) => then(self),
            Test::Always(false) => otherwise(self),
            test => {
                let before = self.certain.clone();
                let then = self.collect(then);
                let after_then = std::mem::replace(&mut self.certain, before);
                let otherwise = self.collect(otherwise);
                self.certain = after_then.or(&self.certain);
                self.extend(Step::branch(test, then, otherwise));
            }
        }
    }

    pub fn only_if(&mut self, test: Test, then: impl FnOnce(&mut Self)) {
        self.branch(test, then, |_| {});
    }

    /// The body of a loop, which counts only on what holds before every round.
    pub fn repeated(&mut self, body: impl Fn(&mut Self)) -> Vec<Step> {
        loop {
            let before = self.certain.clone();
            let steps = self.collect(&body);
            let before_any = before.clone().or(&self.certain);
            if before_any == before {
                return steps;
            }
            self.certain = before_any;
        }
    }

    /// The change that makes `condition` hold.
    pub fn meeting(&self, condition: &Condition) -> (FieldId, Operand) {
        (condition.field, Operand::Code(self.chip.code_for(condition)))
    }

    /// What a write starts from that neither the program nor a sequence has asked for. It leaves
    /// what the sequence has written, and does not wake a chip that has yet to get its picture.
    pub fn basis(&self, register: RegisterId) -> Changes {
        if self.scope == Scope::Call {
            return Changes::new();
        }
        if let Some(changes) = self.certain.written.get(&register) {
            return changes.clone();
        }
        let is_sent_later = self.lacks_settings || self.coming.contains(&register);
        match self.chip.matrix.as_ref().and_then(|matrix| matrix.shutdown) {
            Some(shutdown) if shutdown.field.register == register && is_sent_later => {
                vec![(shutdown.field, Operand::Code(shutdown.off))]
            }
            _ => Changes::new(),
        }
    }

    /// Writes the wanted value of a single register with `changes`, and obeys its rules.
    pub fn write(&mut self, register: RegisterId, mut changes: Changes) {
        let chip = self.chip;
        let switch = chip.auto_increment_when.as_ref().filter(|it| it.field.register == register);
        if self.scope == Scope::Sequence {
            if let Some(switch) = switch.filter(|it| changes.iter().all(|(at, _)| *at != it.field))
            {
                changes.push(self.meeting(switch));
            }
            if chip.registers[register].size > 1 || self.passes_wide_register(register) {
                self.turn_on_bursts();
            }
        }
        let steps = self.collect(|this| this.send_by_rules(register, Some(&changes)));
        self.push(Step::With { register, changes, steps });
        if let Some(switch) = switch.filter(|_| self.scope == Scope::Sequence) {
            self.certain.bursts_are_on = self.certain.meets(switch);
        }
    }

    /// Makes the wanted value of a register what `modify` would start from.
    pub fn refresh(&mut self, id: RegisterId) {
        let register = &self.chip.registers[id];
        if register.has_volatile_settings() {
            self.push(Step::Refresh(id));
        } else if register.modifies_by_reading() {
            self.only_if(!self.keeps_settings(), |this| this.push(Step::Refresh(id)));
        } else {
            self.only_if(Test::IsCopyLost(id), |this| {
                this.push(Step::Refuse(Refusal::UnknownValue))
            });
        }
    }

    pub fn keeps_settings(&self) -> Test {
        match self.scope {
            Scope::Sequence => Test::Always(true),
            Scope::Call if self.chip.matrix.is_none() => Test::Always(false),
            Scope::Call => Test::KeepsSettings,
        }
    }

    /// Makes the chip step to the next address during a transfer, if that has to be turned on.
    pub fn turn_on_bursts(&mut self) {
        let Some(switch) = &self.chip.auto_increment_when else { return };
        if self.certain.bursts_are_on {
            return;
        }
        match self.scope {
            Scope::Call => self.push(Step::Call(Routine::TurnOnBursts)),
            Scope::Sequence => {
                let register = switch.field.register;
                self.write(register, changed(self.basis(register), &[self.meeting(switch)]));
            }
        }
        self.certain.bursts_are_on = true;
    }

    /// Any time may pass between an interrupted write and its closing, which writes other registers.
    fn refresh_volatile_around(&mut self, id: RegisterId) {
        let chip = self.chip;
        let rules = &chip.registers[id].write_rules;
        for register in BTreeSet::from_iter(rules.written_registers()) {
            let mut mask = chip.registers[register].volatile_settings_mask();
            // The fields of the rules may hold the driver's own values, which nobody wants.
            for field in written_fields(rules).filter(|field| field.register == register) {
                mask ^= &mask & chip.field(field).mask();
            }
            if mask != BigUint::ZERO {
                let mask = chip.registers[register].wire_bytes(&mask);
                self.push(Step::RefreshBits { register, mask });
            }
        }
    }

    /// Runs the closing of each write that was interrupted.
    pub fn resume(&mut self, registers: &[RegisterId]) {
        for &id in registers {
            self.only_if(Test::Flag(Flag::Unfinished(id)), |this| match this.scope {
                Scope::Call => {
                    this.refresh_volatile_around(id);
                    this.push(Step::Call(Routine::Closing(id)));
                }
                Scope::Sequence => this.closing_after_interruption(id),
            });
        }
    }
}
