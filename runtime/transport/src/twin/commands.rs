//! Commands, and the time for which they keep the chip busy.

use super::hal::delay::DelayNs;
use super::interface::Interface;
use super::link::Link;
use super::{CAN_BE_DROPPED, twin};
use crate::chip::{Chip, Command};
use crate::flags::Flag;

#[twin(AFIT)]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    /// Whether the chip's registers may differ from what the driver has written.
    ///
    /// A busy chip ignores writes, and only a call that has a delay can know when that is over. So
    /// after a dropped wait this stays true until [`finish_wait`](Self::finish_wait).
    #[inline]
    pub fn is_stale(&self) -> bool {
        self.state.stale || self.owes_wait()
    }

    #[inline]
    fn owes_wait(&self) -> bool {
        CAN_BE_DROPPED && C::LONGEST_WAIT_US > 0 && self.state.flags.get(Flag::OwesWait)
    }

    /// Makes up for a wait that was dropped, if there was one.
    #[inline]
    pub async fn finish_wait(&mut self, delay: &mut impl DelayNs) -> Result<(), B::Error> {
        if self.owes_wait() {
            self.state.mark_stale();
            // The chip may act on the command only when its transfer ends.
            self.end_unfinished_transfer().await?;
            delay.delay_us(C::LONGEST_WAIT_US).await;
            self.state.flags.set(Flag::OwesWait, false);
        }
        Ok(())
    }

    #[inline]
    pub async fn command(&mut self, command: Command) -> Result<(), B::Error> {
        if command.resets {
            self.state.mark_stale();
            // A reset is what one sends to a chip in an unknown state, perhaps after a power cut.
            self.state.forget_page();
        }
        let len = usize::from(command.value.is_some());
        self.repeat(command.place, len, 1, command.value.unwrap_or_default()).await?;
        if command.resets {
            self.state.forget_page();
            if !self.state.is_authoritative() {
                self.state.set_shadows(C::POWER_ON);
            }
        }
        Ok(())
    }

    /// Waits even after an error, because the command may have reached the chip all the same.
    #[inline]
    pub async fn command_and_wait(
        &mut self,
        command: Command,
        delay: &mut impl DelayNs,
        wait_us: u32,
    ) -> Result<(), B::Error> {
        self.finish_wait(delay).await?;
        if CAN_BE_DROPPED {
            self.state.flags.set(Flag::OwesWait, true);
        }
        let result = self.command(command).await;
        // After an error the transfer may still be open. That first error is the one to report.
        let _ = self.end_unfinished_transfer().await;
        delay.delay_us(wait_us).await;
        if CAN_BE_DROPPED {
            self.state.flags.set(Flag::OwesWait, false);
        }
        result
    }
}
