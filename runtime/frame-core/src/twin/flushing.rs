//! Sends the levels that have changed, and the latch that shows them.

use regsmith_transport::chip::Command;

use super::driver::Driver;
use super::engine::Engine;
use super::sending::Sender;
use super::transport::twin;
use crate::chip::{LatchInShutdown, MatrixChip, Plane};
use crate::picture::Progress;
use crate::scaling::ScalingMode;

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    pub async fn flush(&mut self) -> Result<(), D::Error> {
        self.reload_if_stale().await?;
        self.send_changed_levels().await?;
        self.latch().await
    }

    pub(super) async fn send_changed_levels(&mut self) -> Result<(), D::Error> {
        self.pass = None;
        self.run_planner();
        let planned = self.planner.is_some();
        let sender = Sender { link: self.device.link_mut(), frame: &mut self.levels, planned };
        sender.send_all(&mut self.latch_due).await
    }

    pub async fn flush_step(&mut self, max_bytes: usize) -> Result<Progress, D::Error> {
        self.reload_if_stale().await?;
        if self.pass.is_none() {
            self.run_planner();
        }
        let planned = self.planner.is_some();
        let mut sender = Sender { link: self.device.link_mut(), frame: &mut self.levels, planned };
        let max_units = (max_bytes / C::Levels::UNIT).min(sender.max_units()).max(1);
        // Taken out, so that an interruption starts the pass again.
        let mut pass = self.pass.take().unwrap_or_else(|| sender.new_pass());
        let has_sent = sender.send_next(&mut pass, Some(max_units), &mut self.latch_due).await?;
        if !has_sent {
            self.latch().await?;
        }
        if self.due_latch().is_none() && !self.levels.is_dirty() {
            return Ok(Progress::Done);
        }
        // A pass goes on to its latch. If drawing started a new one, a program that draws before
        // every step would never get that far.
        if has_sent {
            self.pass = Some(pass);
        }
        Ok(Progress::Pending)
    }

    #[inline]
    pub(super) fn run_planner(&mut self) {
        if let Some(planner) = self.planner {
            planner(self);
        }
    }

    pub(super) fn plan_under_limit(&mut self) {
        let link = self.device.link_mut();
        Sender { link: &mut *link, frame: &mut self.levels, planned: true }.plan();
        if let Some(frame) = S::frame(&mut self.scaling) {
            Sender { link, frame, planned: true }.plan();
        }
    }

    /// Sends the latch, if it would show something new.
    pub async fn latch(&mut self) -> Result<(), D::Error> {
        if let Some(latch) = self.due_latch() {
            self.command(latch).await?;
            self.note_latch_sent();
        }
        Ok(())
    }

    fn due_latch(&self) -> Option<Command> {
        let would_be_ignored = C::LATCH_IN_SHUTDOWN == LatchInShutdown::Ignored
            && self.shadows().iter().all(C::is_shut_down);
        let for_new_levels = self.latch_due && !would_be_ignored;
        let after_waking = self.latch_missed && !self.may_miss_latch();
        if for_new_levels || after_waking { C::LATCH } else { None }
    }

    #[inline]
    fn may_miss_latch(&self) -> bool {
        C::LATCH_IN_SHUTDOWN != LatchInShutdown::Works && self.is_any_chip_shut_down()
    }

    #[inline]
    pub(super) fn note_latch_sent(&mut self) {
        if C::LATCH.is_some() {
            self.latch_due = false;
            self.latch_missed = self.may_miss_latch();
        }
    }
}
