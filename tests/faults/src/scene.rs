//! A driver on a simulated chip, beside a record of what was drawn.

use std::task::{Context, Poll, Waker};

use fastrand::Rng;
use regsmith_sim::{Shown, Simulator};

use crate::subject::{Call, Outcome, Subject};

pub struct Scene<B> {
    pub chip: Simulator<B>,
    pub random: Rng,
    subject: Box<dyn Subject>,
    /// For each line and each dot in it, every level that it has been given, the present one last.
    drawn: Vec<Vec<Vec<u16>>>,
}

impl<B> Scene<B> {
    pub fn new(subject: Box<dyn Subject>, chip: Simulator<B>) -> Self {
        Self { chip, random: Rng::with_seed(0), subject, drawn: Vec::new() }
    }

    /// Makes a call, and drops it when it yields for the `last_yield`th time. That gives `None`.
    pub fn run_until(&mut self, call: Call, last_yield: usize) -> Option<Outcome> {
        let mut context = Context::from_waker(Waker::noop());
        let mut yields = 0;
        let mut running = self.subject.start(call);
        loop {
            match running.as_mut().poll(&mut context) {
                Poll::Ready(Outcome::Pending) => {
                    drop(running);
                    running = self.subject.start(call);
                }
                Poll::Ready(outcome) => return Some(outcome),
                Poll::Pending => yields += 1,
            }
            if yields == last_yield {
                return None;
            }
        }
    }

    /// Makes a call that must succeed.
    pub fn run(&mut self, call: Call) {
        assert_eq!(self.run_until(call, usize::MAX), Some(Outcome::Done), "{call:?}");
        if call == Call::Init {
            self.drawn = vec![vec![vec![0]; self.subject.width()]; self.subject.height()];
        }
    }

    /// Gives about one dot in `one_in` a random level.
    pub fn draw(&mut self, one_in: u32) {
        for (y, line) in self.drawn.iter_mut().enumerate().take(self.subject.height()) {
            for (x, levels) in line.iter_mut().enumerate().take(self.subject.width()) {
                if self.random.u32(..one_in) == 0 {
                    let level = self.random.u16(..=self.subject.max_level());
                    self.subject.set(x, y, level);
                    levels.push(level);
                }
            }
        }
    }

    /// Every level that a dot has been given. A setting may have added dots, which are dark.
    fn levels_at(&self, x: usize, y: usize) -> &[u16] {
        match self.drawn.get(y).and_then(|line| line.get(x)) {
            Some(levels) => levels,
            None => &[0],
        }
    }

    /// The chip shows the last level of each dot, or nothing if it `is_shut_down`.
    pub fn check_picture(&self, is_shut_down: bool) {
        let shown = self.chip.picture();
        assert_eq!(shown.width(), self.subject.width());
        assert_eq!(shown.height(), self.subject.height());
        for (x, y) in dots(&shown) {
            let level = if is_shut_down { 0 } else { *self.levels_at(x, y).last().unwrap() };
            assert_eq!(shown.level(x, y), level, "dot ({x}, {y})");
        }
    }

    /// Each dot has only ever been dark, or at a level that was drawn there.
    pub fn check_only_drawn_levels_were_shown(&self) {
        for shown in self.chip.pictures() {
            for (x, y, level) in shown.lit() {
                assert!(self.levels_at(x, y).contains(&level), "({x}, {y}) flashed at {level:#X}");
            }
        }
    }

    /// No dot has changed since the start of the history, except to go dark.
    pub fn check_nothing_new_was_shown(&self) {
        let pictures = self.chip.pictures();
        for shown in &pictures {
            for (x, y, level) in shown.lit() {
                assert_eq!(level, pictures[0].level(x, y), "({x}, {y}) flashed");
            }
        }
    }
}

fn dots(shown: &Shown) -> impl Iterator<Item = (usize, usize)> + use<> {
    let width = shown.width();
    (0..shown.height()).flat_map(move |y| (0..width).map(move |x| (x, y)))
}
