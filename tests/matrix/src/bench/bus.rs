//! The embedded-hal traits in front of a model, with a log and a way to interrupt a call.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use embedded_hal::{delay, digital, i2c, spi};

use super::traffic::{Event, Traffic};
use crate::model::{Board, FC1, Kind, Wiring};

/// An I2C bus, an SPI device, a VSB with its latch pin, and a delay. Clones share one board.
#[derive(Clone)]
pub struct Bus(Rc<RefCell<State>>);

/// An interruption of one bus operation.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    /// Operations that go through first. Those of a VSB's pin and its waits count too.
    pub after: usize,
    /// How much of the operation reaches the chip all the same, in eighths.
    pub eighths: usize,
    /// Whether an async operation hangs, so that its future gets dropped, instead of failing.
    pub hangs: bool,
}

type Watcher = Box<dyn FnMut(&Board)>;

struct State {
    board: Board,
    log: Vec<Event>,
    cut: Option<Cut>,
    hung: bool,
    watcher: Option<Watcher>,
    /// What a VSB has shifted in since its last latch pulse.
    shifted: Vec<u8>,
    /// `shifted` is a whole transfer.
    shifted_whole: bool,
    latch_high: bool,
}

impl Bus {
    pub fn new(kind: Kind, wiring: Wiring) -> Self {
        Self(Rc::new(RefCell::new(State {
            board: Board::new(kind, wiring),
            log: Vec::new(),
            cut: None,
            hung: false,
            watcher: None,
            shifted: Vec::new(),
            shifted_whole: false,
            latch_high: false,
        })))
    }

    pub fn board(&self) -> RefMut<'_, Board> {
        RefMut::map(self.0.borrow_mut(), |state| &mut state.board)
    }

    /// The traffic since the last call.
    pub fn take(&self) -> Traffic {
        let mut state = self.0.borrow_mut();
        Traffic(std::mem::take(&mut state.log), state.board.wiring)
    }

    pub fn set_cut(&self, cut: Option<Cut>) {
        self.0.borrow_mut().cut = cut;
    }

    /// Shows `watcher` the board after each transfer.
    pub fn watch(&self, watcher: Option<Watcher>) {
        self.0.borrow_mut().watcher = watcher;
    }

    /// Runs one operation, and tells it how many of its `len` bytes get through.
    fn operate<E>(
        &self,
        len: usize,
        error: E,
        run: impl FnOnce(&mut State, usize),
    ) -> Result<(), E> {
        let state = &mut *self.0.borrow_mut();
        let cut = state.cut.take_if(|cut| cut.after == 0);
        if let Some(later) = &mut state.cut {
            later.after -= 1;
        }
        state.hung = cut.is_some_and(|cut| cut.hangs);
        run(state, cut.map_or(len, |cut| len * cut.eighths / 8));
        cut.map_or(Ok(()), |_| Err(error))
    }

    fn exchange<E>(&self, sent: &[u8], answer: &mut [u8], error: E) -> Result<(), E> {
        let len = sent.len() + answer.len();
        self.operate(len, error, |state, through| match through {
            0 => {}
            _ if through == len => state.transfer(sent, answer, true),
            _ => state.transfer(&sent[..through.min(sent.len())], &mut [], false),
        })
    }

    /// Whether SIOM makes a 3749 answer on DI.
    fn is_half_duplex(&self) -> bool {
        self.board().chips[0].bits(FC1, 47, 1) == 0
    }

    async fn unless_hung<T>(&self, result: T) -> T {
        if self.0.borrow().hung { std::future::pending().await } else { result }
    }
}

impl State {
    fn transfer(&mut self, sent: &[u8], answer: &mut [u8], whole: bool) {
        self.board.transfer(sent, answer, whole);
        self.log.push(Event::Transfer { sent: sent.into(), answer: answer.into() });
        if let Some(watcher) = &mut self.watcher {
            watcher(&self.board);
        }
    }
}

impl i2c::ErrorType for Bus {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Bus {
    fn transaction(&mut self, _: u8, all: &mut [i2c::Operation<'_>]) -> Result<(), Self::Error> {
        use i2c::Operation::{Read, Write};
        match all {
            [Write(sent)] => self.exchange(sent, &mut [], i2c::ErrorKind::Bus),
            [Write(sent), Read(answer)] => self.exchange(sent, answer, i2c::ErrorKind::Bus),
            _ => panic!("unexpected {all:?}"),
        }
    }
}

impl spi::ErrorType for Bus {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for Bus {
    fn transaction(&mut self, all: &mut [spi::Operation<'_, u8>]) -> Result<(), Self::Error> {
        use spi::Operation::{Read, TransferInPlace, Write};
        match all {
            [] => self.exchange(&[], &mut [], spi::ErrorKind::Other),
            [Write(sent)] => self.exchange(sent, &mut [], spi::ErrorKind::Other),
            [Write(sent), Read(answer)] => self.exchange(sent, answer, spi::ErrorKind::Other),
            [TransferInPlace(answer)] => self.exchange(&[], answer, spi::ErrorKind::Other),
            _ => panic!("unexpected {all:?}"),
        }
    }
}

/// A VSB's clock and data.
impl spi::SpiBus for Bus {
    fn read(&mut self, answer: &mut [u8]) -> Result<(), Self::Error> {
        assert!(self.is_half_duplex(), "a plain read sends bytes that the chip could act on");
        self.exchange(&[], answer, spi::ErrorKind::Other)
    }

    fn write(&mut self, sent: &[u8]) -> Result<(), Self::Error> {
        self.operate(sent.len(), spi::ErrorKind::Other, |state, through| {
            // A register's data, a multiple of 6 bytes, may follow its address in a call of their own.
            let is_address = |bytes: &[u8]| matches!(bytes, [0x20..=0x66]);
            let continues = is_address(&state.shifted) && sent.len().is_multiple_of(6);
            assert!(continues || state.shifted.is_empty(), "two transfers ran together");
            assert!(!state.latch_high, "data came while the latch pin was high");
            state.shifted.extend(&sent[..through]);
            state.shifted_whole = through == sent.len() && !is_address(sent);
        })
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), Self::Error> {
        panic!("no driver needs two buffers")
    }

    fn transfer_in_place(&mut self, bytes: &mut [u8]) -> Result<(), Self::Error> {
        assert!(!self.is_half_duplex(), "the chip drives DI, so the controller must not");
        assert!(bytes.iter().all(|&byte| byte == 0), "a read must send zeros");
        self.exchange(&[], bytes, spi::ErrorKind::Other)
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        self.operate(0, spi::ErrorKind::Other, |_, _| {})
    }
}

impl digital::ErrorType for Bus {
    type Error = digital::ErrorKind;
}

/// A VSB's latch pin.
impl digital::OutputPin for Bus {
    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.operate(1, digital::ErrorKind::Other, |state, through| {
            if through == 1 && !std::mem::replace(&mut state.latch_high, true) {
                let sent = std::mem::take(&mut state.shifted);
                if !sent.is_empty() {
                    state.transfer(&sent, &mut [], state.shifted_whole);
                }
            }
        })
    }

    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.operate(1, digital::ErrorKind::Other, |state, through| {
            state.latch_high &= through == 0
        })
    }
}

/// Waits of less than a microsecond, which time a latch pulse, are not logged.
impl delay::DelayNs for Bus {
    fn delay_ns(&mut self, ns: u32) {
        let mut state = self.0.borrow_mut();
        if ns >= 1000 {
            state.log.push(Event::Wait { us: ns / 1000 });
            for chip in &mut state.board.chips {
                chip.wait(ns);
            }
        }
    }
}

impl embedded_hal_async::delay::DelayNs for Bus {
    async fn delay_ns(&mut self, ns: u32) {
        delay::DelayNs::delay_ns(self, ns);
        // A wait cannot fail, but it can be dropped.
        if self.0.borrow().cut.is_some_and(|cut| cut.hangs) {
            let _ = self.unless_hung(self.operate(0, (), |_, _| {})).await;
        }
    }
}

/// Implements an async trait by calling the blocking one.
macro_rules! async_twin {
    ($module:ident::$name:ident: $($method:ident($($argument:ident: $type:ty),*)),*) => {
        impl embedded_hal_async::$module::$name for Bus {$(
            async fn $method(&mut self, $($argument: $type),*) -> Result<(), Self::Error> {
                let result = $module::$name::$method(self, $($argument),*);
                self.unless_hung(result).await
            }
        )*}
    };
}

async_twin!(i2c::I2c: transaction(address: u8, all: &mut [i2c::Operation<'_>]));
async_twin!(spi::SpiDevice: transaction(all: &mut [spi::Operation<'_, u8>]));
async_twin!(spi::SpiBus: read(answer: &mut [u8]), write(sent: &[u8]), flush(),
    transfer(answer: &mut [u8], sent: &[u8]), transfer_in_place(bytes: &mut [u8]));
