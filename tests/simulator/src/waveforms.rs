//! Traffic as a VCD file, which sigrok-cli must decode to the same bytes.

use std::io::Write;
use std::process::{Command, Stdio};

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiBus;
use regsmith_sim::decoding::map::Map;
use regsmith_sim::table::BusKind;
use regsmith_sim::{Simulator, Spi, Vsb};

use crate::raw::*;
use crate::tables;

fn vcd<B>(chip: &Simulator<B>) -> String {
    let mut file = Vec::new();
    chip.traffic().write_vcd(&mut file).unwrap();
    String::from_utf8(file).unwrap()
}

/// What a protocol decoder of sigrok shows, with commas between the annotations.
fn sigrok(vcd: &str, decoder: &str, annotations: &str) -> String {
    let mut process = Command::new("sigrok-cli")
        .args(["-i", "-", "-I", "vcd", "-P", decoder, "-A", annotations])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("this test needs sigrok-cli");
    process.stdin.take().unwrap().write_all(vcd.as_bytes()).unwrap();
    let output = String::from_utf8(process.wait_with_output().unwrap().stdout).unwrap();
    output.lines().map(|line| line.split_once(": ").unwrap().1).collect::<Vec<_>>().join(", ")
}

#[test]
fn i2c_has_restarts_refusals_and_waits() {
    let mut chip = i2c("sht3x");
    chip.ask("F3 2D", 2);
    chip.send("24 00");
    chip.read(ADDRESS, &mut [0]).unwrap_err();
    chip.delay_ms(15);
    chip.send("");
    let vcd = vcd(&chip);
    let shown = "i2c=start:repeat-start:stop:nack:address-read:address-write:data-read:data-write";
    assert_eq!(
        sigrok(&vcd, "i2c:scl=SCL:sda=SDA", shown),
        "Start, Write, Address write: 5A, Data write: F3, Data write: 2D, \
         Start repeat, Read, Address read: 5A, Data read: 80, Data read: 10, NACK, Stop, \
         Start, Write, Address write: 5A, Data write: 24, Data write: 00, Stop, \
         Start, Read, Address read: 5A, NACK, Stop, Start, Write, Address write: 5A, Stop"
    );

    // The wait, and 11 bytes of 90 µs with their starts and stops.
    let ticks: u64 = vcd.rsplit_once('#').unwrap().1.trim().parse().unwrap();
    assert!(vcd.starts_with("$timescale 100 ns"));
    assert!((15_990..16_300).contains(&(ticks / 10)), "{ticks}");
}

#[test]
fn spi_is_drawn_in_the_mode_of_the_chip() {
    for mode in 0..4 {
        let mut table = tables::map("nrf24l01").table;
        table.buses[0].mode = mode;
        let chip: Simulator<Spi> =
            Simulator::with_setup(Map::new(table).into(), setup(BusKind::Spi));
        chip.send("25 4D");
        chip.ask("05", 1);
        let pins = "spi:clk=CLK:mosi=MOSI:miso=MISO:cs=CS";
        let decoder = format!("{pins}:cpol={}:cpha={}", mode / 2, mode % 2);
        assert_eq!(sigrok(&vcd(&chip), &decoder, "spi=mosi-transfer"), "25 4D, 05 00");
        assert_eq!(sigrok(&vcd(&chip), &decoder, "spi=miso-transfer"), "0E 00, 0E 4D");
    }
}

#[test]
fn vsb_has_a_latch_pulse_after_each_transfer() {
    let mut chip: Simulator<Vsb> = chain("shifter", BusKind::Vsb, 1);
    for payload in [[0x12, 0x34], [0x56, 0x78]] {
        chip.write(&payload).unwrap();
        chip.set_high().unwrap();
        chip.set_low().unwrap();
    }
    // The latch pin is low during the bytes, so it can stand in for a chip select.
    let decoded = sigrok(&vcd(&chip), "spi:clk=CLK:mosi=MOSI:cs=LAT", "spi=mosi-transfer");
    assert_eq!(decoded, "12 34, 56 78");
}
