//! Simulators that only collect violations, and transfers written as hex.

use std::sync::Arc;

use embedded_hal::i2c::I2c as _;
use embedded_hal::spi::{Operation, SpiDevice};
use regsmith_sim::decoding::decoder::Setup;
use regsmith_sim::decoding::framing::chain::Chain;
use regsmith_sim::table::BusKind;
use regsmith_sim::{I2c, Simulator, Spi};

use crate::tables;

/// Every I2C chip here is given this address, which is that of the SMBus examples.
pub const ADDRESS: u8 = 0x5A;

pub fn setup(bus: BusKind) -> Setup {
    Setup { bus, i2c_address: ADDRESS, straps: 0, chain: Chain::SINGLE_CHIP, is_simulated: true }
}

pub fn simulator<B>(chip: &str, setup: Setup) -> Simulator<B> {
    Simulator::with_setup(Arc::new(tables::map(chip)), setup).lenient()
}

pub fn i2c(chip: &str) -> Simulator<I2c> {
    simulator(chip, setup(BusKind::I2c))
}

pub fn spi(chip: &str) -> Simulator<Spi> {
    simulator(chip, setup(BusKind::Spi))
}

pub fn chain<B>(chip: &str, bus: BusKind, chips: usize) -> Simulator<B> {
    simulator(chip, Setup { chain: Chain { chips, one_header: false }, ..setup(bus) })
}

pub fn bytes(hex: &str) -> Vec<u8> {
    hex.split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

pub trait Raw {
    /// Transfers with commas between them.
    fn send(&self, transfers: &str);
    /// One transfer. With no `header` it is a plain read.
    fn ask(&self, header: &str, len: usize) -> String;
}

impl Raw for Simulator<I2c> {
    fn send(&self, transfers: &str) {
        for hex in transfers.split(',') {
            self.clone().write(ADDRESS, &bytes(hex)).unwrap();
        }
    }

    fn ask(&self, header: &str, len: usize) -> String {
        let mut answer = vec![0; len];
        if header.is_empty() {
            self.clone().read(ADDRESS, &mut answer).unwrap();
        } else {
            self.clone().write_read(ADDRESS, &bytes(header), &mut answer).unwrap();
        }
        hex(&answer)
    }
}

impl Raw for Simulator<Spi> {
    fn send(&self, transfers: &str) {
        for hex in transfers.split(',') {
            self.clone().write(&bytes(hex)).unwrap();
        }
    }

    fn ask(&self, header: &str, len: usize) -> String {
        let header = bytes(header);
        let mut answer = vec![0; len];
        let mut operations = [Operation::Write(&header), Operation::Read(&mut answer)];
        self.clone().transaction(&mut operations).unwrap();
        hex(&answer)
    }
}

/// All of MISO during one transfer.
pub fn duplex(chip: &Simulator<Spi>, mosi: &str) -> String {
    let mut bytes = bytes(mosi);
    chip.clone().transfer_in_place(&mut bytes).unwrap();
    hex(&bytes)
}

#[track_caller]
pub fn assert_violations<B>(chip: &Simulator<B>, expected: &[&str]) {
    let found: Vec<_> = chip.violations().iter().map(ToString::to_string).collect();
    assert_eq!(found, expected, "in\n{}", chip.traffic());
}

pub fn last_line<B>(chip: &Simulator<B>) -> String {
    chip.traffic().to_string().lines().last().unwrap().to_owned()
}
