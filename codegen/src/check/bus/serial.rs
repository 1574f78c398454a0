//! `[bus.spi]` and `[bus.vsb]`.

use super::straps::StrapHolder;
use crate::check::bit_owners::{BitOwners, has_any};
use crate::check::checker::Checker;
use crate::check::keys::{Key, is_on, key, switch};
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::description::{self, At, Number};
use crate::model::{BitRange, Bus, BusKind, CommandByte, RegisterId, Strap};

impl Checker<'_> {
    pub fn serial(&mut self, kind: BusKind, written: &description::Serial) -> Checked<Bus> {
        let bus = self.plain_bus(kind, notes(written), written.framing());
        let mode = self.amount_or(&written.mode, "mode", 0..=3, 0);
        let command_byte =
            self.optional(&written.command_byte, |this, byte| this.direction_byte(byte, "command"));
        let control_byte =
            self.optional(&written.control_byte, |this, byte| this.direction_byte(byte, "control"));
        let straps = self.serial_straps(written, &command_byte);
        let latch_pulse_ns = self.latch_pulse(kind, &written.latch_pulse_ns);
        self.serial_keys_agree(written, &bus)?;
        Ok(Bus {
            mode: mode? as u8,
            command_byte: command_byte?,
            control_byte: control_byte?,
            straps: straps?,
            chain: is_on(&written.chain),
            chain_framing: written.chain_framing.as_ref().map(|framing| framing.value),
            latch_pulse_ns: latch_pulse_ns?,
            ..bus?
        })
    }

    fn serial_keys_agree(
        &mut self,
        written: &description::Serial,
        bus: &Checked<Bus>,
    ) -> Checked<()> {
        if bus.as_ref().is_ok_and(|bus| bus.address_bytes == 0) {
            self.refuse_without_addresses(&[
                key("command_byte", &written.command_byte),
                key("control_byte", &written.control_byte),
                key("status", &written.status),
                key("chain_framing", &written.chain_framing),
            ])?;
        }
        if !is_on(&written.chain) {
            self.refuse_without(&[key("chain_framing", &written.chain_framing)], "chain")?;
        }
        if written.straps.is_empty() {
            self.refuse_without(&[key("straps_when", &written.straps_when)], "straps")?;
        }
        if let Some(command) = &written.command_byte
            && let Some(control) = &written.control_byte
            && command.page_bits.is_some()
        {
            let keys = [key("page_bits", &control.page_bits)];
            self.refuse_keys(&keys, "in both bytes", "keep it in the byte that carries the page")?;
        }
        Ok(())
    }

    fn serial_straps(
        &mut self,
        written: &description::Serial,
        command_byte: &Checked<Option<CommandByte>>,
    ) -> Checked<Vec<Strap>> {
        let Some(byte) = command_byte.clone()? else {
            self.refuse_without(&[straps_key(written)], "command_byte")?;
            return Ok(Vec::new());
        };
        let mut owners = BitOwners::new(8, "the command byte");
        if let Some(page_bits) = written.command_byte.as_ref().and_then(|it| it.page_bits.as_ref())
        {
            let bits = BitRange { lsb: byte.page_lsb, width: byte.page_width };
            owners.claim(bits, page_bits.span, self.errors)?;
        }
        let set_bits = Ok(byte.write | byte.read);
        self.straps(&written.straps, StrapHolder { owners, key: "command_byte", set_bits })
    }

    /// The keys of SPI and VSB that name registers.
    pub fn serial_references(&mut self) {
        for index in 0..self.chip.buses.len() {
            let kind = self.chip.buses[index].kind;
            let Some(written) = self.description.bus.serial(kind) else { continue };
            let straps_when = self.optional(&written.straps_when, Self::one_condition);
            let status = self.optional(&written.status, |this, name| this.status(name, written));
            self.chip.buses[index].straps_when = straps_when.unwrap_or(None);
            self.chip.buses[index].status = status.unwrap_or(None);
        }
        let mut statuses = self.chip.buses.iter().filter(|bus| bus.status.is_some());
        if let Some(bus) = statuses.next()
            && let Some(written) = self.description.bus.serial(bus.kind)
            && let Some(name) = &written.status
        {
            // A clash is reported, and nothing depends on the result.
            let _ = self.device_methods.claim("last_status".to_owned(), name.span, self.errors);
        }
    }

    fn status(&mut self, name: &At<String>, bus: &description::Serial) -> Checked<RegisterId> {
        let id = self.find_register(name, name.span)?;
        let register = &self.chip.registers[id];
        let is_plain = self.chip.exists_once(register) && register.when.is_none();
        if !is_plain || register.size != 1 || !register.access.readable() {
            let message = format!("`{}` cannot be the status byte", register.name.snake);
            let hint = "name a readable register of one byte that exists once, in every mode";
            return self.refuse(name.span, message, hint);
        }
        let hint = "an answer that comes in a transfer of its own starts with data, and not with \
                    the status; leave `status` out, and read that register";
        self.refuse_keys(&[switch("two_step_read", &bus.two_step_read)], "with `status`", hint)?;
        let mut commands = self.chip.commands.iter();
        if let Some(command) = commands.find(|it| it.output.is_some() && it.wait_us > 0) {
            let message = format!("`{}` answers after a wait, with no status", command.name.snake);
            return self.refuse(name.span, message, hint);
        }
        Ok(id)
    }

    fn latch_pulse(&mut self, kind: BusKind, written: &Option<Number>) -> Checked<u32> {
        if kind == BusKind::Spi
            && let Some(pulse) = written
        {
            let hint = "if the chip takes its data on a pulse and has no chip select, the bus is \
                        `[bus.vsb]`; otherwise remove the key";
            return self.refuse(pulse.span, "SPI has no latch pulse", hint);
        }
        self.amount_or(written, "latch_pulse_ns", 0..=u32::MAX, 0)
    }

    /// `role` is `command` or `control`.
    fn direction_byte(
        &mut self,
        written: &description::CommandByte,
        role: &str,
    ) -> Checked<CommandByte> {
        let write = self.byte(&written.write);
        let read = self.byte(&written.read);
        let page_bits = self.optional(&written.page_bits, |this, page_bits| {
            let bits = this.bit_range(page_bits)?;
            let mut owners = BitOwners::new(8, &format!("the {role} byte"));
            owners.claim(bits, page_bits.span, this.errors)?;
            if has_any((write? | read?).into(), bits) {
                let message = format!("the {role} bytes have some of these bits set");
                let hint = "give the `write` and `read` bytes for page 0";
                return this.refuse(page_bits.span, message, hint);
            }
            Ok(bits)
        })?;
        let page_bits = page_bits.unwrap_or(BitRange { lsb: 0, width: 0 });
        let unpaged_page = self.optional(&written.unpaged_page, |this, page| {
            this.code(page, page_bits.width, "`page_bits`")
        });
        Ok(CommandByte {
            write: write?,
            read: read?,
            page_lsb: page_bits.lsb,
            page_width: page_bits.width,
            unpaged_page: unpaged_page?.unwrap_or(0) as u8,
        })
    }
}

pub fn straps_key(written: &description::Serial) -> Key {
    Key { name: "straps", span: written.straps.first().map(|(name, _)| name.span) }
}
