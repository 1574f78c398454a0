//! Judges each call by what it did to the simulated chip.
//!
//! The oracle goes by the model and the manual. It knows nothing of plan or wire, and nothing of
//! the bytes that a call ought to send.

mod answers;
mod bits;
mod picture;
mod registers;
mod request;
mod traffic;

use regsmith::model::{FieldId, RegisterId};
use regsmith_sim::decoding::event::{Decoded, Event};

use crate::bench::{Seen, Snapshot};
use crate::call::{Call, Failure, MatrixCall, Outcome};
use crate::subject::Subject;
use picture::Picture;
use registers::Registers;

/// The error says what is wrong.
type Verdict = Result<(), String>;

pub struct Oracle<'a> {
    subject: &'a Subject,
    transfer_limit: usize,
    registers: Registers<'a>,
    picture: Option<Picture<'a>>,
    /// After a failure, a reset or a clearing, a matrix's chip need not be right until the next flush.
    awaits_flush: bool,
    /// The calls that were interrupted since the last transfer that is sure to have ended.
    interrupted: Vec<Call>,
}

/// A call that has ended.
struct Ended<'a> {
    call: &'a Call,
    outcome: &'a Outcome,
    seen: &'a Seen,
    /// Earlier calls that this one may have to finish, or whose late answer it takes and drops.
    interrupted: &'a [Call],
}

impl<'a> Oracle<'a> {
    pub fn new(
        subject: &'a Subject,
        held: &Snapshot,
        transfer_limit: usize,
        open_dot: Option<(usize, usize)>,
    ) -> Self {
        let matrix = subject.chip.matrix.as_ref();
        Self {
            subject,
            transfer_limit,
            registers: Registers::new(subject, held),
            picture: matrix.map(|matrix| Picture::new(subject, matrix, open_dot)),
            awaits_flush: matrix.is_some(),
            interrupted: Vec::new(),
        }
    }

    /// The last chip has changed a field of the element at `place` by itself.
    pub fn note_change(&mut self, field: FieldId, place: usize, code: u64) {
        self.registers.note_change(field, place, code);
    }

    /// `output` is what the chip was given to answer to a command.
    pub fn judge(
        &mut self,
        call: &Call,
        outcome: &Outcome,
        seen: &Seen,
        output: Option<u64>,
    ) -> Verdict {
        let interrupted = self.interrupted.clone();
        if seen.was_interrupted {
            self.interrupted.push(call.clone());
        } else if seen.transfers > 0 {
            self.interrupted.clear();
        }
        let ended = Ended { call, outcome, seen, interrupted: &interrupted };
        traffic::check(self.subject, &ended, self.transfer_limit)?;
        self.check_error(&ended)?;
        answers::check(self.subject, &ended, output)?;

        let is_due = self.awaits_flush || self.are_bursts_off(&seen.before);
        let may_load = ended.loads() || (is_due && matches!(call, Call::Matrix(_)));
        self.registers.follow(&ended, may_load);
        if seen.was_interrupted || ended.resets(self.subject) || ended.clears(self.subject) {
            self.awaits_flush = self.picture.is_some();
        } else if ended.has_flushed() {
            self.awaits_flush = false;
        }
        if let Some(picture) = &mut self.picture {
            picture.judge(&ended, &mut self.registers, self.awaits_flush)?;
        }
        if outcome.is_ok() && !call.stays_in_ram() {
            self.registers.check(&ended, self.awaits_flush)?;
        }
        Ok(())
    }

    /// A matrix needs bursts, so it loads the chip again if the program has turned them off.
    fn are_bursts_off(&self, held: &Snapshot) -> bool {
        self.subject
            .chip
            .auto_increment_when
            .as_ref()
            .is_some_and(|when| !self.subject.holds(when, held))
    }

    /// An error needs a reason, and a failed transfer needs an error.
    fn check_error(&self, ended: &Ended) -> Verdict {
        let mode = request::needed_mode(self.subject, ended.call);
        let is_wrong_mode = mode.is_some_and(|mode| !self.subject.holds(mode, &ended.seen.after));
        let is_unknowable_mode = mode.is_some_and(|mode| self.registers.is_unknowable(mode.field));
        let is_justified = match ended.outcome {
            Ok(_) => !ended.seen.was_interrupted && !is_wrong_mode,
            Err(Failure::Bus | Failure::Dropped) => ended.seen.was_interrupted,
            Err(Failure::WrongMode) => is_wrong_mode,
            Err(Failure::UnknownMode) => is_unknowable_mode,
            Err(Failure::TransferLimit) => {
                request::may_exceed(self.subject, ended.call, self.transfer_limit)
            }
            Err(Failure::Other(_)) => false,
        };
        if is_justified {
            Ok(())
        } else {
            Err(format!("the call must not give {:?}", ended.outcome))
        }
    }
}

impl Ended<'_> {
    /// Whether the call always runs a matrix's `load`.
    fn loads(&self) -> bool {
        self.call.starts_over() || *self.call == Call::Matrix(MatrixCall::DetectOpen)
    }

    /// Whether the call has promised that settings and picture are now on the chip.
    fn has_flushed(&self) -> bool {
        match (self.call, self.outcome) {
            (_, Err(_)) => false,
            (Call::Matrix(MatrixCall::FlushStep { .. }), Ok(done)) => done == &[1],
            (Call::Matrix(MatrixCall::Flush | MatrixCall::SwapFrames), _) => true,
            _ => self.loads(),
        }
    }

    /// How many transfers at the start of the call only take the answer to an interrupted read.
    fn drains(&self) -> usize {
        let first = self.seen.traffic.decoded().next();
        usize::from(!self.interrupted.is_empty() && first.is_some_and(|it| it.sent.is_empty()))
    }

    /// The events of all other transfers.
    fn events(&self) -> impl Iterator<Item = &Event> {
        events_of(self.seen.traffic.decoded().skip(self.drains()))
    }

    fn drain_events(&self) -> impl Iterator<Item = &Event> {
        events_of(self.seen.traffic.decoded().take(self.drains()))
    }

    /// Whether the drain has read a register, and so cleared what a read clears.
    fn has_drained(&self, id: RegisterId) -> bool {
        self.drain_events()
            .any(|it| matches!(it, Event::Read { element, .. } if element.register == id))
    }

    /// Whether a failure has put stray bytes into a shift register, which can then do anything.
    fn has_shifted(&self) -> bool {
        self.seen.was_interrupted
            && events_of(self.seen.traffic.decoded()).any(|event| *event == Event::Shifted)
    }

    fn clears(&self, subject: &Subject) -> bool {
        matches!(self.call, Call::Command(name, _) if !subject.command(name).clears.is_empty())
    }

    fn resets(&self, subject: &Subject) -> bool {
        matches!(self.call, Call::Command(name, _) if subject.command(name).resets)
    }
}

fn events_of<'a>(transfers: impl Iterator<Item = &'a Decoded>) -> impl Iterator<Item = &'a Event> {
    transfers.flat_map(|decoded| &decoded.events).map(|it| &it.event)
}
