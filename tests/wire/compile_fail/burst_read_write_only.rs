use is31fl3749::{Device, Interface};

fn misuse(mut device: Device<impl Interface>) {
    let _ = device.pwm().read_burst(0, &mut []);
}

fn main() {}
