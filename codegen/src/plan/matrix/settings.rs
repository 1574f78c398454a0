//! The writes in which a matrix sends its settings.

use crate::model::{Addressing, Chip, Header, PageId, Register, RegisterId};
use crate::plan::state::Shadow;

/// Settings at consecutive addresses, which follow each other in the shadow too.
#[derive(Clone, Debug, PartialEq)]
pub struct SettingsBurst {
    pub page: Option<PageId>,
    pub address: u16,
    /// Where it starts in the shadow.
    pub offset: u32,
    pub bytes: u32,
    pub registers: Vec<RegisterId>,
}

/// Whether a setting can be sent as bytes of the shadow, with nothing around them.
pub fn is_plain(register: &Register) -> bool {
    register.header == Header::Address && register.write_rules.is_empty()
}

/// Neighbouring plain one-byte settings share a burst. Any other has a burst of its own.
pub(super) fn bursts(chip: &Chip, shadow: &Shadow) -> Vec<SettingsBurst> {
    let can_share = |register: &Register| {
        is_plain(register) && register.size == 1 && chip.addressing == Addressing::Byte
    };
    let mut bursts: Vec<SettingsBurst> = Vec::new();
    for &id in &shadow.order {
        let register = &chip.registers[id];
        let run = register.runs[0];
        if let Some(last) = bursts.last_mut()
            && can_share(register)
            && can_share(&chip.registers[last.registers[0]])
            && last.page == run.page
            && u32::from(last.address) + last.bytes == u32::from(run.address)
        {
            last.bytes += 1;
            last.registers.push(id);
            continue;
        }
        bursts.push(SettingsBurst {
            page: run.page,
            address: run.address,
            offset: shadow.offset(id),
            bytes: register.size,
            registers: vec![id],
        });
    }
    bursts
}
