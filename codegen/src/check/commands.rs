//! `[commands]`.

use super::Checker;
use super::addresses::Claim;
use super::notes::notes;
use crate::description::{self, At};
use crate::model::Command;

impl Checker<'_> {
    pub(super) fn commands(&mut self) {
        for (name, command) in self.description.commands.iter() {
            if let Some(checked) = self.one_command(name, command) {
                self.claims.push(Claim::command(&checked, command.address.span));
                self.chip.commands.push(checked);
            }
        }
        self.chip.commands.sort_by(|a, b| a.name.cmp(&b.name));
    }

    fn one_command(&mut self, key: &At<String>, written: &description::Command) -> Option<Command> {
        let name = self.name(key).filter(|name| {
            self.device_methods.claim(name.device_method(), key.span, self.diagnostics).is_some()
        });
        let page = self.optional(&written.page, |this, name| {
            let page = this.page(name)?;
            if this.chip.pages[page].count > 1 {
                return this.refuse(
                    name.span,
                    "a command cannot be on a repeated page",
                    "describe it as a write-only register",
                );
            }
            Some(page)
        });
        let address = self.address(&written.address);
        let value = self.optional(&written.value, Self::byte);
        if written.any_value && written.value.is_none() {
            self.report(
                key.span,
                "`any_value` needs a `value`",
                "add the byte that the driver is to send",
            );
        }
        let wait_us = self.amount_or(&written.wait_us, "wait_us", 0..=u32::MAX.into(), 0);
        let mut clears = self.each(&written.clears, |this, name| this.register(name, name.span))?;
        clears.sort_unstable();
        clears.dedup();
        Some(Command {
            name: name?,
            notes: notes(written),
            page: page?,
            address: address?,
            value: value?,
            any_value: written.any_value,
            resets: written.resets,
            needs_running: written.needs_running,
            clears,
            wait_us: wait_us?,
        })
    }
}
