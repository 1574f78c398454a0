//! A chain is one long shift register, so a transfer must be one whole register of each chip.

use super::serial::straps_key;
use crate::check::checker::Checker;
use crate::check::keys::{Key, is_on, key, span_if_on, switch};
use crate::check::procedure::write_rules::write_rule_keys;
use crate::description;
use crate::model::Addressing;
use crate::source::Span;

const WITHOUT_CHAIN: &str =
    "the format cannot describe this; without `chain` it describes one chip";

impl Checker<'_> {
    pub fn chains(&mut self) {
        if self.incomplete {
            return;
        }
        let buses = &self.description.bus;
        let mut keys = Vec::new();
        for written in buses.spi.iter().chain(&buses.vsb) {
            let Some(span) = span_if_on(&written.chain) else { continue };
            if self.is_addressless {
                self.is_only_written(span);
            } else {
                self.carries_one_register(written, span);
            }
            // The items are the same for both buses, and are reported once.
            if keys.is_empty() {
                keys = self.item_keys_that_no_chain_takes();
            }
            keys.extend([
                key("control_byte", &written.control_byte),
                key("dummy_bytes", &written.dummy_bytes),
                key("checksum", &written.checksum),
                key("status", &written.status),
                straps_key(written),
            ]);
        }
        // Nothing depends on the result.
        let _ = self.refuse_keys(&keys, "on a chip that can be chained", WITHOUT_CHAIN);
    }

    fn item_keys_that_no_chain_takes(&self) -> Vec<Key> {
        let mut keys = Vec::new();
        for (_, register) in self.description.registers.iter() {
            keys.extend([key("opcode", &register.opcode), key("when", &register.when)]);
            keys.extend(write_rule_keys(register));
        }
        for (_, command) in self.description.commands.iter() {
            keys.extend([
                key("opcode", &command.opcode),
                key("field", &command.field),
                key("input", &command.input),
                switch("by_reading", &command.by_reading),
            ]);
        }
        for (name, _) in self.description.buffers.iter() {
            keys.push(Key { name: "buffers", span: Some(name.span) });
        }
        keys
    }

    fn is_only_written(&mut self, span: Span) {
        if self.chip.registers.iter().any(|register| register.access.readable()) {
            let hint = "if it cannot be read, give its register `access = \"w\"`";
            self.error(span, "a chain with no addresses can only be written", hint);
        }
    }

    fn carries_one_register(&mut self, written: &description::Serial, span: Span) {
        if self.chip.addressing != Addressing::Register {
            let message = "a chip with one address for each byte cannot be chained";
            let hint = "if each address holds a whole register, set `addressing = \"register\"` \
                        under `[device]`";
            self.error(span, message, hint);
        }
        if self.chip.burst_reads || self.chip.burst_writes {
            let message = "a chip that steps to the next address cannot be chained";
            let hint = "if each transfer carries one register, set `auto_increment = \"none\"` \
                        under `[device]`";
            self.error(span, message, hint);
        }
        if !self.chip.pages.is_empty() {
            self.error(span, "a chip with pages cannot be chained", WITHOUT_CHAIN);
        }
        let readable =
            self.description.registers.iter().find(|(_, register)| {
                register.access.as_ref().is_none_or(|access| access.readable())
            });
        if let Some((name, _)) = readable
            && !is_on(&written.two_step_read)
        {
            let message = format!("a chain cannot read `{}` in one transfer", name.value);
            let hint = "if the chip answers in the next transfer, set `two_step_read = true`; if \
                        it cannot be read, give its registers `access = \"w\"`";
            self.error(span, message, hint);
        }
    }
}
