//! The chip's own sequences, and the steps that they are made of.

use regsmith_transport::chip::{Command, Register, tail};

use super::Engine;
use super::sending::{self, Sender};
use super::transport::hal::delay::DelayNs;
use super::transport::{Interface, Link, RegArray, twin};
use crate::chip::{MatrixChip, Plane};
use crate::frame::Frame;
use crate::{Fault, ScalingMode};

/// A generated `Device`, with the sequences of its description.
#[doc(hidden)]
#[twin(AFIT)]
pub trait Driver<C: MatrixChip, const N: usize>: Sized {
    type Bus: Interface<Error = Self::Error>;
    type Error;

    fn link(&self) -> &Link<C, Self::Bus, N>;
    fn link_mut(&mut self) -> &mut Link<C, Self::Bus, N>;

    async fn run_reset<S: ScalingMode>(
        engine: &mut Engine<C, Self, S, N>,
        delay: &mut impl DelayNs,
    ) -> Result<(), Self::Error>;
    async fn run_load<S: ScalingMode>(
        engine: &mut Engine<C, Self, S, N>,
    ) -> Result<(), Self::Error>;

    async fn run_prepare<S: ScalingMode>(
        _: &mut Engine<C, Self, S, N>,
        _: &mut impl DelayNs,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    async fn run_test<S: ScalingMode>(
        _: &mut Engine<C, Self, S, N>,
        _: &mut impl DelayNs,
        _: Fault,
        _line: u8,
    ) -> Result<(), Self::Error> {
        Ok(())
    }
}

#[twin(AFIT)]
impl<C: MatrixChip, D: Driver<C, N>, S: ScalingMode, const N: usize> Engine<C, D, S, N> {
    #[inline]
    pub async fn command(&mut self, command: Command) -> Result<(), D::Error> {
        self.device.link_mut().send(command).await
    }

    /// Writes a changed setting without keeping it.
    pub async fn write<R: Register<Chip = C>>(
        &mut self,
        change: impl Fn(&mut R),
    ) -> Result<(), D::Error> {
        let values = self.changed(change);
        self.device.link_mut().write_register(R::PLACE, values).await
    }

    /// Writes the power-on value as `change` leaves it to every element of an array.
    pub async fn write_array<R: Register<Chip = C>>(
        &mut self,
        change: impl Fn(&mut R),
    ) -> Result<(), D::Error> {
        let mut value = R::default();
        change(&mut value);
        RegArray::new(self.device.link_mut(), 0).write_all(value).await
    }

    pub async fn max_levels(&mut self) -> Result<(), D::Error> {
        let mut full = Frame::<C::Levels, N>::BLANK;
        let _ = full.fill(C::FULL, C::Levels::MAX);
        Sender { link: self.device.link_mut(), frame: &mut full, planned: false }
            .finish(&mut false)
            .await
    }

    pub async fn max_scaling(&mut self) -> Result<(), D::Error> {
        sending::fill::<C, _, C::Scaling, N>(self.device.link_mut(), C::Scaling::MAX as u8).await
    }

    pub async fn send_levels(&mut self) -> Result<(), D::Error> {
        self.levels.dirty = Frame::<C::Levels, N>::all_dirty();
        self.send_changed_levels().await
    }

    pub async fn send_settings(&mut self) -> Result<(), D::Error> {
        let link = self.device.link_mut();
        let shadows = link.state.shadows;
        let mut data = shadows.each_ref().map(AsRef::as_ref);
        for &(place, len) in C::SETTINGS {
            link.write(place, len.into(), len.into(), data).await?;
            data = data.map(|data| tail(data, len.into()));
        }
        Ok(())
    }
}
