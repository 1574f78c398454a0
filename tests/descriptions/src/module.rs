//! Drivers as modules of someone else's crate. `.ci/publish-guide` also packages such a crate.

use std::fs;

use regsmith::ModulePart;

use crate::scratch::{Scratch, empty_folder, repository};

const MANIFEST: &str = r#"
[workspace]

[profile.dev]
debug = false

[package]
name = "author"
edition = "2021"

[features]
async = ["dep:embedded-hal-async"]
defmt = ["dep:defmt", "arbitrary-int/defmt"]
embedded-graphics = ["dep:embedded-graphics-core"]
sim = []
smart-leds = ["dep:smart-leds-trait"]

[dependencies]
arbitrary-int = "2"
defmt = { version = "1", optional = true }
embedded-graphics-core = { version = "0.4", optional = true }
embedded-hal = "1"
embedded-hal-async = { version = "1", optional = true }
smart-leds-trait = { version = "0.3", optional = true }
"#;

const LIBRARY: &str = r#"//! A crate with public modules from files, and a private one from `include!`.

#![no_std]
#![forbid(missing_docs, non_ascii_idents, unsafe_code, unused_must_use)]
#![deny(rust_2018_idioms, unused)]

/// One level further down.
pub mod drivers {
    pub mod leds;
    pub mod monitor;
    pub mod sensor;
}

mod clock {
    include!("../clock.rs");
}

use drivers::leds;

impl<B: leds::Interface> leds::Matrix<B> {
    /// Lights one dot.
    pub fn blink(&mut self) -> Result<(), leds::Error<B::Error>> {
        self.set(2, 1, 0xB5)?;
        self.flush()
    }
}

/// Reads the private module's chip.
pub fn minutes(bus: impl embedded_hal::i2c::I2c) -> Option<u8> {
    let mut device = clock::Device::i2c(bus, clock::Address::default());
    device.minutes().read().ok()?.minutes().ok()
}

#[cfg(feature = "sim")]
#[test]
fn both_run_on_their_simulators() {
    let address = leds::Address::new(0x60).unwrap();
    let chip = leds::sim::i2c(address);
    let mut matrix = leds::Matrix::new(leds::Device::i2c(chip.clone(), address));
    matrix.init(&mut chip.clone()).unwrap();
    matrix.blink().unwrap();
    assert_eq!(chip.peek("pwm[20]"), 0xB5);

    let chip = clock::sim::i2c(clock::Address::default());
    chip.poke("minutes", 0x45);
    assert_eq!(minutes(chip), Some(45));
}
"#;

#[test]
fn several_modules_work_in_one_crate_of_edition_2021() {
    let load = |path: &str| regsmith::load(repository().join(path)).unwrap();
    let folder = empty_folder("module");
    let leds = regsmith::generate_module(&load("devices/is31fl3746a.toml"));
    let leds_folder = folder.join("src/drivers/leds");
    leds.write(&leds_folder).unwrap();
    // The crate has both features all the same.
    let sensor = load("devices/examples/sht3x.toml");
    let sensor = regsmith::generate_module_without(&sensor, &[ModulePart::Sim, ModulePart::Async]);
    sensor.write(folder.join("src/drivers/sensor")).unwrap();
    // This one has SPI and VSB, and a simulator with no async side.
    let monitor = load("tests/chips/alerts.toml");
    let monitor = regsmith::generate_module_without(&monitor, &[ModulePart::Async]);
    monitor.write(folder.join("src/drivers/monitor")).unwrap();
    let clock = regsmith::module_source(&load("tests/chips/meanings.toml"));
    fs::write(folder.join("clock.rs"), clock).unwrap();
    fs::write(folder.join("src/lib.rs"), LIBRARY).unwrap();
    fs::write(folder.join("Cargo.toml"), MANIFEST).unwrap();
    fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    for (_, text) in leds.files() {
        assert!(!text.contains("macro_export") && !text.contains("crate::"));
        // It would give a warning in a crate that does not declare the feature.
        assert!(!text.contains("cfg_attr(feature"));
    }

    let scratch = Scratch::in_folder(folder);
    scratch.cargo(&["check", "--all-features"]);
    // The doc tests run too, so none of the runtime's may have come along.
    let printed = scratch.cargo(&["test", "--features", "sim"]);
    assert!(printed.contains("both_run_on_their_simulators ... ok"), "{printed}");
    scratch.cargo(&["fmt"]);
    assert_eq!(leds.check(&leds_folder).unwrap(), []);
}
