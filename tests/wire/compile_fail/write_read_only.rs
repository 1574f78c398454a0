use is31fl3746a::{Device, Interface};

fn misuse(mut device: Device<impl Interface>) {
    let _ = device.id().write(|_| {});
}

fn main() {}
