//! Every chip on every bus, blocking and async.

use is31fl3749::bus::Framing::{self, CommandPerChip, OneCommand};

use super::Bus;
use super::driver::{Call, Driver, Erased, Outcome, poll_once};
use crate::model::Kind::{self, Fl3728, Fl3746, Fl3749, Fl3761};
use crate::model::Wiring::{self, Chain, I2c, Spi};

type Build = fn(&Bus, Option<usize>) -> Result<Box<dyn Driver>, Outcome>;

#[derive(Clone, Copy)]
pub struct Rig {
    pub name: &'static str,
    pub is_async: bool,
    pub kind: Kind,
    pub wiring: Wiring,
    pub dot_scaling: bool,
    /// Makes the matrix, with or without a transfer limit.
    pub build: Build,
}

/// The values that choose a size, in the order of their codes in the datasheet.
macro_rules! sizes {
    (is31fl3728) => {
        sizes!(is31fl3728 Geometry: Rows8Columns8 Rows7Columns9 Rows6Columns10 Rows5Columns11)
    };
    (is32fl3761) => {
        sizes!(is32fl3761 ScanLines: Twelve Eleven Ten Nine Eight Seven Six Five Four Three Two)
    };
    (is31fl3749) => {
        sizes!(is31fl3749 ScanLines: Four Three Two TwoPaired One OnlyPsw1 OnlyPsw2 OnlyPsw3)
    };
    ($is31fl3746:ident) => {
        sizes!($is31fl3746 ScanLines: Four Three Two One)
    };
    ($chip:ident $type:ident: $($value:ident)*) => {
        [$($chip::values::$type::$value),*]
    };
}

macro_rules! build {
    (
        $chip:ident $(::$side:ident)?, $run:expr, $new:ident, $resize:ident,
        |$bus:ident| $device:expr
    ) => {
        |$bus, limit| {
            use $chip$(::$side)?::{Device, LedMatrix, Matrix};
            let device = match limit {
                Some(limit) => $device.with_transfer_limit(limit),
                None => Ok($device),
            };
            let matrix = Matrix::$new(device.map_err(Err::<(), _>)?);
            Ok(Box::new(Erased(matrix, |m, call, delay| match call {
                Call::Init => $run(LedMatrix::init(m, delay)),
                Call::Restore => $run(LedMatrix::restore(m, delay)),
                Call::Flush => $run(LedMatrix::flush(m)),
                Call::Step(bytes) => $run(LedMatrix::flush_step(m, bytes)),
                Call::Shutdown => $run(LedMatrix::shutdown(m)),
                Call::Wake => $run(LedMatrix::wake(m)),
                Call::GlobalCurrent(current) => $run(LedMatrix::set_global_current(m, current)),
                Call::FillScaling(scaling) => $run(LedMatrix::fill_scaling(m, scaling)),
                Call::SetScaling(x, y, scaling) => $run(LedMatrix::set_scaling(m, x, y, scaling)),
                Call::Detect(fault) => $run(LedMatrix::detect(m, fault, delay)),
                Call::Resize(code) => $run(m.$resize(sizes!($chip)[code])),
            })))
        }
    };
}

macro_rules! twins {
    ($name:literal, $kind:expr, $wirings:expr, $chip:ident::$new:ident, $($rest:tt)*) => {{
        let builds: [Build; 2] = [
            build!($chip, Outcome::from, $new, $($rest)*),
            build!($chip::asynch, poll_once, $new, $($rest)*),
        ];
        let dot_scaling = stringify!($new) == "with_dot_scaling";
        let rig = |wiring, is_async| {
            let build = builds[usize::from(is_async)];
            Rig { name: $name, is_async, kind: $kind, wiring, dot_scaling, build }
        };
        $wirings.map(|wiring| [rig(wiring, false), rig(wiring, true)]).concat()
    }};
}

macro_rules! faults_are_an_outcome {
    ($($faults:ty $(, $n:ident)?;)*) => {$(
        impl<$(const $n: usize)?> From<$faults> for Outcome {
            fn from(faults: $faults) -> Self {
                Self::Faults(faults.collect())
            }
        }
    )*};
}

faults_are_an_outcome! {
    is31fl3728::FaultyDots<is31fl3728::Chip>;
    is31fl3746a::FaultyDots<is31fl3746a::Chip>;
    is31fl3746b::FaultyDots<is31fl3746b::Chip>;
    is32fl3761::FaultyDots<is32fl3761::Chip>;
    is31fl3749::FaultyDots<is31fl3749::Chip, N>, N;
}

fn framing(bus: &Bus) -> Framing {
    let Chain(_, framing) = bus.board().wiring else { panic!("not a chain") };
    framing
}

/// Each type costs build time, so the two kinds of scaling are spread over the buses.
pub fn all() -> Vec<Rig> {
    let alone = [Chain(1, CommandPerChip)];
    let chain = |n| [CommandPerChip, OneCommand].map(|f| Chain(n, f));
    let rigs = [
        twins!("3728", Fl3728, [I2c], is31fl3728::new, set_geometry, |bus| {
            Device::i2c(bus.clone(), is31fl3728::Address::new(0x60).unwrap())
        }),
        twins!("3746A", Fl3746, [I2c], is31fl3746a::new, set_scan_lines, |bus| {
            Device::i2c(bus.clone(), is31fl3746a::Address::new(0x60).unwrap())
        }),
        twins!("3746B", Fl3746, [Spi], is31fl3746b::with_dot_scaling, set_scan_lines, |bus| {
            Device::spi(bus.clone())
        }),
        twins!("3761 I2C", Fl3761, [I2c], is32fl3761::with_dot_scaling, set_scan_lines, |bus| {
            Device::i2c(bus.clone(), is32fl3761::Address::new(0x30).unwrap())
        }),
        twins!("3761 SPI", Fl3761, [Spi], is32fl3761::new, set_scan_lines, |bus| {
            Device::spi(bus.clone())
        }),
        twins!("3749 SPI", Fl3749, alone, is31fl3749::new, set_scan_lines, |bus| {
            Device::spi(bus.clone())
        }),
        twins!("3749 VSB", Fl3749, alone, is31fl3749::with_dot_scaling, set_scan_lines, |bus| {
            Device::vsb(bus.clone(), bus.clone(), bus.clone())
        }),
        twins!(
            "3749 SPI×2",
            Fl3749,
            chain(2),
            is31fl3749::with_dot_scaling,
            set_scan_lines,
            |bus| { Device::spi_chain::<2>(bus.clone(), framing(bus)) }
        ),
        twins!("3749 VSB×3", Fl3749, chain(3), is31fl3749::new, set_scan_lines, |bus| {
            Device::vsb_chain::<3>(bus.clone(), bus.clone(), bus.clone(), framing(bus))
        }),
    ];
    rigs.concat()
}
