//! A driver's traffic, saved by the simulator as a VCD, decodes to the picture that was drawn.

use regsmith_sim::Traffic;
use serde_json::json;

use crate::report::{Report, chip, decode};
use crate::sigrok::{I2C, assert_sigrok_agrees};

/// `decoder` is sigrok's, with its options.
fn decode_both_ways(name: &str, traffic: &Traffic, flags: &str, decoder: &str) -> Report {
    let mut vcd = Vec::new();
    traffic.write_vcd(&mut vcd).unwrap();
    let report = decode(&chip(name), &vcd, flags);
    report.assert_no_violation();
    assert_eq!(report.transfers().len(), traffic.transfers());
    assert_sigrok_agrees(&report, &vcd, Some("vcd"), decoder);
    report
}

fn picture<const WIDTH: usize>(x: usize, y: usize, level: u16) -> serde_json::Value {
    let mut rows = [[0; WIDTH]; 4].map(Vec::from);
    rows[y][x] = level;
    json!(rows)
}

#[test]
fn on_i2c() {
    use is31fl3746a::{Address, Device, Matrix, sim};
    let address = Address::new(0x6F).unwrap();
    let chip = sim::i2c(address);
    Device::i2c(chip.clone(), address).pull().read().unwrap();
    let mut matrix = Matrix::new(Device::i2c(chip.clone(), address));
    matrix.init(&mut chip.clone()).unwrap();
    matrix.set(2, 1, 0xB5).unwrap();
    matrix.flush().unwrap();

    let report = decode_both_ways("is31fl3746a", &chip.traffic(), "", I2C);
    assert_eq!(report.json["chips"][0]["address"], "0x6F");
    assert_eq!(report.json["chips"][0]["picture"], picture::<18>(2, 1, 0xB5));
}

#[test]
fn on_spi() {
    use is31fl3746b::{Device, Matrix, sim};
    let chip = sim::spi();
    Device::spi(chip.clone()).pull().read().unwrap();
    let mut matrix = Matrix::new(Device::spi(chip.clone()));
    matrix.init(&mut chip.clone()).unwrap();
    matrix.set(17, 3, 0x01).unwrap();
    matrix.flush().unwrap();

    let decoder = "spi:clk=CLK:mosi=MOSI:miso=MISO:cs=CS";
    let report = decode_both_ways("is31fl3746b", &chip.traffic(), "", decoder);
    assert_eq!(report.json["chips"][0]["picture"], picture::<18>(17, 3, 0x01));
}

#[test]
fn on_vsb_in_a_chain() {
    use is31fl3749::bus::Framing;
    use is31fl3749::{Device, Matrix, sim};
    for framing in [Framing::CommandPerChip, Framing::OneCommand] {
        let chain = sim::vsb_chain(2, framing);
        let device = Device::vsb_chain::<2>(chain.clone(), chain.clone(), chain.clone(), framing);
        let mut matrix = Matrix::new(device);
        matrix.init(&mut chain.clone()).unwrap();
        matrix.set(24 + 5, 2, 0xAB00).unwrap();
        matrix.flush().unwrap();

        // A latch that rests low is a chip select to sigrok.
        let decoder = "spi:clk=CLK:mosi=MOSI:miso=MISO:cs=LAT";
        let report = decode_both_ways("is31fl3749", &chain.traffic(), "--chain 2", decoder);
        assert_eq!(report.json["bus"], "vsb");
        assert_eq!(report.json["chips"][0]["picture"], picture::<24>(0, 0, 0));
        assert_eq!(report.json["chips"][1]["picture"], picture::<24>(5, 2, 0xAB00));
    }
}
