//! The ways in which a chip can be connected, and the expressions that make a device for each.

use regsmith::Chip;
use regsmith::model::{Bus, BusKind, ChainFraming};

const CHIPS_IN_A_CHAIN: usize = 3;

#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub chip: &'a Chip,
    pub bus: &'a Bus,
    /// `None` for a single chip.
    pub chain: Option<ChainFraming>,
}

impl<'a> Setup<'a> {
    /// Each bus, with a single chip and with each framing that a chain may have.
    pub fn all(chip: &'a Chip) -> Vec<Self> {
        let mut setups = Vec::new();
        for bus in &chip.buses {
            setups.push(Self { chip, bus, chain: None });
            for framing in [ChainFraming::CommandPerChip, ChainFraming::OneCommand] {
                if bus.chain && bus.chain_framing.is_none_or(|stated| stated == framing) {
                    setups.push(Self { chip, bus, chain: Some(framing) });
                }
            }
        }
        setups
    }

    pub fn chips(&self) -> usize {
        if self.chain.is_some() { CHIPS_IN_A_CHAIN } else { 1 }
    }

    /// A name that is also an identifier.
    pub fn name(&self) -> String {
        let suffix = match self.chain {
            None => "",
            Some(ChainFraming::CommandPerChip) => "_command_per_chip",
            Some(ChainFraming::OneCommand) => "_one_command",
        };
        format!("{}{suffix}", self.bus.kind.key())
    }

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
        let name =
            if self.chain? == ChainFraming::OneCommand { "OneCommand" } else { "CommandPerChip" };
        self.bus.chain_framing.is_none().then(|| format!("driver::bus::Framing::{name}"))
    }

    pub fn simulator(&self) -> String {
        let key = self.bus.kind.key();
        let chips = self.chips();
        if chips > 1 {
            format!("driver::sim::{key}_chain({chips}, {})", self.framing().unwrap_or_default())
        } else {
            format!("driver::sim::{key}({})", self.identity().unwrap_or_default())
        }
    }

    /// It needs `bus`, and `side` as the blocking or the async part of the crate.
    pub fn device(&self) -> String {
        let is_vsb = self.bus.kind == BusKind::Vsb;
        let clone = "bus.clone()".to_owned();
        let mut arguments = vec![clone.clone(); if is_vsb { 2 } else { 1 }];
        arguments.extend(self.identity());
        if is_vsb || self.chip.keeps_delay() {
            arguments.push(clone);
        }
        let mut name = self.bus.kind.key().to_owned();
        if self.chips() > 1 {
            name += &format!("_chain::<{}>", self.chips());
            arguments.extend(self.framing());
        }
        format!("side::Device::{name}({})", arguments.join(", "))
    }
}
