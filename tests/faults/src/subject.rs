//! Any `Matrix`, blocking or async, behind one object, so that the campaign is compiled once.

use std::any::Any;
use std::pin::Pin;

use is31fl3728::{Level, Picture, Progress};
use regsmith_sim::Simulator;

/// A method of `Matrix` that uses the bus.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Init,
    Restore,
    Flush,
    /// `flush_step`, until it is done.
    FlushInSteps,
    Shutdown,
    Wake,
    GlobalCurrent,
    FillScaling,
    SetScaling,
    Detect,
    /// One of the setters that only this chip has, by its index.
    OwnSetting(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Done,
    /// `flush_step` has more to send.
    Pending,
    Failed,
}

impl Outcome {
    fn of<T: Any, E>(result: Result<T, E>) -> Self {
        match result {
            Ok(value) if (&value as &dyn Any).downcast_ref() == Some(&Progress::Pending) => {
                Self::Pending
            }
            Ok(_) => Self::Done,
            Err(_) => Self::Failed,
        }
    }
}

/// A call that has been started. A blocking one is ready at once.
pub type Running<'a> = Pin<Box<dyn Future<Output = Outcome> + 'a>>;

/// What a method of a driver returns. `ASYNC` only keeps the two implementations apart.
pub trait Returned<'a, const ASYNC: bool> {
    fn running(self) -> Running<'a>;
}

impl<'a, T: Any, E> Returned<'a, false> for Result<T, E> {
    fn running(self) -> Running<'a> {
        Box::pin(std::future::ready(Outcome::of(self)))
    }
}

impl<'a, T: Any, E, F: Future<Output = Result<T, E>> + 'a> Returned<'a, true> for F {
    fn running(self) -> Running<'a> {
        Box::pin(async { Outcome::of(self.await) })
    }
}

pub trait Subject {
    fn start(&mut self, call: Call) -> Running<'_>;
    fn width(&self) -> usize;
    fn height(&self) -> usize;
    fn max_level(&self) -> u16;
    fn set(&mut self, x: usize, y: usize, level: u16);
}

pub struct Erased<M, B> {
    pub matrix: M,
    pub delay: Simulator<B>,
    pub start: for<'a> fn(&'a mut M, &'a mut Simulator<B>, Call) -> Running<'a>,
}

impl<M: Picture, B> Subject for Erased<M, B> {
    fn start(&mut self, call: Call) -> Running<'_> {
        (self.start)(&mut self.matrix, &mut self.delay, call)
    }

    fn width(&self) -> usize {
        self.matrix.width()
    }

    fn height(&self) -> usize {
        self.matrix.height()
    }

    fn max_level(&self) -> u16 {
        M::MAX_LEVEL.to_bits()
    }

    fn set(&mut self, x: usize, y: usize, level: u16) {
        self.matrix.set(x, y, Level::from_bits(level)).unwrap();
    }
}

/// Boxes a matrix as a [`Subject`]. The `LedMatrix` of its side must be in scope. The setters are
/// those of [`Call::OwnSetting`].
macro_rules! subject {
    ($matrix:expr, $chip:expr, [$($setter:ident($value:expr)),*]) => {{
        use $crate::subject::{Call, Erased, Returned, Running};
        Box::new(Erased {
            matrix: $matrix,
            delay: $chip.clone(),
            start: |matrix, delay, call| -> Running<'_> {
                match call {
                    Call::Init => LedMatrix::init(matrix, delay).running(),
                    Call::Restore => LedMatrix::restore(matrix, delay).running(),
                    Call::Flush => LedMatrix::flush(matrix).running(),
                    Call::FlushInSteps => LedMatrix::flush_step(matrix, 48).running(),
                    Call::Shutdown => LedMatrix::shutdown(matrix).running(),
                    Call::Wake => LedMatrix::wake(matrix).running(),
                    Call::GlobalCurrent => LedMatrix::set_global_current(matrix, 0x21).running(),
                    Call::FillScaling => LedMatrix::fill_scaling(matrix, 0x55).running(),
                    Call::SetScaling => LedMatrix::set_scaling(matrix, 17, 2, 0x55).running(),
                    Call::Detect => {
                        LedMatrix::detect(matrix, is31fl3728::Fault::Open, delay).running()
                    }
                    Call::OwnSetting(wanted) => {
                        let mut indices = 0..;
                        $(if indices.next() == Some(wanted) {
                            return matrix.$setter($value).running();
                        })*
                        panic!("there is no setter {wanted}")
                    }
                }
            },
        })
    }};
}

pub(crate) use subject;
