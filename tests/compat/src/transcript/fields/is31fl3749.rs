//! The fields and enums of the IS31FL3749.

use std::array::from_fn;

use is31fl3749::registers;
use is31fl3749::values::*;

use super::{Fields, Sample, Variants};

variants!(DeghostMode: WhenOff, BetweenLines);
variants!(DeghostTime: Clocks5, Clocks12, Clocks30);
variants!(Detect: Off, Short, Open);
variants!(GlobalPwm: FollowLevels, AllOff, AllOn);
variants!(InputEdge: Rising, Falling);
variants!(Line: Psw0, Psw1, Psw2, Psw3);
variants!(OpenThreshold: Mv150, Mv200, Mv250, Mv100);
variants!(Oscillator: Mhz16, Mhz32, Mhz8, Khz250, Mhz12, Mhz24, Mhz6, Khz190);
variants!(OutputDelay: Ns0, Ns2, Ns1, Ns3);
variants!(OutputEdge: Falling, Rising);
variants!(Phase: Deg0, Deg180);
variants!(PullDown: None, Gnd, Mv1400, Mv2100, Mv2800, Mv3500, Mv4200, Mv5600);
variants!(PullUp:
    None, PvccMinus10800, PvccMinus10100, PvccMinus9400, PvccMinus8700, PvccMinus8000,
    PvccMinus7300, PvccMinus6600, PvccMinus5900, PvccMinus5200, PvccMinus4500, PvccMinus3800,
    PvccMinus3100, PvccMinus2400, PvccMinus1700, PvccMinus1000
);
variants!(PwmMode: Bits16, Bits8Plus8, Bits8Plus4, Bits8);
variants!(ReadPin: DataIn, DataOut);
variants!(RollOffCurrent: Percent100, Percent75, Percent55, Percent30);
variants!(RollOffStart: Celsius140, Celsius120, Celsius100, Celsius90);
variants!(ScanLines: Four, Three, Two, TwoPaired, One, OnlyPsw1, OnlyPsw2, OnlyPsw3);
variants!(ShortThreshold: Permille925, Permille943, Permille962, Permille907);
variants!(SpreadCycle: Us1980, Us1200);
variants!(SyncMode: Off, ClockIn, ClockOut);

fields!(registers::Config {
    random_scan, set_random_scan: [true, false];
    output_delay, set_output_delay: OutputDelay::all();
    output_edge, set_output_edge: OutputEdge::all();
    input_edge, set_input_edge: InputEdge::all();
    phase, set_phase: Phase::all();
    blue_current, set_blue_current: [0xFF, 0x35, 0];
    green_current, set_green_current: [0xFF, 0x35, 0];
    red_current, set_red_current: [0xFF, 0x35, 0];
    scan_lines, set_scan_lines: ScanLines::all();
    oscillator, set_oscillator: Oscillator::all();
    pwm_mode, set_pwm_mode: PwmMode::all();
    shutdown, set_shutdown: [true, false];
});

fields!(registers::Faults {
    over_current;
    short;
    open;
    thermal_shutdown;
    iset_short;
});

fields!(registers::Features {
    read_pin, set_read_pin: ReadPin::all();
    detect, set_detect: Detect::all();
    detect_line, set_detect_line: Line::all();
    short_threshold, set_short_threshold: ShortThreshold::all();
    open_threshold, set_open_threshold: OpenThreshold::all();
    power_saving, set_power_saving: [true, false];
    green_blue_pull_up, set_green_blue_pull_up: PullUp::all();
    red_pull_up, set_red_pull_up: PullUp::all();
    deghost_time, set_deghost_time: DeghostTime::all();
    switch_mode, set_switch_mode: DeghostMode::all();
    switch_pull_down, set_switch_pull_down: PullDown::all();
    global_pwm, set_global_pwm: GlobalPwm::all();
    roll_off_start, set_roll_off_start: RollOffStart::all();
    roll_off_current, set_roll_off_current: RollOffCurrent::all();
    thermal_shutdown, set_thermal_shutdown: [true, false];
    spread_spectrum, set_spread_spectrum: [true, false];
    spread_cycle, set_spread_cycle: SpreadCycle::all();
    sync, set_sync: SyncMode::all();
});

fields!(registers::OpenShort {
    faulty;
});

fields!(registers::Pwm {
    level, set_level: [[0xFFFF; 24], from_fn(|index| 0x1234 + index as u16)];
});

fields!(registers::Scaling {
    level, set_level: [[0xFF; 24], from_fn(|index| index as u8)];
});
