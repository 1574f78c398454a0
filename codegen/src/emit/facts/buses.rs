//! How the transfers of a bus are framed.

use crate::model::{
    BitRange, Bus, BusKind, ChainFraming, Checksum, Chip, CommandByte, Header, Strap,
};
use crate::plan::Plan;
use crate::wire::Wire;
use crate::wording::items;
use crate::wording::text::{frequency, hex, plural};

/// A sentence for each fact.
pub fn framing(plan: &Plan<'_>, bus: &Bus) -> Vec<String> {
    let chip = plan.chip;
    let mut facts = signals(bus);
    if chip.is_addressless() {
        facts.push("There is no register address: a transfer is all of the data.".to_owned());
    } else if uses_addresses(chip) {
        facts.extend(header(bus));
        facts.extend(bursts(chip, bus));
    }
    if headers(chip).any(Header::is_opcode) {
        facts
            .push("An opcode is sent as it is, with no other byte or flag of a header.".to_owned());
    }
    if bus.two_step_read {
        let request = if uses_addresses(chip) { "address" } else { "opcode" };
        facts.push(format!("A read is two transfers: the {request}, then the data."));
    }
    if let Some(item) = bus.checksum {
        facts.extend(checksum(bus, item));
    }
    if let Some(id) = bus.status {
        let name = &chip.registers[id].name.snake;
        facts.push(format!(
            "During the first byte of every transfer, the chip sends the register {name}. \
             device.last_status() gives the latest."
        ));
    }
    if bus.nacks_while_busy {
        facts.push("While it is busy the chip does not acknowledge, and may be polled.".to_owned());
    }
    if let Some(condition) = &bus.straps_when {
        let condition = items::condition(chip, condition);
        facts.push(format!("Until {condition}, the chip answers as if every strap were 0."));
    }
    if let (Some(paging), Some(page)) = (&bus.paging, chip.pages.last()) {
        let selection = Wire::new(plan, bus).select_page(Some(page.number)).take();
        facts.push(format!("{selection} selects page {}.", page.number));
        if let Some(number) = paging.reset {
            facts.push(format!("Page {number} is selected at power-on."));
        }
    }
    if bus.chain {
        facts.push(chain(bus.chain_framing).to_owned());
    }
    facts
}

/// The header of every register, command and buffer.
fn headers(chip: &Chip) -> impl Iterator<Item = Header> + '_ {
    let registers = chip.registers.iter().map(|register| register.header);
    let commands = chip.commands.iter().map(|command| command.header);
    registers.chain(commands).chain(chip.buffers.iter().map(|buffer| buffer.header))
}

fn uses_addresses(chip: &Chip) -> bool {
    headers(chip).any(|header| header == Header::Address)
}

fn signals(bus: &Bus) -> Vec<String> {
    let mut facts = Vec::new();
    if let Some(clock) = bus.max_clock_hz {
        facts.push(format!("The clock is at most {}.", frequency(clock)));
    }
    if bus.kind != BusKind::I2c {
        facts.push(format!("SPI mode {}.", bus.mode));
    }
    if bus.kind == BusKind::Vsb {
        let pulse = bus.latch_pulse_ns;
        facts.push(format!("A latch pulse of at least {pulse} ns ends each transfer."));
    }
    facts
}

fn header(bus: &Bus) -> Vec<String> {
    let mut facts = Vec::new();
    if let Some(byte) = &bus.command_byte {
        facts.push(format!("A command byte comes first: {}.", byte_values(byte)));
    }
    let width = bus.address_bytes * 8;
    if let Some(byte) = &bus.control_byte {
        facts.push(format!("The register address has {width} bits."));
        facts.push(format!("A control byte follows the address: {}.", byte_values(byte)));
    } else {
        facts.push(format!("The register address has {width} bits, and the data follows it."));
    }
    if let Some(bits) = bus.address_bits {
        let low_bits = plural(bits.width as usize, "bit");
        facts.push(format!("Only its low {low_bits} are sent, in bits {}.", bits.label()));
    }
    for (transfer, flag) in [
        ("A read", bus.read_flag),
        ("A write", bus.write_flag),
        ("A transfer that covers several addresses", bus.burst_flag),
    ] {
        if flag != 0 {
            facts.push(format!("{transfer} sets {} in the address.", hex(flag, 8)));
        }
    }
    if bus.dummy_bytes > 0 {
        let dummies = plural(bus.dummy_bytes as usize, "dummy byte");
        facts.push(format!("The chip sends {dummies} before the data of a read."));
    }
    facts
}

fn byte_values(byte: &CommandByte) -> String {
    let mut text = format!("{} to write and {} to read", hex(byte.write, 8), hex(byte.read, 8));
    if byte.page_width > 0 {
        let bits = BitRange { lsb: byte.page_lsb, width: byte.page_width };
        text += &format!(", with the page in bits {}", bits.label());
    }
    text
}

fn bursts(chip: &Chip, bus: &Bus) -> Vec<String> {
    let mut facts = vec![auto_increment(chip).to_owned()];
    if bus.burst_flag != 0 {
        facts.push(format!("They step only if {} is set.", hex(bus.burst_flag, 8)));
    }
    if let Some(condition) = &chip.auto_increment_when {
        facts.push(format!(
            "They step only while {}. The driver sets that before its first burst.",
            items::condition(chip, condition)
        ));
    }
    if let Some(last) = chip.last_address {
        facts.push(format!("A burst wraps from {} to 0x00.", hex(last, 8)));
    }
    facts
}

fn auto_increment(chip: &Chip) -> &'static str {
    match (chip.burst_reads, chip.burst_writes) {
        (true, true) => "Reads and writes step to the next address by themselves.",
        (true, false) => "Reads step to the next address by themselves; writes do not.",
        (false, true) => "Writes step to the next address by themselves; reads do not.",
        (false, false) => "Each transfer reaches one address.",
    }
}

fn checksum(bus: &Bus, checksum: Checksum) -> Vec<String> {
    let transfers = match (checksum.on_reads, checksum.on_writes) {
        (true, true) => "reads and writes",
        (true, false) => "reads",
        (false, _) => "writes",
    };
    let coverage = match checksum.word_bytes {
        Some(bytes) => {
            let word = plural(bytes as usize, "data byte");
            format!("follows every {word}, and covers only that word")
        }
        None if bus.kind == BusKind::I2c => {
            "ends the transfer and covers all of it, with the I2C address bytes".to_owned()
        }
        None => "ends the transfer and covers all of it".to_owned(),
    };
    let mut algorithm = format!(
        "It is a CRC-8 with the polynomial {}, high bit first, which starts from {}",
        hex(checksum.polynomial, 8),
        hex(checksum.initial, 8)
    );
    if checksum.final_xor != 0 {
        algorithm += &format!(" and ends with an XOR of {}", hex(checksum.final_xor, 8));
    }
    let mut facts = vec![format!("In {transfers}, a checksum {coverage}."), algorithm + "."];
    if checksum.on_reads {
        facts.push("A read whose checksum is wrong gives Error::Checksum.".to_owned());
    }
    facts
}

fn chain(framing: Option<ChainFraming>) -> &'static str {
    match framing {
        None => "Chips can be daisy-chained.",
        Some(ChainFraming::CommandPerChip) => {
            "Chips can be daisy-chained. Each gets its own address and data."
        }
        Some(ChainFraming::OneCommand) => {
            "Chips can be daisy-chained. One address is followed by the data of each."
        }
    }
}

/// The bits that a strap sets, such as `address bits 1:0`.
pub fn strap_bits(bus: &Bus, strap: &Strap) -> String {
    let byte = if bus.kind == BusKind::I2c { "address" } else { "command byte" };
    let noun = if strap.width == 1 { "bit" } else { "bits" };
    format!("{byte} {noun} {}", BitRange { lsb: strap.lsb, width: strap.width }.label())
}
