//! Chips on which the recovery from an interrupted read can itself change something.

use super::linter::Linter;
use crate::description::Lint;
use crate::model::{Bus, BusKind, Chip, FieldAccess, Header, Name, PageId, Register};

/// As many zeros as a header has would ask for address 0, so the driver clocks one more.
pub fn recovery_reads_next(linter: &mut Linter<'_>) {
    let chip = linter.chip;
    let asks_with_zeros = |bus: &&Bus| {
        let has_command_byte = bus.command_byte.is_some() || bus.control_byte.is_some();
        bus.kind != BusKind::I2c && bus.two_step_read && bus.read_flag == 0 && !has_command_byte
    };
    let Some(bus) = chip.buses.iter().find(asks_with_zeros).filter(|_| chip.burst_reads) else {
        return;
    };
    for register in linter.registers() {
        let checked = register.checked;
        let is_short = checked.size + bus.dummy_bytes <= bus.address_bytes;
        if !is_short || !checked.access.readable() || checked.header != Header::Address {
            continue;
        }
        let acts_next = |(page, address): (_, u16)| {
            let next = u32::from(checked.read_address.unwrap_or(address))
                + chip.addresses_per_element(checked);
            acting_on_read(chip, page, u16::try_from(next).ok()?)
        };
        let Some(next) = checked.places().find_map(acts_next) else { continue };
        let message = format!(
            "after an interrupted read of `{}`, the next call may read `{}` too",
            register.key.value, next.snake
        );
        let hint = "the chip acts on that read: after a bus error, the program must allow for that";
        linter.warn(Lint::RecoveryReadsNext, register.table(), register.key.span, message, hint);
    }
}

/// The command that a read of the address runs, or the register or buffer that it changes.
fn acting_on_read(chip: &Chip, page: Option<PageId>, address: u16) -> Option<&Name> {
    let is_there = |header: Header, other: Option<PageId>, at: u16| {
        header == Header::Address
            && at == address
            && (page.is_none() || other.is_none_or(|it| page == Some(it)))
    };
    let is_cleared = |register: &&Register| {
        let has_flag = register.fields.iter().any(|it| it.access == FieldAccess::ClearedByRead);
        let is_at =
            |(page, at)| is_there(register.header, page, register.read_address.unwrap_or(at));
        (register.read_clears || has_flag) && register.places().any(is_at)
    };
    let command =
        chip.commands.iter().find(|it| it.by_reading && is_there(it.header, it.page, it.address));
    let buffer = chip.buffers.iter().find(|it| {
        it.access.readable() && is_there(it.header, it.page, it.read_address.unwrap_or(it.address))
    });
    let register = chip.registers.iter().find(is_cleared);
    command.map(|it| &it.name).or(buffer.map(|it| &it.name)).or(register.map(|it| &it.name))
}
