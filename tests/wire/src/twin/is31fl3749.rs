//! All 17 commands of Table 1, on each bus: for one chip, and for two that get the same values.

use is31fl3749::bus::Framing::{CommandPerChip, OneCommand};
use is31fl3749::registers::{Faults, Pwm, Scaling};
use test_support::Recorder;

use super::drivers::is31fl3749::{Device, Interface};
use super::{spi_3749, spi_chain, vsb_3749, vsb_chain};
use crate::expect::{Expect, bytes, hex, raised, times};
use crate::table::{Frames, check_tables};

const ALONE: Frames = Frames::direct("[@ #]", "[@] [read #]");
const COMMAND_PER_CHIP: Frames = Frames::direct("[@ # @ #]", "[@ @] [read # #]");
const ONE_COMMAND: Frames = Frames::direct("[@ # #]", "[@] [read # #]");

macro_rules! on_bus {
    ($name:ident, $device:expr, $read:ident, $frames:expr, $commands:expr) => {
        #[test]
        fn $name() {
            check_tables!($read crate::tables::is31fl3749, $device, $frames, config, features);
            let bus = Recorder::default();
            let mut device = $device(&bus);
            pwm(&bus, &mut device, $frames);
            scaling(&bus, &mut device, $frames);
            open_short(&bus, &mut device, $frames);
            faults(&bus, &mut device, $frames);
            commands(&bus, &mut device, $commands);
        }
    };
}

const ONCE: [&str; 3] = ["[02]", "[08]", "[0E] 10ms"];
const TWICE: [&str; 3] = ["[02 02]", "[08 08]", "[0E 0E] 10ms"];

on_bus!(spi, spi_3749, read, ALONE, ONCE);
on_bus!(vsb, vsb_3749, read, ALONE, ONCE);
on_bus!(spi_per_chip, |b| spi_chain::<2>(b, CommandPerChip), read_each, COMMAND_PER_CHIP, TWICE);
on_bus!(vsb_per_chip, |b| vsb_chain::<2>(b, CommandPerChip), read_each, COMMAND_PER_CHIP, TWICE);
on_bus!(spi_one_command, |b| spi_chain::<2>(b, OneCommand), read_each, ONE_COMMAND, ONCE);
on_bus!(vsb_one_command, |b| vsb_chain::<2>(b, OneCommand), read_each, ONE_COMMAND, ONCE);

fn pwm<B: Interface, const N: usize>(bus: &Recorder, device: &mut Device<B, N>, frames: Frames) {
    // CSn is 80+n in its high byte and n in its low one. CS23 goes first.
    let levels = std::array::from_fn(|sink| 0x8000 + 0x0101 * sink as u16);
    let data = hex((0..24).rev().flat_map(|sink| [0x80 + sink, sink]));
    assert_eq!(Pwm::from(<[u8; 48]>::try_from(bytes(&data)).unwrap()).level(), levels);
    assert_eq!(device.pwm().count(), 4);
    for (line, command) in ["60", "62", "64", "66"].into_iter().enumerate() {
        let wire = frames.write(command, &times(48, "00"));
        bus.sends(&wire, || device.pwm().at(line).unwrap().write(|_| {}));
        let wire = frames.write(command, &data);
        bus.sends(&wire, || device.pwm().at(line).unwrap().write(|r| r.set_level(levels)));
    }
    let wire = ["60", "62", "64", "66"].map(|command| frames.write(command, &times(48, "A5")));
    bus.sends(&wire.join(" "), || device.pwm().fill([0xA5; 48]));
}

fn scaling<B: Interface, const N: usize>(
    bus: &Recorder,
    device: &mut Device<B, N>,
    frames: Frames,
) {
    let levels = std::array::from_fn(|sink| 0x80 + sink as u8);
    let data = hex((0x80..=0x97).rev());
    assert_eq!(Scaling::from(<[u8; 24]>::try_from(bytes(&data)).unwrap()).level(), levels);
    assert_eq!(device.scaling().count(), 4);
    for (line, command) in ["40", "42", "44", "46"].into_iter().enumerate() {
        let wire = frames.write(command, &times(24, "FF"));
        bus.sends(&wire, || device.scaling().at(line).unwrap().write(|_| {}));
        let wire = frames.write(command, &data);
        bus.sends(&wire, || device.scaling().at(line).unwrap().write(|r| r.set_level(levels)));
    }
    let wire = [frames.write("44", &times(24, "11")), frames.write("46", &times(24, "22"))];
    bus.sends(&wire.join(" "), || device.scaling().write_burst(2, &[[0x11; 24], [0x22; 24]]));
}

fn open_short<B: Interface, const N: usize>(
    bus: &Recorder,
    device: &mut Device<B, N>,
    frames: Frames,
) {
    let rows: [(&str, &[usize]); 4] = [
        ("00 00 00 00 00 81", &[0, 7]),
        ("00 00 00 00 03 00", &[8, 9]),
        ("00 00 00 84 00 00", &[18, 23]),
        ("FF FF FF 00 00 00", &[]),
    ];
    for (data, sinks) in rows {
        for result in bus.sends(&frames.read("B4", data), || device.open_short().read_each()) {
            assert_eq!(raised::<24>(result.faulty()), sinks);
        }
    }
}

fn faults<B: Interface, const N: usize>(bus: &Recorder, device: &mut Device<B, N>, frames: Frames) {
    // Table 19, from bit 0.
    let flags = |r: Faults| {
        let [p0, p1, p2, p3] = r.over_current();
        [r.iset_short(), r.thermal_shutdown(), r.open(), r.short(), p0, p1, p2, p3]
    };
    for (flag, data) in ["01", "02", "04", "08", "10", "20", "40", "80"].into_iter().enumerate() {
        let wire = frames.read("DE", &format!("00 00 00 00 00 {data}"));
        for faults in bus.sends(&wire, || device.faults().read_each()) {
            assert_eq!(raised(flags(faults)), [flag]);
        }
    }
}

fn commands<B: Interface, const N: usize>(
    bus: &Recorder,
    device: &mut Device<B, N>,
    [clear, update, reset]: [&str; 3],
) {
    let mut delay = bus.clone();
    bus.sends(clear, || device.clear_faults());
    bus.sends(update, || device.update());
    bus.sends(reset, || device.reset(&mut delay));
}

#[test]
fn an_answer_that_was_not_fetched_is_clocked_out_before_the_next_command() {
    let bus = Recorder::default();
    let mut device = spi_3749(&bus);
    bus.fail_after(1);
    bus.fails("[DE] failed", || device.faults().read());
    // The empty transfer raises chip select, in case the failure left it low.
    bus.sends("[] [read 00 00 00 00 00 00] [08]", || device.update());
    bus.sends("[08]", || device.update());
}
