//! How a test makes a simulator as awkward as a real board.

use super::responder::detection::Defect;
use super::responder::random::Random;
use super::simulator::{Simulator, Spi, Vsb};

impl<B> Simulator<B> {
    /// Fills registers, latched picture, page and lock with what an earlier program could have left.
    ///
    /// The same seed gives the same garbage. The history starts anew.
    #[must_use]
    pub fn with_garbage(self, seed: u64) -> Self {
        self.scramble(seed);
        self.clear_history();
        self
    }

    fn scramble(&self, seed: u64) {
        let mut seeds = Random::with_seed(seed);
        let board = &mut *self.board();
        for (chip, state) in board.chips.iter_mut().zip(&mut board.decoder.chips) {
            chip.scramble(state, seeds.number());
        }
    }

    /// Makes a transfer fail before its first byte. `nth` counts from now: 0 is the next one.
    pub fn fail_transfer(&self, nth: usize) {
        self.cut_transfer(nth, 0);
    }

    /// Makes a transfer fail after `bytes`, not counting I2C addresses. The chip acts on those.
    ///
    /// A transfer with no more bytes than that arrives whole, and still reports an error. A chip
    /// that can be chained is a shift register: it acts on those bytes together with older ones, so
    /// they can reach any register.
    pub fn cut_transfer(&self, nth: usize, bytes: usize) {
        self.board().plan_cut(nth, bytes);
    }

    /// The chip goes dark and forgets everything. On I2C it does not acknowledge; otherwise it reads 0.
    ///
    /// Read-only bits with no power-on value are kept, as calibration data is.
    pub fn cut_power(&self) {
        self.board().set_power(false);
    }

    /// Brings the chip back from [`cut_power`](Self::cut_power), with its power-on values.
    pub fn restore_power(&self) {
        self.board().set_power(true);
    }

    /// Holds the hardware shutdown pin low: the chip is dark and ignores what needs it running.
    pub fn lower_shutdown_pin(&self) {
        self.board().set_shutdown_pin(true);
    }

    /// Lets the shutdown pin rise. That resets the bus interface, so no page is selected.
    pub fn raise_shutdown_pin(&self) {
        self.board().set_shutdown_pin(false);
    }

    /// The test for bad LEDs takes this long, whatever the description waits for.
    #[must_use]
    pub fn with_detection_time_us(self, time: u64) -> Self {
        for chip in &mut self.board().chips {
            chip.detector.time_us = Some(time);
        }
        self
    }

    /// The test for bad LEDs runs once for each trigger, and not for as long as the trigger is set.
    #[must_use]
    pub fn with_one_off_detection(self) -> Self {
        for chip in &mut self.board().chips {
            chip.detector.is_one_off = true;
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
        let mut board = self.board();
        let matrix = board.decoder.map.table.matrix.as_ref();
        let width = matrix.map_or(0, |matrix| matrix.width);
        let height = matrix.map_or(0, |matrix| matrix.height);
        assert!(x < width * board.chips.len() && y < height, "there is no dot ({x}, {y})");
        board.chips[x / width].detector.defects.insert((x % width, y), defect);
        board.record_picture();
    }
}

impl Simulator<Spi> {
    /// A dropped async transaction leaves chip select low, as embedded-hal-bus's devices do.
    #[must_use]
    pub fn with_chip_select_left_low(self) -> Self {
        self.board().options.leaves_chip_select_low = true;
        self
    }

    /// Sends `byte` during a plain `read`, where embedded-hal lets a bus send anything.
    #[must_use]
    pub fn with_read_filler(self, byte: u8) -> Self {
        self.board().options.read_filler = byte;
        self
    }
}

impl Simulator<Vsb> {
    /// Sends `byte` during a plain `read`, where embedded-hal lets a bus send anything.
    #[must_use]
    pub fn with_read_filler(self, byte: u8) -> Self {
        self.board().options.read_filler = byte;
        self
    }
}
