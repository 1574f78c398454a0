//! What a decoder remembers from one transfer to the next. `decode.rs` has its entry point.

use std::sync::Arc;

use super::chain::Chain;
use super::header::Header;
use super::map::Map;
use super::reading::{Cursor, Reading};
use super::state::ChipState;
use super::table::{Bus, BusKind};
use super::violation::Violation;

/// What is on the bus.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub bus: BusKind,
    /// Only used on I2C.
    pub i2c_address: u8,
    pub chain: Chain,
    /// A simulated chip ignores what its table forbids. What a real one does is not known.
    pub is_simulated: bool,
}

pub struct Decoder {
    pub map: Arc<Map>,
    pub bus: Bus,
    pub setup: Setup,
    /// What is known of each chip. The nearest to the controller is first.
    pub chips: Vec<ChipState>,
    pub(super) busy: Option<Busy>,
    /// The two-step read that the next transfer answers.
    pub(super) requested: Option<Reading>,
    /// Where an I2C read with no address starts.
    pub(super) pointer: Option<Cursor>,
}

/// The wait after a command.
pub(super) struct Busy {
    pub(super) command: usize,
    pub(super) until_ns: u64,
}

impl Decoder {
    /// A decoder that knows nothing of the chips' state. It is `None` if they lack the bus.
    pub fn new(map: Arc<Map>, setup: Setup) -> Option<Self> {
        let bus = map.table.buses.iter().find(|bus| bus.kind == setup.bus)?.clone();
        let mut chips = Vec::new();
        for _ in 0..setup.chain.chips {
            chips.push(ChipState::new(Arc::clone(&map), bus.clone(), setup.is_simulated));
        }
        Some(Self { map, bus, setup, chips, busy: None, requested: None, pointer: None })
    }

    /// Forgets the wait and any read that is under way, as when the chips lose power.
    pub fn reset_bus_state(&mut self) {
        self.busy = None;
        self.requested = None;
        self.pointer = None;
    }

    pub(super) fn forget_everything(&mut self) {
        self.reset_bus_state();
        for chip in &mut self.chips {
            chip.forget_everything();
        }
    }

    pub(super) fn header_len(&self) -> usize {
        Header::len(&self.bus)
    }

    /// The length of a transfer that gives `data_len` bytes to each chip.
    pub(super) fn transfer_len(&self, data_len: usize) -> usize {
        self.setup.chain.transfer_len(self.header_len(), data_len)
    }

    /// `bytes` starts with a whole header.
    pub(super) fn header(&self, chip: usize, bytes: &[u8]) -> Result<Header, Violation> {
        Header::parse(&self.bus, self.chips[chip].selected_page(), bytes)
    }
}
