//! The calls of a device for commands, buffers, groups and splits, and its raw transfers.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::bursts::Elements;
use super::driver::Driver;
use super::framing::{Location, Target};
use super::port::{Error, Outcome, Port};
use super::run::Call;
use super::transfer::{Byte, Part, Role};
use crate::model::{Buffer, Command, Group, Header, RegisterId, Split};
use crate::plan::{Direction, SplitBurst};

impl<P: Port> Driver<'_, P> {
    /// Sends a command with `input`, and gives its output. Each is empty if the command has none.
    pub fn command(&mut self, command: &Command, input: &[Byte]) -> Outcome<P, Vec<Byte>> {
        let plan = self.plan;
        let id = plan.chip.commands.iter().position(|it| it.name == command.name);
        let mut call = Call { input: input.to_vec(), ..Call::default() };
        self.run(&plan.device.commands[id.expect("the chip has this command")], &mut call)?;
        Ok(call.output)
    }

    /// Writes to the buffer at `index`, which is 0 unless it has a `count`.
    pub fn write_buffer(&mut self, buffer: &Buffer, index: u16, data: &[Byte]) -> Outcome<P> {
        let Some(target) = self.open_buffer(Direction::Write, buffer, index, data.len())? else {
            return Ok(());
        };
        self.send(target, &self.for_each_chip(data))
    }

    pub fn read_buffer(
        &mut self,
        buffer: &Buffer,
        index: u16,
        len: usize,
    ) -> Outcome<P, Vec<Byte>> {
        let Some(target) = self.open_buffer(Direction::Read, buffer, index, len)? else {
            return Ok(Vec::new());
        };
        Ok(self.ask(target, &[], len)?.remove(0))
    }

    /// `None` if there is nothing to transfer.
    fn open_buffer(
        &mut self,
        direction: Direction,
        buffer: &Buffer,
        index: u16,
        len: usize,
    ) -> Outcome<P, Option<Target>> {
        if u32::from(index) >= buffer.count.unwrap_or(1) || len > buffer.max_bytes as usize {
            return Err(Error::OutOfRange);
        }
        if len == 0 {
            return Ok(None);
        }
        self.require_room(buffer.header, direction, len)?;
        self.prepare(&self.plan.device.before_any, false)?;
        let first =
            buffer.read_address.filter(|_| direction == Direction::Read).unwrap_or(buffer.address);
        let location =
            Location { page: self.plan.chip.page_number(buffer.page), address: first + index };
        Ok(Some(Target::single(buffer.header, location)))
    }

    /// The bytes of each of the group's registers.
    pub fn read_group(&mut self, group: &Group) -> Outcome<P, Vec<Vec<Byte>>> {
        self.require_room(Header::Address, Direction::Read, group.size as usize)?;
        self.read_together(&group.registers)
    }

    /// `data` has the bytes of each of the group's registers.
    pub fn write_group(&mut self, group: &Group, data: &[Vec<Byte>]) -> Outcome<P> {
        self.require_room(Header::Address, Direction::Write, group.size as usize)?;
        self.check_rules(&self.settings_among(&group.registers, data))?;
        self.write_together(&group.registers, data)
    }

    /// The split's bits. `None` if the port has left some unknown.
    pub fn read_split(&mut self, split: &Split) -> Outcome<P, Option<u64>> {
        let chip = self.plan.chip;
        let mut number = Some(0);
        for burst in SplitBurst::reads(chip, split) {
            let ids = burst.ids();
            let data = if self.goes_together(Direction::Read, &burst) {
                self.read_together(&ids)?
            } else {
                let read = |&id: &RegisterId| {
                    Ok(self.read(&Elements::one(&chip.registers[id], 0))?.remove(0))
                };
                ids.iter().map(read).collect::<Outcome<P, _>>()?
            };
            for (entry, bytes) in burst.registers.iter().zip(data) {
                let value = self.values(entry.id, &vec![bytes]).map(|mut values| values.remove(0));
                number = number
                    .zip(value)
                    .map(|(number, value)| number | entry.take_parts(chip, &value));
            }
        }
        Ok(number)
    }

    pub fn write_split(&mut self, split: &Split, number: u64) -> Outcome<P> {
        let chip = self.plan.chip;
        for burst in SplitBurst::writes(chip, split) {
            let ids = burst.ids();
            let mut data = Vec::new();
            for entry in &burst.registers {
                let element = Elements::one(&chip.registers[entry.id], 0);
                let before = if entry.has_other_bits {
                    self.present_values(&element)?
                } else {
                    Some(vec![BigUint::ZERO])
                };
                let after = before
                    .map(|before| element.holding(&entry.put_parts(chip, &before[0], number)));
                data.push(after.unwrap_or(element.unknown()));
            }
            self.check_rules(&self.settings_among(&ids, &data))?;
            if self.goes_together(Direction::Write, &burst) {
                self.write_together(&ids, &data)?;
                continue;
            }
            for (id, data) in ids.into_iter().zip(&data) {
                self.write(&Elements::one(&chip.registers[id], 0), data)?;
            }
        }
        Ok(())
    }

    /// If the transfer limit is too low for that, the registers go one by one.
    fn goes_together(&self, direction: Direction, burst: &SplitBurst) -> bool {
        burst.registers.len() > 1 && burst.bytes as usize <= self.room(direction, 1)
    }

    /// Gets ready for one transfer over registers that are at consecutive addresses.
    fn open_together(&mut self, direction: Direction, ids: &[RegisterId]) -> Outcome<P, Target> {
        let chip = self.plan.chip;
        let is_burst = chip.addresses_of(ids) > 1;
        for access in self.plan.device.accesses_of(ids) {
            self.prepare(&access.before_access, is_burst)?;
        }
        let first = &chip.registers[ids[0]];
        let run = first.runs[0];
        let address =
            first.read_address.filter(|_| direction == Direction::Read).unwrap_or(run.address);
        Ok(Target {
            header: Header::Address,
            location: Location { page: chip.page_number(run.page), address },
            is_burst,
        })
    }

    fn read_together(&mut self, ids: &[RegisterId]) -> Outcome<P, Vec<Vec<Byte>>> {
        let plan = self.plan;
        let len = |&id: &RegisterId| {
            (plan.chip.registers[id].count() * plan.chip.registers[id].size) as usize
        };
        let target = self.open_together(Direction::Read, ids)?;
        let mut rest = self.ask(target, &[], ids.iter().map(len).sum())?.remove(0);
        let mut data = Vec::new();
        for id in ids {
            let own = vec![rest.drain(..len(id)).collect()];
            self.state.learn(plan.shadow.offsets[*id], &own);
            self.note_held(*id, &own);
            data.extend(own);
        }
        Ok(data)
    }

    fn write_together(&mut self, ids: &[RegisterId], data: &[Vec<Byte>]) -> Outcome<P> {
        let offsets = &self.plan.shadow.offsets;
        let target = self.open_together(Direction::Write, ids)?;
        let members = || ids.iter().zip(data).map(|(&id, bytes)| (id, vec![bytes.clone()]));
        let was_stale = self.state.is_stale;
        self.state.is_stale |= ids.iter().any(|&id| offsets[id].is_some());
        members().for_each(|(id, own)| self.state.doubt(offsets[id], &own));
        self.send(target, &vec![data.concat()])?;
        self.state.is_stale = was_stale;
        for (id, own) in members() {
            self.state.learn(offsets[id], &own);
            self.note_held(id, &own);
        }
        for (id, values) in self.settings_among(ids, data) {
            self.state.want(id, &values);
        }
        Ok(())
    }

    /// The registers that have a copy, with their values.
    fn settings_among(
        &self,
        ids: &[RegisterId],
        data: &[Vec<Byte>],
    ) -> Vec<(RegisterId, Vec<BigUint>)> {
        let settings =
            ids.iter().zip(data).filter(|(id, _)| self.plan.shadow.offsets[**id].is_some());
        settings
            .filter_map(|(&id, bytes)| Some((id, self.values(id, &vec![bytes.clone()])?)))
            .collect()
    }

    /// One transfer that sends `bytes` as they are, and then reads `len` bytes.
    pub fn raw(&mut self, bytes: &[u8], len: usize) -> Outcome<P, Vec<Byte>> {
        self.prepare(&self.plan.device.before_any, false)?;
        self.state.forget_all();
        self.state.written_since_raw = Some(BTreeSet::new());
        let mut parts = vec![
            Part::known(Role::Data, bytes),
            Part { role: Role::Answer, bytes: Byte::unknown(len) },
        ];
        parts.retain(|part| !part.bytes.is_empty());
        Ok(self.send_parts(Target::BARE, parts)?.received())
    }
}
