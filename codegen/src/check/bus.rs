//! What all `[bus]` tables have in common.

use super::checker::Checker;
use super::claim::Claim;
use super::notes::notes;
use super::reported::Checked;
use crate::description::{self, Number};
use crate::model::{Bus, BusKind, Notes, Paging, Unlock};
use crate::source::Span;

/// The keys that every kind of bus takes.
pub struct CommonKeys<'a> {
    pub notes: Notes,
    pub register_address_width: &'a Option<Number>,
    pub max_clock_hz: &'a Option<Number>,
    pub paging: &'a Option<description::Paging>,
}

impl Checker<'_> {
    pub(super) fn buses(&mut self) {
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
        self.chip.buses.push(bus);
    }

    /// A bus with the common keys filled in, and defaults for the rest.
    pub(super) fn plain_bus(&mut self, kind: BusKind, keys: CommonKeys<'_>) -> Checked<Bus> {
        let max_clock_hz = self.optional(keys.max_clock_hz, |this, clock| {
            this.amount(clock, "max_clock_hz", 1..=u32::MAX)
        });
        let width = self.optional(keys.register_address_width, Self::address_width)?.unwrap_or(8);
        let paging = self.optional(keys.paging, |this, paging| this.paging(kind, paging, width));
        Ok(Bus {
            kind,
            notes: keys.notes,
            max_clock_hz: max_clock_hz?,
            address_bytes: width / 8,
            paging: paging?,
            read_flag: 0,
            write_flag: 0,
            base_address: 0,
            straps: Vec::new(),
            mode: 0,
            command_byte: None,
            two_step_read: false,
            chain: false,
            latch_pulse_ns: 0,
        })
    }

    fn address_width(&mut self, written: &Number) -> Checked<u32> {
        let width = self.amount(written, "register_address_width", 0..=u32::MAX)?;
        if width != 8 && width != 16 {
            let hint = "this counts bits, flags included: 8 for one byte, or 16 for two";
            return self.refuse(written.span, "a register address is one or two bytes", hint);
        }
        Ok(width)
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
        let page_width = bus.command_byte.as_ref().map_or(0, |command| command.page_width);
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
