//! The simulator as a driver's bus, and what can be seen of it after a call.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use embedded_hal::delay::DelayNs;
use embedded_hal::{i2c, spi};
use regsmith::model::{BusKind, ChainFraming};
use regsmith_sim::decoding::decoder::Setup;
use regsmith_sim::decoding::framing::chain::Chain;
use regsmith_sim::decoding::table;
use regsmith_sim::{BusError, I2c, Shown, Simulator, Spi, Traffic, Violation};

use crate::call::Mishap;
use crate::driver::{Bus, Interruption, Part};
use crate::subject::Subject;

/// The value of each element, by chip and register.
pub type Snapshot = Vec<Vec<Vec<u64>>>;

/// What one call did to the simulator.
pub struct Seen {
    pub before: Snapshot,
    pub after: Snapshot,
    pub traffic: Traffic,
    pub violations: Vec<Violation>,
    /// From the one before the call to the one after it.
    pub pictures: Vec<Shown>,
    pub transfers: usize,
    /// The most bytes that the driver sent in one transfer.
    pub longest_sent: usize,
    pub was_interrupted: bool,
}

impl Seen {
    /// The transfers and waits, as in `[80] [02 12] wait 3ms`.
    pub fn bytes(&self) -> String {
        let traffic = self.traffic.to_string();
        let entries = traffic.lines().map(|line| line.split_inclusive(']').next().unwrap());
        entries.collect::<Vec<_>>().join(" ")
    }
}

/// The kinds of bus that these tests use.
pub trait Kind: Sized + 'static {
    fn transfer(
        chip: &mut Simulator<Self>,
        address: u8,
        parts: &mut [Part],
    ) -> Result<(), BusError>;
}

impl Kind for I2c {
    fn transfer(
        chip: &mut Simulator<Self>,
        address: u8,
        parts: &mut [Part],
    ) -> Result<(), BusError> {
        let operations = parts.iter_mut().map(|part| match part {
            Part::Send(bytes) => i2c::Operation::Write(bytes),
            Part::Receive(bytes) => i2c::Operation::Read(bytes),
            Part::Exchange(_) => panic!("I2C goes one way at a time"),
        });
        i2c::I2c::transaction(chip, address, &mut operations.collect::<Vec<_>>())
    }
}

impl Kind for Spi {
    fn transfer(chip: &mut Simulator<Self>, _: u8, parts: &mut [Part]) -> Result<(), BusError> {
        let operations = parts.iter_mut().map(|part| match part {
            Part::Send(bytes) => spi::Operation::Write(bytes),
            Part::Receive(bytes) => spi::Operation::Read(bytes),
            Part::Exchange(bytes) => spi::Operation::TransferInPlace(bytes),
        });
        spi::SpiDevice::transaction(chip, &mut operations.collect::<Vec<_>>())
    }
}

pub struct Bench<'a, B> {
    subject: &'a Subject,
    pub simulator: Simulator<B>,
    pub bus: Rc<RefCell<FaultyBus<B>>>,
}

pub struct FaultyBus<B> {
    simulator: Simulator<B>,
    address: u8,
    call: CallOnBus,
}

#[derive(Default)]
struct CallOnBus {
    mishap: Option<Mishap>,
    transfers: usize,
    longest_sent: usize,
}

impl<'a, B: Kind> Bench<'a, B> {
    pub fn new(subject: &'a Subject) -> Self {
        let bus = subject.bus();
        let one_header = bus.chain_framing == Some(ChainFraming::OneCommand);
        let setup = Setup {
            bus: if bus.kind == BusKind::I2c { table::BusKind::I2c } else { table::BusKind::Spi },
            i2c_address: bus.base_address,
            straps: 0,
            chain: Chain { chips: subject.chips, one_header },
            is_simulated: true,
        };
        let simulator = Simulator::with_setup(Arc::clone(&subject.map), setup).lenient();
        let call = CallOnBus::default();
        let bus = FaultyBus { simulator: simulator.clone(), address: bus.base_address, call };
        Self { subject, simulator, bus: Rc::new(RefCell::new(bus)) }
    }

    pub fn snapshot(&self) -> Snapshot {
        let of_chip = |index| {
            let chip = self.simulator.chip(index);
            let values =
                |names: &Vec<String>| names.iter().map(|it| chip.peek(it) as u64).collect();
            self.subject.element_names.iter().map(values).collect()
        };
        (0..self.subject.chips).map(of_chip).collect()
    }

    /// Lets `call` use the bus. `before` is what the chip holds now.
    pub fn watch<T>(
        &self,
        before: Snapshot,
        mishap: Option<Mishap>,
        call: impl FnOnce() -> T,
    ) -> (T, Seen) {
        self.simulator.clear_history();
        self.bus.borrow_mut().call = CallOnBus { mishap, ..CallOnBus::default() };
        let result = call();
        let CallOnBus { transfers, longest_sent, .. } = self.bus.borrow().call;
        let seen = Seen {
            before,
            after: self.snapshot(),
            traffic: self.simulator.traffic(),
            violations: self.simulator.violations(),
            pictures: self.simulator.pictures(),
            transfers,
            longest_sent,
            was_interrupted: mishap.is_some_and(|it| it.transfer < transfers),
        };
        (result, seen)
    }
}

impl<B: Kind> Bus for FaultyBus<B> {
    fn transfer(&mut self, parts: &mut [Part]) -> Result<(), Interruption> {
        // That only raises chip select, which this bus never leaves low.
        if parts.is_empty() {
            return Ok(());
        }
        let sent = parts.iter().map(|part| if let Part::Send(it) = part { it.len() } else { 0 });
        let call = &mut self.call;
        call.longest_sent = call.longest_sent.max(sent.sum());
        let mishap = call.mishap.filter(|it| it.transfer == call.transfers);
        call.transfers += 1;
        if let Some(mishap) = mishap {
            self.simulator.cut_transfer(0, if mishap.bytes_arrive { usize::MAX } else { 0 });
        }
        match B::transfer(&mut self.simulator, self.address, parts) {
            Ok(()) => Ok(()),
            Err(_) if mishap.is_some_and(|it| it.stalls) => Err(Interruption::Stall),
            Err(_) => Err(Interruption::Error),
        }
    }

    fn wait_ns(&mut self, time: u32) {
        self.simulator.delay_ns(time);
    }
}
