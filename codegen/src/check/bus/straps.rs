//! Pins that set bits of the I2C address or of the command byte.

use std::cmp::Reverse;

use crate::check::bit_owners::{BitOwners, has_any};
use crate::check::checker::Checker;
use crate::check::notes::notes;
use crate::check::reported::Checked;
use crate::check::scope::Scope;
use crate::description::{self, Named};
use crate::model::Strap;

/// The byte whose bits the straps set.
pub struct StrapHolder {
    pub owners: BitOwners,
    /// The key that gives the byte.
    pub key: &'static str,
    /// The bits that are set without any strap.
    pub set_bits: Checked<u8>,
}

impl Checker<'_> {
    pub fn straps(
        &mut self,
        written: &Named<description::Strap>,
        mut holder: StrapHolder,
    ) -> Checked<Vec<Strap>> {
        let mut names = Scope::new("strap");
        let mut straps = self.each(written.iter(), |this, (key, strap)| {
            let bits = this.bit_range(&strap.bits);
            let name = this.distinct_name(key, &mut names)?;
            let bits = bits?;
            holder.owners.claim(bits, strap.bits.span, this.errors)?;
            if has_any(holder.set_bits?.into(), bits) {
                let byte = holder.key;
                let message = format!("`{byte}` has some of these bits set");
                let hint =
                    format!("give the `{byte}` that the chip has when every strap has code 0");
                this.error(strap.bits.span, message, hint);
            }
            let values = this.values(&strap.values, &[], bits.width, name.clone(), key.span)?;
            Ok(Strap { name, notes: notes(strap), lsb: bits.lsb, width: bits.width, values })
        })?;
        straps.sort_by_key(|strap| Reverse(strap.lsb));
        Ok(straps)
    }
}
