//! Time and memory of `regsmith decode` on a large capture, beside sigrok-cli on the same file.

use std::fs::File;
use std::io::{Cursor, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::table::Row;
use super::timing::{measure, median};
use crate::process;

const METADATA: &str = "[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate=8 MHz\n\
                        probe1=SCL\nprobe2=SDA\nunitsize=1\n";
const SCL: u8 = 1;
const SDA: u8 = 2;
/// A quarter of a bit at 400 kHz.
const SAMPLES_PER_STEP: usize = 5;
/// So 50 frames a second.
const SAMPLES_PER_FRAME: usize = 160_000;
/// So chunks of 4 MB, about as sigrok makes them.
const FRAMES_PER_CHUNK: usize = 25;
const CHUNKS_IN_A_GIGABYTE: usize = 250;

pub fn rows() -> Result<Vec<Row>> {
    let mut build = process::cargo();
    build.args(["build", "--quiet", "--release", "--package", "regsmith"]);
    process::output(&mut build)?;

    eprintln!("decoding");
    let folder = tempfile::tempdir()?;
    let large = folder.path().join("large.sr");
    let small = folder.path().join("small.sr");
    write_session(&large, CHUNKS_IN_A_GIGABYTE)?;
    write_session(&small, CHUNKS_IN_A_GIGABYTE / 10)?;
    check_same_bytes(&small)?;
    let ours_small = median(|_| measure(&mut regsmith(&small)))?;
    let ours = median(|_| measure(&mut regsmith(&large)))?;
    eprintln!("decoding with sigrok-cli, which takes minutes");
    let theirs = measure(&mut sigrok_cli(&large))?;

    let speed = theirs.seconds / ours.seconds;
    let growth = ours.seconds / ours_small.seconds;
    Ok(vec![
        Row::new("Decode a capture of 1 GB", ours)
            .beside(format!("sigrok-cli: {theirs}"))
            .remark(format!("{speed:.0}× as fast")),
        Row::new("Decode a tenth of it", ours_small)
            .remark(format!("the whole takes {growth:.1}× as long")),
    ])
}

fn regsmith(capture: &Path) -> Command {
    let mut command = Command::new("target/release/regsmith");
    command.args(["decode", "devices/is31fl3746a.toml"]).arg(capture);
    command.args(["--format", "json", "--fail-on-violation"]);
    command
}

fn sigrok_cli(capture: &Path) -> Command {
    let mut command = Command::new("sigrok-cli");
    command.arg("--input-file").arg(capture);
    command.args(["-P", "i2c:scl=SCL:sda=SDA", "-A", "i2c=data-write"]);
    command
}

/// The times compare only if both programs do the work.
fn check_same_bytes(capture: &Path) -> Result<()> {
    let report: serde_json::Value =
        serde_json::from_str(&process::output(&mut regsmith(capture))?)?;
    let mut ours = Vec::new();
    for transfer in report["transfers"].as_array().into_iter().flatten() {
        ours.extend(transfer["sent"].as_str().unwrap_or_default().split(' '));
    }
    let printed = process::output(&mut sigrok_cli(capture))?;
    let theirs: Vec<&str> = printed.lines().filter_map(|line| line.rsplit(' ').next()).collect();
    ensure!(!ours.is_empty() && ours == theirs, "error: sigrok-cli finds other bytes");
    Ok(())
}

/// Every chunk is the same, so one is compressed and then copied.
fn write_session(path: &Path, chunks: usize) -> Result<()> {
    let options = SimpleFileOptions::default();
    let mut single = ZipWriter::new(Cursor::new(Vec::new()));
    single.start_file("chunk", options)?;
    for number in 0..FRAMES_PER_CHUNK {
        single.write_all(&frame(number as u8))?;
    }
    let mut single = ZipArchive::new(single.finish()?)?;

    let mut session = ZipWriter::new(File::create(path)?);
    for (name, text) in [("version", "2"), ("metadata", METADATA)] {
        session.start_file(name, options)?;
        session.write_all(text.as_bytes())?;
    }
    for number in 1..=chunks {
        session.raw_copy_file_rename(single.by_index_raw(0)?, format!("logic-1-{number}"))?;
    }
    session.finish()?;
    Ok(())
}

/// The samples of one frame of an animation on an IS31FL3746A, and the pause after it.
fn frame(number: u8) -> Vec<u8> {
    let mut levels = vec![0x01];
    levels.extend((0..72_u8).map(|dot| dot.wrapping_mul(37).wrapping_add(number)));
    let mut steps = Vec::new();
    for transfer in [&[0xFE, 0xC5][..], &[0xFD, 0x00], &levels] {
        steps.extend([SCL | SDA, SCL]);
        for byte in [0x60 << 1].iter().chain(transfer) {
            // The ninth bit is the acknowledge.
            let bits = u16::from(*byte) << 1;
            for position in (0..9).rev() {
                let sda = if bits >> position & 1 == 1 { SDA } else { 0 };
                steps.extend([sda, sda | SCL, sda | SCL, sda]);
            }
        }
        steps.extend([0, SCL, SCL | SDA]);
    }
    let mut samples: Vec<u8> = steps.into_iter().flat_map(|it| [it; SAMPLES_PER_STEP]).collect();
    samples.resize(SAMPLES_PER_FRAME, SCL | SDA);
    samples
}
