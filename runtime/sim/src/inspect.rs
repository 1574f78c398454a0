//! How a test looks into a simulator, and sets its registers.

use super::decoding::violation::Violation;
use super::picture::Shown;
use super::simulator::{Simulator, Vsb};
use super::traffic::Traffic;

impl<B> Simulator<B> {
    /// The bits of a register or field, with no effect on the chip. Write-only ones can be seen too.
    ///
    /// Names are those of the manual: `config`, `config.scan_lines`, `pwm[3]`, `pwm[3].level[5]`.
    /// On a repeated page, the index of the copy comes first. A command has `measure.input` and
    /// `measure.output`, with their fields. A BCD field gives its bits, so 45 is `0x45`.
    #[track_caller]
    pub fn peek(&self, name: &str) -> u128 {
        let bytes = self.peek_bytes(name);
        assert!(bytes.len() <= 16, "`{name}` has more than 128 bits; use `peek_bytes`");
        bytes.iter().fold(0, |value, &byte| (value << 8) | u128::from(byte))
    }

    /// Like [`peek`](Self::peek), for any width. The most significant byte is first.
    #[track_caller]
    pub fn peek_bytes(&self, name: &str) -> Vec<u8> {
        let board = self.board();
        let state = &board.decoder.chips[self.chosen_chip];
        match board.chips[self.chosen_chip].peek(state, name) {
            Ok(bytes) => bytes.into_iter().rev().collect(),
            Err(problem) => panic!("cannot peek at `{name}`: {problem}"),
        }
    }

    /// Sets a register or field as the chip itself would, be it read-only or a flag.
    ///
    /// For a write-only field beside readable ones, it also sets what a read gives in those bits.
    #[track_caller]
    pub fn poke(&self, name: &str, value: u128) {
        self.poke_bytes(name, &value.to_be_bytes());
    }

    /// Like [`poke`](Self::poke), for any width. The most significant byte is first.
    #[track_caller]
    pub fn poke_bytes(&self, name: &str, value: &[u8]) {
        let bytes: Vec<u8> = value.iter().rev().copied().collect();
        let board = &mut *self.board();
        let state = &mut board.decoder.chips[self.chosen_chip];
        if let Err(problem) = board.chips[self.chosen_chip].poke(state, name, &bytes) {
            panic!("cannot poke `{name}`: {problem}");
        }
        board.record_picture();
    }

    /// What the LEDs show now. A chip with no matrix has a picture of no dots.
    pub fn picture(&self) -> Shown {
        self.board().shown()
    }

    /// Every picture that was shown between two transfers, from the one at the start of the history.
    pub fn pictures(&self) -> Vec<Shown> {
        self.board().history.pictures.clone()
    }

    /// Whether any dot has been lit since the start of the history.
    pub fn ever_lit(&self) -> bool {
        self.board().history.pictures.iter().any(|picture| !picture.is_dark())
    }

    /// What has crossed the bus since the start of the history.
    pub fn traffic(&self) -> Traffic {
        self.board().last_traffic(usize::MAX)
    }

    /// Starts traffic and pictures anew. Violations are never forgotten.
    pub fn clear_history(&self) {
        let mut board = self.board();
        board.history.entries.clear();
        board.history.pictures.clear();
        board.record_picture();
    }

    /// Every violation so far.
    pub fn violations(&self) -> Vec<Violation> {
        self.board().history.violations.clone()
    }
}

impl Simulator<Vsb> {
    /// Whether the controller holds the latch pin high.
    pub fn is_latch_pin_high(&self) -> bool {
        self.board().latch_pin_high_since_ns.is_some()
    }
}
