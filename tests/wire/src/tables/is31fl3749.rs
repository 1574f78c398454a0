use is31fl3749::registers::{Config, Features};
use is31fl3749::values::*;

use crate::table::Table;

/// FC0: Tables 6 and 8 to 11.
#[rustfmt::skip]
pub fn config() -> Table<Config> {
    use {Oscillator::*, OutputDelay::*, Phase::*, PwmMode::*, ScanLines::*};
    Table::new("20", "00 3B FF FF FE 02")
        .read_at("A0")
        // 8-bit at 32 MHz, from which either field can take any value.
        .crowded("FF FF FF FF FF CF")
        .field([38, 38], Config::random_scan, Config::set_random_scan, &[
            (false, "00 3B FF FF FE 02"), (true, "00 7B FF FF FE 02"),
        ])
        .field([37, 36], Config::output_delay, Config::set_output_delay, &[
            (Ns0, "00 0B FF FF FE 02"), (Ns1, "00 2B FF FF FE 02"),
            (Ns2, "00 1B FF FF FE 02"), (Ns3, "00 3B FF FF FE 02"),
        ])
        .field([35, 35], Config::output_edge, Config::set_output_edge, &[
            (OutputEdge::Falling, "00 33 FF FF FE 02"),
            (OutputEdge::Rising, "00 3B FF FF FE 02"),
        ])
        .field([34, 34], Config::input_edge, Config::set_input_edge, &[
            (InputEdge::Rising, "00 3B FF FF FE 02"),
            (InputEdge::Falling, "00 3F FF FF FE 02"),
        ])
        .field([33, 33], Config::phase, Config::set_phase, &[
            (Deg0, "00 39 FF FF FE 02"), (Deg180, "00 3B FF FF FE 02"),
        ])
        .field([32, 25], Config::blue_current, Config::set_blue_current, &[
            (0x00, "00 3A 01 FF FE 02"), (0x35, "00 3A 6B FF FE 02"), (0x80, "00 3B 01 FF FE 02"),
        ])
        .field([24, 17], Config::green_current, Config::set_green_current, &[
            (0x00, "00 3B FE 01 FE 02"), (0x35, "00 3B FE 6B FE 02"), (0x80, "00 3B FF 01 FE 02"),
        ])
        .field([16, 9], Config::red_current, Config::set_red_current, &[
            (0x00, "00 3B FF FE 00 02"), (0x35, "00 3B FF FE 6A 02"), (0x80, "00 3B FF FF 00 02"),
        ])
        .field([8, 6], Config::scan_lines, Config::set_scan_lines, &[
            (Four, "00 3B FF FF FE 02"), (Three, "00 3B FF FF FE 42"),
            (Two, "00 3B FF FF FE 82"), (TwoPaired, "00 3B FF FF FE C2"),
            (One, "00 3B FF FF FF 02"), (OnlyPsw1, "00 3B FF FF FF 42"),
            (OnlyPsw2, "00 3B FF FF FF 82"), (OnlyPsw3, "00 3B FF FF FF C2"),
        ])
        .field([0, 0], Config::shutdown, Config::set_shutdown, &[
            (false, "00 3B FF FF FE 02"), (true, "00 3B FF FF FE 03"),
        ])
        .together_with(|r| r.set_pwm_mode(Bits8))
        .field([5, 3], Config::oscillator, Config::set_oscillator, &[
            (Mhz16, "00 3B FF FF FE 06"), (Mhz32, "00 3B FF FF FE 0E"),
            (Mhz8, "00 3B FF FF FE 16"), (Khz250, "00 3B FF FF FE 1E"),
            (Mhz12, "00 3B FF FF FE 26"), (Mhz24, "00 3B FF FF FE 2E"),
            (Mhz6, "00 3B FF FF FE 36"), (Khz190, "00 3B FF FF FE 3E"),
        ])
        .together_with(|r| r.set_oscillator(Mhz32))
        .field([2, 1], Config::pwm_mode, Config::set_pwm_mode, &[
            (Bits16, "00 3B FF FF FE 08"), (Bits8Plus8, "00 3B FF FF FE 0A"),
            (Bits8Plus4, "00 3B FF FF FE 0C"), (Bits8, "00 3B FF FF FE 0E"),
        ])
}

/// FC1: Tables 12 to 17. SIOM = 0 depends on the bus, so it is tested with the rules.
#[rustfmt::skip]
pub fn features() -> Table<Features> {
    use {DeghostMode::*, DeghostTime::*, GlobalPwm::*, Line::*, OpenThreshold::*, PullDown::*};
    use {PullUp::*, RollOffCurrent::*, RollOffStart::*, ShortThreshold::*, SpreadCycle::*};
    Table::new("22", "80 00 00 00 00 80")
        .read_at("A2")
        .field([47, 47], Features::read_pin, Features::set_read_pin, &[
            (ReadPin::DataOut, "80 00 00 00 00 80"),
        ])
        .field([38, 37], Features::detect, Features::set_detect, &[
            (Detect::Off, "80 00 00 00 00 80"),
            (Detect::Short, "80 40 00 00 00 80"), (Detect::Open, "80 60 00 00 00 80"),
        ])
        .also_reads(Features::detect, &[(Detect::Off, "80 20 00 00 00 80")])
        .field([36, 35], Features::detect_line, Features::set_detect_line, &[
            (Psw0, "80 00 00 00 00 80"), (Psw1, "80 08 00 00 00 80"),
            (Psw2, "80 10 00 00 00 80"), (Psw3, "80 18 00 00 00 80"),
        ])
        .field([32, 31], Features::short_threshold, Features::set_short_threshold, &[
            (Permille925, "80 00 00 00 00 80"), (Permille943, "80 00 80 00 00 80"),
            (Permille962, "80 01 00 00 00 80"), (Permille907, "80 01 80 00 00 80"),
        ])
        .field([30, 29], Features::open_threshold, Features::set_open_threshold, &[
            (Mv150, "80 00 00 00 00 80"), (Mv200, "80 00 20 00 00 80"),
            (Mv250, "80 00 40 00 00 80"), (Mv100, "80 00 60 00 00 80"),
        ])
        .field([28, 28], Features::power_saving, Features::set_power_saving, &[
            (false, "80 00 00 00 00 80"), (true, "80 00 10 00 00 80"),
        ])
        .field([27, 24], Features::green_blue_pull_up, Features::set_green_blue_pull_up, &[
            (PullUp::None, "80 00 00 00 00 80"), (PvccMinus10800, "80 00 01 00 00 80"),
            (PvccMinus10100, "80 00 02 00 00 80"), (PvccMinus9400, "80 00 03 00 00 80"),
            (PvccMinus8700, "80 00 04 00 00 80"), (PvccMinus8000, "80 00 05 00 00 80"),
            (PvccMinus7300, "80 00 06 00 00 80"), (PvccMinus6600, "80 00 07 00 00 80"),
            (PvccMinus5900, "80 00 08 00 00 80"), (PvccMinus5200, "80 00 09 00 00 80"),
            (PvccMinus4500, "80 00 0A 00 00 80"), (PvccMinus3800, "80 00 0B 00 00 80"),
            (PvccMinus3100, "80 00 0C 00 00 80"), (PvccMinus2400, "80 00 0D 00 00 80"),
            (PvccMinus1700, "80 00 0E 00 00 80"), (PvccMinus1000, "80 00 0F 00 00 80"),
        ])
        .field([23, 20], Features::red_pull_up, Features::set_red_pull_up, &[
            (PullUp::None, "80 00 00 00 00 80"), (PvccMinus10800, "80 00 00 10 00 80"),
            (PvccMinus10100, "80 00 00 20 00 80"), (PvccMinus9400, "80 00 00 30 00 80"),
            (PvccMinus8700, "80 00 00 40 00 80"), (PvccMinus8000, "80 00 00 50 00 80"),
            (PvccMinus7300, "80 00 00 60 00 80"), (PvccMinus6600, "80 00 00 70 00 80"),
            (PvccMinus5900, "80 00 00 80 00 80"), (PvccMinus5200, "80 00 00 90 00 80"),
            (PvccMinus4500, "80 00 00 A0 00 80"), (PvccMinus3800, "80 00 00 B0 00 80"),
            (PvccMinus3100, "80 00 00 C0 00 80"), (PvccMinus2400, "80 00 00 D0 00 80"),
            (PvccMinus1700, "80 00 00 E0 00 80"), (PvccMinus1000, "80 00 00 F0 00 80"),
        ])
        .sparse([19, 18], Features::deghost_time, Features::set_deghost_time, &[
            (Clocks5, "80 00 00 00 00 80"), (Clocks12, "80 00 00 04 00 80"),
            (Clocks30, "80 00 00 08 00 80"),
        ])
        .also_reads(Features::deghost_time, &[(Err(0b11), "80 00 00 0C 00 80")])
        .field([17, 17], Features::switch_mode, Features::set_switch_mode, &[
            (WhenOff, "80 00 00 00 00 80"), (BetweenLines, "80 00 00 02 00 80"),
        ])
        .field([16, 14], Features::switch_pull_down, Features::set_switch_pull_down, &[
            (PullDown::None, "80 00 00 00 00 80"), (Gnd, "80 00 00 00 40 80"),
            (Mv1400, "80 00 00 00 80 80"), (Mv2100, "80 00 00 00 C0 80"),
            (Mv2800, "80 00 00 01 00 80"), (Mv3500, "80 00 00 01 40 80"),
            (Mv4200, "80 00 00 01 80 80"), (Mv5600, "80 00 00 01 C0 80"),
        ])
        .field([13, 12], Features::global_pwm, Features::set_global_pwm, &[
            (FollowLevels, "80 00 00 00 00 80"),
            (AllOff, "80 00 00 00 20 80"), (AllOn, "80 00 00 00 30 80"),
        ])
        .also_reads(Features::global_pwm, &[(FollowLevels, "80 00 00 00 10 80")])
        .field([11, 10], Features::roll_off_start, Features::set_roll_off_start, &[
            (Celsius140, "80 00 00 00 00 80"), (Celsius120, "80 00 00 00 04 80"),
            (Celsius100, "80 00 00 00 08 80"), (Celsius90, "80 00 00 00 0C 80"),
        ])
        .field([9, 8], Features::roll_off_current, Features::set_roll_off_current, &[
            (Percent100, "80 00 00 00 00 80"), (Percent75, "80 00 00 00 01 80"),
            (Percent55, "80 00 00 00 02 80"), (Percent30, "80 00 00 00 03 80"),
        ])
        .field([7, 7], Features::thermal_shutdown, Features::set_thermal_shutdown, &[
            (false, "80 00 00 00 00 00"), (true, "80 00 00 00 00 80"),
        ])
        .field([6, 6], Features::spread_spectrum, Features::set_spread_spectrum, &[
            (false, "80 00 00 00 00 80"), (true, "80 00 00 00 00 C0"),
        ])
        .sparse([3, 2], Features::spread_cycle, Features::set_spread_cycle, &[
            (Us1980, "80 00 00 00 00 80"), (Us1200, "80 00 00 00 00 84"),
        ])
        .also_reads(Features::spread_cycle, &[
            (Err(0b10), "80 00 00 00 00 88"), (Err(0b11), "80 00 00 00 00 8C"),
        ])
        .field([1, 0], Features::sync, Features::set_sync, &[
            (SyncMode::Off, "80 00 00 00 00 80"),
            (SyncMode::ClockIn, "80 00 00 00 00 82"), (SyncMode::ClockOut, "80 00 00 00 00 83"),
        ])
        .also_reads(Features::sync, &[(SyncMode::Off, "80 00 00 00 00 81")])
}
