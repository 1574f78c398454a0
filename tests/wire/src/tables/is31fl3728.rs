use is31fl3728::registers::{Config, Equalizer, LightingEffect};
use is31fl3728::values::{AudioGain::*, Geometry::*, RowCurrent::*};

use crate::table::Table;

#[rustfmt::skip]
pub fn config() -> Table<Config> {
    Table::new("00", "00")
        .field([7, 7], Config::shutdown, Config::set_shutdown, &[(false, "00"), (true, "80")])
        .field([2, 2], Config::audio_dimming, Config::set_audio_dimming, &[
            (false, "00"), (true, "04"),
        ])
        .field([1, 0], Config::geometry, Config::set_geometry, &[
            (Rows8Columns8, "00"), (Rows7Columns9, "01"),
            (Rows6Columns10, "02"), (Rows5Columns11, "03"),
        ])
}

#[rustfmt::skip]
pub fn lighting_effect() -> Table<LightingEffect> {
    Table::new("0D", "00")
        .field([6, 4], LightingEffect::audio_gain, LightingEffect::set_audio_gain, &[
            (Db0, "00"), (Db3, "10"), (Db6, "20"), (Db9, "30"),
            (Db12, "40"), (Db15, "50"), (Db18, "60"), (DbMinus6, "70"),
        ])
        .sparse([3, 0], LightingEffect::row_current, LightingEffect::set_row_current, &[
            (Ma40, "00"), (Ma45, "01"), (Ma50, "02"), (Ma55, "03"),
            (Ma60, "04"), (Ma65, "05"), (Ma70, "06"), (Ma75, "07"),
            (Ma5, "08"), (Ma10, "09"), (Ma15, "0A"), (Ma20, "0B"),
            (Ma25, "0C"), (Ma30, "0D"), (Ma35, "0E"),
        ])
}

#[rustfmt::skip]
pub fn equalizer() -> Table<Equalizer> {
    Table::new("0F", "00")
        .field([6, 6], Equalizer::enable, Equalizer::set_enable, &[(false, "00"), (true, "40")])
}
