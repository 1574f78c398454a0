use is31fl3746b::{Device, Interface};

fn misuse(mut device: Device<impl Interface>) {
    let _ = device.open_short().fill(is31fl3746b::registers::OpenShort::default());
}

fn main() {}
