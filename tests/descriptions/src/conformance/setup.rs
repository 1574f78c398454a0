//! The expressions that make a simulator and a device.

use regsmith::Chip;
use regsmith::model::{Bus, BusKind};
use regsmith::wire::Chain;

pub struct Setup<'a> {
    pub chip: &'a Chip,
    pub bus: &'a Bus,
    pub chain: Chain,
}

impl Setup<'_> {
    /// The I2C address or the bits of the command byte, with the value that each strap has for it.
    pub fn wiring(&self) -> (u8, Vec<usize>) {
        let mut all = self.bus.addresses(&self.chip.enums);
        all.sort();
        // Until `straps_when` holds, the chip answers only to the lowest.
        all.remove(if self.bus.straps_when.is_some() { 0 } else { all.len() / 2 })
    }

    /// The argument that tells the chip from others on its bus.
    fn identity(&self) -> Option<String> {
        let (address, choices) = self.wiring();
        let type_name = match self.bus.kind {
            BusKind::I2c => return Some(format!("driver::Address::new({address}).unwrap()")),
            _ if self.bus.straps.is_empty() => return None,
            BusKind::Spi => "SpiStraps",
            BusKind::Vsb => "VsbStraps",
        };
        let mut members = Vec::new();
        for (strap, choice) in self.bus.straps.iter().zip(choices) {
            let wiring = &self.chip.enums[strap.values];
            let value = wiring.values[choice].name.type_name();
            let member = strap.name.method();
            members.push(format!("{member}: driver::values::{}::{value}", wiring.name.type_name()));
        }
        Some(format!("driver::{type_name} {{ {} }}", members.join(", ")))
    }

    /// The argument that a chain needs if the description does not state its framing.
    fn framing(&self) -> Option<String> {
        let name = if self.chain.one_header { "OneCommand" } else { "CommandPerChip" };
        self.bus.chain_framing.is_none().then(|| format!("driver::bus::Framing::{name}"))
    }

    pub fn simulator(&self) -> String {
        let key = self.bus.kind.key();
        let chips = self.chain.chips;
        if chips > 1 {
            format!("driver::sim::{key}_chain({chips}, {})", self.framing().unwrap_or_default())
        } else {
            format!("driver::sim::{key}({})", self.identity().unwrap_or_default())
        }
    }

    pub fn device(&self) -> String {
        let is_vsb = self.bus.kind == BusKind::Vsb;
        let clone = "chip.clone()".to_owned();
        let mut arguments = vec![clone.clone(); if is_vsb { 2 } else { 1 }];
        arguments.extend(self.identity());
        if is_vsb || self.chip.keeps_delay() {
            arguments.push(clone);
        }
        let mut name = self.bus.kind.key().to_owned();
        if self.chain.chips > 1 {
            name += &format!("_chain::<{}>", self.chain.chips);
            arguments.extend(self.framing());
        }
        format!("driver::Device::{name}({})", arguments.join(", "))
    }
}
