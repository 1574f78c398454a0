//! A device or a matrix, and the calls to record.

use std::cell::RefCell;
use std::rc::Rc;

use super::answers::Checksum;
use super::tape::Tape;
use super::text::Outcome;
use crate::StrictBus;

/// How much is recorded of a call.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// What it does when all goes well.
    Brief,
    /// Also what it does again, after an interruption, and under a transfer limit.
    Full,
}

/// What the bus must know of the chip.
#[derive(Clone, Copy)]
pub struct Wiring {
    pub i2c_address: Option<u8>,
    pub checksum: Option<Checksum>,
}

pub(super) struct Call {
    pub name: &'static str,
    pub depth: Depth,
    /// The index of the call that prepares it.
    pub after: Option<usize>,
}

/// Makes a `D` with a transfer limit. It gives `None` if the limit is refused.
type Constructor<D> = fn(&StrictBus, Option<usize>) -> Option<D>;

/// Makes a call, and gives its result as text. The bus is there for a call that takes a delay.
type Function<D> = fn(&mut D, &mut StrictBus) -> String;

pub struct Subject<D> {
    constructor: Constructor<D>,
    calls: Vec<Call>,
    functions: Vec<Function<D>>,
}

impl<D> Subject<D> {
    pub fn new(constructor: Constructor<D>) -> Self {
        Self { constructor, calls: Vec::new(), functions: Vec::new() }
    }

    /// Adds a call. `after` names an earlier one that prepares it.
    pub fn add(&mut self, name: &'static str, depth: Depth, after: Option<&str>, run: Function<D>) {
        let after = after.map(|name| index_of(&self.calls, name));
        self.calls.push(Call { name, depth, after });
        self.functions.push(run);
    }
}

fn index_of(calls: &[Call], name: &str) -> usize {
    calls.iter().position(|call| call.name == name).expect("an earlier call")
}

/// A [`Subject`] without its type, so that the code that records is compiled only once.
pub(super) trait AnySubject {
    fn calls(&self) -> &[Call];
    fn construct(&self, bus: StrictBus, limit: Option<usize>) -> Option<Caller<'_>>;
}

/// Makes the call with this index.
type Caller<'a> = Box<dyn FnMut(usize) -> String + 'a>;

impl<D> AnySubject for Subject<D> {
    fn calls(&self) -> &[Call] {
        &self.calls
    }

    fn construct(&self, mut bus: StrictBus, limit: Option<usize>) -> Option<Caller<'_>> {
        let mut driver = (self.constructor)(&bus, limit)?;
        Some(Box::new(move |index| self.functions[index](&mut driver, &mut bus)))
    }
}

/// One device or matrix on a tape of its own.
pub(super) struct Instance<'a> {
    calls: &'a [Call],
    caller: Caller<'a>,
    pub tape: Rc<RefCell<Tape>>,
}

impl<'a> Instance<'a> {
    /// It is `None` if the limit is refused.
    pub fn new(subject: &'a dyn AnySubject, wiring: Wiring, limit: Option<usize>) -> Option<Self> {
        let tape = Rc::new(RefCell::new(Tape::default()));
        tape.borrow_mut().checksum = wiring.checksum;
        tape.borrow_mut().expected_i2c_address = wiring.i2c_address;
        let behind_bus = tape.clone();
        let bus = StrictBus::new(move |step| behind_bus.borrow_mut().take(step));
        let caller = subject.construct(bus, limit)?;
        tape.borrow_mut().take_events();
        Some(Self { calls: subject.calls(), caller, tape })
    }

    /// Makes the calls that must come before the one at `index`.
    pub fn prepare(&mut self, index: usize) {
        if let Some(earlier) = self.calls[index].after {
            self.prepare(earlier);
            self.call(earlier);
        }
    }

    pub fn call(&mut self, index: usize) -> Outcome {
        let result = (self.caller)(index);
        Outcome { events: self.tape.borrow_mut().take_events(), result }
    }
}
