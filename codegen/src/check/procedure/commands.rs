//! `[commands]`.

use crate::check::bus::opcodes::OpcodeKeys;
use crate::check::checker::Checker;
use crate::check::keys::{self, Key, is_on, key, switch};
use crate::check::notes::notes;
use crate::check::references::spells;
use crate::check::register::claim::Claim;
use crate::check::register::contents::{Contents, blank_register};
use crate::check::reported::{Checked, Reported};
use crate::description::{self, At, Payload};
use crate::model::{Access, BufferId, Command, Header, Name, PageId, Register, RegisterId, Run};
use crate::source::Span;

/// Where a command is sent.
struct Target {
    header: Header,
    page: Option<PageId>,
    address: u16,
}

#[derive(Default)]
struct Cleared {
    registers: Vec<RegisterId>,
    buffers: Vec<BufferId>,
}

impl Checker<'_> {
    pub fn commands(&mut self) {
        for (key, written) in self.description.commands.iter() {
            let Ok(command) = self.command(key, written) else { continue };
            // A command with a `field` has neither, and its register has claimed the address.
            if let Some(address) = written.address.as_ref().or(written.opcode.as_ref()) {
                self.claims.push(Claim::command(&command, address.span));
            }
            self.chip.commands.push(command);
        }
        self.chip.commands.sort_by(|a, b| a.name.cmp(&b.name));
    }

    fn command(&mut self, key: &At<String>, written: &description::Command) -> Checked<Command> {
        if self.is_addressless {
            self.refuse_without_addresses(&[Key { name: "commands", span: Some(key.span) }])?;
        }
        self.command_keys_agree(written, key.span)?;
        let name = self.method_name(key);
        let wait_us = self.amount_or(&written.wait_us, "wait_us", 0..=u32::MAX, 0);
        let cleared = self.cleared(&written.clears);
        let field = self.optional(&written.field, |this, path| this.reset_field(path, written))?;
        let mut value = Ok(None);
        let target = if let Some(field) = &field {
            let register = &self.chip.registers[field.field.register];
            let Run { page, address, .. } = register.runs[0];
            Target { header: register.header, page, address }
        } else {
            value = self.optional(&written.value, Self::byte);
            self.command_target(written, key.span)?
        };
        if written.resets && matches!(wait_us, Ok(0)) {
            let hint = "give the `wait_us` after which the chip answers, or leave `output` out";
            let place = "on a command that resets and does not wait";
            self.refuse_keys(&[keys::key("output", &written.output)], place, hint)?;
        }
        let name = name?;
        let input = self.optional(&written.input, |this, input| {
            this.payload(&name, input, Access::Write, &target)
        });
        let output = self.optional(&written.output, |this, output| {
            this.payload(&name, output, Access::Read, &target)
        });
        let cleared = cleared?;
        Ok(Command {
            name,
            notes: notes(written),
            header: target.header,
            page: target.page,
            address: target.address,
            by_reading: is_on(&written.by_reading),
            field,
            input: input?,
            output: output?,
            value: value?,
            any_value: is_on(&written.any_value),
            resets: written.resets,
            keeps_page: is_on(&written.keeps_page),
            needs_running: written.needs_running,
            clears: cleared.registers,
            clears_buffers: cleared.buffers,
            wait_us: wait_us?,
        })
    }

    fn command_keys_agree(&mut self, written: &description::Command, span: Span) -> Checked<()> {
        let value = key("value", &written.value);
        let input = key("input", &written.input);
        let output = key("output", &written.output);
        let opcode = key("opcode", &written.opcode);
        if is_on(&written.any_value) && written.value.is_none() {
            let hint = "add the byte that the driver is to send";
            self.error(span, "`any_value` needs a `value`", hint);
        }
        if !written.resets {
            self.refuse_without(&[switch("keeps_page", &written.keeps_page)], "resets")?;
        }
        if written.field.is_some() {
            let keys = [
                key("address", &written.address),
                key("page", &written.page),
                key("opcode_width", &written.opcode_width),
                switch("any_value", &written.any_value),
                switch("by_reading", &written.by_reading),
                opcode,
                input,
                output,
            ];
            let hint = "such a command is a write of the field's register, and nothing else";
            return self.refuse_keys(&keys, "with `field`", hint);
        }
        if is_on(&written.by_reading) {
            let hint = "such a command reads one byte at its `address`; one that is sent as an \
                        `opcode` and then answers has an `output` instead";
            return self.refuse_keys(&[value, input, output, opcode], "with `by_reading`", hint);
        }
        if written.input.is_some() {
            let hint = "make the fixed byte a field of the input with `write_as`";
            self.refuse_keys(&[value], "with an `input`", hint)?;
        }
        if written.opcode.is_none() {
            let hint = "what is read at an address is a register; if the chip takes this byte as \
                        it is, give it as `opcode`";
            self.refuse_keys(&[output], "without `opcode`", hint)?;
        }
        Ok(())
    }

    fn command_target(&mut self, written: &description::Command, span: Span) -> Checked<Target> {
        let keys = OpcodeKeys {
            opcode: &written.opcode,
            read_opcode: &None,
            opcode_width: &written.opcode_width,
            access: Access::Write,
        };
        let address_keys = [key("address", &written.address), key("page", &written.page)];
        if let Some(opcode) = self.opcode(keys, &address_keys)? {
            return Ok(Target { header: opcode.header, page: None, address: opcode.code });
        }
        let page = self.optional(&written.page, Self::command_page);
        let address = self.required_address(&written.address, span);
        Ok(Target { header: Header::Address, page: page?, address: address? })
    }

    /// The input if `access` is `Write`, and else the output.
    fn payload(
        &mut self,
        command: &Name,
        written: &At<Payload>,
        access: Access,
        target: &Target,
    ) -> Checked<Register> {
        let role = if access == Access::Write { "input" } else { "output" };
        let name = Name { snake: format!("{}_{role}", command.snake) };
        self.register_types.claim(name.type_name(), written.span, self.errors)?;
        let mut register = blank_register(name, self.size_in_bytes(&written.width)?, access);
        register.header = target.header;
        let stride = self.chip.addresses_per_element(&register);
        register.runs = vec![Run { page: target.page, address: target.address, count: 1, stride }];
        let contents = Contents {
            span: written.span,
            width: &written.width,
            byte_order: written.byte_order,
            reset: &written.reset,
            fields: &written.fields,
            is_volatile: false,
        };
        self.fill(&mut register, contents)?;
        Ok(register)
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

    fn cleared(&mut self, names: &[At<String>]) -> Checked<Cleared> {
        let mut cleared = Cleared::default();
        self.each(names, |this, name| {
            let mut declared = this.description.buffers.iter();
            if declared.any(|(key, _)| Name::new(key).is_some_and(|key| spells(name, &key))) {
                let mut buffers = this.chip.buffers.iter();
                cleared
                    .buffers
                    .push(buffers.position(|it| spells(name, &it.name)).ok_or(Reported)?);
            } else {
                cleared.registers.push(this.find_register(name, name.span)?);
            }
            Ok(())
        })?;
        for ids in [&mut cleared.registers, &mut cleared.buffers] {
            ids.sort_unstable();
            ids.dedup();
        }
        Ok(cleared)
    }
}
