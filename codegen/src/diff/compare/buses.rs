//! Framing, paging and the I2C address.

use std::collections::BTreeSet;

use crate::diff::change::Class::{self, Additive, Behaviour, Breaking, Docs};
use crate::diff::comparison::{Comparison, Effect, Kept, Table};
use crate::diff::pair::Pair;
use crate::diff::sides::Sides;
use crate::diff::{examples, labels};
use crate::model::{
    BitRange, Bus, BusKind, ChainFraming, Checksum, Chip, CommandByte, Paging, Strap, Unlock,
};
use crate::wording::text::{frequency, hex, plural};

pub fn compare<'a>(diff: &mut Comparison<'a>, old: &'a [Bus], new: &'a [Bus]) {
    let kinds: BTreeSet<BusKind> = old.iter().chain(new).map(|bus| bus.kind).collect();
    for kind in kinds {
        let place = format!("bus.{}", kind.key());
        let buses = Pair { old, new }.map(|list| list.iter().find(|bus| bus.kind == kind));
        let constructor = |_: &Chip, _: &Bus| format!("Device::{}", kind.key());
        if let Some(sides) = diff.optional(&place, buses, Effect::of(Additive), constructor) {
            bus(diff, &place, sides);
        }
    }
}

fn bus<'a>(diff: &mut Comparison<'a>, place: &str, sides: Sides<'a, Bus>) {
    let Pair { old, new } = sides.items();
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
        address_bits,
        burst_flag,
        dummy_bytes,
        checksum,
        nacks_while_busy,
        control_byte,
        straps_when,
        status,
        chain_framing,
    } = old;
    diff.notes(place, notes, &new.notes);
    let clocks = Pair::new(*max_clock_hz, new.max_clock_hz).map(|clock| clock.map(frequency));
    diff.compare(Docs, place, "fastest clock", clocks);
    diff.compare(Behaviour, place, "SPI mode", Pair::new(*mode, new.mode).texts());
    let pulses = Pair::new(*latch_pulse_ns, new.latch_pulse_ns).map(|time| format!("{time} ns"));
    diff.compare(Behaviour, place, "latch pulse", pulses);
    // A chip that can be chained is a shift register, so even one alone recovers in another way.
    let chains = Pair::new(*chain, new.chain);
    diff.compare(Class::breaking_if(chains.old), place, "daisy chains", chains.texts());
    if *chain && new.chain {
        // A constructor takes the framing unless the description gives it.
        let framings = Pair::new(*chain_framing, new.chain_framing);
        let class = Class::breaking_if(framings.both().is_none());
        let texts = framings.map(|framing| framing.map(chain_framing_summary));
        if let Some(change) = diff.compare(class, place, "chain framing", texts) {
            change.wire = examples::buses::chain(sides);
        }
    }
    let nacks = Pair::new(*nacks_while_busy, new.nacks_while_busy);
    diff.compare(Behaviour, place, "does not acknowledge while busy", nacks.texts());
    diff.condition(place, "straps count when", Pair::new(straps_when, &new.straps_when));
    // `last_status` returns the register's type. Without it the simulated chip sends no status.
    let statuses = Pair::new(*status, new.status);
    let statuses = diff.chips().zip_with(statuses, |chip, id| Some(labels::register(chip, id?)));
    diff.compare(Class::breaking_if(status.is_some()), place, "status byte", statuses);

    let widths = Pair::new(*address_bytes, new.address_bytes);
    let command_bytes = Pair::new(command_byte.as_ref(), new.command_byte.as_ref());
    let pagings = Pair::new(paging.as_ref(), new.paging.as_ref());
    let control_bytes = Pair::new(control_byte.as_ref(), new.control_byte.as_ref());
    let carrying_bits = Pair::new(*address_bits, new.address_bits);
    let checksums = Pair::new(*checksum, new.checksum);
    let flag = |bits: u16| Some(hex(bits, 8));
    for (what, texts) in [
        ("register address width", widths.map(|bytes| Some(format!("{} bits", bytes * 8)))),
        ("read flag", Pair::new(*read_flag, new.read_flag).map(flag)),
        ("write flag", Pair::new(*write_flag, new.write_flag).map(flag)),
        ("command byte", command_bytes.map(|byte| byte.map(command_byte_summary))),
        ("control byte", control_bytes.map(|byte| byte.map(command_byte_summary))),
        ("address bits", carrying_bits.map(|bits| bits.map(BitRange::label))),
        ("burst flag", Pair::new(*burst_flag, new.burst_flag).map(flag)),
        ("dummy bytes", Pair::new(*dummy_bytes, new.dummy_bytes).texts().map(Some)),
        ("checksum", checksums.map(|checksum| checksum.map(checksum_summary))),
        ("two-step read", Pair::new(*two_step_read, new.two_step_read).texts().map(Some)),
        ("page selection", pagings.map(|paging| paging.map(page_selection))),
    ] {
        if let Some(change) = diff.compare(Behaviour, place, what, texts) {
            change.wire = examples::buses::framing(sides.plans(), *kind);
        }
    }
    if let Some(pagings) = pagings.both() {
        paging_details(diff, &format!("{place}.paging"), pagings);
    }

    let addresses = Pair::new(*base_address, new.base_address).map(|address| hex(address, 8));
    if let Some(change) = diff.compare(Behaviour, place, "address", addresses) {
        change.wire = examples::buses::address(sides);
    }
    let addition = |_: &Strap| {
        if *kind != BusKind::I2c {
            Effect::because(Breaking, "the constructor takes the value of every strap")
        } else if straps.is_empty() {
            Effect::because(Behaviour, "Address::ALL and Address::new get other addresses")
        } else {
            Effect::because(Breaking, "programs build Straps with every member")
        }
    };
    let table = Table {
        place: &format!("{place}.straps"),
        removal: Breaking,
        addition: &addition,
        summary: &strap_summary,
    };
    for kept in diff.table(table, straps, &new.straps) {
        strap(diff, kept, sides);
    }
}

fn paging_details(diff: &mut Comparison<'_>, place: &str, pagings: Pair<&Paging>) {
    let Paging {
        notes,
        reset,
        // In `page_selection`.
        register: _,
        unlock: _,
    } = pagings.old;
    diff.notes(place, notes, &pagings.new.notes);
    let pages = Pair::new(*reset, pagings.new.reset).map(|page| page.map(|page| page.to_string()));
    diff.compare(Behaviour, place, "page at power-on", pages);
}

fn strap<'a>(diff: &mut Comparison<'a>, kept: Kept<'a, Strap>, buses: Sides<'a, Bus>) {
    let Kept { place, sides } = kept;
    diff.notes(&place, &sides.old.item.notes, &sides.new.item.notes);
    let types = sides.describe(|chip, strap| chip.enums[strap.values].name.type_name());
    let class = Class::breaking_if(types.differs());
    let what = if types.differs() { "type" } else { "bits" };
    if let Some(change) = diff.compare(class, &place, what, sides.describe(strap_summary)) {
        change.wire = examples::buses::address(buses);
    }
}

fn command_byte_summary(byte: &CommandByte) -> String {
    let &CommandByte { write, read, page_lsb, page_width, unpaged_page } = byte;
    let mut text = format!("write {}, read {}", hex(write, 8), hex(read, 8));
    if page_width > 0 {
        let bits = BitRange { lsb: page_lsb, width: page_width }.label();
        text += &format!(", page in bits {bits}, page {unpaged_page} if there is none");
    }
    text
}

fn checksum_summary(checksum: Checksum) -> String {
    let Checksum { polynomial, initial, final_xor, word_bytes, on_reads, on_writes } = checksum;
    let covered = match word_bytes {
        Some(bytes) => format!("each {}", plural(bytes as usize, "byte")),
        None => "the whole transfer".to_owned(),
    };
    let directions = match (on_reads, on_writes) {
        (true, true) => "reads and writes",
        (true, false) => "reads",
        (false, _) => "writes",
    };
    format!(
        "polynomial {}, from {}, XOR {}, over {covered} of {directions}",
        hex(polynomial, 8),
        hex(initial, 8),
        hex(final_xor, 8)
    )
}

fn chain_framing_summary(framing: ChainFraming) -> String {
    match framing {
        ChainFraming::CommandPerChip => "command_per_chip".to_owned(),
        ChainFraming::OneCommand => "one_command".to_owned(),
    }
}

fn page_selection(paging: &Paging) -> String {
    let mut text = format!("through {}", hex(paging.register, 8));
    if let Some(Unlock { register, value }) = paging.unlock {
        text += &format!(", after {} to {}", hex(value, 8), hex(register, 8));
    }
    text
}

fn strap_summary(chip: &Chip, strap: &Strap) -> String {
    let &Strap { name: _, notes: _, lsb, width, values } = strap;
    let bits = BitRange { lsb, width }.label();
    format!("{} in bits {bits}", chip.enums[values].name.type_name())
}
