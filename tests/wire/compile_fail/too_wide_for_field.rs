use is32fl3761::registers::Pwm;

fn main() {
    Pwm::default().set_first_low(0x10_u8);
}
