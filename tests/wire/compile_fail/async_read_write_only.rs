use is31fl3728::asynch::{Device, Interface};

fn misuse(mut device: Device<impl Interface>) {
    let _ = device.config().read();
}

fn main() {}
