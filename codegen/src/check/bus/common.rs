//! What all `[bus]` tables have in common.

use crate::check::bit_owners::{BitOwners, has_any};
use crate::check::checker::Checker;
use crate::check::keys::{Key, is_on, key, switch};
use crate::check::notes::notes;
use crate::check::register::claim::Claim;
use crate::check::reported::Checked;
use crate::description::{self, Framing, Number};
use crate::limits;
use crate::model::{BitRange, Bus, BusKind, Notes, Paging, Unlock};
use crate::source::Span;

impl Checker<'_> {
    pub fn buses(&mut self) {
        let description::Buses { i2c, spi, vsb } = &self.description.bus;
        if i2c.is_none() && spi.is_none() && vsb.is_none() && !self.incomplete {
            let hint = "add `[bus.i2c]` with an `address`, or `[bus.spi]`";
            self.error(Span::default(), "the chip has no bus", hint);
        }
        if let Some(written) = i2c
            && let Ok(bus) = self.i2c(written)
        {
            self.add_bus(bus, written.span);
        }
        for (kind, written) in [(BusKind::Spi, spi), (BusKind::Vsb, vsb)] {
            if let Some(written) = written
                && let Ok(bus) = self.serial(kind, written)
            {
                self.add_bus(bus, written.span);
            }
        }
    }

    fn add_bus(&mut self, bus: Bus, span: Span) {
        self.reaches_every_page(&bus, span);
        if let Some(other) = self.chip.buses.first()
            && (other.address_bytes == 0) != (bus.address_bytes == 0)
        {
            let hint = "give every bus `register_address_width = 0`, or none";
            self.error(span, "one bus has register addresses, and another has none", hint);
        }
        self.chip.buses.push(bus);
    }

    /// A bus with the common keys filled in, and defaults for the rest.
    pub fn plain_bus(&mut self, kind: BusKind, notes: Notes, keys: Framing<'_>) -> Checked<Bus> {
        let max_clock_hz = self.optional(keys.max_clock_hz, |this, clock| {
            this.amount(clock, "max_clock_hz", 1..=u32::MAX)
        });
        let width = self.optional(keys.register_address_width, Self::address_width)?.unwrap_or(8);
        if width == 0 {
            self.is_addressless = true;
            self.has_no_address_keys(keys)?;
        }
        let paging = self.optional(keys.paging, |this, paging| this.paging(kind, paging, width));
        let address_bits = self.optional(keys.address_bits, |this, written| {
            let bits = this.bit_range(written)?;
            BitOwners::new(width, "the address field").claim(bits, written.span, this.errors)?;
            Ok(bits)
        });
        let read_flag = self.flag(keys.read_flag, width, address_bits);
        let write_flag = self.flag(keys.write_flag, width, address_bits);
        let burst_flag = self.flag(keys.burst_flag, width, address_bits);
        let dummy_bytes =
            self.amount_or(keys.dummy_bytes, "dummy_bytes", 0..=limits::DUMMY_BYTES, 0);
        let checksum = self.optional(keys.checksum, |this, written| this.checksum(written, keys));
        if let Some(written) = keys.burst_flag {
            self.can_mark_bursts(burst_flag?, read_flag? | write_flag?, written.span)?;
        }
        Ok(Bus {
            kind,
            notes,
            max_clock_hz: max_clock_hz?,
            address_bytes: width / 8,
            address_bits: address_bits?,
            read_flag: read_flag?,
            write_flag: write_flag?,
            burst_flag: burst_flag?,
            dummy_bytes: dummy_bytes?,
            two_step_read: is_on(keys.two_step_read),
            checksum: checksum?,
            paging: paging?,
            base_address: 0,
            nacks_while_busy: false,
            straps: Vec::new(),
            mode: 0,
            command_byte: None,
            control_byte: None,
            straps_when: None,
            status: None,
            chain: false,
            chain_framing: None,
            latch_pulse_ns: 0,
        })
    }

    fn address_width(&mut self, written: &Number) -> Checked<u32> {
        let width = self.amount(written, "register_address_width", 0..=u32::MAX)?;
        if ![0, 8, 16].contains(&width) {
            let hint = "this counts bits, flags included: 8 for one byte, 16 for two, or 0 if a \
                        transfer is only data";
            return self.refuse(written.span, "a register address is one or two bytes", hint);
        }
        Ok(width)
    }

    fn has_no_address_keys(&mut self, keys: Framing<'_>) -> Checked<()> {
        self.refuse_without_addresses(&[
            key("address_bits", keys.address_bits),
            key("read_flag", keys.read_flag),
            key("write_flag", keys.write_flag),
            key("burst_flag", keys.burst_flag),
            key("dummy_bytes", keys.dummy_bytes),
            switch("two_step_read", keys.two_step_read),
            Key { name: "paging", span: keys.paging.as_ref().map(|it| it.register.span) },
        ])
    }

    pub fn refuse_without_addresses(&mut self, keys: &[Key]) -> Checked<()> {
        let hint = "with `register_address_width = 0`, a transfer is all of one register or array, \
                    and nothing else";
        self.refuse_keys(keys, "on a chip with no addresses", hint)
    }

    fn flag(
        &mut self,
        written: &Option<Number>,
        address_width: u32,
        address_bits: Checked<Option<BitRange>>,
    ) -> Checked<u16> {
        let Some(written) = written else { return Ok(0) };
        let flag = self.code(written, address_width, "a register address")? as u16;
        if address_bits?.is_some_and(|bits| has_any(flag, bits)) {
            let hint = "a flag is a mask of bits that do not carry the address, so bit 7 is 0x80";
            return self.refuse(written.span, "this flag overlaps `address_bits`", hint);
        }
        Ok(flag)
    }

    fn can_mark_bursts(&mut self, flag: u16, direction_flags: u16, span: Span) -> Checked<()> {
        if flag & direction_flags != 0 {
            let hint = "give only the bits that mark a burst: the driver adds the other flag";
            return self.refuse(span, "`burst_flag` overlaps `read_flag` or `write_flag`", hint);
        }
        self.steps_addresses(Key { name: "burst_flag", span: Some(span) })
    }

    /// Refuses a key about bursts on a chip that has none.
    pub fn steps_addresses(&mut self, key: Key) -> Checked<()> {
        if self.chip.burst_reads || self.chip.burst_writes {
            return Ok(());
        }
        let hint = "`auto_increment` says in which transfers the chip can step: correct it, or \
                    remove this key";
        self.refuse_keys(&[key], "on a chip that never steps to the next address", hint)
    }

    fn paging(
        &mut self,
        kind: BusKind,
        written: &description::Paging,
        address_width: u32,
    ) -> Checked<Paging> {
        let claim_address = |this: &mut Self, number: &Number, what: &str| {
            let address = this.code(number, address_width, "a register address")? as u16;
            this.claims.push(Claim::page_control(what, kind, address, number.span));
            Ok(address)
        };
        let register = claim_address(self, &written.register, "the page register");
        let reset = self.optional(&written.reset, Self::byte);
        let unlock = self.optional(&written.unlock, |this, unlock| {
            let register = claim_address(this, &unlock.register, "the unlock register");
            let value = this.byte(&unlock.value);
            Ok(Unlock { register: register?, value: value? })
        });
        Ok(Paging { notes: notes(written), register: register?, reset: reset?, unlock: unlock? })
    }

    fn reaches_every_page(&mut self, bus: &Bus, span: Span) {
        let label = bus.kind.label();
        let page_width = bus.page_byte().map_or(0, |byte| byte.page_width);
        if bus.paging.is_some() {
            if page_width > 0 {
                let message = format!("{label} has two ways to choose a page");
                self.error(span, message, "keep either `paging` or `page_bits`");
            }
            return;
        }
        let last_numbers = self.chip.pages.iter().map(|it| u32::from(it.number) + it.count - 1);
        let Some(last) = last_numbers.max() else { return };
        if page_width == 0 {
            let message = format!("the chip has pages, but {label} has no way to choose one");
            let hint = "add `paging.register`, or on SPI a `command_byte` with `page_bits`";
            self.error(span, message, hint);
        } else if last >> page_width != 0 {
            let message = format!("page {last} does not fit in `page_bits`");
            self.error(span, message, "correct `page_bits` or the page's `number`");
        }
    }
}
