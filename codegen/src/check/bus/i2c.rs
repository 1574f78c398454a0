//! `[bus.i2c]`.

use super::straps::StrapHolder;
use crate::check::bit_owners::BitOwners;
use crate::check::checker::Checker;
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::description::{self, Number};
use crate::model::{Bus, BusKind};

impl Checker<'_> {
    pub fn i2c(&mut self, written: &description::I2c) -> Checked<Bus> {
        let bus = self.plain_bus(BusKind::I2c, notes(written), written.framing());
        let address = self.i2c_address(&written.address);
        let holder = StrapHolder {
            owners: BitOwners::new(7, "the 7-bit address"),
            key: "address",
            set_bits: address,
        };
        let straps = self.straps(&written.straps, holder);
        Ok(Bus {
            base_address: address?,
            straps: straps?,
            nacks_while_busy: written.nacks_while_busy,
            ..bus?
        })
    }

    fn i2c_address(&mut self, number: &Number) -> Checked<u8> {
        let address = self.number_of_either_width(number, 7, 8)?;
        match u8::try_from(&address) {
            Ok(address @ ..=0x7F) => Ok(address),
            Ok(address) => {
                let message = format!("{address:#04X} is an 8-bit I2C address");
                let hint = format!(
                    "if its lowest bit is the read/write bit, write {:#04X}, and number the bits \
                     of any straps within that; a 10-bit address cannot be described",
                    address >> 1
                );
                self.refuse(number.span, message, hint)
            }
            Err(_) => {
                let message = format!("{address:#X} does not fit in a 7-bit I2C address");
                self.refuse(number.span, message, "the format cannot describe a 10-bit address")
            }
        }
    }
}
