//! A bus with the model of an LED driver on it, which can fail or cut any transfer.
//!
//! The models, in the files `*_model.rs`, follow what other people's drivers do. They use nothing
//! of our descriptions or our simulator.

// A run for single chips uses only a part of this.
#![allow(dead_code)]

use std::any::Any;
use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use embedded_hal::delay::DelayNs;
use embedded_hal::{i2c, spi};

/// An LED that is lit: `x`, `y` and its level.
pub type Lit = (usize, usize, u16);

/// A chip as its bus sees it. A model panics on traffic that the chip has no meaning for.
pub trait Model: Any {
    /// The 7-bit I2C address, with every address pin at ground.
    fn address(&self) -> u8 {
        panic!("the chip is not on I2C");
    }

    /// Takes all the bytes that arrive in one transfer.
    fn write(&mut self, bytes: &[u8]);

    fn read(&mut self) -> u8 {
        panic!("no driver reads this chip");
    }

    fn pass_time(&mut self, _ns: u64) {}

    /// The lit LEDs, line after line.
    fn lit(&self) -> Vec<Lit>;

    /// The registers that change how a picture looks, other than those that hold the picture.
    fn settings(&self) -> Vec<u8>;
}

/// The lit LEDs of a matrix in which `level` gives each one's level.
pub fn scan(width: usize, height: usize, level: impl Fn(usize, usize) -> u16) -> Vec<Lit> {
    let mut lit = Vec::new();
    for y in 0..height {
        for x in 0..width {
            let level = level(x, y);
            if level != 0 {
                lit.push((x, y, level));
            }
        }
    }
    lit
}

/// Bit `index` of `bytes`, from the low bit of the first byte.
pub fn bit(bytes: &[u8], index: usize) -> bool {
    bytes[index / 8] >> (index % 8) & 1 == 1
}

/// A transfer that goes wrong.
#[derive(Clone, Copy, Debug)]
pub struct Fault {
    /// How many transfers succeed first. For async calls, waits count too.
    pub after: usize,
    /// How many of its bytes reach the chip.
    pub bytes: usize,
}

struct State {
    model: Box<dyn Model>,
    fault: Option<Fault>,
    pictures: Vec<Vec<Lit>>,
}

/// The I2C bus, the SPI device and the delay of a model. Clones share it.
///
/// At a fault, a blocking transfer fails, and an async one never ends, so that the caller drops it.
#[derive(Clone)]
pub struct Board(Rc<RefCell<State>>);

impl Board {
    pub fn new(model: impl Model) -> Self {
        let pictures = vec![model.lit()];
        Self(Rc::new(RefCell::new(State { model: Box::new(model), fault: None, pictures })))
    }

    pub fn model<M: Model>(&self) -> RefMut<'_, M> {
        RefMut::map(self.0.borrow_mut(), |state| {
            let model: &mut dyn Any = state.model.as_mut();
            model.downcast_mut().unwrap()
        })
    }

    pub fn lit(&self) -> Vec<Lit> {
        self.0.borrow().model.lit()
    }

    pub fn settings(&self) -> Vec<u8> {
        self.0.borrow().model.settings()
    }

    /// Each picture that has shown since the last call, starting with the one that showed then.
    pub fn take_pictures(&self) -> Vec<Vec<Lit>> {
        let present = vec![self.lit()];
        std::mem::replace(&mut self.0.borrow_mut().pictures, present)
    }

    pub fn plan(&self, fault: Fault) {
        self.0.borrow_mut().fault = Some(fault);
    }

    /// Withdraws the planned fault, and says whether it had happened.
    pub fn fault_has_happened(&self) -> bool {
        self.0.borrow_mut().fault.take().is_none()
    }

    /// Counts one step towards the planned fault, and returns the fault if this is its step.
    fn next_step(&self) -> Option<Fault> {
        let mut state = self.0.borrow_mut();
        let fault = state.fault.as_mut()?;
        if fault.after == 0 {
            return state.fault.take();
        }
        fault.after -= 1;
        None
    }

    /// Runs one transfer, and returns what the chip answers, or `None` at a fault.
    fn exchange(&self, sent: &[u8], answer_len: usize) -> Option<Vec<u8>> {
        let fault = self.next_step();
        let room = fault.map_or(usize::MAX, |fault| fault.bytes);
        let mut state = self.0.borrow_mut();

        let arrived = &sent[..sent.len().min(room)];
        if !arrived.is_empty() {
            state.model.write(arrived);
        }
        let answered_len = answer_len.min(room - arrived.len());
        let answer = (0..answered_len).map(|_| state.model.read()).collect();

        let picture = state.model.lit();
        if state.pictures.last() != Some(&picture) {
            state.pictures.push(picture);
        }
        fault.is_none().then_some(answer)
    }
}

impl i2c::ErrorType for Board {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Board {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        assert_eq!(address, self.0.borrow().model.address());
        let mut sent = Vec::new();
        let mut answer_places = Vec::new();
        for operation in operations {
            match operation {
                i2c::Operation::Write(bytes) => sent.extend_from_slice(bytes),
                i2c::Operation::Read(bytes) => answer_places.extend(bytes.iter_mut()),
            }
        }
        let answer = self.exchange(&sent, answer_places.len()).ok_or(i2c::ErrorKind::Bus)?;
        for (place, byte) in answer_places.into_iter().zip(answer) {
            *place = byte;
        }
        Ok(())
    }
}

impl embedded_hal_async::i2c::I2c for Board {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [i2c::Operation<'_>],
    ) -> Result<(), Self::Error> {
        if i2c::I2c::transaction(self, address, operations).is_err() {
            std::future::pending::<()>().await;
        }
        Ok(())
    }
}

impl spi::ErrorType for Board {
    type Error = spi::ErrorKind;
}

impl spi::SpiDevice for Board {
    fn transaction(
        &mut self,
        operations: &mut [spi::Operation<'_, u8>],
    ) -> Result<(), Self::Error> {
        let mut sent = Vec::new();
        for operation in operations {
            let spi::Operation::Write(bytes) = operation else {
                panic!("the chip only takes writes");
            };
            sent.extend_from_slice(bytes);
        }
        self.exchange(&sent, 0).ok_or(spi::ErrorKind::Other)?;
        Ok(())
    }
}

impl DelayNs for Board {
    fn delay_ns(&mut self, ns: u32) {
        self.0.borrow_mut().model.pass_time(ns.into());
    }
}

impl embedded_hal_async::delay::DelayNs for Board {
    async fn delay_ns(&mut self, ns: u32) {
        if self.next_step().is_some() {
            std::future::pending::<()>().await;
        }
        DelayNs::delay_ns(self, ns);
    }
}
