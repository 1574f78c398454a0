use is31fl3749::{Device, Interface};

fn misuse(mut device: Device<impl Interface>) {
    let _ = device.faults().modify(|_| {});
}

fn main() {}
