//! One bus that leads to both our simulator and the model of the same chip.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use embedded_hal::delay::DelayNs;
use embedded_hal::{i2c, spi};
use regsmith_sim::Simulator;

use crate::test_led_board::{Board, Lit, Model};

/// Both take every transfer, and the simulator answers reads. It panics on a violation.
pub struct Pair<B> {
    pub simulator: Simulator<B>,
    pub board: Board,
}

impl<B> Pair<B> {
    pub fn new(simulator: Simulator<B>, model: impl Model) -> Self {
        Self { simulator, board: Board::new(model) }
    }

    /// The lit LEDs, on which the two must agree.
    #[track_caller]
    pub fn lit(&self) -> Vec<Lit> {
        let lit = self.simulator.picture().lit();
        assert_eq!(lit, self.board.lit(), "the simulator is on the left, the model on the right");
        lit
    }
}

impl<B> Clone for Pair<B> {
    fn clone(&self) -> Self {
        Self { simulator: self.simulator.clone(), board: self.board.clone() }
    }
}

impl<B> i2c::ErrorType for Pair<B> {
    type Error = i2c::ErrorKind;
}

impl<B> i2c::I2c for Pair<B>
where
    Simulator<B>: i2c::I2c,
{
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        i2c::I2c::transaction(&mut self.board, address, operations)?;
        self.simulator.transaction(address, operations).map_err(|error| i2c::Error::kind(&error))
    }
}

impl<B> spi::ErrorType for Pair<B> {
    type Error = spi::ErrorKind;
}

impl<B> spi::SpiDevice for Pair<B>
where
    Simulator<B>: spi::SpiDevice,
{
    fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        spi::SpiDevice::transaction(&mut self.board, operations)?;
        self.simulator.transaction(operations).map_err(|error| spi::Error::kind(&error))
    }
}

impl<B> DelayNs for Pair<B> {
    fn delay_ns(&mut self, ns: u32) {
        self.board.delay_ns(ns);
        self.simulator.delay_ns(ns);
    }
}
