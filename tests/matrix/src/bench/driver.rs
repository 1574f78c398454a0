//! Any `Matrix`, blocking or async, behind one object, so that each test is compiled once.

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use is31fl3746a::{Error, Fault, Level, OutOfRange, Picture, Progress};

use super::Bus;

/// A method that uses the bus.
#[derive(Clone, Copy, Debug)]
pub enum Call {
    Init,
    Restore,
    Flush,
    Step(usize),
    Shutdown,
    Wake,
    GlobalCurrent(u8),
    FillScaling(u8),
    SetScaling(usize, usize, u8),
    Detect(Fault),
    /// Chooses the geometry or the scan lines that have this code in the datasheet.
    Resize(usize),
}

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Done,
    Pending,
    Faults(Vec<(usize, usize)>),
    /// The bus failed, or the future was dropped.
    Interrupted,
    Refused(Error<()>),
}

impl From<()> for Outcome {
    fn from((): ()) -> Self {
        Self::Done
    }
}

impl From<Progress> for Outcome {
    fn from(progress: Progress) -> Self {
        if progress == Progress::Done { Self::Done } else { Self::Pending }
    }
}

impl<T: Into<Self>, E: std::fmt::Debug> From<Result<T, Error<E>>> for Outcome {
    fn from(result: Result<T, Error<E>>) -> Self {
        match result {
            Ok(value) => value.into(),
            Err(Error::Bus(_)) => Self::Interrupted,
            Err(Error::OutOfRange(what)) => Self::Refused(Error::OutOfRange(what)),
            Err(Error::Unsupported) => Self::Refused(Error::Unsupported),
            Err(Error::TransferLimit { least }) => Self::Refused(Error::TransferLimit { least }),
            Err(other) => panic!("unexpected {other:?}"),
        }
    }
}

/// The bus only waits when it hangs, so one poll is all that a future needs.
pub fn poll_once<T: Into<Outcome>>(future: impl Future<Output = T>) -> Outcome {
    match pin!(future).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result.into(),
        Poll::Pending => Outcome::Interrupted,
    }
}

pub trait Driver {
    fn call(&mut self, call: Call, delay: &mut Bus) -> Outcome;
    fn size(&self) -> (usize, usize);
    fn set(&mut self, x: usize, y: usize, level: u16) -> Result<(), OutOfRange>;
    fn get(&self, x: usize, y: usize) -> Result<u16, OutOfRange>;
    fn fill(&mut self, level: u16) -> Result<(), OutOfRange>;
    fn clear(&mut self);
    fn load(&mut self, levels: &[u16]) -> Result<(), OutOfRange>;
}

pub struct Erased<M>(pub M, pub fn(&mut M, Call, &mut Bus) -> Outcome);

impl<M: Picture> Driver for Erased<M> {
    fn call(&mut self, call: Call, delay: &mut Bus) -> Outcome {
        self.1(&mut self.0, call, delay)
    }

    fn size(&self) -> (usize, usize) {
        (self.0.width(), self.0.height())
    }

    fn set(&mut self, x: usize, y: usize, level: u16) -> Result<(), OutOfRange> {
        self.0.set(x, y, Level::from_bits(level))
    }

    fn get(&self, x: usize, y: usize) -> Result<u16, OutOfRange> {
        self.0.get(x, y).map(Level::to_bits)
    }

    fn fill(&mut self, level: u16) -> Result<(), OutOfRange> {
        self.0.fill(Level::from_bits(level))
    }

    fn clear(&mut self) {
        self.0.clear();
    }

    fn load(&mut self, levels: &[u16]) -> Result<(), OutOfRange> {
        self.0.load(&levels.iter().copied().map(Level::from_bits).collect::<Vec<_>>())
    }
}
