//! The transfers that the generator expects of each access. No other file here uses `wire` or `plan`.

use num_bigint::BigUint;
use regsmith::model::{Buffer, ChainFraming, Command, Group, Register, Split};
use regsmith::plan::Plan;
use regsmith::wire::{Byte, Chain, Direction, Purpose, Wire};

use super::access::Access;
use crate::setup::Setup;

/// Transfers in the notation of the manuals. `~` marks one that only prepares the access.
pub type Transfers = Vec<String>;

/// It follows one device from its construction on.
pub struct Expected<'a>(Wire<'a>);

/// The value that each register of a split holds.
type Held<'a> = &'a dyn Fn(&Register) -> Option<BigUint>;

impl Expected<'_> {
    pub fn of_new_device<T>(setup: Setup, then: impl FnOnce(Expected) -> T) -> T {
        let plan = Plan::new(setup.chip);
        let one_header = setup.chain == Some(ChainFraming::OneCommand);
        let chain = Chain { chips: setup.chips(), one_header };
        then(Expected(Wire::new(&plan, setup.bus).with_chain(chain).with_straps(setup.wiring().0)))
    }

    pub fn access(&mut self, access: &Access) -> Transfers {
        let data = Byte::known(&access.bytes().concat());
        transfers(self.0.access(access.direction, &access.elements, &data))
    }

    pub fn group(&mut self, direction: Direction, group: &Group, data: &[u8]) -> Transfers {
        transfers(self.0.group(direction, group, &Byte::known(data)))
    }

    pub fn read_split(&mut self, split: &Split, held: Held) -> Transfers {
        transfers(self.0.read_split(split, held))
    }

    pub fn write_split(&mut self, split: &Split, number: u64, held: Held) -> Transfers {
        transfers(self.0.write_split(split, number, held))
    }

    pub fn buffer(&mut self, way: Direction, buffer: &Buffer, at: u16, data: &[u8]) -> Transfers {
        transfers(self.0.buffer(way, buffer, at, &Byte::known(data)))
    }

    pub fn command(&mut self, command: &Command, input: &[u8], output: &[u8]) -> Transfers {
        transfers(self.0.command_with(command, &Byte::known(input), &Byte::known(output)))
    }

    pub fn init(&mut self) -> Transfers {
        transfers(self.0.init())
    }
}

fn transfers(wire: &mut Wire) -> Transfers {
    let mut texts = Vec::new();
    for transfer in wire.take().transfers() {
        let mark = if transfer.purpose == Purpose::Preparation { "~" } else { "" };
        texts.push(format!("{mark}{transfer:#}"));
    }
    texts
}
