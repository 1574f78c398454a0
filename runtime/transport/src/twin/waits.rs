//! The time for which a command or a write keeps the chip busy.

use super::hal::delay::DelayNs;
use super::{CAN_BE_DROPPED, Done, Interface, Link, Sealed, twin};
use crate::bus::WithDelay;
use crate::chip::{Chip, Kind, Status, Transfer};

#[twin(compact)]
impl<C: Chip, B: Interface, const N: usize> Link<C, B, N> {
    /// Whether a dropped wait is left to the next call that takes a delay. A bus that keeps a delay
    /// makes up for it by itself, before its next transfer.
    const CAN_BE_LEFT_OWING: bool = CAN_BE_DROPPED && C::LONGEST_WAIT_US > 0 && !C::KEEPS_DELAY;

    /// Whether the chip may hold something else than the program wants. A busy chip ignores writes,
    /// so that is so as long as a wait is owed.
    #[inline(always)]
    pub fn is_stale(&self) -> bool {
        self.state.is_stale() || (Self::CAN_BE_LEFT_OWING && self.state.owes_wait())
    }

    /// Waits on the delay that the bus keeps.
    pub async fn wait_us(&mut self, time: u32) {
        let owed_before = self.state.owes_wait();
        self.state.owe_wait();
        self.bus.wait_us(time).await;
        if !owed_before {
            self.state.end_wait();
        }
    }

    /// Makes up for a wait that was dropped, if there was one.
    #[inline]
    pub async fn make_up_wait(&mut self, delay: &mut impl DelayNs) -> Done<B> {
        if Self::CAN_BE_LEFT_OWING && self.state.owes_wait() {
            self.state.mark_stale();
            self.end_open_transfer().await?;
            delay.delay_us(C::LONGEST_WAIT_US).await;
            self.state.end_wait();
        }
        Ok(())
    }

    /// Call it before a command that makes the chip busy.
    #[inline]
    pub async fn before_busy(&mut self, delay: &mut impl DelayNs) -> Done<B> {
        self.make_up_wait(delay).await?;
        if Self::CAN_BE_LEFT_OWING {
            self.state.owe_wait();
        }
        Ok(())
    }

    /// Call it after that command, even after an error, because it may have reached the chip.
    #[inline]
    pub async fn wait_while_busy(&mut self, delay: &mut impl DelayNs, time: u32) {
        if C::KEEPS_DELAY {
            // Any earlier, the bus would have made the command itself wait.
            self.state.owe_wait();
        }
        // The chip may act on a transfer that is still open only when that ends.
        let _ = self.end_open_transfer().await;
        delay.delay_us(time).await;
        if C::KEEPS_DELAY || Self::CAN_BE_LEFT_OWING {
            self.state.end_wait();
        }
    }
}

#[twin]
impl<B: Interface, D: DelayNs> Interface for WithDelay<B, D> {
    type Error = B::Error;
    type Parts = (B::Parts, D);
    const KIND: Kind = B::KIND;

    fn release(self, unfinished: bool) -> Self::Parts {
        (self.bus.release(unfinished), self.delay)
    }

    fn i2c_address(&self) -> Option<u8> {
        self.bus.i2c_address()
    }

    async fn end_transfer(&mut self) -> Done<B> {
        self.bus.end_transfer().await
    }

    async fn wait_us(&mut self, time: u32) {
        self.delay.delay_us(time).await;
    }

    async fn write<S: Status>(
        &mut self,
        transfer: Transfer<'_, S>,
        more: impl AsRef<[u8]>,
    ) -> Done<B> {
        self.bus.write(transfer, more).await
    }

    async fn read<S: Status>(&mut self, transfer: Transfer<'_, S>, answer: &mut [u8]) -> Done<B> {
        self.bus.read(transfer, answer).await
    }
}

impl<B, D> Sealed for WithDelay<B, D> {}
