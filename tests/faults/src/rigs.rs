//! The campaign for every chip and bus, blocking and async.

use crate::campaign::{Case, Facts, Rig, Start};
use crate::devices::Via;
use crate::subject::Call::{self, *};

static IS31FL3728: Facts = Facts {
    settings: &["config", "lighting_effect", "equalizer"],
    scaling_count: 0,
    initial: &[("config", 0x00), ("lighting_effect", 0x0B), ("equalizer", 0x00)],
    is_shift_register: false,
};

static IS31FL3746: Facts = Facts {
    settings: &[
        "config",
        "global_current",
        "pull",
        "thermal",
        "spread_spectrum",
        "pwm_frequency_enable",
        "pwm_frequency",
    ],
    scaling_count: 72,
    initial: &[("config", 0x01), ("global_current", 0x40), ("pull", 0x33), ("scaling[71]", 0xFF)],
    is_shift_register: false,
};

static IS32FL3761: Facts = Facts {
    settings: &[
        "config",
        "global_current",
        "deghost",
        "pull",
        "pwm_frequency",
        "spread_spectrum",
        "detection",
    ],
    scaling_count: 66,
    initial: &[("config", 0x09), ("global_current", 0x40), ("detection", 0), ("scaling[65]", 0xFF)],
    is_shift_register: false,
};

static IS31FL3749: Facts = Facts {
    settings: &["config", "features"],
    scaling_count: 4,
    initial: &[("config", 0x003A_8080_800A), ("features", 0x8000_0000_0080)],
    is_shift_register: true,
};

// The calls that a chip has besides those of every matrix.
const CALLS_3728: &[Call] = &[OwnSetting(0), OwnSetting(1)];
const CALLS_3746: &[Call] = &[OwnSetting(0), GlobalCurrent, FillScaling, SetScaling, Detect];
const CALLS_3761: &[Call] =
    &[OwnSetting(0), OwnSetting(1), OwnSetting(2), GlobalCurrent, FillScaling, Detect];
const CALLS_3749: &[Call] =
    &[OwnSetting(0), OwnSetting(1), OwnSetting(2), GlobalCurrent, FillScaling, SetScaling, Detect];

fn every_call<B>(rig: &Rig<B>, own_calls: &[Call]) {
    let run = |start, call| Case { rig, start, call }.campaign();
    run(Start::Garbage, Init);
    for call in [Restore, Flush, FlushInSteps, Shutdown] {
        run(Start::Running, call);
    }
    for call in [Restore, Flush, Wake] {
        run(Start::ShutDown, call);
    }
    for &call in own_calls {
        run(Start::Running, call);
    }
    // In shutdown, what differs is the recovery, and every setting has the same one.
    if let Some(&setting) = own_calls.first() {
        run(Start::ShutDown, setting);
    }
}

/// Enough to try another way of reaching the chip. `Detect` has reads and waits.
fn some_calls<B>(rig: &Rig<B>, calls: &[Call]) {
    for &call in calls {
        Case { rig, start: Start::Running, call }.campaign();
    }
}

/// The rigs and their tests, for one side.
macro_rules! side {
    ($is_async:literal, $i2c_crates:expr, $spi_crates:expr, $devices:ident $(, $side:ident)?) => {
        use is31fl3728$(::$side)?::LedMatrix;
        use is31fl3749::bus::Framing::{self, CommandPerChip, OneCommand};
        use regsmith_sim::{I2c, Spi, Vsb};

        use super::*;
        use crate::devices::$devices::{i2c, spi};
        use crate::scene::Scene;
        use crate::subject::subject;

        fn rig<B>(facts: &'static Facts, make: impl Fn() -> Scene<B> + 'static) -> Rig<B> {
            Rig { make: Box::new(make), is_async: $is_async, chips: 1, facts }
        }

        pub fn i2c_3728(via: Via) -> Rig<I2c> {
            use is31fl3728::values::{Geometry, RowCurrent};
            use is31fl3728$(::$side)?::{Device, Matrix};
            rig(&IS31FL3728, move || {
                let chip = is31fl3728::sim::i2c(Default::default());
                let matrix = Matrix::new(Device::i2c(i2c(&chip, via), Default::default()));
                let subject = subject!(matrix, chip, [
                    set_geometry(Geometry::Rows5Columns11),
                    set_row_current(RowCurrent::Ma5)
                ]);
                Scene::new(subject, chip)
            })
        }

        fn i2c_3746a(via: Via, transfer_limit: usize) -> Rig<I2c> {
            use is31fl3746a::values::ScanLines;
            use is31fl3746a$(::$side)?::{Device, Matrix};
            rig(&IS31FL3746, move || {
                let chip = is31fl3746a::sim::i2c(Default::default());
                let device = Device::i2c(i2c(&chip, via), Default::default());
                let device = device.with_transfer_limit(transfer_limit).unwrap();
                let matrix = Matrix::with_dot_scaling(device);
                Scene::new(subject!(matrix, chip, [set_scan_lines(ScanLines::Three)]), chip)
            })
        }

        fn spi_3746b(via: Via) -> Rig<Spi> {
            use is31fl3746b::values::ScanLines;
            use is31fl3746b$(::$side)?::{Device, Matrix};
            rig(&IS31FL3746, move || {
                let chip = is31fl3746b::sim::spi().with_read_filler(0xFF);
                let matrix = Matrix::with_dot_scaling(Device::spi(spi(&chip, via)));
                Scene::new(subject!(matrix, chip, [set_scan_lines(ScanLines::Three)]), chip)
            })
        }

        macro_rules! scene_3761 {
            ($device:expr, $chip:ident) => {{
                use is32fl3761::values::{Oscillator, PwmMode, ScanLines};
                use is32fl3761$(::$side)?::{Device, Matrix};
                let subject = subject!(Matrix::new($device), $chip, [
                    set_scan_lines(ScanLines::Six),
                    set_pwm_mode(PwmMode::Bits12),
                    set_oscillator(Oscillator::Mhz6)
                ]);
                Scene::new(subject, $chip)
            }};
        }

        fn i2c_3761(via: Via) -> Rig<I2c> {
            rig(&IS32FL3761, move || {
                let chip = is32fl3761::sim::i2c(Default::default());
                scene_3761!(Device::i2c(i2c(&chip, via), Default::default()), chip)
            })
        }

        fn spi_3761(via: Via) -> Rig<Spi> {
            rig(&IS32FL3761, move || {
                let chip = is32fl3761::sim::spi().with_read_filler(0xFF);
                scene_3761!(Device::spi(spi(&chip, via)), chip)
            })
        }

        macro_rules! scene_3749 {
            ($device:expr, $chip:ident) => {{
                use is31fl3749::values::{Oscillator, PwmMode, ScanLines};
                use is31fl3749$(::$side)?::{Device, Matrix};
                let subject = subject!(Matrix::with_dot_scaling($device), $chip, [
                    set_scan_lines(ScanLines::Two),
                    set_pwm_mode(PwmMode::Bits16),
                    set_oscillator(Oscillator::Mhz24)
                ]);
                Scene::new(subject, $chip)
            }};
        }

        fn spi_3749<const N: usize>(via: Via, framing: Framing) -> Rig<Spi> {
            let make = move || {
                let chip = is31fl3749::sim::spi_chain(N, framing).with_read_filler(0xFF);
                scene_3749!(Device::spi_chain::<N>(spi(&chip, via), framing), chip)
            };
            Rig { chips: N, ..rig(&IS31FL3749, make) }
        }

        fn vsb_3749<const N: usize>(framing: Framing) -> Rig<Vsb> {
            let make = move || {
                let chip = is31fl3749::sim::vsb_chain(N, framing).with_read_filler(0xFF);
                let [bus, pin, delay] = [chip.clone(), chip.clone(), chip.clone()];
                scene_3749!(Device::vsb_chain::<N>(bus, pin, delay, framing), chip)
            };
            Rig { chips: N, ..rig(&IS31FL3749, make) }
        }

        #[test]
        fn is31fl3728() {
            every_call(&i2c_3728(Via::Simulator), CALLS_3728);
        }

        #[test]
        fn is31fl3746a() {
            every_call(&i2c_3746a(Via::Simulator, usize::MAX), CALLS_3746);
        }

        #[test]
        fn is31fl3746a_in_transfers_of_32_bytes() {
            every_call(&i2c_3746a(Via::Simulator, 32), CALLS_3746);
        }

        #[test]
        fn is31fl3746b() {
            let rig = spi_3746b(Via::Simulator);
            every_call(&rig, CALLS_3746);
            Case { rig: &rig, start: Start::ShutDown, call: Detect }.campaign();
        }

        #[test]
        fn is32fl3761_on_i2c() {
            every_call(&i2c_3761(Via::Simulator), CALLS_3761);
        }

        #[test]
        fn is32fl3761_on_spi() {
            every_call(&spi_3761(Via::Simulator), CALLS_3761);
        }

        #[test]
        fn is31fl3749_on_spi() {
            every_call(&spi_3749::<1>(Via::Simulator, CommandPerChip), CALLS_3749);
        }

        #[test]
        fn is31fl3749_on_vsb() {
            every_call(&vsb_3749::<1>(CommandPerChip), CALLS_3749);
        }

        #[test]
        fn a_chain_on_spi() {
            for framing in [CommandPerChip, OneCommand] {
                every_call(&spi_3749::<2>(Via::Simulator, framing), CALLS_3749);
            }
        }

        #[test]
        fn a_chain_on_vsb() {
            for framing in [CommandPerChip, OneCommand] {
                every_call(&vsb_3749::<2>(framing), CALLS_3749);
            }
        }

        #[test]
        fn over_the_i2c_devices_of_real_bus_crates() {
            for via in $i2c_crates {
                println!("{via:?}");
                some_calls(&i2c_3728(via), &[Restore, Flush]);
                some_calls(&i2c_3761(via), &[Flush]);
                some_calls(&i2c_3746a(via, usize::MAX), &[Restore, Flush, Shutdown, Detect]);
            }
        }

        #[test]
        fn over_the_spi_devices_of_real_bus_crates() {
            for via in $spi_crates {
                println!("{via:?}");
                some_calls(&spi_3761(via), &[Flush]);
                some_calls(&spi_3749::<2>(via, OneCommand), &[Flush]);
                some_calls(&spi_3746b(via), &[Restore, Flush, Shutdown, Detect]);
                some_calls(&spi_3749::<1>(via, CommandPerChip), &[Flush, Shutdown, Detect]);
            }
        }
    };
}

mod blocking {
    side!(
        false,
        [Via::RefCell, Via::Embassy],
        [Via::Exclusive, Via::RefCell, Via::Embassy],
        blocking
    );
}

mod asynch {
    side!(
        true,
        [Via::Embassy],
        [Via::Exclusive, Via::ExclusiveWithSlowFlush, Via::Embassy],
        asynch,
        asynch
    );
}

#[test]
#[should_panic = "the call could be dropped at only 0 of 3 points"]
fn an_async_rig_that_never_yields_fails_the_campaign() {
    let rig = Rig { is_async: true, ..blocking::i2c_3728(Via::Simulator) };
    Case { rig: &rig, start: Start::Running, call: Shutdown }.campaign();
}
