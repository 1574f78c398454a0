use is32fl3761::registers::PwmFrequency;

fn main() {
    PwmFrequency::default().set_oscillator(0b111);
}
