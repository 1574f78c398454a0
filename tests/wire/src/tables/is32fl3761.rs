//! Tables 8 to 14.

use is32fl3761::registers::*;
use is32fl3761::values::{
    DeghostMode::*, DeghostTime::*, Detect, Line::*, Oscillator::*, Phase::*, PullDown, PullUp,
    PwmMode::*, ScanLines::*, SpreadCycle::*, SpreadRange::*, SyncMode,
};

use crate::table::Table;

#[rustfmt::skip]
pub fn config() -> Table<Config> {
    Table::new("A0", "00")
        // The datasheet prints 0101 for six as well as for seven.
        .sparse([7, 4], Config::scan_lines, Config::set_scan_lines, &[
            (Twelve, "00"), (Eleven, "10"), (Ten, "20"), (Nine, "30"), (Eight, "40"), (Seven, "50"),
            (Six, "60"), (Five, "70"), (Four, "80"), (Three, "90"), (Two, "A0"),
        ])
        .also_reads(Config::scan_lines, &[
            (Err(11), "B0"), (Err(12), "C0"), (Err(13), "D0"), (Err(14), "E0"), (Err(15), "F0"),
        ])
        .field([3, 2], Config::pwm_mode, Config::set_pwm_mode, &[
            (Bits6Plus2, "00"), (Bits8, "04"), (Bits8Plus4, "08"), (Bits12, "0C"),
        ])
        .field([0, 0], Config::running, Config::set_running, &[(false, "00"), (true, "01")])
}

#[rustfmt::skip]
pub fn global_current() -> Table<GlobalCurrent> {
    Table::new("A1", "00")
        .field([7, 0], GlobalCurrent::level, GlobalCurrent::set_level, &[
            (0x00, "00"), (0x10, "10"), (0xB5, "B5"), (0xFF, "FF"),
        ])
}

#[rustfmt::skip]
pub fn deghost() -> Table<Deghost> {
    Table::new("A2", "00")
        .field([7, 7], Deghost::enable, Deghost::set_enable, &[(false, "00"), (true, "80")])
        .field([3, 2], Deghost::time, Deghost::set_time, &[
            (Clocks9Or5, "00"), (Clocks13, "04"), (Clocks7Or29, "08"), (Clocks5Or61, "0C"),
        ])
        .field([1, 1], Deghost::switch_mode, Deghost::set_switch_mode, &[
            (BetweenLines, "00"), (WhenOff, "02"),
        ])
        .field([0, 0], Deghost::sink_mode, Deghost::set_sink_mode, &[
            (BetweenLines, "00"), (WhenOff, "01"),
        ])
}

#[rustfmt::skip]
pub fn pull() -> Table<Pull> {
    use {PullDown::*, PullUp::*};
    Table::new("A3", "00")
        .field([7, 7], Pull::phase, Pull::set_phase, &[(Deg0, "00"), (Deg180, "80")])
        .field([6, 4], Pull::switch_pull_down, Pull::set_switch_pull_down, &[
            (PullDown::None, "00"), (Mv2600, "10"), (Mv2200, "20"), (Mv1900, "30"),
            (Mv1600, "40"), (Mv1200, "50"), (Mv900, "60"), (Gnd, "70"),
        ])
        .field([2, 0], Pull::sink_pull_up, Pull::set_sink_pull_up, &[
            (PullUp::None, "00"), (PvccMinus2300, "01"), (PvccMinus2000, "02"),
            (PvccMinus1700, "03"), (PvccMinus1400, "04"), (PvccMinus1100, "05"),
            (PvccMinus800, "06"), (Pvcc, "07"),
        ])
}

#[rustfmt::skip]
pub fn pwm_frequency() -> Table<PwmFrequency> {
    Table::new("A4", "00")
        .field([5, 5], PwmFrequency::low_frequency, PwmFrequency::set_low_frequency, &[
            (false, "00"), (true, "20"),
        ])
        .sparse([2, 0], PwmFrequency::oscillator, PwmFrequency::set_oscillator, &[
            (Mhz24, "00"), (Mhz12, "01"), (Mhz6, "02"), (Mhz3, "03"),
            (Khz1500, "04"), (Khz750, "05"), (Khz375, "06"),
        ])
        .also_reads(PwmFrequency::oscillator, &[(Err(0b111), "07")])
}

#[rustfmt::skip]
pub fn spread_spectrum() -> Table<SpreadSpectrum> {
    Table::new("A5", "00")
        .sparse([7, 6], SpreadSpectrum::sync, SpreadSpectrum::set_sync, &[
            (SyncMode::Off, "00"), (SyncMode::ClockIn, "80"),
        ])
        .also_reads(SpreadSpectrum::sync, &[(Ok(SyncMode::Off), "40"), (Err(0b11), "C0")])
        .field([4, 4], SpreadSpectrum::enable, SpreadSpectrum::set_enable, &[
            (false, "00"), (true, "10"),
        ])
        .sparse([3, 2], SpreadSpectrum::range, SpreadSpectrum::set_range, &[
            (Percent5, "00"), (Percent20, "08"), (Percent25, "0C"),
        ])
        .also_reads(SpreadSpectrum::range, &[(Err(0b01), "04")])
        .field([1, 0], SpreadSpectrum::cycle, SpreadSpectrum::set_cycle, &[
            (Us1800, "00"), (Us1100, "01"), (Us820, "02"), (Us660, "03"),
        ])
}

#[rustfmt::skip]
pub fn detection() -> Table<Detection> {
    Table::new("A6", "00")
        .field([7, 6], Detection::detect, Detection::set_detect, &[
            (Detect::Off, "00"), (Detect::Open, "80"), (Detect::Short, "C0"),
        ])
        .also_reads(Detection::detect, &[(Detect::Off, "40")])
        .sparse([3, 0], Detection::detect_line, Detection::set_detect_line, &[
            (Sw1, "00"), (Sw2, "01"), (Sw3, "02"), (Sw4, "03"), (Sw5, "04"), (Sw6, "05"),
            (Sw7, "06"), (Sw8, "07"), (Sw9, "08"), (Sw10, "09"), (Sw11, "0A"), (Sw12, "0B"),
        ])
        .also_reads(Detection::detect_line, &[
            (Err(12), "0C"), (Err(13), "0D"), (Err(14), "0E"), (Err(15), "0F"),
        ])
}
