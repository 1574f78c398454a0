//! Framing, paging and the I2C address.

use super::change::Class::{Behaviour, Breaking, Docs};
use super::comparison::{Comparison, Sides, breaking_if, gain_or_loss};
use super::wire;
use crate::emit::text::{frequency, hex};
use crate::model::{BitRange, Bus, BusKind, Chip, CommandByte, Paging, Strap, Unlock};

impl<'a> Comparison<'a> {
    pub fn buses(&mut self, lists: [&'a [Bus]; 2]) {
        let mut kinds: Vec<BusKind> = lists.into_iter().flatten().map(|bus| bus.kind).collect();
        kinds.sort();
        kinds.dedup();
        for kind in kinds {
            let place = format!("bus.{}", kind.key());
            let buses = lists.map(|list| list.iter().find(|bus| bus.kind == kind));
            if let Some(sides) = self.part(&place, buses, |_, _| format!("Device::{}", kind.key()))
            {
                self.bus(&place, sides);
            }
        }
    }

    fn bus(&mut self, place: &str, sides @ [(_, old), (_, new)]: Sides<'a, Bus>) {
        let Bus {
            kind,
            notes,
            max_clock_hz,
            address_bytes,
            read_flag,
            write_flag,
            paging,
            base_address,
            straps,
            mode,
            command_byte,
            two_step_read,
            chain,
            latch_pulse_ns,
        } = old;
        self.notes(place, [notes, &new.notes]);
        let clocks = [*max_clock_hz, new.max_clock_hz].map(|clock| clock.map(frequency));
        self.compare(Docs, place, "fastest clock", clocks);
        self.compare(Behaviour, place, "SPI mode", [mode, &new.mode].map(u8::to_string));
        let pulses = [*latch_pulse_ns, new.latch_pulse_ns].map(|time| format!("{time} ns"));
        self.compare(Behaviour, place, "latch pulse", pulses);
        self.offer(place, "daisy chains", [*chain, new.chain]);

        let pagings = [paging.as_ref(), new.paging.as_ref()];
        let flag = |flag: u16| Some(hex(flag, 8));
        let widths = [*address_bytes, new.address_bytes];
        for (what, texts) in [
            ("register address width", widths.map(|bytes| Some(format!("{} bits", bytes * 8)))),
            ("read flag", [*read_flag, new.read_flag].map(flag)),
            ("write flag", [*write_flag, new.write_flag].map(flag)),
            ("command byte", [command_byte, &new.command_byte].map(|c| c.as_ref().map(command))),
            ("two-step read", [two_step_read, &new.two_step_read].map(|f| Some(f.to_string()))),
            ("page selection", pagings.map(|paging| paging.map(selection))),
        ] {
            if let Some(change) = self.compare(Behaviour, place, what, texts) {
                change.wire = wire::framing(sides.map(|(chip, _)| chip), *kind);
            }
        }
        if let [Some(Paging { notes, register: _, reset, unlock: _ }), Some(new)] = pagings {
            let place = format!("{place}.paging");
            self.notes(&place, [notes, &new.notes]);
            let pages = [*reset, new.reset].map(|page| page.map(|page| page.to_string()));
            self.compare(Behaviour, &place, "page at power-on", pages);
        }

        let addresses = [*base_address, new.base_address].map(|address| hex(address, 8));
        if let Some(change) = self.compare(Behaviour, place, "address", addresses) {
            change.wire = wire::address(sides);
        }
        // Programs build `Straps` with every member.
        let addition = |_: &Strap| gain_or_loss(straps.is_empty());
        let table = format!("{place}.straps");
        for (place, pins) in self.items(&table, [straps, &new.straps], Breaking, addition, strap) {
            self.notes(&place, pins.map(|(_, pin)| &pin.notes));
            let [before, after] = pins.map(|(chip, pin)| chip.enums[pin.values].name.type_name());
            let texts = pins.map(|(chip, pin)| strap(chip, pin));
            let what = if before == after { "bits" } else { "type" };
            if let Some(change) = self.compare(breaking_if(before != after), &place, what, texts) {
                change.wire = wire::address(sides);
            }
        }
    }
}

fn command(byte: &CommandByte) -> String {
    let &CommandByte { write, read, page_lsb, page_width, unpaged_page } = byte;
    let page = (page_width > 0).then(|| {
        let bits = BitRange { lsb: page_lsb, width: page_width }.label();
        format!(", page in bits {bits}, page {unpaged_page} if there is none")
    });
    format!("write {}, read {}{}", hex(write, 8), hex(read, 8), page.unwrap_or_default())
}

fn selection(paging: &Paging) -> String {
    let unlock = paging.unlock.map(|Unlock { register, value }| {
        format!(", after {} to {}", hex(value, 8), hex(register, 8))
    });
    format!("through {}{}", hex(paging.register, 8), unlock.unwrap_or_default())
}

fn strap(chip: &Chip, strap: &Strap) -> String {
    let &Strap { name: _, notes: _, lsb, width, values } = strap;
    format!("{} in bits {}", chip.enums[values].name.type_name(), BitRange { lsb, width }.label())
}
