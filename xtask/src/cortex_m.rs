//! Builds the programs of tests/firmware, and runs them under QEMU.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use regsmith::commands::Failure;
use wait_timeout::ChildExt;

use crate::process::{self, cannot_start};

const TARGET: &str = "thumbv6m-none-eabi";
const DEBIAN_CARGO: &str = ".ci/cortex-m-cargo";
/// A panic or a fault halts the program, and would leave QEMU running for ever.
const PATIENCE: Duration = Duration::from_secs(120);

/// `cargo build` for the firmware, to be given its programs and features.
pub fn build() -> Result<Command, Failure> {
    let libraries = process::output(Command::new("rustc").args([
        "--print",
        "target-libdir",
        "--target",
        TARGET,
    ]))?;
    let mut cargo = if Path::new(libraries.trim()).exists() {
        process::cargo()
    } else if Command::new(DEBIAN_CARGO)
        .arg("--ready")
        .status()
        .is_ok_and(|status| status.success())
    {
        Command::new(DEBIAN_CARGO)
    } else {
        let help = format!(
            "run `rustup target add {TARGET}`, or on Debian `sudo {DEBIAN_CARGO} --install`"
        );
        return Err(anyhow::anyhow!("error: the target {TARGET} is not installed\nhelp: {help}"));
    };
    cargo.args(["build", "--quiet", "--release", "--target", TARGET, "--target-dir", "target"]);
    cargo.args(["--manifest-path", "tests/firmware/Cargo.toml"]);
    Ok(cargo)
}

pub fn elf(program: &str) -> PathBuf {
    ["target", TARGET, "release", program].iter().collect()
}

/// Runs a program on an emulated Cortex-M0, and returns what it prints.
pub fn run(program: &str) -> Result<String, Failure> {
    let log = elf(program).with_extension("log");
    let mut qemu = Command::new("qemu-system-arm");
    qemu.args([
        "-M", "microbit", "-display", "none", "-monitor", "none", "-serial", "none", "-nic", "none",
    ]);
    // Every instruction then takes the same time, so a program can count them with a timer.
    qemu.args(["-icount", "shift=10"]);
    qemu.arg("-chardev").arg(format!("file,id=console,path={}", log.display()));
    qemu.args(["-semihosting-config", "enable=on,target=native,chardev=console", "-kernel"])
        .arg(elf(program));
    let mut child = qemu.stdin(Stdio::null()).spawn().map_err(|error| {
        anyhow::anyhow!(
            "{}\nhelp: install QEMU; Debian's package is qemu-system-arm",
            cannot_start(&qemu, error)
        )
    })?;
    let status = child.wait_timeout(PATIENCE)?;
    if status.is_none() {
        child.kill()?;
        child.wait()?;
    }
    let printed = fs::read_to_string(&log).unwrap_or_default();
    match status {
        Some(status) if status.success() => Ok(printed),
        Some(_) => Err(anyhow::anyhow!("{printed}\nerror: {program} failed under QEMU")),
        None => Err(anyhow::anyhow!("{printed}\nerror: {program} did not finish under QEMU")),
    }
}
