//! Interrupts one call at every point, draws some more, recovers, and looks at the chip.
//!
//! The simulator panics on any violation, which fails the test.

use fastrand::Rng;
use regsmith_sim::{Shown, Simulator};

use crate::scene::Scene;
use crate::subject::{Call, Outcome};

const SEED: u64 = 0x5EED;

/// The simulator yields before, in the middle of and after each transfer.
const YIELDS_PER_TRANSFER: usize = 3;

/// One chip or chain on one bus, with a blocking or an async driver.
pub struct Rig<B> {
    pub make: Box<dyn Fn() -> Scene<B>>,
    pub is_async: bool,
    pub chips: usize,
    pub facts: &'static Facts,
}

/// What the campaign needs to know of a chip, from its manual.
pub struct Facts {
    /// The single registers that can be written.
    pub settings: &'static [&'static str],
    /// The elements of the register `scaling`.
    pub scaling_count: usize,
    /// Fields and their codes after `init`.
    pub initial: &'static [(&'static str, u128)],
    /// The bytes of a transfer that is cut short can land in any register.
    pub is_shift_register: bool,
}

/// The state of the chip before the call.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    /// Whatever an earlier program left.
    Garbage,
    /// It shows a picture.
    Running,
    /// It was shut down, and then given another picture.
    ShutDown,
}

#[derive(Clone, Copy, Debug)]
enum Mishap {
    /// A transfer fails after `bytes` have reached the chip.
    Cut { transfer: usize, bytes: usize },
    /// The future is dropped when it yields for this time.
    Drop { yields: usize },
}

/// All that a call can change, apart from the levels.
#[derive(Debug, PartialEq)]
struct Settings {
    registers: Vec<Vec<u8>>,
    is_shut_down: bool,
}

/// The settings around a call that nothing interrupts.
struct Effect {
    before: Settings,
    after: Settings,
}

/// Says what was being tried when an assertion fails.
struct Witness<B> {
    attempt: String,
    chip: Simulator<B>,
}

impl<B> Drop for Witness<B> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}\n{}", self.attempt, self.chip.traffic());
        }
    }
}

pub struct Case<'r, B> {
    pub rig: &'r Rig<B>,
    pub start: Start,
    pub call: Call,
}

impl<B> Case<'_, B> {
    pub fn campaign(&self) {
        let mut scene = self.scene(SEED);
        let witness = self.witness(&scene, "not interrupted");
        let before = Settings {
            registers: self.registers(&scene),
            is_shut_down: self.start == Start::ShutDown,
        };
        scene.run(self.call);
        let after = Settings { registers: self.registers(&scene), is_shut_down: self.ends_dark() };
        assert_eq!(before != after, self.changes_settings());
        self.check_history(&scene);
        let effect = Effect { before, after };
        let traffic = scene.chip.traffic();
        assert!(traffic.transfers() > 0, "the call sends nothing");
        drop(witness);

        let mut random = Rng::with_seed(SEED);
        for transfer in 0..traffic.transfers() {
            let inside = random.usize(1..=traffic.bytes() / traffic.transfers());
            for bytes in [0, inside, usize::MAX] {
                assert!(self.survives(Mishap::Cut { transfer, bytes }, random.u64(..), &effect));
            }
        }
        if self.rig.is_async {
            let mut drops = 0;
            while self.survives(Mishap::Drop { yields: drops + 1 }, random.u64(..), &effect) {
                drops += 1;
            }
            let least = YIELDS_PER_TRANSFER * traffic.transfers();
            assert!(drops >= least, "the call could be dropped at only {drops} of {least} points");
        }
    }

    /// The chip as it is before the call. Only its garbage depends on `seed`.
    fn scene(&self, seed: u64) -> Scene<B> {
        let mut scene = (self.rig.make)();
        scene.chip = scene.chip.with_garbage(seed);
        scene.random = Rng::with_seed(SEED);
        if self.start != Start::Garbage {
            scene.run(Call::Init);
            scene.draw(2);
            scene.run(Call::Flush);
        }
        if self.start == Start::ShutDown {
            scene.run(Call::Shutdown);
            scene.draw(6);
            scene.run(Call::Flush);
        }
        if self.is_flush() {
            scene.draw(6);
        }
        scene.chip.clear_history();
        scene
    }

    fn witness(&self, scene: &Scene<B>, attempt: &str) -> Witness<B> {
        let attempt = format!("{:?} from {:?}, {attempt}", self.call, self.start);
        Witness { attempt, chip: scene.chip.clone() }
    }

    /// Returns false if the call was over before the mishap.
    fn survives(&self, mishap: Mishap, seed: u64, effect: &Effect) -> bool {
        let mut scene = self.scene(seed);
        let _witness = self.witness(&scene, &format!("{mishap:?}, seed {seed}"));
        match mishap {
            Mishap::Cut { transfer, bytes } => {
                scene.chip.cut_transfer(transfer, bytes);
                let outcome = scene.run_until(self.call, usize::MAX);
                assert_eq!(outcome, Some(Outcome::Failed), "the error must be reported");
            }
            Mishap::Drop { yields } => {
                if let Some(outcome) = scene.run_until(self.call, yields) {
                    assert_eq!(outcome, Outcome::Done);
                    return false;
                }
            }
        }

        // No driver can keep stray bytes in a shift register from showing until it recovers.
        let is_whole_or_nothing = matches!(mishap, Mishap::Cut { bytes: 0 | usize::MAX, .. });
        let history_counts = is_whole_or_nothing || !self.rig.facts.is_shift_register;

        // The docs ask for these two to be repeated.
        if matches!(self.call, Call::Init | Call::Restore) {
            scene.run(self.call);
        }
        if self.call == Call::Init {
            if history_counts {
                scene.check_nothing_new_was_shown();
            }
            self.check_initial_settings(&scene);
            scene.chip.clear_history();
        }

        // Drawing nothing is the harder case for a latch that is still due.
        scene.random = Rng::with_seed(seed);
        if let Some(one_in) = [None, Some(4), Some(40)][scene.random.usize(..3)] {
            scene.draw(one_in);
        }
        scene.run(Call::Flush);

        // An interrupted setting either took effect or did not.
        let registers = self.registers(&scene);
        let is_undone = self.call != Call::Init && registers == effect.before.registers;
        let settings = if is_undone { &effect.before } else { &effect.after };
        assert_eq!(registers, settings.registers, "the settings");
        scene.check_picture(settings.is_shut_down);
        if history_counts && self.call != Call::Init {
            self.check_history(&scene);
        }

        scene.chip.clear_history();
        scene.run(Call::Flush);
        assert_eq!(scene.chip.traffic().transfers(), 0, "a second flush");
        if self.call != Call::Init {
            scene.run(self.call);
            assert_eq!(self.registers(&scene), effect.after.registers, "after another try");
            scene.check_picture(effect.after.is_shut_down);
        }
        true
    }

    /// What the LEDs have shown during the call, and during any recovery.
    fn check_history(&self, scene: &Scene<B>) {
        match self.call {
            // A test lights every LED.
            Call::Detect => {}
            Call::Init => scene.check_nothing_new_was_shown(),
            _ if self.start == Start::ShutDown && self.call != Call::Wake => {
                assert!(!scene.chip.ever_lit(), "a chip that is shut down lit up");
            }
            _ => scene.check_only_drawn_levels_were_shown(),
        }
        // A shift register's recovery sends everything, and turns the current off meanwhile.
        if self.is_flush() && self.start == Start::Running && !self.rig.facts.is_shift_register {
            assert!(!scene.chip.pictures().iter().any(Shown::is_dark), "the picture blinked");
        }
    }

    fn check_initial_settings(&self, scene: &Scene<B>) {
        assert!(scene.chip.picture().is_dark());
        for index in 0..self.rig.chips {
            for &(field, code) in self.rig.facts.initial {
                assert_eq!(scene.chip.chip(index).peek(field), code, "{field} of chip {index}");
            }
        }
    }

    /// Every register of every chip that can be written, except for the levels.
    fn registers(&self, scene: &Scene<B>) -> Vec<Vec<u8>> {
        let mut registers = Vec::new();
        for index in 0..self.rig.chips {
            let chip = scene.chip.chip(index);
            for name in self.rig.facts.settings {
                registers.push(chip.peek_bytes(name));
            }
            for element in 0..self.rig.facts.scaling_count {
                registers.push(chip.peek_bytes(&format!("scaling[{element}]")));
            }
        }
        registers
    }

    fn is_flush(&self) -> bool {
        matches!(self.call, Call::Flush | Call::FlushInSteps)
    }

    fn changes_settings(&self) -> bool {
        !self.is_flush() && !matches!(self.call, Call::Restore | Call::Detect)
    }

    fn ends_dark(&self) -> bool {
        match self.call {
            Call::Shutdown => true,
            Call::Wake | Call::Init => false,
            _ => self.start == Start::ShutDown,
        }
    }
}
