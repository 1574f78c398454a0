//! What the driver does around an access: it finds out the mode, turns auto-increment on, and
//! obeys a register's write rules.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::bursts::Burst;
use super::framing::{Direction, Location, Target};
use super::state::{Elements, Wire};
use super::transfer::{Byte, Purpose};
use crate::model::{ByteOrder, Command, Condition, Operand, Register, RegisterId, Step};
use crate::plan::{puts_back_always, registers_on_the_way};

impl Wire<'_> {
    /// Reads the mode if `register` depends on it and the driver does not know it.
    pub(super) fn learn_mode(&mut self, register: &Register) {
        let Some(when) = &register.when else { return };
        if !self.knows_mode {
            let selector = &self.plan.chip.registers[when.field.register];
            if selector.modifies_by_reading() {
                let element = Elements::one(selector, 0);
                self.preparing(|wire| wire.read_plainly(&element, &element.unknown()));
            }
            self.knows_mode = true;
        }
    }

    pub(super) fn turn_on_auto_increment(&mut self) {
        let chip = self.plan.chip;
        let Some(when) = &chip.auto_increment_when else { return };
        if self.knows_auto_increment_is_on {
            return;
        }
        let id = when.field.register;
        let value = self.present_value(id);
        if !self.holds(when, &value) || !chip.registers[id].modifies_by_reading() {
            let value = chip.field(when.field).insert(&value, chip.code_for(when));
            self.write_on_the_way(id, &value);
            self.held.insert(id, value);
        }
        self.knows_auto_increment_is_on = true;
    }

    /// Writes one burst of `register`, with its write rules around each transfer.
    pub(super) fn write_by_rules(&mut self, register: &Register, burst: &Burst) {
        let chip = self.plan.chip;
        let rules = &register.write_rules;
        let mut values = BTreeMap::new();
        for id in registers_on_the_way(register) {
            values.insert(id, self.present_value(id));
        }
        let value_of = |id: RegisterId| values[&id].clone();
        // A step that writes the register of `write_when` must keep that true.
        let meeting_condition = |id| match &rules.when {
            Some(when) if when.field.register == id => {
                chip.field(when.field).insert(&value_of(id), chip.code_for(when))
            }
            _ => value_of(id),
        };

        for piece in self.pieces(Direction::Write, burst, rules.row) {
            let mut put_back = None;
            if let Some(when) = &rules.when {
                let id = when.field.register;
                let holds = self.holds(when, &value_of(id));
                if !holds || !chip.registers[id].modifies_by_reading() {
                    self.write_on_the_way(id, &meeting_condition(id));
                }
                if !holds || puts_back_always(register) {
                    put_back = Some(id);
                }
            }
            self.steps_around(&rules.before, &meeting_condition);
            self.transfer(Direction::Write, piece.target, &piece.data);
            self.wait(rules.wait_us);
            self.steps_around(&rules.after, &meeting_condition);
            if let Some(id) = put_back {
                self.write_on_the_way(id, &value_of(id));
            }
        }
    }

    fn steps_around(&mut self, steps: &[Step], start: &dyn Fn(RegisterId) -> BigUint) {
        let chip = self.plan.chip;
        for step in steps {
            match step {
                Step::WaitUs(time) => {
                    self.wait(*time);
                }
                Step::Command(id) => self.preparing(|wire| {
                    let command = &chip.commands[*id];
                    wire.send_command(command, &Byte::known(&command.fixed_data()));
                    wire.wait(command.wait_us);
                }),
                Step::Write(id, fields) => {
                    let mut value = start(*id);
                    for (field, operand) in fields {
                        if let Operand::Code(code) = operand {
                            value = chip.field(*field).insert(&value, *code);
                        }
                    }
                    self.write_on_the_way(*id, &value);
                }
                Step::Fill(_) | Step::Send(_) | Step::SendSettings => {
                    unreachable!("only a matrix has such steps")
                }
            }
        }
    }

    /// The transfers of a command that carry `data`, or the read that is the command.
    pub(super) fn send_command(&mut self, command: &Command, data: &[Byte]) {
        if command.by_reading {
            let target = Target::single(command.header, self.location_of(command));
            self.transfer(Direction::Read, target, &Byte::unknown(1));
        } else {
            self.send_burst(Direction::Write, &self.command_burst(command, data));
        }
    }

    pub(super) fn command_burst(&self, command: &Command, data: &[Byte]) -> Burst {
        let location = self.location_of(command);
        Burst { header: command.header, location, element_bytes: data.len(), data: data.to_vec() }
    }

    pub(super) fn location_of(&self, command: &Command) -> Location {
        Location { page: self.plan.chip.page_number(command.page), address: command.address }
    }

    /// Takes note of what a register holds after the program has read or written it.
    pub(super) fn note(&mut self, register: &Register, data: &[Byte]) {
        let chip = self.plan.chip;
        if !register.shadowed {
            return;
        }
        let Some(id) = chip.registers.iter().position(|it| it.name == register.name) else {
            return;
        };
        let value = Byte::values(data).map(|bytes| match register.byte_order {
            ByteOrder::Big => BigUint::from_bytes_be(&bytes),
            ByteOrder::Little => BigUint::from_bytes_le(&bytes),
        });
        self.note_conditions(id, value.as_ref());
        if let Some(value) = value {
            self.held.insert(id, value);
        }
    }

    fn note_conditions(&mut self, id: RegisterId, value: Option<&BigUint>) {
        let chip = self.plan.chip;
        if chip.mode_field().is_some_and(|field| field.register == id) {
            self.knows_mode = true;
        }
        if let Some(when) = chip.auto_increment_when.as_ref().filter(|it| it.field.register == id) {
            self.knows_auto_increment_is_on = value.is_some_and(|value| self.holds(when, value));
        }
    }

    /// What the driver knows once a reset has been sent.
    pub(super) fn note_reset(&mut self) {
        self.selected_page = None;
        self.held.clear();
        self.knows_mode = false;
        self.knows_auto_increment_is_on = false;
        for (id, register) in self.plan.chip.registers.iter().enumerate() {
            if register.shadowed && register.reset.is_some() {
                self.note_conditions(id, register.reset.as_ref());
            }
        }
    }

    /// The value that the driver changes on its way. As for `modify`, it reads that if it can.
    fn present_value(&mut self, id: RegisterId) -> BigUint {
        let register = &self.plan.chip.registers[id];
        let power_on = register.reset.as_ref().unwrap_or(&register.initial);
        let value = self.held.get(&id).unwrap_or(power_on).clone();
        if register.modifies_by_reading() {
            let element = Elements::one(register, 0);
            self.preparing(|wire| wire.read_plainly(&element, &element.holding(&value)));
            self.note_conditions(id, Some(&value));
        }
        register.at_rest(&value)
    }

    /// Writes a register that the program has not asked for.
    fn write_on_the_way(&mut self, id: RegisterId, value: &BigUint) {
        let register = &self.plan.chip.registers[id];
        let element = Elements::one(register, 0);
        for burst in self.bursts(Direction::Write, &element, &element.holding(value)) {
            self.preparing(|wire| wire.write_by_rules(register, &burst));
        }
        self.note_conditions(id, Some(value));
        // The driver's copy stays as it was, so only a later read shows the change.
        if register.modifies_by_reading() {
            self.held.insert(id, value.clone());
        }
    }

    fn read_plainly(&mut self, element: &Elements<'_>, data: &[Byte]) {
        for burst in self.bursts(Direction::Read, element, data) {
            self.send_burst(Direction::Read, &burst);
        }
    }

    fn holds(&self, condition: &Condition, value: &BigUint) -> bool {
        condition.codes.contains(&self.plan.chip.field(condition.field).codes_in(value)[0])
    }

    fn preparing(&mut self, act: impl FnOnce(&mut Self)) {
        let purpose = std::mem::replace(&mut self.purpose, Purpose::Preparation);
        act(self);
        self.purpose = purpose;
    }
}
