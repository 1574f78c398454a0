//! The handle that a test holds.

use std::fmt;
use std::marker::PhantomData;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::Violation;
use crate::leds::Defect;
use crate::map::Map;
use crate::picture::Shown;
use crate::table::{Bus, Table};
use crate::traffic::Traffic;
use crate::wire::Wire;

/// Lines of traffic that the panic for a violation shows.
const CONTEXT_LINES: usize = 8;

/// Marks a simulator that is an I2C bus.
pub enum I2c {}

/// Marks a simulator that is an SPI device.
pub enum Spi {}

/// Marks a simulator that is an SPI bus and a latch pin.
pub enum Vsb {}

/// A chip, or a chain of them, that has just been powered on, and the bus `B` that it is on.
///
/// It is itself the bus, the latch pin and the delay, blocking and async. Clones are the same chip,
/// so give the driver one and keep another. Time passes only when it is used as the delay.
///
/// An async transfer yields before, in the middle of and after its bytes, so a future can be dropped
/// at each of these points.
///
/// # Panics
///
/// A [`Violation`] panics in the call that commits it, unless the simulator is
/// [`lenient`](Self::lenient). So does a name, an index or a dot that the chip does not have.
pub struct Simulator<B> {
    wire: Arc<Mutex<Wire>>,
    /// The chip of a chain that names refer to.
    chosen: usize,
    bus: PhantomData<B>,
}

impl<B> Clone for Simulator<B> {
    fn clone(&self) -> Self {
        Self { wire: self.wire.clone(), ..*self }
    }
}

impl<B> fmt::Debug for Simulator<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Simulator({})", self.wire().map.table.name)
    }
}

#[doc(hidden)]
impl<B> Simulator<B> {
    pub fn single(table: &'static Table, bus: &'static Bus, address: u8) -> Self {
        let simulator = Self::chain(table, bus, 1, false);
        simulator.wire().address = address;
        simulator
    }

    #[track_caller]
    pub fn chain(
        table: &'static Table,
        bus: &'static Bus,
        chips: usize,
        one_command: bool,
    ) -> Self {
        assert!(chips > 0, "a chain has at least one chip");
        let mut wire = Wire::new(Map::of(table), bus, chips);
        wire.one_command = one_command;
        Self { wire: Arc::new(Mutex::new(wire)), chosen: 0, bus: PhantomData }
    }
}

impl<B> Simulator<B> {
    fn wire(&self) -> MutexGuard<'_, Wire> {
        self.wire.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs something that a driver does, and reports what it violates.
    pub(crate) fn drive<T>(&self, action: impl FnOnce(&mut Wire) -> T) -> T {
        let mut wire = self.wire();
        let known = wire.violations.len();
        let outcome = action(&mut wire);
        let violation = wire.violations.get(known).filter(|_| wire.strict).cloned();
        if let Some(violation) = violation.filter(|_| !std::thread::panicking()) {
            let recent = traffic(&wire, wire.entries.len().saturating_sub(CONTEXT_LINES));
            panic!("simulated {}: {violation}\nThe last traffic:\n{recent}", wire.map.table.name);
        }
        outcome
    }

    /// Only collects [`violations`](Self::violations), and does not panic on them.
    #[must_use]
    pub fn lenient(self) -> Self {
        self.wire().strict = false;
        self
    }

    /// Fills registers, latched picture, page and lock with what an earlier program could have left.
    ///
    /// The same seed gives the same garbage. The history starts anew.
    #[must_use]
    pub fn with_garbage(self, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        for chip in &mut self.wire().chips {
            chip.random = random.fork();
            chip.scramble();
        }
        self.clear_history();
        self
    }

    /// A clone whose `peek` and `poke` reach this chip of a chain. 0 is nearest to the controller.
    #[must_use]
    #[track_caller]
    pub fn chip(&self, index: usize) -> Self {
        let count = self.wire().chips.len();
        assert!(index < count, "there is no chip {index} in a chain of {count}");
        Self { chosen: index, ..self.clone() }
    }

    /// The bits of a register or field, with no effect on the chip. Write-only ones can be seen too.
    ///
    /// Names are those of the manual: `config`, `config.scan_lines`, `pwm[3]`, `pwm[3].level[5]`.
    /// On a repeated page, the index of the copy comes first.
    #[track_caller]
    pub fn peek(&self, name: &str) -> u128 {
        let bytes = self.peek_bytes(name);
        assert!(bytes.len() <= 16, "`{name}` has more than 128 bits; use `peek_bytes`");
        bytes.iter().fold(0, |value, &byte| value << 8 | u128::from(byte))
    }

    /// Like [`peek`](Self::peek), for any width. The most significant byte is first.
    #[track_caller]
    pub fn peek_bytes(&self, name: &str) -> Vec<u8> {
        match self.wire().chips[self.chosen].peek(name) {
            Ok(value) => value.into_iter().rev().collect(),
            Err(problem) => panic!("cannot peek at `{name}`: {problem}"),
        }
    }

    /// Sets a register or field as the chip itself would, be it read-only or a flag.
    #[track_caller]
    pub fn poke(&self, name: &str, value: u128) {
        self.poke_bytes(name, &value.to_be_bytes());
    }

    /// Like [`poke`](Self::poke), for any width. The most significant byte is first.
    #[track_caller]
    pub fn poke_bytes(&self, name: &str, value: &[u8]) {
        let (mut wire, value) = (self.wire(), value.iter().rev().copied().collect::<Vec<_>>());
        if let Err(problem) = wire.chips[self.chosen].poke(name, &value) {
            panic!("cannot poke `{name}`: {problem}");
        }
        wire.look();
    }

    /// What the LEDs show now. A chip with no matrix has a picture of no dots.
    pub fn picture(&self) -> Shown {
        self.wire().shown()
    }

    /// Every picture that was shown between two transfers, from the one at the start of the history.
    pub fn pictures(&self) -> Vec<Shown> {
        self.wire().pictures.clone()
    }

    /// What has crossed the bus since the start of the history.
    pub fn traffic(&self) -> Traffic {
        traffic(&self.wire(), 0)
    }

    /// Starts traffic and pictures anew. Violations are never forgotten.
    pub fn clear_history(&self) {
        let mut wire = self.wire();
        wire.entries.clear();
        wire.pictures.clear();
        wire.look();
    }

    /// Every violation so far.
    pub fn violations(&self) -> Vec<Violation> {
        self.wire().violations.clone()
    }

    /// Makes a transfer fail before its first byte. `nth` counts from now: 0 is the next one.
    pub fn fail_transfer(&self, nth: usize) {
        self.cut_transfer(nth, 0);
    }

    /// Makes a transfer fail after `bytes`, not counting I2C addresses. The chip acts on those.
    ///
    /// A transfer with no more bytes than that arrives whole, and still reports an error.
    pub fn cut_transfer(&self, nth: usize, bytes: usize) {
        let mut wire = self.wire();
        let number = wire.begun.saturating_add(nth);
        wire.cuts.insert(number, bytes);
    }

    /// The chip goes dark and forgets everything. On I2C it does not acknowledge; otherwise it reads 0.
    pub fn cut_power(&self) {
        self.wire().set_power(false);
    }

    /// Brings the chip back from [`cut_power`](Self::cut_power), with its power-on values.
    pub fn restore_power(&self) {
        self.wire().set_power(true);
    }

    /// Holds the hardware shutdown pin low: the chip is dark and ignores what needs it running.
    pub fn lower_shutdown_pin(&self) {
        self.wire().set_shutdown_pin(true);
    }

    /// Lets the shutdown pin rise. That resets the bus interface, so no page is selected.
    pub fn raise_shutdown_pin(&self) {
        self.wire().set_shutdown_pin(false);
    }

    /// Whether any dot has been lit since the start of the history.
    pub fn ever_lit(&self) -> bool {
        self.wire().pictures.iter().any(|picture| !picture.is_dark())
    }

    /// The test for bad LEDs takes this long, whatever the description waits for.
    #[must_use]
    pub fn with_detection_time_us(self, time: u64) -> Self {
        for chip in &mut self.wire().chips {
            chip.detection_time_us = Some(time);
        }
        self
    }

    /// The test for bad LEDs runs once for each trigger, and not for as long as the trigger is set.
    #[must_use]
    pub fn with_one_off_detection(self) -> Self {
        for chip in &mut self.wire().chips {
            chip.one_off_detection = true;
        }
        self
    }

    /// Makes an LED open. In a chain, `x` runs across the chips at their full width.
    ///
    /// A test finds it once it has had its time, if the chip is running and drives the dot.
    #[track_caller]
    pub fn plant_open(&self, x: usize, y: usize) {
        self.plant(x, y, Defect::Open);
    }

    /// Like [`plant_open`](Self::plant_open), for a shorted LED.
    #[track_caller]
    pub fn plant_short(&self, x: usize, y: usize) {
        self.plant(x, y, Defect::Short);
    }

    #[track_caller]
    fn plant(&self, x: usize, y: usize, defect: Defect) {
        let mut wire = self.wire();
        let (width, height) =
            wire.map.table.matrix.as_ref().map_or((0, 0), |it| (it.width, it.height));
        assert!(x < width * wire.chips.len() && y < height, "there is no dot ({x}, {y})");
        wire.chips[x / width].defects.insert((x % width, y), defect);
        wire.look();
    }
}

impl Simulator<Spi> {
    /// A dropped async transaction leaves chip select low, as embedded-hal-bus's devices do.
    #[must_use]
    pub fn with_chip_select_left_low(self) -> Self {
        self.wire().holds_chip_select = true;
        self
    }

    /// Sends `byte` during a plain `read`, where embedded-hal lets a bus send anything.
    #[must_use]
    pub fn with_read_filler(self, byte: u8) -> Self {
        self.wire().read_filler = byte;
        self
    }
}

impl Simulator<Vsb> {
    /// Sends `byte` during a plain `read`, where embedded-hal lets a bus send anything.
    #[must_use]
    pub fn with_read_filler(self, byte: u8) -> Self {
        self.wire().read_filler = byte;
        self
    }

    /// Whether the controller holds the latch pin high.
    pub fn is_latch_pin_high(&self) -> bool {
        self.wire().latch_high_since.is_some()
    }
}

fn traffic(wire: &Wire, from: usize) -> Traffic {
    Traffic { map: wire.map, chained: wire.chips.len() > 1, entries: wire.entries[from..].to_vec() }
}
