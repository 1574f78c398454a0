//! Time, memory and size of generating a large made-up chip, and of checking the result.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use regsmith::commands::Failure;
use wait4::Wait4;

use super::{Row, verdict};
use crate::process::{self, cannot_start};

const RIVAL_VERSION: &str = "2.2.0";
const RUNS: usize = 5;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    mebibytes: f64,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:.2} s, {:.0} MiB", self.seconds, self.mebibytes)
    }
}

/// A scratch folder outside the repository, whose workspace would claim the crates made here.
struct Bench(tempfile::TempDir);

pub fn rows() -> Result<Vec<Row>, Failure> {
    eprintln!("building both generators");
    process::output(process::cargo().args([
        "build",
        "--quiet",
        "--release",
        "--package",
        "regsmith",
    ]))?;
    let install = [
        "install",
        "--quiet",
        "device-driver-cli",
        "--no-default-features",
        "--root",
        "target/bench",
    ];
    process::output(process::cargo().args(install).args(["--version", RIVAL_VERSION]))?;

    eprintln!("generating");
    let bench = Bench(tempfile::tempdir()?);
    let with_manuals = bench.ours(2000, "crate,markdown,html")?;
    let (small, ours, large) =
        (bench.ours(200, "crate")?, bench.ours(2000, "crate")?, bench.ours(20_000, "crate")?);
    bench.theirs(200)?;
    let theirs = bench.theirs(2000)?;
    let (speed, memory) = (theirs.seconds / ours.seconds, theirs.mebibytes / ours.mebibytes);
    let growth = |a: f64, b: f64, c: f64| (c - b) / 18_000.0 / ((b - a) / 1800.0);
    let time_growth = growth(small.seconds, ours.seconds, large.seconds);
    let memory_growth = growth(small.mebibytes, ours.mebibytes, large.mebibytes);
    let our_lines = lines(&bench.path("crate", 2000).join("bench/src"))? as f64 / 2000.0;
    let their_lines = lines(&bench.path("theirs", 2000).join("src"))? as f64 / 2000.0;

    eprintln!("checking the output");
    let (our_check, their_check) =
        (check(&bench.path("crate", 200).join("bench"))?, check(&bench.path("theirs", 200))?);
    let seconds = |seconds: f64| format!("{seconds:.2} s");
    Ok(vec![
        [
            "Generate 2,000 registers".into(),
            ours.to_string(),
            theirs.to_string(),
            format!(
                "{speed:.1}× as fast in 1/{memory:.0} of the memory; {}",
                verdict("3× and 1/5", speed >= 3.0 && memory >= 5.0)
            ),
        ],
        [
            "The same with both manuals".into(),
            with_manuals.to_string(),
            String::new(),
            String::new(),
        ],
        [
            "Generate 200; 20,000".into(),
            format!("{small}; {large}"),
            String::new(),
            format!(
                "a register above 2,000 costs {time_growth:.2}× the time and {memory_growth:.2}× the memory of one below; {}",
                verdict("linear, within 1.25×", time_growth.max(memory_growth) <= 1.25)
            ),
        ],
        [
            "Rust lines per register".into(),
            format!("{our_lines:.0}"),
            format!("{their_lines:.0}"),
            verdict("at most 80", our_lines <= 80.0),
        ],
        [
            "`cargo check` of 200 registers".into(),
            seconds(our_check.again),
            seconds(their_check.again),
            verdict("faster", our_check.again < their_check.again),
        ],
        [
            "The same with its dependencies".into(),
            seconds(our_check.first),
            seconds(their_check.first),
            "once for each project".into(),
        ],
    ])
}

impl Bench {
    fn path(&self, side: &str, registers: usize) -> PathBuf {
        self.0.path().join(format!("{side}-{registers}"))
    }

    fn ours(&self, registers: usize, emit: &str) -> Result<Cost, Failure> {
        let mut text = "format = 1\n[device]\nname = \"bench\"\n[bus.i2c]\naddress = 0x40\nregister_address_width = 16\n".to_owned();
        text.extend((0..registers).map(|index| {
            format!(
                "[registers.r{index}]\naddress = {index}\nreset = 0\nfields.flag = {{ bits = \"0\" }}\n\
                 fields.mode = {{ bits = \"2:1\", values = {{ a = 0, b = 1, c = 2, d = 3 }} }}\n\
                 fields.number = {{ bits = \"6:3\" }}\n"
            )
        }));
        let out = self.path(emit, registers);
        let input = out.with_extension("toml");
        fs::write(&input, text)?;
        let mut command = Command::new("target/release/regsmith");
        command.arg("generate").arg(input).args(["--emit", emit, "--out"]).arg(&out);
        generate(&mut command, &out)
    }

    fn theirs(&self, registers: usize) -> Result<Cost, Failure> {
        let mut text = "device Bench {\ndefault-byte-order: LE,\ndefault-access: RW,\nregister-address-type: u16,\n".to_owned();
        text.extend((0..registers).map(|index| {
            format!(
                "register R{index} {{ address: {index}, reset: 0, fields: fieldset R{index}Fields {{ size-bytes: 1,\n\
                 field flag 0 -> bool,\nfield mode 2:1 -> uint as enum R{index}Mode {{ A: 0, B: 1, C: 2, D: 3 }},\n\
                 field number 6:3 -> uint }} }},\n"
            )
        }));
        let out = self.path("theirs", registers);
        let input = out.with_extension("ddsl");
        fs::write(&input, text + "}\n")?;
        let mut command = Command::new("target/bench/bin/ddc");
        command
            .args(["build", "rust", "--source"])
            .arg(input)
            .arg("--output")
            .arg(out.join("src/lib.rs"));
        let cost = generate(&mut command, &out.join("src"))?;
        let package = "[package]\nname = \"bench\"\nedition = \"2024\"\n";
        fs::write(
            out.join("Cargo.toml"),
            format!("{package}[dependencies]\ndevice-driver = \"={RIVAL_VERSION}\"\n"),
        )?;
        Ok(cost)
    }
}

/// The median of several runs, each into an empty folder.
fn generate(command: &mut Command, out: &Path) -> Result<Cost, Failure> {
    median(|run| {
        if out.exists() {
            // Deleting thousands of files would slow the file system down for the run that follows.
            fs::rename(out, out.with_extension(format!("run{run}")))?;
        }
        fs::create_dir_all(out)?;
        measure(command)
    })
}

fn median(mut run: impl FnMut(usize) -> Result<Cost, Failure>) -> Result<Cost, Failure> {
    let mut costs = (0..RUNS).map(&mut run).collect::<Result<Vec<_>, _>>()?;
    costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(costs[RUNS / 2])
}

fn measure(command: &mut Command) -> Result<Cost, Failure> {
    let start = Instant::now();
    let child =
        command.stderr(Stdio::null()).spawn().map_err(|error| cannot_start(command, error))?;
    let used = child.wait4()?;
    if !used.status.success() {
        return Err(anyhow::anyhow!("error: {command:?} failed"));
    }
    Ok(Cost {
        seconds: start.elapsed().as_secs_f64(),
        mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20),
    })
}

struct CheckSeconds {
    first: f64,
    /// Of the crate alone.
    again: f64,
}

fn check(package: &Path) -> Result<CheckSeconds, Failure> {
    let cargo = |words: &[&str]| {
        let mut cargo = process::cargo();
        cargo
            .args(words)
            .arg("--quiet")
            .current_dir(package)
            .env("CARGO_INCREMENTAL", "0")
            .env_remove("CARGO_TARGET_DIR");
        cargo
    };
    process::output(&mut cargo(&["fetch"]))?;
    let first = measure(&mut cargo(&["check"]))?.seconds;
    let again = median(|_| {
        process::output(&mut cargo(&["clean", "--package", "bench"]))?;
        measure(&mut cargo(&["check"]))
    })?;
    Ok(CheckSeconds { first, again: again.seconds })
}

fn lines(path: &Path) -> Result<usize, Failure> {
    if path.is_file() {
        return Ok(fs::read_to_string(path)?.lines().count());
    }
    fs::read_dir(path)?.map(|entry| lines(&entry?.path())).sum()
}
