//! Our driver on the model of its chip, and the checks that every LED driver gets.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use regsmith_frame_core::blocking::LedMatrix;
use regsmith_frame_core::{Level, Picture};

use crate::test_led_board::{Board, Lit, Model, scan};
use crate::test_tap::Tap;

/// The bus and the delay that a driver gets.
pub type Bus = Tap<Board>;

pub struct Rig<M> {
    pub board: Board,
    pub bus: Bus,
    pub matrix: M,
}

impl<M> Rig<M> {
    pub fn new(model: impl Model, driver: fn(Bus) -> M) -> Self {
        let board = Board::new(model);
        let bus = Tap::new(&board);
        let matrix = driver(bus.clone());
        Self { board, bus, matrix }
    }
}

impl<M: LedMatrix> Rig<M> {
    /// After `init`, with an empty log.
    pub fn blank(mut self) -> Self {
        self.matrix.init(&mut self.bus).unwrap();
        self.bus.take();
        self.board.take_pictures();
        self
    }

    /// After `init` and a flush of pattern 0, with an empty log.
    pub fn showing_pattern(self) -> Self {
        let mut rig = self.blank();
        let pattern = draw_pattern(&mut rig.matrix, 0);
        rig.flush();
        assert_eq!(rig.board.lit(), pattern);
        rig.board.take_pictures();
        rig
    }

    /// Flushes, and returns the transfers since the log was last taken.
    pub fn flush(&mut self) -> String {
        self.matrix.flush().unwrap();
        self.bus.take()
    }
}

/// Draws one of several pictures, whose dots are far enough apart to need several transfers.
pub fn draw_pattern<M: Picture>(matrix: &mut M, pattern: usize) -> Vec<Lit> {
    let width = matrix.width();
    let lit = scan(width, matrix.height(), |x, y| {
        let is_lit = (width * y + x) % 7 == 3 * pattern % 7 && y % 3 != 1;
        if is_lit { level_for::<M>(x, y) } else { 0 }
    });
    matrix.clear();
    for &(x, y, level) in &lit {
        matrix.set(x, y, Level::from_bits(level)).unwrap();
    }
    lit
}

/// A level above 0 that differs from those of the dot's neighbours, if the chip has enough.
fn level_for<M: Picture>(x: usize, y: usize) -> u16 {
    1 + (251 * x + 37 * y) as u16 % M::MAX_LEVEL.to_bits()
}

/// Fails if an LED has lit up, or changed its level, since the pictures were last taken.
#[track_caller]
pub fn assert_leds_only_went_out(board: &Board) {
    for pair in board.take_pictures().windows(2) {
        let new: Vec<&Lit> = pair[1].iter().filter(|led| !pair[0].contains(led)).collect();
        assert!(new.is_empty(), "these lit up: {new:?}");
    }
}

/// From any garbage, `init` lights nothing, and ends dark with the given settings.
pub fn check_init<M: LedMatrix>(with_garbage: fn(u64) -> Rig<M>, settings: &[u8]) {
    let mut lit_starts = 0;
    for seed in 0..32 {
        let mut rig = with_garbage(seed);
        lit_starts += usize::from(!rig.board.lit().is_empty());
        rig.matrix.init(&mut rig.bus).unwrap();
        assert_leds_only_went_out(&rig.board);
        assert_eq!(rig.board.lit(), [], "seed {seed}");
        assert_eq!(rig.board.settings(), settings, "seed {seed}");

        let pattern = draw_pattern(&mut rig.matrix, 0);
        rig.flush();
        assert_eq!(rig.board.lit(), pattern, "seed {seed}");
    }
    assert!(lit_starts > 0, "no garbage was lit");
}

/// Each dot lights its own LED and no other.
pub fn check_every_dot<M: LedMatrix>(rig: Rig<M>, width: usize, height: usize) {
    let mut rig = rig.blank();
    assert_eq!((rig.matrix.width(), rig.matrix.height()), (width, height));
    for (x, y, level) in scan(width, height, level_for::<M>) {
        rig.matrix.clear();
        rig.matrix.set(x, y, Level::from_bits(level)).unwrap();
        rig.flush();
        assert_eq!(rig.board.lit(), [(x, y, level)]);
    }
    assert_eq!(rig.flush(), "");
}

/// The manual in the crate's README lists the transfers and waits that `init` makes.
pub fn check_manual<M: LedMatrix>(mut rig: Rig<M>, crate_name: &str) {
    let path = format!("{}/devices-crates/{crate_name}/README.md", env!("CARGO_MANIFEST_DIR"));
    let manual = std::fs::read_to_string(path).unwrap();
    let (_, from_caption) = manual.split_once("What init sends on").unwrap();
    let listing = from_caption.split("```").nth(1).unwrap().trim_start_matches("text");

    rig.matrix.init(&mut rig.bus).unwrap();
    // Where the manual has an unknown answer, the log has its length.
    assert_eq!(rig.bus.take(), expanded(listing).replace("< ??", "< 1"));
}

/// `listing` on one line, with each `00×3` written as `00 00 00`.
pub fn expanded(listing: &str) -> String {
    let spaced = listing.replace('[', "[ ").replace(']', " ]");
    let mut words = Vec::new();
    for word in spaced.split_whitespace() {
        match word.split_once('×') {
            Some((byte, count)) => words.extend(vec![byte; count.parse().unwrap()]),
            None => words.push(word),
        }
    }
    words.join(" ").replace("[ ", "[").replace(" ]", "]")
}
