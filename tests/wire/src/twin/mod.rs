//! Tests that are compiled twice: for the blocking drivers, and for the async ones.

use ::is31fl3749::bus::{Framing, I2c, Spi, Vsb};
use test_support::Recorder;

use super::drivers;

mod addresses;
mod bursts;
mod chains;
mod examples;
mod is31fl3728;
mod is31fl3749;
mod pages;
mod rules;

fn i2c_3728(bus: &Recorder) -> drivers::is31fl3728::Device<I2c<Recorder>> {
    drivers::is31fl3728::Device::i2c(bus.clone(), Default::default())
}

fn i2c_3746a(bus: &Recorder) -> drivers::is31fl3746a::Device<I2c<Recorder>> {
    drivers::is31fl3746a::Device::i2c(bus.clone(), Default::default())
}

fn spi_3746b(bus: &Recorder) -> drivers::is31fl3746b::Device<Spi<Recorder>> {
    drivers::is31fl3746b::Device::spi(bus.clone())
}

fn i2c_3761(bus: &Recorder) -> drivers::is32fl3761::Device<I2c<Recorder>> {
    drivers::is32fl3761::Device::i2c(bus.clone(), Default::default())
}

fn spi_3761(bus: &Recorder) -> drivers::is32fl3761::Device<Spi<Recorder>> {
    drivers::is32fl3761::Device::spi(bus.clone())
}

type Spi3749<const N: usize> = drivers::is31fl3749::Device<Spi<Recorder>, N>;
type Vsb3749<const N: usize> = drivers::is31fl3749::Device<Vsb<Recorder, Recorder, Recorder>, N>;

fn spi_3749(bus: &Recorder) -> Spi3749<1> {
    Spi3749::spi(bus.clone())
}

fn vsb_3749(bus: &Recorder) -> Vsb3749<1> {
    Vsb3749::vsb(bus.clone(), bus.clone(), bus.clone())
}

fn spi_chain<const N: usize>(bus: &Recorder, framing: Framing) -> Spi3749<N> {
    Spi3749::spi_chain(bus.clone(), framing)
}

fn vsb_chain<const N: usize>(bus: &Recorder, framing: Framing) -> Vsb3749<N> {
    Vsb3749::vsb_chain(bus.clone(), bus.clone(), bus.clone(), framing)
}

// A chip's file runs once for each of its buses, with the device and the frames given here.

#[path = "."]
mod a_on_i2c {
    use super::i2c_3746a as device;
    use crate::{table::Frames, tables::a::is31fl3746 as tables};

    const PAGE_0: Frames = Frames::i2c("[FE C5] [FD 00] ");
    const PAGE_1: Frames = Frames::i2c("[FE C5] [FD 01] ");
    mod is31fl3746;
}

#[path = "."]
mod b_on_spi {
    use super::spi_3746b as device;
    use crate::{table::Frames, tables::b::is31fl3746 as tables};

    const PAGE_0: Frames = Frames::direct("[40 @ #]", "[C0 @ read #]");
    const PAGE_1: Frames = Frames::direct("[41 @ #]", "[C1 @ read #]");
    mod is31fl3746;
}

#[path = "."]
mod on_i2c {
    use super::i2c_3761 as device;
    use crate::table::Frames;

    const PAGES: [Frames; 3] = [
        Frames::i2c("[FF C5] [FE 00] "),
        Frames::i2c("[FF C5] [FE 01] "),
        Frames::i2c("[FF C5] [FE 02] "),
    ];
    mod is32fl3761;
}

#[path = "."]
mod on_spi {
    use super::spi_3761 as device;
    use crate::table::Frames;

    const PAGES: [Frames; 3] = [
        Frames::direct("[30 @ #]", "[B0 @ read #]"),
        Frames::direct("[31 @ #]", "[B1 @ read #]"),
        Frames::direct("[32 @ #]", "[B2 @ read #]"),
    ];
    mod is32fl3761;
}
