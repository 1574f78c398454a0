use is31fl3749::{Device, Interface};

fn misuse(mut device: Device<impl Interface, 2>) {
    let _ = device.faults().read();
}

fn main() {}
