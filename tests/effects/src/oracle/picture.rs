//! What a matrix ought to show.

use regsmith::model::{DotMap, FieldId, Matrix};

use super::registers::Registers;
use super::{Ended, Verdict, request};
use crate::bench::Snapshot;
use crate::call::{Call, MatrixCall};
use crate::subject::{Subject, ones};

/// Dots are counted line after line, across the chips of a chain.
pub struct Picture<'a> {
    subject: &'a Subject,
    matrix: &'a Matrix,
    open_dot: Option<(usize, usize)>,
    drawn: Vec<u16>,
    /// What each frame has been given. It is `None` for a dot that may have its old or new level.
    frames: Vec<Vec<Option<u16>>>,
    /// The frame that flushes go to.
    target: usize,
    /// A swap has failed, perhaps after it had moved the target to the partner of `target`.
    may_have_swapped: bool,
    scaling: Vec<u8>,
    enabled: Vec<bool>,
    /// The chip has been shut down, and no call since may light it.
    must_stay_dark: bool,
    /// A write through `device` may have passed through a shutdown, which only a flush makes up for.
    may_lag: bool,
}

impl<'a> Picture<'a> {
    /// The picture after `init`.
    pub fn new(subject: &'a Subject, matrix: &'a Matrix, open_dot: Option<(usize, usize)>) -> Self {
        let dots = (matrix.width * matrix.height) as usize * subject.chips;
        Self {
            subject,
            matrix,
            open_dot,
            drawn: vec![0; dots],
            frames: vec![vec![Some(0); dots]; matrix.frames.map_or(1, |it| it.count as usize)],
            target: 0,
            may_have_swapped: false,
            scaling: vec![matrix.scaling.as_ref().map_or(1, |it| it.initial); dots],
            enabled: vec![true; dots],
            must_stay_dark: false,
            may_lag: false,
        }
    }

    fn width(&self) -> usize {
        self.matrix.width as usize * self.subject.chips
    }

    pub(super) fn judge(
        &mut self,
        ended: &Ended,
        registers: &mut Registers,
        awaits_flush: bool,
    ) -> Verdict {
        self.check_darkness(ended, registers)?;
        match ended.call {
            Call::Matrix(call) => self.follow(call, ended, registers),
            call if !request::changes(self.subject, call).is_empty() => {
                self.may_lag |= self.matrix.resend_after_wake || self.matrix.latch.is_some();
            }
            _ => {}
        }
        let Ok(result) = ended.outcome else { return Ok(()) };
        if *ended.call == Call::Matrix(MatrixCall::DetectOpen) {
            let open: Vec<_> =
                self.open_dot.iter().flat_map(|&(x, y)| [x as u64, y as u64]).collect();
            if *result != open {
                return Err(format!("the open LED is {:?}", self.open_dot));
            }
        }
        self.may_lag &= !ended.has_flushed();
        if awaits_flush || self.may_lag { Ok(()) } else { self.check_dots(ended) }
    }

    fn check_darkness(&mut self, ended: &Ended, registers: &Registers) -> Verdict {
        let Some(shutdown) = self.matrix.shutdown else { return Ok(()) };
        let wakes = |change: &request::Change| {
            change.register == shutdown.field.register
                && change.mask & self.subject.mask(shutdown.field) != 0
                && self.subject.code(shutdown.field, change.value) != shutdown.off
        };
        let may_light =
            matches!(ended.call, Call::Matrix(MatrixCall::Init | MatrixCall::DetectOpen))
                || request::changes(self.subject, ended.call).iter().any(wakes);
        self.must_stay_dark &= !may_light && !ended.has_shifted();
        if self.must_stay_dark && ended.seen.pictures.iter().any(|picture| !picture.is_dark()) {
            return Err("a chip that was shut down has lit".to_owned());
        }
        let is_off = |chip| self.held(&ended.seen.after, chip, shutdown.field) == shutdown.off;
        self.must_stay_dark |= ended.outcome.is_ok()
            && registers.code(shutdown.field) == Some(shutdown.off)
            && (0..self.subject.chips).all(is_off);
        Ok(())
    }

    fn follow(&mut self, call: &MatrixCall, ended: &Ended, registers: &mut Registers) {
        let width = self.width();
        // Scaling and enables have their new values even after a failure.
        match *call {
            MatrixCall::Init => *self = Self::new(self.subject, self.matrix, self.open_dot),
            MatrixCall::Set { x, y, level } => self.drawn[y * width + x] = level,
            MatrixCall::FillScaling(scaling) => self.scaling.fill(scaling),
            MatrixCall::SetScaling { x, y, scaling } => self.scaling[y * width + x] = scaling,
            MatrixCall::SetEnabled { x, y, enabled } => self.enabled[y * width + x] = enabled,
            MatrixCall::DrawInto(frame) => (self.target, self.may_have_swapped) = (frame, false),
            MatrixCall::SwapFrames => self.follow_swap(ended, registers),
            _ => {}
        }
        // With frames, `restore` and `detect` send each frame as it was last flushed.
        let is_flush = !ended.loads() || self.matrix.frames.is_none();
        if self.may_have_swapped && !ended.call.stays_in_ram() {
            self.may_have_sent(self.target);
            self.may_have_sent(self.target ^ 1);
        } else if ended.has_flushed() && is_flush {
            self.frames[self.target] = self.drawn.iter().copied().map(Some).collect();
        } else if !ended.call.stays_in_ram() {
            self.may_have_sent(self.target);
        }
    }

    fn follow_swap(&mut self, ended: &Ended, registers: &mut Registers) {
        let field = self.matrix.frames.unwrap().shown;
        let shown =
            registers.code(field).filter(|_| !self.may_have_swapped).map(|code| code as usize);
        let hidden = shown.map(|it| if it == self.target { it ^ 1 } else { self.target });
        let candidates = hidden.map_or(vec![self.target, self.target ^ 1], |frame| vec![frame]);
        for frame in candidates {
            self.may_have_sent(frame);
            if self.matrix.resend_after_wake {
                registers.allow(field, frame as u64);
            }
        }
        self.may_have_swapped = ended.outcome.is_err() && self.matrix.resend_after_wake;
        if ended.outcome.is_ok() {
            self.target = hidden.unwrap_or(self.held(&ended.seen.after, 0, field) as usize);
            registers.require(field, self.target as u64);
        }
    }

    /// The frame may have got any of what is drawn.
    fn may_have_sent(&mut self, frame: usize) {
        for (level, &drawn) in self.frames[frame].iter_mut().zip(&self.drawn) {
            *level = level.filter(|&level| level == drawn);
        }
    }

    /// The settings are taken from the chip, because [`Registers`] holds them to the program's.
    fn check_dots(&self, ended: &Ended) -> Verdict {
        let held = &ended.seen.after;
        let shown = ended.seen.pictures.last().unwrap();
        let frame = self.matrix.frames.map_or(0, |it| self.held(held, 0, it.shown) as usize);
        for (dot, &level) in self.frames[frame].iter().enumerate() {
            let (x, y) = (dot % self.width(), dot / self.width());
            if let Some(scaling) = &self.matrix.scaling {
                let found = self.slot(held, &scaling.map, x, y);
                if found != u64::from(self.scaling[dot]) {
                    return Err(format!("the scaling at ({x}, {y}) is {found:#X}"));
                }
            }
            let can_light = self.is_on(held, x / self.matrix.width as usize)
                && self.scaling[dot] != 0
                && self.enabled[dot]
                && self.open_dot != Some((x, y));
            let expected = if can_light { level } else { Some(0) };
            if let Some(expected) = expected.filter(|&level| level != shown.level(x, y)) {
                return Err(format!("the dot at ({x}, {y}) must show {expected:#X}, in\n{shown}"));
            }
        }
        Ok(())
    }

    fn is_on(&self, held: &Snapshot, chip: usize) -> bool {
        let matrix = self.matrix;
        let code = |field| self.held(held, chip, field);
        let has_current = !matrix.zero_current_is_dark
            || matrix.global_current.is_empty()
            || matrix.global_current.iter().any(|&field| code(field) != 0);
        let mut overrides =
            matrix.dark_when.iter().filter(|it| it.field.register != matrix.levels.register);
        matrix.shutdown.is_none_or(|shutdown| code(shutdown.field) == shutdown.running)
            && has_current
            && !overrides.any(|it| it.codes.contains(&code(it.field)))
    }

    fn held(&self, held: &Snapshot, chip: usize, field: FieldId) -> u64 {
        self.subject.code(field, held[chip][field.register][0])
    }

    /// What the chip holds for a dot, in a map whose slots are in one piece.
    fn slot(&self, held: &Snapshot, map: &DotMap, x: usize, y: usize) -> u64 {
        let width = self.matrix.width as usize;
        let (element, bits) = map.locate((x % width) as u32, y as u32);
        held[x / width][map.register][element as usize] >> bits[0].lsb & ones(bits[0].width)
    }
}
