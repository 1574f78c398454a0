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

use regsmith::model::FieldId;
use regsmith_sim::decoding::event::Event;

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
    /// After a failure or a reset, a matrix's chip need not be right until the next flush.
    awaits_flush: bool,
}

/// A call that has ended.
struct Ended<'a> {
    call: &'a Call,
    outcome: &'a Outcome,
    seen: &'a Seen,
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
        let ended = Ended { call, outcome, seen };
        traffic::check(self.subject, &ended, self.transfer_limit)?;
        self.check_error(&ended)?;
        answers::check(self.subject, &ended, output)?;

        let may_load = ended.loads() || (self.awaits_flush && matches!(call, Call::Matrix(_)));
        self.registers.follow(&ended, may_load);
        if seen.was_interrupted || ended.resets(self.subject) {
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

    /// An error needs a reason, and a failed transfer needs an error.
    fn check_error(&self, ended: &Ended) -> Verdict {
        let mode = request::needed_mode(self.subject, ended.call);
        let is_wrong_mode = mode.is_some_and(|mode| {
            let held = ended.seen.after[0][mode.field.register][0];
            !mode.codes.contains(&self.subject.code(mode.field, held))
        });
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

    /// Whether a failure has put stray bytes into a shift register, which can then do anything.
    fn has_shifted(&self) -> bool {
        self.seen.was_interrupted && traffic::events(self).any(|event| *event == Event::Shifted)
    }

    fn resets(&self, subject: &Subject) -> bool {
        matches!(self.call, Call::Command(name, _) if subject.command(name).resets)
    }
}
