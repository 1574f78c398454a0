//! Random pictures and set-ups, and a seeded runner that tries them on every rig.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{Bench, Call, Rig, rigs};
use crate::model::Kind;

/// Places count line after line, and wrap round. Levels are cut to the chip's depth.
#[derive(Clone, Debug)]
pub enum Stroke {
    /// Flips these bits of the level at each place.
    Flip(Vec<(usize, u16)>),
    Fill(u16),
    Clear,
    /// The levels repeat to fill the frame.
    Load(Vec<u16>),
}

/// From one dot to all, so that gaps of every length occur.
pub fn strokes() -> impl Strategy<Value = Vec<Stroke>> {
    // On the 3761, the masks choose between a dot's two bytes.
    let bits = prop_oneof![Just(0x0001), Just(0x0011), Just(0x0801), Just(0x0100), any::<u16>()];
    let flips = |most| vec((0..10_000_usize, bits.clone()), 1..most).prop_map(Stroke::Flip);
    let stroke = prop_oneof![
        3 => flips(4),
        6 => flips(30),
        3 => flips(150),
        1 => any::<u16>().prop_map(Stroke::Fill),
        1 => Just(Stroke::Clear),
        1 => vec(prop_oneof![Just(0), any::<u16>()], 1..12).prop_map(Stroke::Load),
    ];
    vec(stroke, 0..3)
}

/// What a chip holds when the microcontroller restarts alone. It repeats to fill the chip.
pub fn garbage() -> impl Strategy<Value = Vec<u8>> {
    vec(any::<u8>(), 1..24)
}

#[derive(Clone, Debug)]
pub struct Setup {
    /// How far the transfer limit is above the lowest that can work.
    slack: Option<usize>,
    size_code: usize,
}

pub fn setup() -> impl Strategy<Value = Setup> {
    let slack = prop_oneof![
        2 => Just(None),
        3 => (0..12_usize).prop_map(Some),
        1 => (12..260_usize).prop_map(Some),
    ];
    let size_code = prop_oneof![Just(0), 0..88_usize];
    (slack, size_code).prop_map(|(slack, size_code)| Setup { slack, size_code })
}

impl Setup {
    pub fn limit(&self, rig: Rig) -> Option<usize> {
        self.slack.map(|slack| rig.wiring.header() + rig.wiring.unit() + slack)
    }

    /// A matrix after `init`, at the chosen size.
    pub fn start(&self, rig: Rig) -> Bench {
        let mut bench = Bench::new(rig, self.limit(rig));
        bench.run(Call::Init);
        bench.run(Call::Resize(self.size_code % rig.kind.size_codes()));
        bench
    }
}

/// Each rig gets `cases` values of its own. The chips whose bursts need planning get four times as
/// many.
pub fn for_all_rigs<S: Strategy>(cases: u32, strategy: S, test: impl Fn(Rig, S::Value)) {
    for (seed, rig) in (0..).zip(rigs::all()) {
        let mut runner = TestRunner::new(Config {
            cases: if matches!(rig.kind, Kind::Fl3746 | Kind::Fl3761) { 4 * cases } else { cases },
            rng_seed: RngSeed::Fixed(seed),
            failure_persistence: None,
            ..Config::default()
        });
        let result = runner.run(&strategy, |value| {
            test(rig, value);
            Ok(())
        });
        result.unwrap_or_else(|error| panic!("{rig}: {error}"));
    }
}
