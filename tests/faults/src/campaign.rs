//! Breaks one call at every point, draws some more, recovers, and looks at the chip.
//!
//! The simulator is strict throughout, so any violation fails the test.

use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use fastrand::Rng;
use is31fl3728::{Level, Picture};
use regsmith_sim::{Shown, Simulator};

const SEED: u64 = 0x5EED;

/// A call of the driver, which says whether it succeeded. A blocking one is ready at once.
pub type Call<M, B> =
    for<'a> fn(&'a mut M, Simulator<B>) -> Pin<Box<dyn Future<Output = bool> + 'a>>;

/// One chip or chain on one bus, with a blocking or an async driver.
pub struct Rig<M, B> {
    pub make: Box<dyn Fn() -> (M, Simulator<B>)>,
    pub chips: usize,
    /// Every register that can be written, except for the levels.
    pub settings: Vec<String>,
    /// Fields and their codes after `init`, as the manual gives them.
    pub initial: &'static [(&'static str, u128)],
    pub init: Call<M, B>,
    pub flush: Call<M, B>,
    pub shutdown: Call<M, B>,
}

/// What the LEDs may show while a call is under way, or broken.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Nothing that was not lit before.
    Init,
    /// Each dot has a level that was drawn there.
    Flush,
    /// The same, or dark.
    Setting,
    /// Like a setting, on a chip that was shut down first.
    Wake,
    /// Anything.
    Detection,
}

#[derive(Clone, Copy, Debug)]
enum Mishap {
    Cut { transfer: usize, bytes: usize },
    Drop { polls: usize },
}

/// `None` if the future was dropped.
fn poll<M, B>(call: Call<M, B>, matrix: &mut M, chip: &Simulator<B>, most: usize) -> Option<bool> {
    let mut future = call(matrix, chip.clone());
    (0..most).find_map(|_| match future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(succeeded) => Some(succeeded),
        Poll::Pending => None,
    })
}

struct Scene<'r, M, B> {
    rig: &'r Rig<M, B>,
    matrix: M,
    chip: Simulator<B>,
    random: Rng,
    /// Every level that each dot has been given, the present one last.
    drawn: Vec<Vec<Vec<u16>>>,
}

impl<'r, M: Picture, B> Scene<'r, M, B> {
    /// A chip full of garbage, and for all but `init`, one picture shown and another drawn.
    fn new(rig: &'r Rig<M, B>, kind: Kind, seed: u64) -> Self {
        let (matrix, chip) = (rig.make)();
        let (chip, random) = (chip.with_garbage(seed), Rng::with_seed(SEED));
        let mut scene = Self { rig, matrix, chip, random, drawn: Vec::new() };
        if kind != Kind::Init {
            scene.init();
            scene.draw(2);
            scene.run(rig.flush);
            scene.draw(if kind == Kind::Flush { 6 } else { 0 });
        }
        if kind == Kind::Wake {
            scene.run(rig.shutdown);
            scene.draw(6);
            scene.run(rig.flush);
        }
        scene.chip.clear_history();
        scene
    }

    fn run(&mut self, call: Call<M, B>) {
        assert_eq!(poll(call, &mut self.matrix, &self.chip, usize::MAX), Some(true));
    }

    fn init(&mut self) {
        self.run(self.rig.init);
        self.drawn = vec![vec![vec![0]; self.matrix.width()]; self.matrix.height()];
    }

    /// Changes about one dot in `one_in`, or none for 0.
    fn draw(&mut self, one_in: u32) {
        for (y, line) in self.drawn.iter_mut().enumerate().take(self.matrix.height()) {
            for (x, levels) in line.iter_mut().enumerate().take(self.matrix.width()) {
                if one_in > 0 && self.random.u32(..one_in) == 0 {
                    let level = self.random.u16(..=M::MAX_LEVEL.to_bits());
                    self.matrix.set(x, y, Level::from_bits(level)).unwrap();
                    levels.push(level);
                }
            }
        }
    }

    fn levels_at(&self, x: usize, y: usize) -> &[u16] {
        self.drawn.get(y).and_then(|line| line.get(x)).map_or(&[0], Vec::as_slice)
    }

    fn settings(&self) -> Vec<Vec<u8>> {
        let chips = (0..self.rig.chips).map(|index| self.chip.chip(index));
        chips.flat_map(|chip| self.rig.settings.iter().map(move |it| chip.peek_bytes(it))).collect()
    }

    fn check_picture(&self, is_dark: bool) {
        let shown = self.chip.picture();
        assert_eq!((shown.width(), shown.height()), (self.matrix.width(), self.matrix.height()));
        for (x, y) in dots(&shown) {
            let level = self.levels_at(x, y).last().filter(|_| !is_dark).unwrap_or(&0);
            assert_eq!(shown.level(x, y), *level, "dot ({x}, {y})");
        }
    }

    fn check_nothing_flashed(&self, kind: Kind) {
        let pictures = self.chip.pictures();
        for (shown, (x, y)) in pictures.iter().flat_map(|it| dots(it).map(move |dot| (it, dot))) {
            let level = shown.level(x, y);
            let is_fine = match kind {
                Kind::Init => level == 0 || level == pictures[0].level(x, y),
                Kind::Flush | Kind::Setting | Kind::Wake => self.levels_at(x, y).contains(&level),
                Kind::Detection => true,
            };
            assert!(is_fine, "dot ({x}, {y}) flashed at {level:#X}");
        }
        assert!(kind != Kind::Flush || !pictures.iter().any(Shown::is_dark), "the picture blinked");
    }
}

fn dots(shown: &Shown) -> impl Iterator<Item = (usize, usize)> + use<> {
    let width = shown.width();
    (0..shown.height()).flat_map(move |y| (0..width).map(move |x| (x, y)))
}

/// Says what was being tried when an assertion fails.
struct Witness<B>(String, Simulator<B>);

impl<B> Drop for Witness<B> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}\n{}", self.0, self.1.traffic());
        }
    }
}

/// The settings, and whether the picture is dark.
type Outcome = (Vec<Vec<u8>>, bool);

pub struct Case<'r, M, B> {
    pub rig: &'r Rig<M, B>,
    pub name: &'static str,
    pub kind: Kind,
    pub call: Call<M, B>,
}

impl<M: Picture, B> Case<'_, M, B> {
    pub fn campaign(&self) {
        let mut scene = Scene::new(self.rig, self.kind, SEED);
        let without = (scene.settings(), self.kind == Kind::Wake);
        scene.run(self.call);
        let with = (scene.settings(), self.name == "shutdown");
        assert_eq!(with.0 != without.0, !matches!(self.kind, Kind::Flush | Kind::Detection));
        let traffic = scene.chip.traffic();
        assert!(traffic.transfers() > 0, "{} sends nothing", self.name);

        let (mut random, outcomes) = (Rng::with_seed(SEED), [with, without]);
        for transfer in 0..traffic.transfers() {
            let inside = random.usize(1..=traffic.bytes() / traffic.transfers());
            for bytes in [0, inside, usize::MAX] {
                assert!(self.survives(Mishap::Cut { transfer, bytes }, random.u64(..), &outcomes));
            }
        }
        let mut polls = 1;
        while self.survives(Mishap::Drop { polls }, random.u64(..), &outcomes) {
            polls += 1;
        }
        assert!(polls == 1 || polls > 3 * traffic.transfers(), "every transfer yields thrice");
    }

    /// Returns false if the call was over before the mishap.
    fn survives(&self, mishap: Mishap, seed: u64, [with, without]: &[Outcome; 2]) -> bool {
        let mut scene = Scene::new(self.rig, self.kind, seed);
        let _witness =
            Witness(format!("{}, {mishap:?}, seed {seed}", self.name), scene.chip.clone());
        let (polls, expected) = match mishap {
            Mishap::Cut { transfer, bytes } => {
                scene.chip.cut_transfer(transfer, bytes);
                (usize::MAX, Some(false))
            }
            Mishap::Drop { polls } => (polls, None),
        };
        match poll(self.call, &mut scene.matrix, &scene.chip, polls) {
            Some(true) if expected.is_none() => return false,
            result => assert_eq!(result, expected, "the error must be reported"),
        }

        scene.random = Rng::with_seed(seed);
        if self.kind == Kind::Init {
            scene.init();
            scene.check_nothing_flashed(self.kind);
            scene.check_picture(true);
            for (chip, (field, code)) in self
                .rig
                .initial
                .iter()
                .flat_map(|it| (0..self.rig.chips).map(move |chip| (chip, it)))
            {
                assert_eq!(scene.chip.chip(chip).peek(field), *code, "{field}");
            }
        }
        // Drawing nothing is the harder case for a latch that is still due.
        let one_in = [0, 4, 40][scene.random.u32(..3) as usize];
        scene.draw(one_in);
        scene.run(self.rig.flush);

        // A broken setting either took effect or did not.
        let settings = scene.settings();
        let may_be_undone = matches!(self.kind, Kind::Setting | Kind::Wake);
        let outcome = if may_be_undone && settings == without.0 { without } else { with };
        assert_eq!(settings, outcome.0, "the settings");
        scene.check_picture(outcome.1);
        if self.kind != Kind::Init {
            scene.check_nothing_flashed(self.kind);
        }

        scene.chip.clear_history();
        scene.run(self.rig.flush);
        assert_eq!(scene.chip.traffic().transfers(), 0, "a second flush");
        if self.kind != Kind::Init {
            scene.run(self.call);
            assert_eq!(scene.settings(), with.0, "the settings after another try");
            scene.check_picture(with.1);
        }
        true
    }
}
