//! The procedures of a device: what surrounds each access, and each command.

use std::collections::BTreeMap;

use super::expansion::{Expansion, Scope};
use super::step::{Note, Refusal, Routine, Step, Timer};
use super::test::{Bits, Test};
use super::write_rules::has_closing;
use crate::model::{Chip, Command, Condition, RegisterId};

/// What surrounds the accesses to some registers.
#[derive(Clone, Debug, PartialEq)]
pub struct AccessPlan {
    /// The first register that has this plan.
    pub first: RegisterId,
    /// Runs before each read and each write, with nothing in hand.
    pub before_access: Vec<Step>,
    /// Writes the data in hand. It is just [`Step::Transfer`] for most registers.
    pub write: Vec<Step>,
}

impl AccessPlan {
    /// Whether a write is more than its transfers.
    pub fn has_write_steps(&self) -> bool {
        self.write != [Step::Transfer]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct DevicePlan {
    /// Runs before a buffer's transfer and before a raw one.
    pub before_any: Vec<Step>,
    /// Each once. A register whose access is only its transfers has none.
    pub accesses: Vec<AccessPlan>,
    /// For each register, its index in `accesses`.
    access_of: Vec<Option<usize>>,
    /// The steps of each command.
    pub commands: Vec<Vec<Step>>,
    /// The registers whose writes have a closing, in the order in which to resume them.
    pub closings: Vec<RegisterId>,
    /// The routines that those steps call. They need no matrix.
    pub routines: BTreeMap<Routine, Vec<Step>>,
}

impl DevicePlan {
    pub(in crate::plan) fn of(chip: &Chip) -> Self {
        let mut closings: Vec<_> = (0..chip.registers.len()).collect();
        closings.retain(|&id| has_closing(&chip.registers[id]));
        // A register that is written on the way to another was begun last, so it is finished first.
        closings.sort_by_key(|&id| !chip.registers[id].write_rules.written_registers().is_empty());

        let before_any =
            if closings.is_empty() { vec![] } else { vec![Step::Call(Routine::Resume)] };
        let command = |command: &Command| {
            let steps = expand(chip, |it| {
                if command.clears.iter().any(|&id| is_kept_by_matrix(chip, id)) {
                    it.note(Note::Stale);
                }
                it.command(command, Timer::Caller);
            });
            [before_any.clone(), steps].concat()
        };
        let mut plan = Self {
            accesses: Vec::new(),
            access_of: Vec::new(),
            commands: chip.commands.iter().map(command).collect(),
            routines: routines(chip, &closings),
            before_any,
            closings,
        };
        for id in 0..chip.registers.len() {
            plan.add_access(chip, id);
        }
        plan
    }

    pub fn access(&self, register: RegisterId) -> Option<&AccessPlan> {
        self.access_of[register].map(|index| &self.accesses[index])
    }

    /// Those of some registers that go in one transfer. Neighbours with the same one need it once.
    pub fn accesses_of(&self, registers: &[RegisterId]) -> Vec<&AccessPlan> {
        let mut accesses: Vec<_> = registers.iter().filter_map(|&id| self.access(id)).collect();
        accesses.dedup();
        accesses
    }

    fn add_access(&mut self, chip: &Chip, id: RegisterId) {
        let before_access =
            [self.before_any.clone(), expand(chip, |it| it.get_ready_for(id))].concat();
        let write = expand(chip, |it| it.send_by_rules(id, None));
        if before_access.is_empty() && write == [Step::Transfer] {
            self.access_of.push(None);
            return;
        }
        let is_same = |it: &AccessPlan| it.before_access == before_access && it.write == write;
        let index = self.accesses.iter().position(is_same).unwrap_or(self.accesses.len());
        if index == self.accesses.len() {
            self.accesses.push(AccessPlan { first: id, before_access, write });
        }
        self.access_of.push(Some(index));
    }
}

/// Whether a matrix has to send the register again if the chip may have lost it.
fn is_kept_by_matrix(chip: &Chip, id: RegisterId) -> bool {
    chip.matrix.as_ref().is_some_and(|matrix| {
        let is_plane = |plane| matrix.map_of(plane).is_some_and(|it| it.register == id);
        chip.registers[id].is_setting || matrix.planes().into_iter().any(is_plane)
    })
}

fn expand(chip: &Chip, add: impl FnOnce(&mut Expansion<'_>)) -> Vec<Step> {
    Expansion::new(chip, Scope::Call).collect(add)
}

fn routines(chip: &Chip, closings: &[RegisterId]) -> BTreeMap<Routine, Vec<Step>> {
    let mut routines = BTreeMap::new();
    for &id in closings {
        routines.insert(Routine::Closing(id), expand(chip, |it| it.closing_after_interruption(id)));
    }
    if !closings.is_empty() {
        routines.insert(Routine::Resume, expand(chip, |it| it.resume(closings)));
    }
    if let Some(switch) = &chip.auto_increment_when {
        routines.insert(Routine::TurnOnBursts, expand(chip, |it| it.switch_bursts_on(switch)));
    }
    routines
}

impl Expansion<'_> {
    fn get_ready_for(&mut self, id: RegisterId) {
        let is_needed = Test::Always(self.passes_wide_register(id)) | Test::IsBurst;
        self.only_if(is_needed, Self::turn_on_bursts);
        if let Some(mode) = &self.chip.registers[id].when {
            self.require_mode(mode);
        }
    }

    fn require_mode(&mut self, mode: &Condition) {
        let chip = self.chip;
        let id = mode.field.register;
        let is_known =
            Test::all(Bits::of_field(chip, mode.field, 0).into_iter().map(Test::IsKnown));
        if chip.registers[id].modifies_by_reading() {
            self.only_if(!is_known, |this| this.refresh(id));
        } else {
            self.only_if(!is_known, |this| this.push(Step::Refuse(Refusal::UnknownMode)));
        }
        self.only_if(!Test::holds(chip, mode), |this| this.push(Step::Refuse(Refusal::WrongMode)));
    }

    /// Unlike the condition of a write, this is not put back, and so becomes the wanted value.
    fn switch_bursts_on(&mut self, switch: &Condition) {
        let register = switch.field.register;
        // A matrix writes the register from its wanted value, which could turn bursts off again.
        let is_unwanted = self.keeps_settings() & Test::not_wanted(self.chip, switch);
        let is_off = !Test::holds(self.chip, switch) | is_unwanted;
        let changes = vec![self.meeting(switch)];
        let write = |this: &mut Self| {
            this.write(register, changes.clone());
            this.note(Note::Want { register, changes });
        };
        self.only_if(is_off.clone(), |this| {
            this.refresh(register);
            let was_read = this.chip.registers[register].modifies_by_reading();
            this.only_if(Test::Always(!was_read) | is_off, write);
        });
    }
}
