//! The campaign for every chip and bus, blocking and async.

use is31fl3749::bus::Framing::{CommandPerChip, OneCommand};
use is31fl3749::{Fault, Progress};

use crate::campaign::{Case, Kind, Rig};

/// The names of single registers, then those of the elements of `scaling`.
fn settings(singles: &str, scaling: usize) -> Vec<String> {
    let singles = singles.split(' ').map(str::to_owned);
    singles.chain((0..scaling).map(|index| format!("scaling[{index}]"))).collect()
}

/// `$($wait)*` is `.await`, or nothing.
macro_rules! call {
    ([$($wait:tt)*] |$matrix:ident, $chip:ident| $call:expr) => {
        |$matrix, #[allow(unused)] mut $chip| Box::pin(async move { $call$($wait)*.is_ok() })
    };
}

macro_rules! steps {
    ([$($wait:tt)*]) => {
        |matrix, _| Box::pin(async move {
            loop {
                match matrix.flush_step(48)$($wait)* {
                    Ok(Progress::Pending) => {}
                    last => return last.is_ok(),
                }
            }
        })
    };
}

macro_rules! side {
    (
        $test:ident $wait:tt $($names:ident)::+, $new:ident, $sim:expr, |$bus:ident| $device:expr,
        $chips:expr, $settings:expr, $initial:expr,
        |$matrix:ident, $chip:ident| { $($kind:ident $name:literal $call:expr;)* }
    ) => {
        #[test]
        fn $test() {
            use $($names)::+::{Device, Matrix};
            let rig = Rig {
                make: Box::new(|| {
                    let chip = $sim;
                    let $bus = || chip.clone();
                    (Matrix::$new($device), chip)
                }),
                chips: $chips,
                settings: $settings,
                initial: $initial,
                init: call!($wait |matrix, chip| matrix.init(&mut chip)),
                flush: call!($wait |matrix, chip| matrix.flush()),
                shutdown: call!($wait |matrix, chip| matrix.shutdown()),
            };
            let run = |kind, name, call| Case { rig: &rig, kind, name, call }.campaign();
            run(Kind::Init, "init", rig.init);
            run(Kind::Flush, "flush", rig.flush);
            run(Kind::Flush, "flush_step", steps!($wait));
            run(Kind::Setting, "shutdown", rig.shutdown);
            run(Kind::Wake, "wake", call!($wait |matrix, chip| matrix.wake()));
            $(run(Kind::$kind, $name, call!($wait |$matrix, $chip| $call));)*
        }
    };
}

macro_rules! campaign {
    ($module:ident, $chip:ident, $($rest:tt)*) => {
        mod $module {
            use super::*;
            use $chip::{sim, values::*};

            side!(blocking [] $chip, $($rest)*);
            side!(asynch [.await] $chip::asynch, $($rest)*);
        }
    };
}

campaign!(
    i2c_3728, is31fl3728, new, sim::i2c(Default::default()),
    |bus| Device::i2c(bus(), Default::default()),
    1, settings("config lighting_effect equalizer", 0),
    &[("config", 0x00), ("lighting_effect", 0x0B), ("equalizer", 0x00)],
    |matrix, chip| {
        Setting "geometry" matrix.set_geometry(Geometry::Rows5Columns11);
        Setting "row_current" matrix.set_row_current(RowCurrent::Ma5);
    }
);

macro_rules! campaign_3746 {
    ($module:ident, $chip:ident, $sim:expr, |$bus:ident| $device:expr) => {
        campaign!(
            $module, $chip, with_dot_scaling, $sim, |$bus| $device, 1,
            settings("config global_current pull thermal spread_spectrum pwm_frequency_enable pwm_frequency", 72),
            &[("config", 0x01), ("global_current", 0x40), ("pull", 0x33), ("scaling[71]", 0xFF)],
            |matrix, chip| {
                Setting "global_current" matrix.set_global_current(0x21);
                Setting "scan_lines" matrix.set_scan_lines(ScanLines::Three);
                Setting "fill_scaling" matrix.fill_scaling(0x55);
                Setting "set_scaling" matrix.set_scaling(17, 2, 0x55);
                Detection "detect" matrix.detect(Fault::Open, &mut chip);
            }
        );
    };
}

campaign_3746!(i2c_3746a, is31fl3746a, sim::i2c(Default::default()), |bus| {
    Device::i2c(bus(), Default::default())
});
campaign_3746!(i2c_3746a_in_32_bytes, is31fl3746a, sim::i2c(Default::default()), |bus| {
    Device::i2c(bus(), Default::default()).with_transfer_limit(32).unwrap()
});
campaign_3746!(spi_3746b, is31fl3746b, sim::spi(), |bus| Device::spi(bus()));

macro_rules! campaign_3761 {
    ($module:ident, $sim:expr, |$bus:ident| $device:expr) => {
        campaign!(
            $module, is32fl3761, new, $sim, |$bus| $device, 1,
            settings("config global_current deghost pull pwm_frequency spread_spectrum detection", 66),
            &[("config", 0x09), ("global_current", 0x40), ("detection", 0), ("scaling[65]", 0xFF)],
            |matrix, chip| {
                Setting "global_current" matrix.set_global_current(0x21);
                Setting "scan_lines" matrix.set_scan_lines(ScanLines::Six);
                Setting "pwm_mode" matrix.set_pwm_mode(PwmMode::Bits12);
                Setting "oscillator" matrix.set_oscillator(Oscillator::Mhz6);
                Setting "fill_scaling" matrix.fill_scaling(0x55);
                Detection "detect" matrix.detect(Fault::Short, &mut chip);
            }
        );
    };
}

campaign_3761!(i2c_3761, sim::i2c(Default::default()), |bus| {
    Device::i2c(bus(), Default::default())
});
campaign_3761!(spi_3761, sim::spi(), |bus| Device::spi(bus()));

macro_rules! campaign_3749 {
    ($module:ident, $chips:expr, $sim:expr, |$bus:ident| $device:expr) => {
        campaign!(
            $module, is31fl3749, with_dot_scaling, $sim, |$bus| $device, $chips,
            settings("config features", 4),
            &[("config", 0x003A_8080_800A), ("features", 0x8000_0000_0080)],
            |matrix, chip| {
                Setting "global_current" matrix.set_global_current(0x21);
                Setting "scan_lines" matrix.set_scan_lines(ScanLines::Two);
                Setting "pwm_mode" matrix.set_pwm_mode(PwmMode::Bits16);
                Setting "oscillator" matrix.set_oscillator(Oscillator::Mhz24);
                Setting "fill_scaling" matrix.fill_scaling(0x55);
                Setting "set_scaling" matrix.set_scaling(23, 2, 0x55);
                Detection "detect" matrix.detect(Fault::Open, &mut chip);
            }
        );
    };
}

campaign_3749!(spi_3749, 1, sim::spi(), |bus| Device::spi(bus()));
campaign_3749!(vsb_3749, 1, sim::vsb(), |bus| Device::vsb(bus(), bus(), bus()));
campaign_3749!(spi_chain_with_a_command_each, 2, sim::spi_chain(2, CommandPerChip), |bus| {
    Device::spi_chain::<2>(bus(), CommandPerChip)
});
campaign_3749!(spi_chain_with_one_command, 2, sim::spi_chain(2, OneCommand), |bus| {
    Device::spi_chain::<2>(bus(), OneCommand)
});
campaign_3749!(vsb_chain_with_a_command_each, 2, sim::vsb_chain(2, CommandPerChip), |bus| {
    Device::vsb_chain::<2>(bus(), bus(), bus(), CommandPerChip)
});
campaign_3749!(vsb_chain_with_one_command, 2, sim::vsb_chain(2, OneCommand), |bus| {
    Device::vsb_chain::<2>(bus(), bus(), bus(), OneCommand)
});
