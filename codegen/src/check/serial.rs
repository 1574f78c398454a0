//! `[bus.spi]` and `[bus.vsb]`.

use super::bit_owners::{BitOwners, has_any};
use super::bus::CommonKeys;
use super::checker::Checker;
use super::notes::notes;
use super::reported::Checked;
use crate::description::{self, Number};
use crate::model::{Addressing, BitRange, Bus, BusKind, CommandByte};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn serial(&mut self, kind: BusKind, written: &description::Serial) -> Checked<Bus> {
        let keys = CommonKeys {
            notes: notes(written),
            register_address_width: &written.register_address_width,
            max_clock_hz: &written.max_clock_hz,
            paging: &written.paging,
        };
        let bus = self.plain_bus(kind, keys);
        let address_width = bus.as_ref().map_or(16, |bus| bus.address_bytes * 8);
        let read_flag = self.flag(&written.read_flag, address_width);
        let write_flag = self.flag(&written.write_flag, address_width);
        let mode = self.amount_or(&written.mode, "mode", 0..=3, 0);
        let command_byte = self.optional(&written.command_byte, Self::command_byte);
        let latch_pulse_ns = self.latch_pulse(kind, &written.latch_pulse_ns);
        let chain = written.chain.as_ref().filter(|chain| chain.value);
        if let Some(chain) = chain {
            self.can_chain(written, chain.span);
        }
        Ok(Bus {
            read_flag: read_flag?,
            write_flag: write_flag?,
            mode: mode? as u8,
            command_byte: command_byte?,
            two_step_read: written.two_step_read,
            chain: chain.is_some(),
            latch_pulse_ns: latch_pulse_ns?,
            ..bus?
        })
    }

    fn flag(&mut self, written: &Option<Number>, address_width: u32) -> Checked<u16> {
        match written {
            Some(flag) => Ok(self.code(flag, address_width, "a register address")? as u16),
            None => Ok(0),
        }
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

    /// A chain is one long shift register, so a transfer must be one whole register of each chip.
    fn can_chain(&mut self, written: &description::Serial, span: Span) {
        if self.incomplete {
            return;
        }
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
            let hint = "the format cannot describe this; without `chain` it describes one chip";
            self.error(span, "a chip with pages cannot be chained", hint);
        }
        let readable =
            self.description.registers.iter().find(|(_, register)| {
                register.access.as_ref().is_none_or(|access| access.readable())
            });
        if let Some((name, _)) = readable
            && !written.two_step_read
        {
            let message = format!("a chain cannot read `{}` in one transfer", name.value);
            let hint = "if the chip answers in the next transfer, set `two_step_read = true`; if \
                        it cannot be read, give its registers `access = \"w\"`";
            self.error(span, message, hint);
        }
    }

    fn command_byte(&mut self, written: &description::CommandByte) -> Checked<CommandByte> {
        let write = self.byte(&written.write);
        let read = self.byte(&written.read);
        let page_bits = self.optional(&written.page_bits, |this, page_bits| {
            let bits = this.bit_range(page_bits)?;
            BitOwners::new(8, "the command byte").claim(bits, page_bits.span, this.errors)?;
            if has_any(write? | read?, bits) {
                let message = "the command bytes have some of these bits set";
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
