use is32fl3761::registers::{GlobalCurrent, SpreadSpectrum};

fn from_raw<R: From<u8>>() {}

fn main() {
    from_raw::<GlobalCurrent>();
    from_raw::<SpreadSpectrum>();
}
