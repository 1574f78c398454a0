//! The lines for one device or matrix on one bus. `tests/compat/recordings/README.md` explains them.

use super::answers::Answers;
use super::subject::{AnySubject, Depth, Instance, Wiring};
use super::text::{Outcome, Spelt};
use super::{DROP, Recording};
use crate::strict::Stop;

/// A limit that cuts long bursts, and leaves most registers whole.
const ROOMY_LIMIT: usize = 16;
/// Under a limit, a call with more events is not interrupted, because that adds only length.
const MOST_INTERRUPTED_UNDER_A_LIMIT: usize = 8;

pub struct Section<'a> {
    subject: &'a dyn AnySubject,
    wiring: Wiring,
    recording: &'a mut Recording,
    /// The call that shows what another has left behind: the first that needs no preparation.
    witness: usize,
    /// What it does when nothing comes before it.
    undisturbed: Outcome,
    least_limit: usize,
}

/// The circumstances in which a call is interrupted.
#[derive(Clone, Copy, PartialEq)]
enum Case {
    Plain,
    InvertedAnswers,
    Limit(usize),
}

/// What follows an interruption, as far as it is not the usual. Each part has a label.
type Aftermath = Vec<(String, Outcome)>;

impl<'a> Section<'a> {
    pub fn write(subject: &'a dyn AnySubject, wiring: Wiring, recording: &'a mut Recording) {
        let calls = subject.calls();
        let witness = calls.iter().position(|it| it.depth == Depth::Full && it.after.is_none());
        let witness = witness.expect("a call that needs no preparation");
        let undisturbed = Instance::new(subject, wiring, None).unwrap().call(witness);
        let takes = |limit: &usize| Instance::new(subject, wiring, Some(*limit)).is_some();
        let least_limit = (0..=usize::from(u16::MAX)).find(takes).expect("a limit that works");
        recording.text += &format!("least transfer limit: {least_limit}\n");

        let mut section = Self { subject, wiring, recording, witness, undisturbed, least_limit };
        let known: Vec<_> = (0..calls.len()).map(|index| section.call(index)).collect();
        section.all_in_turn(known);
    }

    fn prepared(&self, index: usize, limit: Option<usize>) -> Instance<'a> {
        let mut instance = Instance::new(self.subject, self.wiring, limit).unwrap();
        instance.prepare(index);
        instance
    }

    fn line(&mut self, label: &str, outcome: &Outcome) {
        let text = self.recording.spelt.text_of(outcome);
        self.recording.text += &format!("{label}: {text}\n");
    }

    /// Gives what the call does the first time and the second.
    fn call(&mut self, index: usize) -> Vec<Outcome> {
        let calls = self.subject.calls();
        let call = &calls[index];
        let mut instance = self.prepared(index, None);
        let first = instance.call(index);
        match call.after {
            Some(earlier) => {
                self.line(&format!("{} after {}", call.name, calls[earlier].name), &first);
            }
            None => self.line(call.name, &first),
        }
        if first.has_read() {
            let inverted = self.answered(index, Answers::Inverted, "  inverted answers");
            if call.depth == Depth::Full && inverted.events.len() != first.events.len() {
                self.interruptions(index, Case::InvertedAnswers, &inverted);
            }
        }
        if call.depth == Depth::Brief {
            return Vec::new();
        }
        if first.has_read() && self.wiring.checksum.is_some() {
            self.answered(index, Answers::WrongChecksum, "  wrong checksum");
        }
        let again = instance.call(index);
        if again != first {
            self.line("  again", &again);
        }
        self.left_behind(index);
        self.interruptions(index, Case::Plain, &first);
        self.limits(index, &first);
        vec![first, again]
    }

    fn answered(&mut self, index: usize, answers: Answers, label: &str) -> Outcome {
        let mut instance = self.prepared(index, None);
        instance.tape.borrow_mut().answers = answers;
        let outcome = instance.call(index);
        self.line(label, &outcome);
        outcome
    }

    fn witness_label(&self) -> String {
        format!("then {}", self.subject.calls()[self.witness].name)
    }

    fn left_behind(&mut self, index: usize) {
        let mut instance = self.prepared(index, None);
        instance.call(index);
        let next = instance.call(self.witness);
        if next.events.len() > self.undisturbed.events.len() {
            self.line(&format!("  {}", self.witness_label()), &next);
        }
    }

    fn limits(&mut self, index: usize, unlimited: &Outcome) {
        let least = self.least_limit;
        let mut shown = unlimited.clone();
        for limit in [ROOMY_LIMIT.max(least + 1), least + 1, least] {
            let outcome = self.prepared(index, Some(limit)).call(index);
            if outcome != shown {
                self.line(&format!("  limit {limit}"), &outcome);
                shown = outcome;
            }
        }
        if shown != *unlimited && shown.events.len() <= MOST_INTERRUPTED_UNDER_A_LIMIT {
            self.interruptions(index, Case::Limit(least), &shown);
        }
    }

    /// Fails each transfer of the call in turn. On the async side, also drops it at each event.
    fn interruptions(&mut self, index: usize, case: Case, whole: &Outcome) {
        let suffix = match case {
            Case::Plain => String::new(),
            Case::InvertedAnswers => " with inverted answers".to_owned(),
            Case::Limit(limit) => format!(" at limit {limit}"),
        };
        let at_each = |stop| -> Vec<_> {
            let events = 0..whole.events.len();
            events.map(|event| self.aftermath(index, case, (stop, event), whole)).collect()
        };
        let failures = at_each(Stop::Fail);
        let mut drops = if self.recording.is_async { at_each(Stop::Stall) } else { Vec::new() };
        for (drop, failure) in drops.iter_mut().zip(&failures) {
            drop.take_if(|drop| Some(&*drop) == failure.as_ref());
            drop.take_if(|drop| drop.is_empty() && failure.is_none());
        }
        let failures: Vec<_> =
            failures.into_iter().map(|it| it.filter(|it| !it.is_empty())).collect();
        let recording = &mut *self.recording;
        recording.text += &lines("  fail", &suffix, &failures, &mut recording.spelt);
        recording.text += &lines(DROP, &suffix, &drops, &mut recording.spelt_in_drops);
    }

    /// It is `None` if the event cannot be interrupted in that way.
    fn aftermath(
        &self,
        index: usize,
        case: Case,
        (stop, event): (Stop, usize),
        whole: &Outcome,
    ) -> Option<Aftermath> {
        let limit = if let Case::Limit(limit) = case { Some(limit) } else { None };
        let interrupted = || {
            let mut instance = self.prepared(index, limit);
            if case == Case::InvertedAnswers {
                instance.tape.borrow_mut().answers = Answers::Inverted;
            }
            instance.tape.borrow_mut().interruption = Some((stop, event));
            let outcome = instance.call(index);
            let has_happened = instance.tape.borrow().interruption.is_none();
            has_happened.then_some((instance, outcome))
        };
        let (mut instance, mut rest) = interrupted()?;
        let mut parts = Vec::new();
        rest.events.drain(..event);
        if rest.result.starts_with("Err(Bus(") {
            rest.result.clear();
        }
        if !rest.events.is_empty() || !rest.result.is_empty() {
            parts.push(("goes on".to_owned(), rest));
        }
        let again = instance.call(index);
        if again != *whole {
            parts.push(("again".to_owned(), again));
        }
        if limit.is_none() && index != self.witness {
            let (mut instance, _) = interrupted()?;
            instance.tape.borrow_mut().answers = Answers::Usual;
            let next = instance.call(self.witness);
            if next != self.undisturbed {
                parts.push((self.witness_label(), next));
            }
        }
        Some(parts)
    }

    /// Makes all calls twice over on one instance, so that each meets what the others have left.
    fn all_in_turn(&mut self, mut known: Vec<Vec<Outcome>>) {
        let calls = self.subject.calls();
        let mut instance = Instance::new(self.subject, self.wiring, None).unwrap();
        for round in 1..=2 {
            for (index, call) in calls.iter().enumerate().filter(|it| it.1.depth == Depth::Full) {
                instance.prepare(index);
                let outcome = instance.call(index);
                if !known[index].contains(&outcome) {
                    self.line(&format!("round {round}, {}", call.name), &outcome);
                    known[index].push(outcome);
                }
            }
        }
    }
}

/// A line for each run of events that have the same aftermath.
fn lines(verb: &str, suffix: &str, all: &[Option<Aftermath>], spelt: &mut Spelt) -> String {
    let mut text = String::new();
    let mut last = 0;
    for run in all.chunk_by(PartialEq::eq) {
        let first = last + 1;
        last += run.len();
        let Some(aftermath) = &run[0] else { continue };
        let events = if first == last { first.to_string() } else { format!("{first}-{last}") };
        let mut parts = Vec::new();
        for (label, outcome) in aftermath {
            parts.push(format!("{label} {}", spelt.text_of(outcome)));
        }
        if parts.is_empty() {
            parts.push("as usual".to_owned());
        }
        text += &format!("{verb} {events}{suffix}: {}\n", parts.join("; "));
    }
    text
}
