//! sigrok-cli, as an independent decoder, finds the same bytes in the same files.

use std::fs;
use std::process::Command;

use fastrand::Rng;

use crate::files::zip;
use crate::report::{Report, chip, decode};
use crate::waves::{SdaChanges, Wave};

pub const I2C: &str = "i2c:scl=SCL:sda=SDA";

/// What sigrok-cli prints for a capture in `format`. `None` if it is not installed, except in CI.
fn sigrok_cli(capture: &[u8], format: Option<&str>, arguments: &[&str]) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("capture");
    fs::write(&path, capture).unwrap();
    let mut command = Command::new("sigrok-cli");
    command.arg("--input-file").arg(path).args(arguments);
    if let Some(format) = format {
        command.args(["--input-format", format]);
    }
    let Ok(output) = command.output() else {
        assert!(std::env::var_os("CI").is_none(), "CI needs sigrok-cli");
        eprintln!("skipped: sigrok-cli is not installed");
        return None;
    };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Some(String::from_utf8(output.stdout).unwrap())
}

/// `decoder` is sigrok's protocol decoder with its options.
#[track_caller]
pub fn assert_sigrok_agrees(report: &Report, capture: &[u8], format: Option<&str>, decoder: &str) {
    let annotations = match decoder {
        I2C => [("sent", "i2c=data-write"), ("received", "i2c=data-read")],
        _ => [("sent", "spi=mosi-data"), ("received", "spi=miso-data")],
    };
    for (key, annotation) in annotations {
        let Some(printed) = sigrok_cli(capture, format, &["-P", decoder, "-A", annotation]) else {
            return;
        };
        let theirs: Vec<&str> = printed.lines().filter_map(|it| it.rsplit(' ').next()).collect();
        let ours = report.column(key).join(" ");
        assert!(!theirs.is_empty());
        assert_eq!(ours.split_whitespace().collect::<Vec<_>>(), theirs, "{decoder}");
    }
}

#[test]
fn on_i2c() {
    let mut random = Rng::with_seed(1);
    let mut script = String::new();
    for _ in 0..20 {
        let [address, first, second] = [(); 3].map(|()| format!("{:02X}", random.u8(..)));
        script += &format!("[68w {address} {first}] [68w {address} [68r {first} {second}!] ");
    }
    for changes in [SdaChanges::WhileLow, SdaChanges::AsSclFalls] {
        let capture = zip(&Wave::i2c_with(changes, &script).session_members(2, 500));
        let report = decode(&chip("examples/ds3231"), &capture, "");
        assert_sigrok_agrees(&report, &capture, None, I2C);
    }
}

#[test]
fn on_spi_in_each_mode() {
    let mut random = Rng::with_seed(2);
    for mode in 0..4 {
        let mut script = String::new();
        for _ in 0..20 {
            let words = [(); 3].map(|()| format!("{:02X}/{:02X}", random.u8(..), random.u8(..)));
            script += &format!("[{}] ", words.join(" "));
        }
        let capture = Wave::spi(mode, &script).session();
        let report = decode(&chip("examples/adxl345"), &capture, &format!("--spi-mode {mode}"));
        let pins = "spi:clk=CLK:mosi=MOSI:miso=MISO:cs=CS#";
        let decoder = format!("{pins}:cpol={}:cpha={}", mode >> 1, mode & 1);
        assert_sigrok_agrees(&report, &capture, None, &decoder);
    }
}

#[test]
fn the_vcd_that_sigrok_writes_is_read() {
    let session = Wave::i2c("[68w 10 05]").named(&["RTC SCL", "RTC SDA"]).session();
    if let Some(vcd) = sigrok_cli(&session, None, &["--output-format", "vcd"]) {
        assert_eq!(decode(&chip("examples/ds3231"), vcd, "").column("sent"), ["10 05"]);
    }
}
