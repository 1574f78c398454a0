//! Bus settings that no chip is likely to have.

use super::linter::{Linter, Table};
use crate::description::{self, HasNotes, Lint};
use crate::model::BusKind;

/// The I2C specification keeps the lowest and the highest eight addresses for itself.
fn is_reserved(address: u8) -> bool {
    !(0x08..0x78).contains(&address)
}

pub fn reserved_address(linter: &mut Linter<'_>) {
    let Some(written) = &linter.description.bus.i2c else { return };
    let Some(bus) = linter.chip.bus(BusKind::I2c) else { return };
    // On a chip with many straps, a few wirings give a reserved address. That is no slip.
    if !bus.addresses(&linter.chip.enums).iter().all(|&(address, _)| is_reserved(address)) {
        return;
    }
    let address = bus.base_address;
    let message = format!("{address:#04X} is a reserved I2C address");
    let hint = if address >= 0x78 {
        format!(
            "if the datasheet's number includes the read/write bit, the 7-bit address is {:#04X}",
            address >> 1
        )
    } else {
        "give the whole 7-bit address, with its fixed high bits".to_owned()
    };
    let table = Table::new("bus.i2c", &written.value);
    linter.warn(Lint::ReservedAddress, table, written.address.span, message, hint);
}

/// Straps nearly always set the lowest bits. If they start one higher, the datasheet's table
/// probably shows the whole first byte.
pub fn eight_bit_address(linter: &mut Linter<'_>) {
    let Some(written) = &linter.description.bus.i2c else { return };
    let Some(bus) = linter.chip.bus(BusKind::I2c) else { return };
    let lowest_strap_bit = bus.straps.iter().map(|strap| strap.lsb).min();
    let strap_bits: u32 = bus.straps.iter().map(|strap| strap.width).sum();
    // Several sensors do have a single strap on bit 1.
    if lowest_strap_bit != Some(1) || strap_bits < 2 || bus.base_address % 2 != 0 {
        return;
    }
    let message = "this looks like an 8-bit I2C address: the straps start at bit 1";
    let hint = format!(
        "if bit 0 is the read/write bit, the 7-bit address is {:#04X}, and each strap is one bit \
         lower",
        bus.base_address >> 1
    );
    let table = Table::new("bus.i2c", &written.value);
    linter.warn(Lint::EightBitAddress, table, written.address.span, message, hint);
}

pub fn unknown_reset_page(linter: &mut Linter<'_>) {
    let description::Buses { i2c, spi, vsb } = &linter.description.bus;
    if let Some(bus) = i2c {
        check_reset_page(linter, BusKind::I2c, &bus.value, &bus.paging);
    }
    if let Some(bus) = spi {
        check_reset_page(linter, BusKind::Spi, &bus.value, &bus.paging);
    }
    if let Some(bus) = vsb {
        check_reset_page(linter, BusKind::Vsb, &bus.value, &bus.paging);
    }
}

fn check_reset_page(
    linter: &mut Linter<'_>,
    kind: BusKind,
    written_bus: &impl HasNotes,
    written_paging: &Option<description::Paging>,
) {
    let paging = linter.chip.bus(kind).and_then(|bus| bus.paging.as_ref());
    let Some(number) = paging.and_then(|paging| paging.reset) else { return };
    let Some(written) = written_paging.as_ref().and_then(|it| it.reset.as_ref()) else { return };
    if linter.chip.pages.iter().any(|page| page.has_number(number)) {
        return;
    }
    let message = format!("no page has the number {number}");
    let hint = "`paging.reset` is the page that is selected at power-on: correct it, or declare \
                that page under `[pages]`";
    let table = Table::entry("bus", kind.key(), written_bus);
    linter.warn(Lint::UnknownResetPage, table, written.span, message, hint);
}

/// Many chips that have a burst flag take only one byte without it, even from a FIFO.
pub fn buffer_without_burst_flag(linter: &mut Linter<'_>) {
    let Some(bus) = linter.chip.buses.iter().find(|bus| bus.burst_flag != 0) else { return };
    for (key, written) in linter.description.buffers.iter() {
        let Some(address) = &written.address else { continue };
        let label = bus.kind.label();
        let message = format!("`{}` is sent without the burst flag of {label}", key.value);
        let hint = "if the chip needs the flag for several bytes, give the whole first byte as \
                    `opcode` and `read_opcode`; if a sample is several registers, use a group";
        let table = Table::entry("buffers", key, written);
        linter.warn(Lint::BufferWithoutBurstFlag, table, address.span, message, hint);
    }
}
