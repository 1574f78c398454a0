//! The fields and enums of the IS32FL3761.

use is32fl3761::arbitrary_int::u4;
use is32fl3761::registers;
use is32fl3761::values::*;

use super::{Fields, Sample, Variants};

variants!(DeghostMode: BetweenLines, WhenOff);
variants!(DeghostTime: Clocks9Or5, Clocks13, Clocks7Or29, Clocks5Or61);
variants!(Detect: Off, Open, Short);
variants!(Line: Sw1, Sw2, Sw3, Sw4, Sw5, Sw6, Sw7, Sw8, Sw9, Sw10, Sw11, Sw12);
variants!(Oscillator: Mhz24, Mhz12, Mhz6, Mhz3, Khz1500, Khz750, Khz375);
variants!(Phase: Deg0, Deg180);
variants!(PullDown: None, Mv2600, Mv2200, Mv1900, Mv1600, Mv1200, Mv900, Gnd);
variants!(PullUp:
    None, PvccMinus2300, PvccMinus2000, PvccMinus1700, PvccMinus1400, PvccMinus1100,
    PvccMinus800, Pvcc
);
variants!(PwmMode: Bits6Plus2, Bits8, Bits8Plus4, Bits12);
variants!(ScanLines: Twelve, Eleven, Ten, Nine, Eight, Seven, Six, Five, Four, Three, Two);
variants!(SpreadCycle: Us1800, Us1100, Us820, Us660);
variants!(SpreadRange: Percent5, Percent20, Percent25);
variants!(SyncMode: Off, ClockIn);

fields!(registers::Config {
    scan_lines, set_scan_lines: ScanLines::all();
    pwm_mode, set_pwm_mode: PwmMode::all();
    running, set_running: [true, false];
});

fields!(registers::Deghost {
    enable, set_enable: [true, false];
    time, set_time: DeghostTime::all();
    switch_mode, set_switch_mode: DeghostMode::all();
    sink_mode, set_sink_mode: DeghostMode::all();
});

fields!(registers::Detection {
    detect, set_detect: Detect::all();
    detect_line, set_detect_line: Line::all();
});

fields!(registers::GlobalCurrent {
    level, set_level: [0xFF, 0x35, 0];
});

fields!(registers::OpenShort {
    faulty;
});

fields!(registers::Pull {
    phase, set_phase: Phase::all();
    switch_pull_down, set_switch_pull_down: PullDown::all();
    sink_pull_up, set_sink_pull_up: PullUp::all();
});

fields!(registers::Pwm {
    first_high, set_first_high: [0xFF, 0x35, 0];
    second_high, set_second_high: [0xFF, 0x35, 0];
    second_low, set_second_low: [0xF, 0x3, 0].map(u4::new);
    first_low, set_first_low: [0xF, 0x3, 0].map(u4::new);
});

fields!(registers::PwmFrequency {
    low_frequency, set_low_frequency: [true, false];
    oscillator, set_oscillator: Oscillator::all();
});

fields!(registers::Scaling {
    level, set_level: [0xFF, 0x35, 0];
});

fields!(registers::SpreadSpectrum {
    sync, set_sync: SyncMode::all();
    enable, set_enable: [true, false];
    range, set_range: SpreadRange::all();
    cycle, set_cycle: SpreadCycle::all();
});
