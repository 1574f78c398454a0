//! The steps that a description's sequences are made of. None of them changes a kept setting.

use regsmith_transport::Register;
use regsmith_transport::chip::{Command, tail};

use super::driver::Driver;
use super::engine::Engine;
use super::sending::{Sender, fill_plane};
use super::transport::hal::delay::DelayNs;
use super::transport::{RegArray, twin};
use crate::chip::{MatrixChip, Plane};
use crate::frame::Frame;
use crate::scaling::ScalingMode;

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    #[inline]
    pub async fn command(&mut self, command: Command) -> Result<(), D::Error> {
        self.device.link_mut().command(command).await
    }

    #[inline]
    pub async fn command_and_wait(
        &mut self,
        command: Command,
        delay: &mut impl DelayNs,
        wait_us: u32,
    ) -> Result<(), D::Error> {
        self.device.link_mut().command_and_wait(command, delay, wait_us).await
    }

    /// Writes a setting as `change` leaves it.
    pub async fn write<R: Register<Chip = C>>(
        &mut self,
        change: impl Fn(&mut R),
    ) -> Result<(), D::Error> {
        let values = self.changed_setting(change);
        self.device.link_mut().write_register(R::PLACE, values).await
    }

    /// Shuts down again a chip that an earlier step had to wake. `R` has the shutdown field.
    pub async fn resume_shutdown<R: Register<Chip = C>>(&mut self) -> Result<(), D::Error> {
        if self.is_any_chip_shut_down() {
            self.write(|_: &mut R| {}).await?;
        }
        Ok(())
    }

    /// Writes the default value as `change` leaves it to every element of an array.
    pub async fn write_array<R: Register<Chip = C>>(
        &mut self,
        change: impl Fn(&mut R),
    ) -> Result<(), D::Error> {
        let mut value = R::default();
        change(&mut value);
        RegArray::new(self.device.link_mut(), 0).write_all(value).await
    }

    pub async fn max_levels(&mut self) -> Result<(), D::Error> {
        // A frame of its own, because bits that belong to no dot must stay 0.
        let mut frame = Frame::<C::Levels, N>::BLANK;
        // The maximum is never out of range.
        let _ = frame.fill(C::FULL, C::Levels::MAX);
        let sender = Sender { link: self.device.link_mut(), frame: &mut frame, planned: false };
        sender.send_all(&mut false).await
    }

    pub async fn max_scaling(&mut self) -> Result<(), D::Error> {
        fill_plane::<C, _, C::Scaling, N>(self.device.link_mut(), C::Scaling::MAX as u8).await
    }

    pub async fn send_levels(&mut self) -> Result<(), D::Error> {
        self.levels.mark_all_dirty();
        self.send_changed_levels().await
    }

    pub async fn send_settings(&mut self) -> Result<(), D::Error> {
        let shadows = *self.shadows();
        let mut unsent = shadows.each_ref().map(AsRef::as_ref);
        for burst in C::SETTINGS {
            let len = usize::from(burst.len);
            self.device.link_mut().write(burst.place, len, len, unsent).await?;
            unsent = unsent.map(|bytes| tail(bytes, len));
        }
        Ok(())
    }
}
