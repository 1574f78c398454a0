//! The chips on a bus, with their power, their time and the history of what happened.

use std::collections::HashMap;

use super::super::decoding::decoder::Decoder;
use super::super::decoding::event::{ChipEvent, Event};
use super::super::decoding::state::Page;
use super::super::decoding::violation::Violation;
use super::super::picture::Shown;
use super::super::traffic::{Entry, Traffic};
use super::chip::Chip;
use super::open_transfer::{OpenTransfer, Phase};

/// Shorter waits only time a latch pulse, and would bury the traffic.
const SHORTEST_RECORDED_WAIT_NS: u64 = 1000;

/// How the simulated bus and the handle behave.
#[derive(Default)]
pub struct Options {
    /// Violations are only collected, and do not panic.
    pub is_lenient: bool,
    /// What the controller sends while it only reads, on SPI and VSB.
    pub read_filler: u8,
    /// A dropped async transaction leaves chip select low.
    pub leaves_chip_select_low: bool,
}

#[derive(Default)]
pub struct History {
    pub entries: Vec<Entry>,
    pub pictures: Vec<Shown>,
    pub violations: Vec<Violation>,
}

pub struct Board {
    pub decoder: Decoder,
    /// In the order of the decoder's chips.
    pub chips: Vec<Chip>,
    pub options: Options,
    pub history: History,
    /// The level of the separate chip-select pin, for a test that uses it.
    pub is_selected: bool,
    pub latch_pin_high_since_ns: Option<u64>,
    pub corrupts_next_checksum: bool,
    pub has_hooks: bool,
    /// What has happened since the hooks last ran, if there are any.
    pub unseen_by_hooks: Vec<ChipEvent>,
    pub(super) is_powered: bool,
    pub(super) now_ns: u64,
    pub(super) open: Option<OpenTransfer>,
    pub(super) transfers_begun: usize,
    /// By the number of a transfer, the bytes that it delivers before it fails.
    pub(super) planned_cuts: HashMap<usize, usize>,
}

impl Board {
    /// Chips that have just been powered on.
    pub fn new(decoder: Decoder) -> Self {
        let mut board = Self {
            chips: decoder.chips.iter().map(|_| Chip::new()).collect(),
            decoder,
            options: Options::default(),
            history: History::default(),
            is_selected: false,
            latch_pin_high_since_ns: None,
            corrupts_next_checksum: false,
            has_hooks: false,
            unseen_by_hooks: Vec::new(),
            is_powered: true,
            now_ns: 0,
            open: None,
            transfers_begun: 0,
            planned_cuts: HashMap::new(),
        };
        board.load_power_on_state();
        board.record_picture();
        board
    }

    fn load_power_on_state(&mut self) {
        for (chip, state) in self.chips.iter_mut().zip(&mut self.decoder.chips) {
            chip.power_on(state);
        }
        self.decoder.reset_bus_state();
    }

    pub(super) fn tell_hooks(&mut self, chip: usize, event: &Event) {
        if self.has_hooks {
            self.unseen_by_hooks.push(ChipEvent { chip, event: event.clone() });
        }
    }

    pub fn shown(&self) -> Shown {
        let chips = self.chips.iter().zip(&self.decoder.chips);
        Shown::side_by_side(chips.map(|(chip, state)| chip.shown(state, self.is_powered)).collect())
    }

    /// Adds the picture to the history if it has changed.
    pub fn record_picture(&mut self) {
        let shown = self.shown();
        if self.history.pictures.last() != Some(&shown) {
            self.history.pictures.push(shown);
        }
    }

    /// At most the last `count` entries of the history.
    pub fn last_traffic(&self, count: usize) -> Traffic {
        let entries = &self.history.entries;
        Traffic {
            map: self.decoder.map.clone(),
            bus: self.decoder.bus.clone(),
            is_chain: self.chips.len() > 1,
            entries: entries[entries.len().saturating_sub(count)..].to_vec(),
        }
    }

    /// Makes the `nth` transfer from now fail after `bytes`.
    pub fn plan_cut(&mut self, nth: usize, bytes: usize) {
        self.planned_cuts.insert(self.transfers_begun.saturating_add(nth), bytes);
    }

    pub fn set_power(&mut self, is_on: bool) {
        if is_on == self.is_powered {
            return;
        }
        self.is_powered = is_on;
        self.load_power_on_state();
        if let Some(open) = &mut self.open {
            open.phase = Phase::Missed(None);
        }
        self.record_change(if is_on { "power on" } else { "power off" });
    }

    pub fn set_shutdown_pin(&mut self, is_low: bool) {
        for state in &mut self.decoder.chips {
            if state.shutdown_pin_low && !is_low {
                state.page = Page::Unselected;
                state.unlocked = Some(false);
            }
            state.shutdown_pin_low = is_low;
        }
        self.record_change(if is_low { "shutdown pin low" } else { "shutdown pin high" });
    }

    fn record_change(&mut self, remark: &str) {
        self.history.entries.push(Entry::Remark(remark.to_owned()));
        self.record_picture();
    }

    pub fn wait(&mut self, nanoseconds: u64) {
        self.now_ns = self.now_ns.saturating_add(nanoseconds);
        for (chip, state) in self.chips.iter_mut().zip(&mut self.decoder.chips) {
            chip.detector.pass_time(state, nanoseconds);
        }
        if nanoseconds >= SHORTEST_RECORDED_WAIT_NS {
            self.history.entries.push(Entry::WaitNs(nanoseconds));
        }
    }
}
