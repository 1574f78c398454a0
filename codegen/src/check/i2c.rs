//! `[bus.i2c]`.

use std::cmp::Reverse;

use super::bit_owners::{BitOwners, has_any};
use super::bus::CommonKeys;
use super::checker::Checker;
use super::notes::notes;
use super::reported::Checked;
use super::scope::Scope;
use crate::description::{self, Named, Number};
use crate::model::{Bus, BusKind, Strap};

impl Checker<'_> {
    pub(super) fn i2c(&mut self, written: &description::I2c) -> Checked<Bus> {
        let keys = CommonKeys {
            notes: notes(written),
            register_address_width: &written.register_address_width,
            max_clock_hz: &written.max_clock_hz,
            paging: &written.paging,
        };
        let bus = self.plain_bus(BusKind::I2c, keys);
        let address = self.i2c_address(&written.address);
        let straps = self.straps(&written.straps, address);
        Ok(Bus { base_address: address?, straps: straps?, ..bus? })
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

    fn straps(
        &mut self,
        written: &Named<description::Strap>,
        address: Checked<u8>,
    ) -> Checked<Vec<Strap>> {
        let mut owners = BitOwners::new(7, "the 7-bit address");
        let mut names = Scope::new("strap");
        let mut straps = self.each(written.iter(), |this, (key, strap)| {
            let bits = this.bit_range(&strap.bits);
            let name = this.distinct_name(key, &mut names)?;
            let bits = bits?;
            owners.claim(bits, strap.bits.span, this.errors)?;
            if has_any(address?, bits) {
                let hint = "give the `address` that the chip has when every strap has code 0";
                this.error(strap.bits.span, "`address` has some of these bits set", hint);
            }
            let values = this.values(&strap.values, &[], bits.width, name.clone(), key.span)?;
            Ok(Strap { name, notes: notes(strap), lsb: bits.lsb, width: bits.width, values })
        })?;
        straps.sort_by_key(|strap| Reverse(strap.lsb));
        Ok(straps)
    }
}
