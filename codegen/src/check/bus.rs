//! `[bus.i2c]`, `[bus.spi]` and `[bus.vsb]`.

use super::Checker;
use super::addresses::Claim;
use super::fields::BitOwners;
use super::names::Scope;
use super::notes::notes;
use crate::description::{self, At, Number};
use crate::model::{Addressing, BitRange, Bus, BusKind, CommandByte, Notes, Paging, Strap, Unlock};
use crate::source::Span;

const ANY: std::ops::RangeInclusive<u64> = 1..=u32::MAX as u64;

impl Checker<'_> {
    pub(super) fn buses(&mut self) {
        let written = &self.description.bus;
        if written.i2c.is_none()
            && written.spi.is_none()
            && written.vsb.is_none()
            && !self.incomplete
        {
            let hint = "add `[bus.i2c]` with an `address`, or `[bus.spi]`";
            self.report(Span::default(), "the chip has no bus", hint);
        }
        let checked = [
            written.i2c.as_ref().map(|bus| (self.i2c(bus), bus.span)),
            written.spi.as_ref().map(|bus| (self.serial(BusKind::Spi, bus), bus.span)),
            written.vsb.as_ref().map(|bus| (self.serial(BusKind::Vsb, bus), bus.span)),
        ];
        for (bus, span) in checked.into_iter().flatten() {
            let Some(bus) = bus else { continue };
            self.reaches_every_page(&bus, span);
            self.chip.buses.push(bus);
        }
    }

    /// What all kinds of bus have.
    fn bus(
        &mut self,
        kind: BusKind,
        notes: Notes,
        address_width: &Option<Number>,
        clock: &Option<Number>,
        paging: &Option<description::Paging>,
    ) -> Option<Bus> {
        let max_clock_hz =
            self.optional(clock, |this, clock| this.amount(clock, "max_clock_hz", ANY));
        let width = self.amount_or(address_width, "register_address_width", 8..=16, 8)?;
        if let Some(written) = address_width.as_ref().filter(|_| width % 8 != 0) {
            return self.refuse(
                written.span,
                "a register address is one or two bytes",
                "write 8 or 16",
            );
        }
        Some(Bus {
            kind,
            notes,
            paging: self.optional(paging, |this, paging| this.paging(kind, paging, width))?,
            max_clock_hz: max_clock_hz?,
            address_bytes: width / 8,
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

    fn i2c(&mut self, i2c: &description::I2c) -> Option<Bus> {
        let bus = self.bus(
            BusKind::I2c,
            notes(i2c),
            &i2c.register_address_width,
            &i2c.max_clock_hz,
            &i2c.paging,
        );
        let address = self.i2c_address(&i2c.address);
        let (mut owners, mut scope) = (BitOwners::new(7, "the 7-bit address"), Scope::new("strap"));
        let straps = self.each(i2c.straps.iter(), |this, (name, strap)| {
            let (span, bits) = (name.span, this.bit_range(&strap.bits));
            let (name, BitRange { lsb, width }) = (this.distinct_name(name, &mut scope)?, bits?);
            owners.claim(this, [lsb], width, strap.bits.span)?;
            if u32::from(address?) >> lsb & ((1 << width) - 1) != 0 {
                let hint = "give the `address` that the chip has when every strap has code 0";
                this.report(strap.bits.span, "`address` has some of these bits set", hint);
            }
            let values = this.values(&strap.values, &[], width, name.clone(), span)?;
            Some(Strap { name, notes: notes(strap), lsb, width, values })
        });
        let mut straps = straps?;
        straps.sort_by_key(|strap| std::cmp::Reverse(strap.lsb));
        Some(Bus { base_address: address?, straps, ..bus? })
    }

    fn i2c_address(&mut self, number: &Number) -> Option<u8> {
        let address = self.wide_code(number, 7, 8, "a 7-bit I2C address")? as u8;
        if address > 0x7F {
            let hint = format!("leave out the read/write bit: write {:#04X}", address >> 1);
            return self.refuse(
                number.span,
                format!("{address:#04X} is an 8-bit I2C address"),
                hint,
            );
        }
        Some(address)
    }

    fn serial(&mut self, kind: BusKind, serial: &At<description::Serial>) -> Option<Bus> {
        let bus = self.bus(
            kind,
            notes(&**serial),
            &serial.register_address_width,
            &serial.max_clock_hz,
            &serial.paging,
        );
        let width = bus.as_ref().map_or(16, |bus| bus.address_bytes * 8);
        let [read_flag, write_flag] = [&serial.read_flag, &serial.write_flag].map(|flag| {
            self.optional(flag, |this, flag| {
                this.code(flag, flag.span, width, "a register address")
            })
        });
        let mode = self.amount_or(&serial.mode, "mode", 0..=3, 0);
        let command_byte = self.optional(&serial.command_byte, Self::command_byte);
        let latch_pulse_ns = match (kind, &serial.latch_pulse_ns) {
            (BusKind::Spi, Some(pulse)) => self.refuse(
                pulse.span,
                "SPI has no latch pulse",
                "remove the key, or describe `[bus.vsb]`",
            ),
            (_, pulse) => self.amount_or(pulse, "latch_pulse_ns", 0..=u32::MAX.into(), 0),
        };
        let chain = serial.chain.as_ref().filter(|chain| chain.value);
        if let Some(chain) = chain {
            self.can_chain(serial, chain.span);
        }
        Some(Bus {
            read_flag: read_flag?.unwrap_or(0) as u16,
            write_flag: write_flag?.unwrap_or(0) as u16,
            mode: mode? as u8,
            command_byte: command_byte?,
            two_step_read: serial.two_step_read,
            chain: chain.is_some(),
            latch_pulse_ns: latch_pulse_ns?,
            ..bus?
        })
    }

    /// A chain is one long shift register, so each transfer must be one whole register of every chip.
    fn can_chain(&mut self, serial: &description::Serial, span: Span) {
        let chip = &self.chip;
        let shifts =
            chip.addressing == Addressing::Register && !chip.burst_reads && !chip.burst_writes;
        let reads =
            self.description.registers.iter().any(|(_, register)| {
                register.access.as_ref().is_none_or(|access| access.readable())
            });
        if !self.incomplete && (!shifts || !chip.pages.is_empty() || reads && !serial.two_step_read)
        {
            let hint = "a chain needs `addressing = \"register\"`, `auto_increment = \"none\"`, no pages, and `two_step_read` if anything is read";
            self.report(span, "this chip cannot be chained", hint);
        }
    }

    fn command_byte(&mut self, written: &description::CommandByte) -> Option<CommandByte> {
        let (write, read) = (self.byte(&written.write), self.byte(&written.read));
        let bits = self.optional(&written.page_bits, |this, page_bits| {
            let bits = this.bit_range(page_bits)?;
            BitOwners::new(8, "the command byte").claim(
                this,
                [bits.lsb],
                bits.width,
                page_bits.span,
            )?;
            if u32::from(write? | read?) >> bits.lsb & ((1 << bits.width) - 1) != 0 {
                let hint = "give the `write` and `read` bytes for page 0";
                return this.refuse(
                    page_bits.span,
                    "the command bytes have some of these bits set",
                    hint,
                );
            }
            Some(bits)
        })?;
        let BitRange { lsb, width } = bits.unwrap_or(BitRange { lsb: 0, width: 0 });
        let unpaged = self.optional(&written.unpaged_page, |this, page| {
            this.code(page, page.span, width, "`page_bits`")
        });
        Some(CommandByte {
            write: write?,
            read: read?,
            page_lsb: lsb,
            page_width: width,
            unpaged_page: unpaged?.unwrap_or(0) as u8,
        })
    }

    fn paging(
        &mut self,
        kind: BusKind,
        paging: &description::Paging,
        width: u32,
    ) -> Option<Paging> {
        let claimed = |this: &mut Self, number: &Number, what: &str| {
            let address = this.code(number, number.span, width, "a register address")? as u16;
            this.claims.push(Claim::page_control(what, kind, address, number.span));
            Some(address)
        };
        let register = claimed(self, &paging.register, "the page register");
        let reset = self.optional(&paging.reset, Self::byte);
        let unlock = self.optional(&paging.unlock, |this, unlock| {
            let (register, value) =
                (claimed(this, &unlock.register, "the unlock register"), this.byte(&unlock.value));
            Some(Unlock { register: register?, value: value? })
        });
        Some(Paging { notes: notes(paging), register: register?, reset: reset?, unlock: unlock? })
    }

    fn reaches_every_page(&mut self, bus: &Bus, span: Span) {
        let page_width = bus.command_byte.as_ref().map_or(0, |command| command.page_width);
        let last = self.chip.pages.iter().map(|page| u32::from(page.number) + page.count - 1).max();
        let label = bus.kind.label();
        match (last, bus.paging.is_some(), page_width) {
            (_, true, 1..) => {
                self.report(
                    span,
                    format!("{label} has two ways to choose a page"),
                    "keep either `paging` or `page_bits`",
                );
            }
            (Some(_), false, 0) => {
                let hint = "add `paging.register`, or on SPI a `command_byte` with `page_bits`";
                self.report(
                    span,
                    format!("the chip has pages, but {label} has no way to choose one"),
                    hint,
                );
            }
            (Some(last), false, _) if last >> page_width != 0 => {
                self.report(
                    span,
                    format!("page {last} does not fit in `page_bits`"),
                    "widen `page_bits`, or correct the page",
                );
            }
            _ => {}
        }
    }
}
