//! What surrounds each transfer of a write: its opening, and its closing.
//!
//! The opening makes the write's condition hold and runs the steps before it. The closing runs the
//! steps after it and puts the other registers back. If the write is interrupted, the next call
//! runs the closing.

use std::collections::BTreeMap;

use super::expansion::{Expansion, Scope, changed, code_of};
use super::flag::Flag;
use super::step::{Changes, Note, Operand, Routine, Step, Timer};
use super::test::{Bits, Test};
use crate::model::{self, Chip, Condition, PageId, Register, RegisterId, Shutdown, WriteRules};

/// What each write of another register starts from, as it was before the opening.
type Bases = BTreeMap<RegisterId, Changes>;

/// Whether transfers follow a write of `register`.
pub fn has_closing(register: &Register) -> bool {
    let rules = &register.write_rules;
    let is_transfer = |step: &model::Step| !matches!(step, model::Step::WaitUs(_));
    rules.when.is_some() || rules.after.iter().any(is_transfer)
}

/// The code that the rules' last write of the shutdown field's register gives that field.
fn last_shutdown_code(chip: &Chip, rules: &WriteRules) -> Option<u64> {
    let field = chip.matrix.as_ref()?.shutdown?.field;
    let writes = rules.steps().filter_map(|step| match step {
        model::Step::Write(id, fields) if *id == field.register => Some(fields),
        _ => None,
    });
    code_of(&fixed_changes(writes.last()?), field)
}

/// A step around a write has only fixed codes.
fn fixed_changes(fields: &[(model::FieldId, model::Operand)]) -> Changes {
    let change = |&(field, operand): &(_, _)| match operand {
        model::Operand::Code(code) => Some((field, Operand::Code(code))),
        _ => None,
    };
    fields.iter().filter_map(change).collect()
}

impl Expansion<'_> {
    /// Whether the way to a register leads through another that covers several addresses.
    pub fn passes_wide_register(&self, id: RegisterId) -> bool {
        let register = &self.chip.registers[id];
        let mode = register.when.as_ref().map(|when| when.field.register);
        let mut others = register.write_rules.written_registers().into_iter().chain(mode);
        others.any(|id| self.chip.addresses_per_element(&self.chip.registers[id]) > 1)
    }

    /// Sends the data in hand to a register. `changes` are what they are, unless the program's.
    pub fn send_by_rules(&mut self, id: RegisterId, changes: Option<&Changes>) {
        let register = &self.chip.registers[id];
        let rules = &register.write_rules;
        let bases = self.bases(rules);
        if self.scope == Scope::Call {
            bases.keys().for_each(|&other| self.refresh(other));
        }
        let piece = |this: &mut Self| {
            let held_before = rules.when.as_ref().is_some_and(|when| this.certain.meets(when));
            this.opening(id, &bases);
            this.push(Step::Transfer);
            this.certain.written.extend(changes.map(|changes| (id, changes.clone())));
            this.wait(Timer::Device, rules.wait_us);
            if this.scope == Scope::Call && has_closing(register) {
                // The routine has these steps. They are expanded here only for what they leave.
                this.collect(|this| this.closing_after_interruption(id));
                this.push(Step::Call(Routine::Closing(id)));
            } else {
                this.closing(id, &bases, held_before);
            }
        };
        let can_be_cut = register.is_array || self.chip.addresses_per_element(register) > 1;
        if can_be_cut && !rules.is_empty() {
            let steps = self.repeated(piece);
            self.push(Step::EachPiece { row: rules.row, steps });
        } else {
            piece(self);
        }
    }

    fn bases(&self, rules: &WriteRules) -> Bases {
        rules.written_registers().into_iter().map(|id| (id, self.basis(id))).collect()
    }

    fn opening(&mut self, id: RegisterId, bases: &Bases) {
        let register = &self.chip.registers[id];
        let rules = &register.write_rules;
        if has_closing(register) {
            self.push(Step::set(Flag::Unfinished(id), true));
        }
        if let Some(when) = &rules.when {
            self.make_hold(when, &bases[&when.field.register]);
        }

        // A page selection between the steps and the write could use up what they have unlocked.
        let leaves_page = |step: &model::Step| {
            self.pages_of(step).iter().any(|&page| !is_on_page(register, page))
        };
        let (away, near) = rules
            .before
            .split_at(rules.before.iter().rposition(leaves_page).map_or(0, |at| at + 1));
        away.iter().for_each(|step| self.rule_step(step, rules, bases, false));
        let is_paged = register.runs.iter().any(|run| run.page.is_some());
        if is_paged && near.iter().any(|step| !matches!(step, model::Step::WaitUs(_))) {
            self.push(Step::SelectPage);
        }
        near.iter().for_each(|step| self.rule_step(step, rules, bases, false));

        // A step may have undone the condition.
        if let Some(when) = rules.when.as_ref().filter(|when| !self.certain.meets(when)) {
            let id = when.field.register;
            let last = self.certain.written.get(&id).unwrap_or(&bases[&id]).clone();
            self.write(id, changed(last, &[self.meeting(when)]));
        }
    }

    /// The pages that a step around a write selects.
    fn pages_of(&self, step: &model::Step) -> Vec<PageId> {
        match step {
            model::Step::Command(id) => self.chip.commands[*id].page.into_iter().collect(),
            model::Step::Write(id, _) => {
                let register = &self.chip.registers[*id];
                let of_steps = register.write_rules.steps().flat_map(|step| self.pages_of(step));
                of_steps.chain(register.runs[0].page).collect()
            }
            _ => Vec::new(),
        }
    }

    fn make_hold(&mut self, when: &Condition, basis: &Changes) {
        let chip = self.chip;
        let id = when.field.register;
        let is_volatile = chip.field(when.field).volatile;
        if self.certain.meets(when) && !is_volatile {
            return;
        }
        let is_readable = chip.registers[id].modifies_by_reading();
        let holds = match self.scope {
            Scope::Sequence => Test::Always(false),
            Scope::Call if is_readable => Test::holds(chip, when),
            // With no read, only a matrix can be sure: its `init` has written the register.
            Scope::Call => {
                Test::holds(chip, when) & self.keeps_settings() & Test::Always(!is_volatile)
            }
        };
        let changes = changed(basis.clone(), &[self.meeting(when)]);
        // The closing goes by the wanted value, so the write is spared only if that agrees.
        self.only_if(!(holds & Test::wanted(chip, when)), |this| {
            // A wanted code that meets the condition is not put back, so it must not be replaced.
            let may_be_another = this.scope == Scope::Call && when.codes.len() > 1;
            this.branch(
                Test::Always(may_be_another) & Test::wanted(chip, when),
                |this| this.write(id, basis.clone()),
                |this| this.write(id, changes.clone()),
            );
        });
        if self.scope == Scope::Call {
            self.certain.written.insert(id, changes);
        }
    }

    /// The closing of a write that may have stopped anywhere.
    pub fn closing_after_interruption(&mut self, id: RegisterId) {
        let bases = self.bases(&self.chip.registers[id].write_rules);
        self.closing(id, &bases, false);
    }

    /// `held_before` says that the write's condition is certain to have held before its opening.
    fn closing(&mut self, id: RegisterId, bases: &Bases, held_before: bool) {
        let chip = self.chip;
        let register = &chip.registers[id];
        let rules = &register.write_rules;
        rules.after.iter().for_each(|step| self.rule_step(step, rules, bases, true));

        // A setting that is about to be sent can wait, unless that would leave the chip awake.
        let put_back = rules.when.as_ref().filter(|when| {
            let wakes = |shutdown| self.wakes(shutdown, &vec![self.meeting(when)]);
            !self.coming.contains(&when.field.register) || self.shutdown().is_some_and(wakes)
        });
        if let Some(when) = put_back {
            let other = when.field.register;
            let changes_it = |step: &model::Step| writes(step, other) || clears(chip, step, other);
            let differs = match self.scope {
                _ if rules.steps().any(changes_it) => Test::Always(true),
                Scope::Sequence => Test::Always(!held_before),
                Scope::Call => Test::not_wanted(chip, when),
            };
            self.only_if(differs, |this| this.write(other, bases[&other].clone()));
        }
        if let Some(when) = rules.when.as_ref().filter(|when| chip.field(when.field).volatile) {
            let bits = Bits::of_field(chip, when.field, 0);
            self.extend(bits.into_iter().map(|bits| Step::Note(Note::Forget(bits))));
        }
        let is_put_back = |id| put_back.is_some_and(|when| when.field.register == id);
        if let Some(shutdown) = self.shutdown().filter(|it| !is_put_back(it.field.register)) {
            match self.cleared_shutdown(rules) {
                Some(id) => {
                    let basis = bases.get(&id).cloned().unwrap_or_else(|| self.basis(id));
                    self.only_if(self.keeps_settings(), |this| this.write(id, basis));
                }
                None => self.put_shutdown_back(shutdown, rules, bases),
            }
        }
        if has_closing(register) {
            self.push(Step::set(Flag::Unfinished(id), false));
        }
    }

    fn rule_step(&mut self, step: &model::Step, rules: &WriteRules, bases: &Bases, is_after: bool) {
        match step {
            model::Step::WaitUs(time) => self.wait(Timer::Device, *time),
            model::Step::Command(id) => {
                let command = &self.chip.commands[*id];
                let send = |this: &mut Self, shutdown: Option<RegisterId>| {
                    let condition = rules.when.as_ref().map(|when| when.field.register);
                    let kept: Vec<_> = condition.into_iter().chain(shutdown).collect();
                    this.command_keeping(command, Timer::Device, &kept);
                };
                let shutdown = self.cleared_shutdown(rules);
                self.branch(
                    Test::Always(shutdown.is_some()) & self.keeps_settings(),
                    |this| send(this, shutdown),
                    |this| send(this, None),
                );
            }
            model::Step::Write(id, fields) => {
                // A step that writes the register of the condition keeps that true.
                let condition = rules.when.as_ref().filter(|when| when.field.register == *id);
                let meeting: Changes =
                    condition.map(|when| self.meeting(when)).into_iter().collect();
                let fields = fixed_changes(fields);
                let changes = changed(changed(bases[id].clone(), &meeting), &fields);
                match self.shutdown().filter(|it| is_after && self.wakes(*it, &fields)) {
                    // Such a step undoes a sleep of the opening, and is not meant to end a shutdown.
                    Some(shutdown) => {
                        let dark = changed(
                            changes.clone(),
                            &[(shutdown.field, Operand::Code(shutdown.off))],
                        );
                        let stays_dark = self.is_meant_to_be(shutdown, false, &bases[id]);
                        self.branch(
                            stays_dark,
                            |this| this.write(*id, dark),
                            |this| this.write(*id, changes),
                        );
                    }
                    None => self.write(*id, changes),
                }
            }
            _ => unreachable!("only a matrix has such steps"),
        }
    }

    fn shutdown(&self) -> Option<Shutdown> {
        self.chip.matrix.as_ref()?.shutdown
    }

    /// The register of the shutdown field, if a step clears it and a matrix can write it again.
    fn cleared_shutdown(&self, rules: &WriteRules) -> Option<RegisterId> {
        let id = self.shutdown()?.field.register;
        let is_cleared = |rules: &WriteRules| rules.steps().any(|step| clears(self.chip, step, id));
        // Otherwise the write that puts it back could clear it once more, without end.
        let own = &self.chip.registers[id].write_rules;
        let is_plain = own.written_registers().is_empty() && !is_cleared(own);
        (is_cleared(rules) && is_plain).then_some(id)
    }

    fn wakes(&self, shutdown: Shutdown, changes: &Changes) -> bool {
        let off = self.chip.shut_down(shutdown).codes;
        code_of(changes, shutdown.field).is_some_and(|code| !off.contains(&code))
    }

    /// Whether a matrix means the chip to be running, or else shut down, around this write.
    fn is_meant_to_be(&self, shutdown: Shutdown, running: bool, basis: &Changes) -> Test {
        if code_of(basis, shutdown.field).is_some() {
            return Test::Always(self.wakes(shutdown, basis) == running);
        }
        let is_off = Test::wanted(self.chip, &self.chip.shut_down(shutdown));
        self.keeps_settings() & if running { !is_off } else { is_off }
    }

    /// Whether a matrix is shut down is for its program to say, whatever the steps have left.
    fn put_shutdown_back(&mut self, shutdown: Shutdown, rules: &WriteRules, bases: &Bases) {
        let id = shutdown.field.register;
        let Some(code) = last_shutdown_code(self.chip, rules) else { return };
        let left_running = self.wakes(shutdown, &vec![(shutdown.field, Operand::Code(code))]);
        let writes_it = |step: &model::Step| writes(step, id);
        if left_running && rules.after.iter().any(writes_it) {
            return;
        }
        let Some(model::Step::Write(_, fields)) =
            rules.steps().filter(|step| writes_it(step)).last()
        else {
            return;
        };
        let mut others = fixed_changes(fields);
        others.retain(|(field, _)| *field != shutdown.field);
        let differs = self.is_meant_to_be(shutdown, !left_running, &bases[&id]);
        self.only_if(differs, |this| this.write(id, changed(bases[&id].clone(), &others)));
    }
}

fn writes(step: &model::Step, register: RegisterId) -> bool {
    matches!(step, model::Step::Write(id, _) if *id == register)
}

fn clears(chip: &Chip, step: &model::Step, register: RegisterId) -> bool {
    matches!(step, model::Step::Command(id) if chip.commands[*id].clears.contains(&register))
}

/// Whether every element of `register` is on `page`.
fn is_on_page(register: &Register, page: PageId) -> bool {
    register.runs.iter().all(|run| run.page == Some(page))
}
