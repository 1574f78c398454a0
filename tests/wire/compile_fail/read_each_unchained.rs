use is32fl3761::{Device, Interface};

fn misuse(mut device: Device<impl Interface>) {
    let _ = device.config().read_each();
}

fn main() {}
