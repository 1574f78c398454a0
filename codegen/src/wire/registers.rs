//! The calls of a device for registers and arrays. Data are bytes in the order of the wire.

use num_bigint::BigUint;

use super::bursts::{Elements, append};
use super::driver::Driver;
use super::framing::PerChip;
use super::port::{Error, Outcome, Port};
use super::run::Call;
use super::state::State;
use super::transfer::Byte;
use crate::model::{Header, RegisterId};
use crate::plan::Direction;

impl<P: Port> Driver<'_, P> {
    pub fn read(&mut self, elements: &Elements<'_>) -> Outcome<P, PerChip> {
        let id = self.check_range(elements)?;
        let mut data = self.for_each_chip(&[]);
        for burst in
            self.bursts(Direction::Read, elements, &self.for_each_chip(&elements.unknown()))
        {
            self.before_access(id, self.needs_bursts(Direction::Read, &burst))?;
            append(&mut data, self.read_burst(&burst)?);
        }
        self.note_held(id, &data);
        Ok(data)
    }

    /// Writes the same `data` to every chip of a chain.
    pub fn write(&mut self, elements: &Elements<'_>, data: &[Byte]) -> Outcome<P> {
        self.write_each(elements, &self.for_each_chip(data))
    }

    pub fn write_each(&mut self, elements: &Elements<'_>, data: &PerChip) -> Outcome<P> {
        let id = self.check_range(elements)?;
        let plan = self.plan;
        let values = self.values(id, data).filter(|_| plan.shadow.offsets[id].is_some());
        self.check_rules(values.clone().map(|values| (id, values)).as_slice())?;
        let rules = plan.device.access(id).filter(|access| access.has_write_steps());
        // A matrix cannot tell what an interrupted write of such a register has left.
        let is_tracked = plan.shadow.offsets[id].is_some() || rules.is_some();
        for burst in self.bursts(Direction::Write, elements, data) {
            self.before_access(id, self.needs_bursts(Direction::Write, &burst))?;
            let was_stale = self.state.is_stale;
            self.state.is_stale |= is_tracked;
            match rules {
                Some(access) => {
                    self.run(&access.write, &mut Call { in_hand: Some(burst), ..Call::default() })?
                }
                None => self.write_burst(&burst)?,
            }
            self.state.is_stale = was_stale;
        }
        if let Some(values) = values {
            self.state.want(id, &values);
        }
        self.note_held(id, data);
        Ok(())
    }

    /// Writes the present value of one element as `change` leaves it, for each chip of a chain.
    ///
    /// That value starts no action and clears no flag, and what `change` gives is sent as it is.
    pub fn modify(
        &mut self,
        element: &Elements<'_>,
        mut change: impl FnMut(BigUint) -> BigUint,
    ) -> Outcome<P> {
        let data = match self.present_values(element)? {
            Some(values) => {
                values.into_iter().map(|value| element.holding(&change(value))).collect()
            }
            None => self.for_each_chip(&element.unknown()),
        };
        self.write_each(element, &data)
    }

    /// What `modify` starts from. `None` if the port has left it unknown.
    pub(super) fn present_values(
        &mut self,
        element: &Elements<'_>,
    ) -> Outcome<P, Option<Vec<BigUint>>> {
        let id = self.check_range(element)?;
        let register = element.register;
        let has_copy = self.plan.shadow.offsets[id].is_some();
        if !register.modifies_by_reading() && (!has_copy || self.state.is_copy_lost(id)) {
            return Err(Error::UnknownValue);
        }
        let is_kept = has_copy && self.state.keeps_settings;
        if !register.modifies_by_reading() || (is_kept && !register.has_reported_bits()) {
            return Ok(Some(self.state.wanted_values(id)));
        }
        let read = self.read(element)?;
        Ok(self.start_of_modify(id, &read))
    }

    /// What a read has given, or a matrix's setting with the bits that only a read can tell.
    pub(super) fn start_of_modify(&self, id: RegisterId, read: &PerChip) -> Option<Vec<BigUint>> {
        self.merged(id, read, self.plan.shadow.offsets[id].is_some() && self.state.keeps_settings)
    }

    /// What was read, at rest. If the register `is_kept`, its settings are the wanted ones.
    pub(super) fn merged(
        &self,
        id: RegisterId,
        read: &PerChip,
        is_kept: bool,
    ) -> Option<Vec<BigUint>> {
        let register = &self.plan.chip.registers[id];
        let mut values = self.values(id, read)?;
        if is_kept {
            let from_read = register.volatile_settings_mask() | register.flag_mask();
            for (value, kept) in values.iter_mut().zip(self.state.wanted_values(id)) {
                *value = (&*value & &from_read) | (&kept ^ (&kept & &from_read));
            }
        }
        Some(values.iter().map(|value| register.at_rest(value)).collect())
    }

    /// The transfers that carry `data` to the elements, with nothing before or after them.
    pub(super) fn write_bare(&mut self, elements: &Elements<'_>, data: &[Byte]) -> Outcome<P> {
        let bursts = self.bursts(Direction::Write, elements, &self.for_each_chip(data));
        bursts.iter().try_for_each(|burst| self.write_burst(burst))
    }

    pub(super) fn before_access(&mut self, id: RegisterId, is_burst: bool) -> Outcome<P> {
        let Some(access) = self.plan.device.access(id) else { return Ok(()) };
        self.prepare(&access.before_access, is_burst)
    }

    fn check_range(&self, elements: &Elements<'_>) -> Outcome<P, RegisterId> {
        let chip = self.plan.chip;
        let register = elements.register;
        let count = register.count() as usize;
        let is_partial =
            register.header == Header::None && (1..count).contains(&elements.range.len());
        if elements.range.end > count
            || is_partial
            || u32::from(elements.page_copy) >= chip.page_copies(register)
        {
            return Err(Error::OutOfRange);
        }
        Ok(chip.id_of(register))
    }

    /// The value of each chip, if `data` are one element and known.
    pub(super) fn values(&self, id: RegisterId, data: &PerChip) -> Option<Vec<BigUint>> {
        let register = &self.plan.chip.registers[id];
        let value = |bytes: &Vec<Byte>| {
            let bytes =
                Byte::values(bytes).filter(|bytes| bytes.len() == register.size as usize)?;
            Some(register.value_of(&bytes))
        };
        data.iter().map(value).collect()
    }

    pub(super) fn note_held(&mut self, id: RegisterId, data: &PerChip) {
        if let Some(mut values) =
            self.values(id, data).filter(|_| self.plan.shadow.offsets[id].is_some())
        {
            self.guesses.held.insert(id, values.remove(0));
        }
    }

    /// Fails if giving the registers these values, one after another, would break a rule.
    pub(super) fn check_rules(&self, writes: &[(RegisterId, Vec<BigUint>)]) -> Outcome<P> {
        if !self.checks_rules || self.plan.chip.rules.is_empty() {
            return Ok(());
        }
        for (chip, mut shadow) in self.state.wanted.iter().cloned().enumerate() {
            for (id, values) in writes {
                // A chip that is still in a forbidden power-on state must take other settings.
                let is_strict =
                    self.state.keeps_settings && self.broken_rule(&shadow, true).is_none();
                State::put(self.plan, &mut shadow, *id, &values[chip]);
                if let Some(rule) = self.broken_rule(&shadow, is_strict) {
                    return Err(Error::Forbidden(rule));
                }
            }
        }
        Ok(())
    }

    /// Settings that the chip powers on with count only if `is_strict`.
    fn broken_rule(&self, shadow: &[u8], is_strict: bool) -> Option<String> {
        let chip = self.plan.chip;
        let code = |at: crate::model::FieldId| {
            chip.field(at).codes_in(&self.state.value_in(shadow, at.register))[0]
        };
        let mut rules =
            chip.rules.iter().filter(|rule| rule.bus.is_none_or(|bus| bus == self.bus.kind));
        let broken = rules.find(|rule| {
            let is_at_power_on =
                rule.conditions.iter().all(|it| code(it.field) == chip.initial_code(it.field));
            rule.is_broken(code) && (is_strict || !is_at_power_on)
        });
        broken.map(|rule| rule.name.snake.clone())
    }
}
