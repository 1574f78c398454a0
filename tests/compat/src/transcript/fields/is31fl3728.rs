//! The fields and enums of the IS31FL3728.

use std::array::from_fn;

use is31fl3728::registers;
use is31fl3728::values::*;

use super::{Fields, Sample, Variants};

variants!(AudioGain: Db0, Db3, Db6, Db9, Db12, Db15, Db18, DbMinus6);
variants!(Geometry: Rows8Columns8, Rows7Columns9, Rows6Columns10, Rows5Columns11);
variants!(RowCurrent:
    Ma40, Ma45, Ma50, Ma55, Ma60, Ma65, Ma70, Ma75, Ma5, Ma10, Ma15, Ma20, Ma25, Ma30, Ma35
);

fields!(registers::Columns {
    lit, set_lit: [[true; 8], from_fn(|index| index < 3)];
});

fields!(registers::Config {
    shutdown, set_shutdown: [true, false];
    audio_dimming, set_audio_dimming: [true, false];
    geometry, set_geometry: Geometry::all();
});

fields!(registers::Equalizer {
    enable, set_enable: [true, false];
});

fields!(registers::LightingEffect {
    audio_gain, set_audio_gain: AudioGain::all();
    row_current, set_row_current: RowCurrent::all();
});
