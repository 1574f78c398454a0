//! `[commands]`.

use super::checker::Checker;
use super::claim::Claim;
use super::notes::notes;
use super::reported::Checked;
use crate::description::{self, At};
use crate::model::{Command, Name, PageId, RegisterId};

impl Checker<'_> {
    pub(super) fn commands(&mut self) {
        for (key, written) in self.description.commands.iter() {
            if let Ok(command) = self.command(key, written) {
                self.claims.push(Claim::command(&command, written.address.span));
                self.chip.commands.push(command);
            }
        }
        self.chip.commands.sort_by(|a, b| a.name.cmp(&b.name));
    }

    fn command(&mut self, key: &At<String>, written: &description::Command) -> Checked<Command> {
        let name = self.command_name(key);
        let page = self.optional(&written.page, Self::command_page);
        let address = self.address(&written.address);
        let value = self.optional(&written.value, Self::byte);
        let wait_us = self.amount_or(&written.wait_us, "wait_us", 0..=u32::MAX, 0);
        let clears = self.cleared_registers(&written.clears);
        if written.any_value && written.value.is_none() {
            let hint = "add the byte that the driver is to send";
            self.error(key.span, "`any_value` needs a `value`", hint);
        }
        Ok(Command {
            name: name?,
            notes: notes(written),
            page: page?,
            address: address?,
            value: value?,
            any_value: written.any_value,
            resets: written.resets,
            needs_running: written.needs_running,
            clears: clears?,
            wait_us: wait_us?,
        })
    }

    fn command_name(&mut self, key: &At<String>) -> Checked<Name> {
        let name = self.name(key)?;
        self.device_methods.claim(name.device_method(), key.span, self.errors)?;
        Ok(name)
    }

    fn command_page(&mut self, name: &At<String>) -> Checked<PageId> {
        let page = self.find_page(name)?;
        if self.chip.pages[page].count > 1 {
            let hint = "if a byte follows its address, describe it as a write-only register; \
                        otherwise the format cannot describe it";
            return self.refuse(name.span, "a command cannot be on a repeated page", hint);
        }
        Ok(page)
    }

    fn cleared_registers(&mut self, names: &[At<String>]) -> Checked<Vec<RegisterId>> {
        let mut registers = self.each(names, |this, name| this.find_register(name, name.span))?;
        registers.sort_unstable();
        registers.dedup();
        Ok(registers)
    }
}
