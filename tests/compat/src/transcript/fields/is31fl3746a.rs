//! The fields and enums of the IS31FL3746A.

use is31fl3746a::registers;
use is31fl3746a::values::*;

use super::{Fields, Sample, Variants};

variants!(Detect: Off, Open, Short);
variants!(Frequency: Hz29000, Hz14500, Hz7250, Hz3630, Hz1810, Hz906, Hz453);
variants!(Phase: Deg0, Deg180);
variants!(Resistor:
    None, Ohm500WhileOff, Ohm1000WhileOff, Ohm2000WhileOff, Ohm1000Always, Ohm2000Always,
    Ohm4000Always, Ohm8000Always
);
variants!(RollOffCurrent: Percent100, Percent75, Percent55, Percent30);
variants!(RollOffStart: Celsius140, Celsius120, Celsius100, Celsius90);
variants!(ScanLines: Four, Three, Two, One);
variants!(SpreadCycle: Us1980, Us1200, Us820, Us660);
variants!(SpreadRange: Percent5, Percent15, Percent24, Percent34);

fields!(registers::Config {
    scan_lines, set_scan_lines: ScanLines::all();
    detect, set_detect: Detect::all();
    running, set_running: [true, false];
});

fields!(registers::GlobalCurrent {
    level, set_level: [0xFF, 0x35, 0];
});

fields!(registers::Id {
    value;
});

fields!(registers::OpenShort {
    faulty;
});

fields!(registers::PageLock {
    key;
});

fields!(registers::Pull {
    phase, set_phase: Phase::all();
    switch_pull_down, set_switch_pull_down: Resistor::all();
    sink_pull_up, set_sink_pull_up: Resistor::all();
});

fields!(registers::Pwm {
    level, set_level: [0xFF, 0x35, 0];
});

fields!(registers::PwmFrequency {
    frequency, set_frequency: Frequency::all();
});

fields!(registers::PwmFrequencyEnable {
    enable, set_enable: [true, false];
});

fields!(registers::Scaling {
    level, set_level: [0xFF, 0x35, 0];
});

fields!(registers::SpreadSpectrum {
    enable, set_enable: [true, false];
    range, set_range: SpreadRange::all();
    cycle, set_cycle: SpreadCycle::all();
});

fields!(registers::Thermal {
    roll_off_start, set_roll_off_start: RollOffStart::all();
    roll_off_current, set_roll_off_current: RollOffCurrent::all();
});
