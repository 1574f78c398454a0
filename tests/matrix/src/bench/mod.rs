//! A `Matrix` joined to a model of its chip, beside a plain record of what was drawn.

mod bus;
mod driver;
mod rigs;
pub mod strategies;
mod traffic;

use std::collections::BTreeSet;
use std::fmt;

pub use bus::{Bus, Cut};
use driver::Driver;
pub use driver::{Call, Outcome};
pub use rigs::Rig;
use strategies::Stroke;
use traffic::Traffic;

use crate::model::{Cell, Size};

pub struct Bench {
    pub rig: Rig,
    pub bus: Bus,
    pub matrix: Box<dyn Driver>,
    limit: Option<usize>,
    /// The size of one chip, as last chosen.
    pub size: Size,
    /// Every dot that the board can have, line after line.
    drawn: Vec<u16>,
    /// The bytes that drawing has altered. In a chain, on any chip.
    pub changed: BTreeSet<Cell>,
}

impl fmt::Display for Rig {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = if self.is_async { "async" } else { "blocking" };
        write!(f, "{}, {:?}, {side}", self.name, self.wiring)
    }
}

/// All rigs that `wanted` accepts. Each is printed as it is given out, so a failure shows its rig.
pub fn rigs(wanted: impl Fn(&Rig) -> bool) -> impl Iterator<Item = Rig> {
    let rigs: Vec<_> = rigs::all().into_iter().filter(wanted).collect();
    assert!(!rigs.is_empty(), "no rig matches");
    rigs.into_iter().inspect(|rig| println!("{rig}"))
}

/// The blocking and the async matrix of a rig, after `init`.
pub fn named(name: &'static str) -> impl Iterator<Item = Bench> {
    rigs(move |rig| rig.name == name).map(Bench::ready)
}

impl Bench {
    pub fn new(rig: Rig, limit: Option<usize>) -> Self {
        let bus = Bus::new(rig.kind, rig.wiring);
        let matrix = (rig.build)(&bus, limit).expect("the limit is high enough");
        let drawn = bus.board().each_dot(|_, _, _| 0);
        Self { rig, bus, matrix, limit, size: rig.kind.size(0), drawn, changed: BTreeSet::new() }
    }

    pub fn ready(rig: Rig) -> Self {
        let mut bench = Self::new(rig, None);
        bench.run(Call::Init);
        bench
    }

    /// Makes a call, and checks that it keeps to the transfer limit.
    pub fn call(&mut self, call: Call) -> (Outcome, Traffic) {
        let outcome = self.matrix.call(call, &mut self.bus);
        let traffic = self.bus.take();
        let longest = traffic.lengths().into_iter().max();
        assert!(longest <= self.limit.or(longest), "too long a transfer: {}", traffic.text());
        match (call, &outcome) {
            (Call::Init, _) => {
                self.drawn.fill(0);
                self.size = self.rig.kind.size(0);
            }
            (Call::Resize(code), Outcome::Done) => self.size = self.rig.kind.size(code),
            _ => {}
        }
        (outcome, traffic)
    }

    /// Makes a call that must succeed.
    pub fn run(&mut self, call: Call) -> Traffic {
        let (outcome, traffic) = self.call(call);
        assert_eq!(outcome, Outcome::Done, "{call:?}");
        traffic
    }

    /// Makes a call with a cut in it, and says whether the call got that far.
    pub fn interrupt(&mut self, call: Call, cut: Cut) -> bool {
        self.bus.set_cut(Some(cut));
        let (outcome, _) = self.call(call);
        self.bus.set_cut(None);
        outcome == Outcome::Interrupted
    }

    pub fn width(&self) -> usize {
        self.size.width * self.rig.wiring.chips()
    }

    pub fn height(&self) -> usize {
        self.size.lines.end
    }

    /// The dots that can be drawn on, line after line.
    pub fn dots(&self) -> Vec<(usize, usize)> {
        (0..self.height()).flat_map(|y| (0..self.width()).map(move |x| (x, y))).collect()
    }

    /// Where a dot is in what `Board::each_dot` returns.
    pub fn index(&self, x: usize, y: usize) -> usize {
        y * self.rig.kind.grid().0 * self.rig.wiring.chips() + x
    }

    pub fn drawn(&self, x: usize, y: usize) -> u16 {
        self.drawn[self.index(x, y)]
    }

    fn record(&mut self, x: usize, y: usize, level: u16) {
        let index = self.index(x, y);
        let flipped = std::mem::replace(&mut self.drawn[index], level) ^ level;
        let parts = self.rig.kind.parts(x % self.rig.kind.grid().0, y);
        let altered = parts.filter(|part| flipped >> part.in_level & part.mask != 0);
        self.changed.extend(altered.map(|part| part.cell));
    }

    pub fn set(&mut self, x: usize, y: usize, level: u16) {
        self.matrix.set(x, y, level).unwrap();
        self.record(x, y, level);
    }

    /// A picture in which neighbours differ.
    pub fn draw_pattern(&mut self, salt: u16) {
        let levels = (1..8).map(|n: u16| (n + salt).wrapping_mul(0x9E37));
        self.draw(&[Stroke::Load(levels.collect())]);
    }

    pub fn draw(&mut self, strokes: &[Stroke]) {
        let max = self.rig.kind.max_level();
        let dots = self.dots();
        for stroke in strokes {
            match stroke {
                Stroke::Flip(flips) => {
                    for (place, bits) in flips {
                        let (x, y) = dots[place % dots.len()];
                        self.set(x, y, self.drawn(x, y) ^ bits & max);
                    }
                }
                Stroke::Fill(level) => {
                    self.matrix.fill(level & max).unwrap();
                    for &(x, y) in dots.iter() {
                        self.record(x, y, level & max);
                    }
                }
                Stroke::Clear => {
                    self.matrix.clear();
                    let across = self.index(0, 1);
                    for at in 0..self.drawn.len() {
                        self.record(at % across, at / across, 0);
                    }
                }
                Stroke::Load(levels) => {
                    let levels = levels.iter().cycle().take(dots.len()).map(|level| level & max);
                    let levels: Vec<_> = levels.collect();
                    self.matrix.load(&levels).unwrap();
                    for (&(x, y), level) in dots.iter().zip(levels) {
                        self.record(x, y, level);
                    }
                }
            }
        }
    }

    #[track_caller]
    pub fn assert_shows_picture(&self) {
        let across = self.index(0, 1);
        let width = self.width();
        for (at, shown) in self.bus.board().shown().into_iter().enumerate() {
            let x = at % across;
            let y = at / across;
            let scanned = x < width && self.size.lines.contains(&y);
            assert_eq!(shown, if scanned { self.drawn[at] } else { 0 }, "dot ({x}, {y})");
        }
    }

    #[track_caller]
    pub fn assert_dark(&self) {
        assert_eq!(self.bus.board().shown().iter().position(|&level| level != 0), None);
    }

    #[track_caller]
    pub fn assert_nothing_to_flush(&mut self) {
        assert_eq!(self.run(Call::Flush).text(), "");
    }
}
