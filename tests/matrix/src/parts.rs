//! Blocking matrices after `init`, under their own types, for what only one chip has.

use is31fl3749::bus::{Framing, I2c, Spi};
use is31fl3749::{DotScaling, LedMatrix};

use crate::bench::Bus;
use crate::model::{Kind, Wiring};

fn ready<M: LedMatrix>(kind: Kind, wiring: Wiring, new: impl Fn(Bus) -> M) -> (M, Bus) {
    let mut bus = Bus::new(kind, wiring);
    let mut matrix = new(bus.clone());
    matrix.init(&mut bus).unwrap();
    bus.take();
    (matrix, bus)
}

pub fn is31fl3728() -> (is31fl3728::Matrix<I2c<Bus>>, Bus) {
    use is31fl3728::{Address, Device, Matrix};
    let address = Address::new(0x60).unwrap();
    ready(Kind::Fl3728, Wiring::I2c, |bus| Matrix::new(Device::i2c(bus, address)))
}

pub fn is31fl3746a() -> (is31fl3746a::Matrix<I2c<Bus>>, Bus) {
    use is31fl3746a::{Address, Device, Matrix};
    let address = Address::new(0x60).unwrap();
    ready(Kind::Fl3746, Wiring::I2c, |bus| Matrix::new(Device::i2c(bus, address)))
}

pub fn is32fl3761() -> (is32fl3761::Matrix<I2c<Bus>, DotScaling>, Bus) {
    use is32fl3761::{Address, Device, Matrix};
    let address = Address::new(0x30).unwrap();
    ready(Kind::Fl3761, Wiring::I2c, |bus| Matrix::with_dot_scaling(Device::i2c(bus, address)))
}

pub fn is31fl3749() -> (is31fl3749::Matrix<Spi<Bus>>, Bus) {
    use is31fl3749::{Device, Matrix};
    ready(Kind::Fl3749, Wiring::Chain(1, Framing::OneCommand), |bus| Matrix::new(Device::spi(bus)))
}

pub fn is31fl3749_pair() -> (is31fl3749::Matrix<Spi<Bus>, DotScaling, 2>, Bus) {
    use is31fl3749::{Device, Matrix};
    let framing = Framing::CommandPerChip;
    ready(Kind::Fl3749, Wiring::Chain(2, framing), |bus| {
        Matrix::with_dot_scaling(Device::spi_chain(bus, framing))
    })
}
