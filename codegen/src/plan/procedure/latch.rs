//! When a matrix sends its latch: the command that shows the levels that have been sent.

use super::expansion::{Expansion, Scope};
use super::flag::Flag;
use super::step::{Note, Routine, Step, Timer};
use super::test::Test;
use crate::model::{Chip, Matrix};
use crate::plan::matrix::LatchInShutdown;

/// The steps around the sending of levels. All are empty on a chip with no latch.
#[derive(Default)]
pub struct Latch {
    /// Whether the latch would show something new.
    pub is_needed: Option<Test>,
    pub before_levels: Vec<Step>,
    /// Says that every level on the chip is whole.
    pub release: Vec<Step>,
    /// Sends the latch if it is needed, and is not held.
    pub send: Vec<Step>,
    /// What `send` calls.
    pub routine: Vec<Step>,
    pub note_sent: Vec<Step>,
    pub flags: Vec<Flag>,
}

impl Latch {
    /// `can_cut_level` says that a transfer may carry only a part of a level.
    pub fn of(chip: &Chip, matrix: &Matrix, can_cut_level: bool) -> Self {
        let Some(command) = matrix.latch else { return Self::default() };
        let mut latch = Self {
            before_levels: vec![Step::set(Flag::LatchDue, true)],
            send: vec![Step::Call(Routine::Latch)],
            note_sent: vec![Step::set(Flag::LatchDue, false)],
            flags: vec![Flag::LatchDue],
            ..Self::default()
        };
        let mut is_free = Test::Always(true);
        if can_cut_level {
            latch.flags.push(Flag::LatchHeld);
            latch.before_levels.push(Step::set(Flag::LatchHeld, true));
            latch.release.push(Step::set(Flag::LatchHeld, false));
            latch.note_sent.push(Step::set(Flag::LatchHeld, false));
            is_free = !Test::Flag(Flag::LatchHeld);
        }

        let is_due = Test::Flag(Flag::LatchDue);
        let in_shutdown = LatchInShutdown::of(chip, matrix);
        let mut is_needed = is_due.clone();
        if let Some(shutdown) = matrix.shutdown.filter(|_| in_shutdown != LatchInShutdown::Works) {
            let off = chip.shut_down(shutdown);
            let some_is_off = Test::wanted(chip, &off);
            let was_missed = Test::Flag(Flag::LatchMissed);
            latch.flags.push(Flag::LatchMissed);
            latch.note_sent.push(Step::Note(Note::Set(Flag::LatchMissed, some_is_off.clone())));
            is_needed = match in_shutdown {
                LatchInShutdown::Ignored if !chip.chains() => (is_due | was_missed) & !some_is_off,
                LatchInShutdown::Ignored => {
                    (is_due & Test::not_wanted(chip, &off)) | (was_missed & !some_is_off)
                }
                _ => is_due | (was_missed & !some_is_off),
            };
        }

        let send = Expansion::new(chip, Scope::Sequence).collect(|it| {
            it.certain.bursts_are_on = true;
            it.command(&chip.commands[command], Timer::Caller);
            it.extend(latch.note_sent.clone());
        });
        latch.routine = Step::only_if(is_needed.clone() & is_free, send);
        latch.is_needed = Some(is_needed);
        latch
    }
}
