//! Commands, and the time for which they keep the chip busy.

use super::hal::delay::DelayNs;
use super::interface::Interface;
use super::link::Link;
use super::{CAN_BE_DROPPED, twin};
use crate::chip::{Bytes, Chip, Command};
use crate::flags::Flag;

#[twin]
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
        // With a delay of its own, the link makes up for the wait before its next transfer.
        let needs_delay = CAN_BE_DROPPED && C::LONGEST_WAIT_US > 0 && !C::KEEPS_DELAY;
        needs_delay && self.state.flags.get(Flag::OwesWait)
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

    /// Waits on the delay that the bus keeps.
    #[inline]
    pub async fn wait_us(&mut self, time: u32) {
        let owed_before = self.state.flags.get(Flag::OwesWait);
        self.state.flags.set(Flag::OwesWait, true);
        self.bus.wait_us(time).await;
        self.state.flags.set(Flag::OwesWait, owed_before);
    }

    #[inline]
    pub async fn command(&mut self, command: Command<impl AsRef<[u8]>>) -> Result<(), B::Error> {
        if command.resets {
            self.state.mark_stale();
            // A reset is what one sends to a chip in an unknown state, perhaps after a power cut.
            self.state.forget_page();
        }
        let data = command.data.as_ref();
        if C::HAS_READ_COMMANDS && command.by_reading {
            self.read(command.place, 1, 1, |_, _, _| {}).await?;
        } else if let ([byte], 1) = (data, N) {
            self.write_byte(command.place, *byte).await?;
        } else {
            self.write(command.place, data.len(), data.len().max(1), [data; N]).await?;
        }
        if Self::PROTOCOL.drain_len > 0 && command.answers_later {
            self.expect_answer();
        }
        if command.resets {
            self.state.forget_page();
            if !self.state.is_authoritative() {
                self.state.set_shadows(C::POWER_ON);
                self.state.unknown = Bytes::ZERO;
            }
        }
        Ok(())
    }

    /// Waits even after an error, because the command may have reached the chip all the same.
    #[inline]
    pub async fn command_and_wait(
        &mut self,
        command: Command<impl AsRef<[u8]>>,
        delay: &mut impl DelayNs,
        wait_us: u32,
    ) -> Result<(), B::Error> {
        self.finish_wait(delay).await?;
        if CAN_BE_DROPPED && !C::KEEPS_DELAY {
            self.state.flags.set(Flag::OwesWait, true);
        }
        let result = self.command(command).await;
        if C::KEEPS_DELAY {
            // Any earlier, this would have made the command itself wait.
            self.state.flags.set(Flag::OwesWait, true);
        }
        // After an error the transfer may still be open. That first error is the one to report.
        let _ = self.end_unfinished_transfer().await;
        delay.delay_us(wait_us).await;
        if CAN_BE_DROPPED || C::KEEPS_DELAY {
            self.state.flags.set(Flag::OwesWait, false);
        }
        result
    }
}
