use is31fl3728::{Device, Interface};

fn misuse(mut device: Device<impl Interface>) {
    let _ = device.columns().at(0).unwrap().modify(|_| {});
}

fn main() {}
