//! `[groups]`.

use crate::check::checker::Checker;
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::check::scope::Scope;
use crate::description::{self, At};
use crate::limits;
use crate::model::{Chip, Group, Header, Register, RegisterId};

impl Checker<'_> {
    pub fn groups(&mut self) {
        let mut types = Scope::new("group type");
        for (key, written) in self.description.groups.iter() {
            if let Ok(group) = self.group(key, written, &mut types) {
                self.chip.groups.push(group);
            }
        }
        self.chip.groups.sort_by(|a, b| a.name.cmp(&b.name));
    }

    fn group(
        &mut self,
        key: &At<String>,
        written: &description::Group,
        types: &mut Scope,
    ) -> Checked<Group> {
        let name = self.method_name(key)?;
        types.claim(name.type_name(), key.span, self.errors)?;
        let span = written.registers.span;
        let ids = self.each(written.registers.iter(), Self::member)?;
        if ids.is_empty() {
            return self.refuse(span, "this group is empty", "list its registers, lowest first");
        }
        for (pair, written) in ids.windows(2).zip(&written.registers[1..]) {
            self.follows(pair[0], pair[1], written)?;
        }

        let members: Vec<&Register> = ids.iter().map(|&id| &self.chip.registers[id]).collect();
        let first = members[0].runs[0];
        let size: u64 = members.iter().map(|it| u64::from(it.count() * it.size)).sum();
        let readable = self.chip.burst_reads && members.iter().all(|it| it.access.readable());
        let writable = self.chip.burst_writes && members.iter().all(|it| it.access.writable());
        let modifiable = readable && writable && members.iter().all(|it| it.modifies_by_reading());
        if size > limits::GROUP_BYTES.into() {
            let message = format!("the group is over the limit of {} bytes", limits::GROUP_BYTES);
            return self.refuse(span, message, "split it in two");
        }
        if !readable && !writable {
            let hint = "all of its registers must allow one direction, and `auto_increment` too";
            return self.refuse(span, "this group can be neither read nor written", hint);
        }
        Ok(Group {
            name,
            notes: notes(written),
            registers: ids,
            page: first.page,
            address: first.address,
            size: size as u32,
            readable,
            writable,
            modifiable,
        })
    }

    fn member(&mut self, name: &At<String>) -> Checked<RegisterId> {
        let id = self.find_register(name, name.span)?;
        let register = &self.chip.registers[id];
        let extent = self.chip.addresses_per_element(register);
        let cause = if let Some(cause) = needs_own_transfer(&self.chip, id) {
            cause
        } else if register.read_address.is_some() {
            "it has a `read_address`"
        } else if self.chip.page_copies(register) > 1 {
            "it is on a repeated page"
        } else if register.runs.len() > 1 || register.runs[0].stride != extent {
            "its elements are not packed"
        } else {
            return Ok(id);
        };
        let message = format!("`{}` cannot be in a group: {cause}", register.name.snake);
        self.refuse(name.span, message, "use it on its own, and group the others")
    }

    fn follows(&mut self, earlier: RegisterId, id: RegisterId, name: &At<String>) -> Checked<()> {
        let earlier = &self.chip.registers[earlier];
        let register = &self.chip.registers[id];
        let before = earlier.runs[0];
        let run = register.runs[0];
        let next_address = u32::from(before.address) + before.count * before.stride;
        let hint = if run.page != before.page || register.when != earlier.when {
            "the registers of a group have the same `page` and the same `when`"
        } else if u32::from(run.address) != next_address {
            "list them by address; a gap needs a register of its own, which may have no fields"
        } else {
            return Ok(());
        };
        let message = format!("`{}` does not follow `{}`", register.name.snake, earlier.name.snake);
        self.refuse(name.span, message, hint)
    }
}

/// Why the register cannot share a transfer with others, as in a group or a split.
pub fn needs_own_transfer(chip: &Chip, id: RegisterId) -> Option<&'static str> {
    let register = &chip.registers[id];
    let burst_switch = chip.auto_increment_when.as_ref().map(|when| when.field);
    if register.header != Header::Address {
        Some("it has no address")
    } else if !register.write_rules.is_empty() {
        Some("its writes have rows, waits, steps or a condition")
    } else if chip.mode_field().into_iter().chain(burst_switch).any(|it| it.register == id) {
        Some("it chooses the mode, or turns bursts on")
    } else {
        None
    }
}
