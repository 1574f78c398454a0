//! Tables 9 to 16 of the 3746A, which are Tables 6 to 13 of the 3746B.

use super::chip::registers::*;
use super::chip::values::{
    Detect, Frequency::*, Phase::*, Resistor, RollOffCurrent::*, RollOffStart::*, ScanLines::*,
    SpreadCycle::*, SpreadRange::*,
};
use crate::table::Table;

#[rustfmt::skip]
pub fn config() -> Table<Config> {
    Table::new("50", "00")
        .field([7, 4], Config::scan_lines, Config::set_scan_lines, &[
            (Four, "00"), (Three, "10"), (Two, "20"), (One, "30"),
        ])
        .also_reads(Config::scan_lines, &[
            (Four, "40"), (Four, "50"), (Four, "60"), (Four, "70"), (Four, "80"), (Four, "90"),
            (Four, "A0"), (Four, "B0"), (Four, "C0"), (Four, "D0"), (Four, "E0"), (Four, "F0"),
        ])
        .field([2, 1], Config::detect, Config::set_detect, &[
            (Detect::Off, "00"), (Detect::Open, "02"), (Detect::Short, "04"),
        ])
        .also_reads(Config::detect, &[(Detect::Open, "06")])
        .field([0, 0], Config::running, Config::set_running, &[(false, "00"), (true, "01")])
}

#[rustfmt::skip]
pub fn global_current() -> Table<GlobalCurrent> {
    Table::new("51", "00")
        .field([7, 0], GlobalCurrent::level, GlobalCurrent::set_level, &[
            (0x00, "00"), (0x01, "01"), (0x80, "80"), (0xFF, "FF"),
        ])
}

#[rustfmt::skip]
pub fn pull() -> Table<Pull> {
    use Resistor::*;
    Table::new("52", "33")
        .field([7, 7], Pull::phase, Pull::set_phase, &[(Deg0, "33"), (Deg180, "B3")])
        .field([6, 4], Pull::switch_pull_down, Pull::set_switch_pull_down, &[
            (None, "03"),
            (Ohm500WhileOff, "13"), (Ohm1000WhileOff, "23"), (Ohm2000WhileOff, "33"),
            (Ohm1000Always, "43"), (Ohm2000Always, "53"),
            (Ohm4000Always, "63"), (Ohm8000Always, "73"),
        ])
        .field([2, 0], Pull::sink_pull_up, Pull::set_sink_pull_up, &[
            (None, "30"),
            (Ohm500WhileOff, "31"), (Ohm1000WhileOff, "32"), (Ohm2000WhileOff, "33"),
            (Ohm1000Always, "34"), (Ohm2000Always, "35"),
            (Ohm4000Always, "36"), (Ohm8000Always, "37"),
        ])
}

#[rustfmt::skip]
pub fn thermal() -> Table<Thermal> {
    Table::new("5F", "00")
        .field([3, 2], Thermal::roll_off_start, Thermal::set_roll_off_start, &[
            (Celsius140, "00"), (Celsius120, "04"), (Celsius100, "08"), (Celsius90, "0C"),
        ])
        .field([1, 0], Thermal::roll_off_current, Thermal::set_roll_off_current, &[
            (Percent100, "00"), (Percent75, "01"), (Percent55, "02"), (Percent30, "03"),
        ])
}

#[rustfmt::skip]
pub fn spread_spectrum() -> Table<SpreadSpectrum> {
    Table::new("60", "00")
        .field([4, 4], SpreadSpectrum::enable, SpreadSpectrum::set_enable, &[
            (false, "00"), (true, "10"),
        ])
        .field([3, 2], SpreadSpectrum::range, SpreadSpectrum::set_range, &[
            (Percent5, "00"), (Percent15, "04"), (Percent24, "08"), (Percent34, "0C"),
        ])
        .field([1, 0], SpreadSpectrum::cycle, SpreadSpectrum::set_cycle, &[
            (Us1980, "00"), (Us1200, "01"), (Us820, "02"), (Us660, "03"),
        ])
}

#[rustfmt::skip]
pub fn pwm_frequency_enable() -> Table<PwmFrequencyEnable> {
    Table::new("E0", "00")
        .field([0, 0], PwmFrequencyEnable::enable, PwmFrequencyEnable::set_enable, &[
            (false, "00"), (true, "01"),
        ])
}

#[rustfmt::skip]
pub fn pwm_frequency() -> Table<PwmFrequency> {
    Table::new("E2", "00")
        .field([7, 5], PwmFrequency::frequency, PwmFrequency::set_frequency, &[
            (Hz29000, "00"), (Hz14500, "20"), (Hz7250, "40"), (Hz3630, "60"),
            (Hz1810, "80"), (Hz906, "A0"), (Hz453, "C0"),
        ])
        .also_reads(PwmFrequency::frequency, &[(Hz29000, "E0")])
}
