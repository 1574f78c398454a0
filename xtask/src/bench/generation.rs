//! Time, memory and size of generating a large made-up chip, and of checking the result.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::table::Row;
use super::timing::{Cost, measure, median};
use crate::process;

const PEER_VERSION: &str = "2.2.0";

/// A scratch folder outside the repository, whose workspace would claim the crates made here.
struct Bench(tempfile::TempDir);

struct CheckSeconds {
    /// From nothing, with the dependencies.
    first: f64,
    /// Of the crate alone.
    again: f64,
}

pub fn rows() -> Result<Vec<Row>> {
    eprintln!("building both generators");
    let mut build = process::cargo();
    build.args(["build", "--quiet", "--release", "--package", "regsmith"]);
    process::output(&mut build)?;
    let mut install = process::cargo();
    install.args(["install", "--quiet", "device-driver-cli", "--version", PEER_VERSION]);
    install.args(["--no-default-features", "--root", "target/bench"]);
    process::output(&mut install)?;

    let bench = Bench(tempfile::tempdir()?);
    eprintln!("generating");
    let mut rows = bench.generating()?;
    eprintln!("checking the output");
    rows.extend(bench.output()?);
    Ok(rows)
}

impl Bench {
    fn generating(&self) -> Result<Vec<Row>> {
        let with_manuals = self.ours(2000, "crate,markdown,html")?;
        let small = self.ours(200, "crate")?;
        let ours = self.ours(2000, "crate")?;
        let large = self.ours(20_000, "crate")?;
        self.theirs(200)?;
        let theirs = self.theirs(2000)?;

        let speed = theirs.seconds / ours.seconds;
        let memory = theirs.mebibytes / ours.mebibytes;
        let growth = |of: fn(Cost) -> f64| {
            let each_above_2000 = (of(large) - of(ours)) / 18_000.0;
            let each_below_2000 = (of(ours) - of(small)) / 1800.0;
            each_above_2000 / each_below_2000
        };
        let time_growth = growth(|cost| cost.seconds);
        let memory_growth = growth(|cost| cost.mebibytes);
        Ok(vec![
            Row::new("Generate 2,000 registers", ours)
                .beside(format!("device-driver {theirs}"))
                .remark(format!("{speed:.1}× as fast in 1/{memory:.0} of the memory")),
            Row::new("The same with both manuals", with_manuals),
            Row::new("Generate 200; 20,000", format!("{small}; {large}")).remark(format!(
                "a register above 2,000 costs {time_growth:.2}× the time and \
                     {memory_growth:.2}× the memory of one below"
            )),
        ])
    }

    /// Measures what `generating` has left in the folder.
    fn output(&self) -> Result<Vec<Row>> {
        let our_lines = lines(&self.path("crate", 2000).join("bench/src"))? as f64 / 2000.0;
        let their_lines = lines(&self.path("theirs", 2000).join("src"))? as f64 / 2000.0;
        let ours = check(&self.path("crate", 200).join("bench"))?;
        let theirs = check(&self.path("theirs", 200))?;
        let check_row = |measure: &str, ours: f64, theirs: f64| {
            Row::new(measure, format!("{ours:.2} s")).beside(format!("device-driver {theirs:.2} s"))
        };
        Ok(vec![
            Row::new("Rust lines per register", format!("{our_lines:.0}"))
                .beside(format!("device-driver {their_lines:.0}")),
            check_row("`cargo check` of 200 registers", ours.again, theirs.again),
            check_row("The same with its dependencies", ours.first, theirs.first),
        ])
    }

    fn path(&self, side: &str, registers: usize) -> PathBuf {
        self.0.path().join(format!("{side}-{registers}"))
    }

    fn ours(&self, registers: usize, emit: &str) -> Result<Cost> {
        let mut text = "format = 1\n[device]\nname = \"bench\"\n\
                        [bus.i2c]\naddress = 0x40\nregister_address_width = 16\n"
            .to_owned();
        for index in 0..registers {
            text += &format!(
                "[registers.r{index}]\naddress = {index}\nreset = 0\n\
                 fields.flag = {{ bits = \"0\" }}\n\
                 fields.mode = {{ bits = \"2:1\", values = {{ a = 0, b = 1, c = 2, d = 3 }} }}\n\
                 fields.number = {{ bits = \"6:3\" }}\n"
            );
        }
        let out = self.path(emit, registers);
        let input = out.with_extension("toml");
        fs::write(&input, text)?;
        let mut command = Command::new("target/release/regsmith");
        command.arg("generate").arg(input).args(["--emit", emit, "--out"]).arg(&out);
        generate(&mut command, &out)
    }

    fn theirs(&self, registers: usize) -> Result<Cost> {
        let mut text = "device Bench {\ndefault-byte-order: LE,\ndefault-access: RW,\n\
                        register-address-type: u16,\n"
            .to_owned();
        for index in 0..registers {
            text += &format!(
                "register R{index} {{ address: {index}, reset: 0, \
                 fields: fieldset R{index}Fields {{ size-bytes: 1,\n\
                 field flag 0 -> bool,\n\
                 field mode 2:1 -> uint as enum R{index}Mode {{ A: 0, B: 1, C: 2, D: 3 }},\n\
                 field number 6:3 -> uint }} }},\n"
            );
        }
        let out = self.path("theirs", registers);
        let input = out.with_extension("ddsl");
        fs::write(&input, text + "}\n")?;
        let mut command = Command::new("target/bench/bin/ddc");
        command.args(["build", "rust", "--source"]).arg(input);
        command.arg("--output").arg(out.join("src/lib.rs"));
        let cost = generate(&mut command, &out.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"bench\"\nedition = \"2024\"\n\
             [dependencies]\ndevice-driver = \"={PEER_VERSION}\"\n"
        );
        fs::write(out.join("Cargo.toml"), manifest)?;
        Ok(cost)
    }
}

/// The median of several runs, each into an empty folder.
fn generate(command: &mut Command, out: &Path) -> Result<Cost> {
    median(|run| {
        if out.exists() {
            // Deleting thousands of files would slow the file system down for the run that follows.
            fs::rename(out, out.with_extension(format!("run{run}")))?;
        }
        fs::create_dir_all(out)?;
        measure(command)
    })
}

fn check(package: &Path) -> Result<CheckSeconds> {
    let cargo = |words: &[&str]| {
        let mut cargo = process::cargo();
        cargo.args(words).arg("--quiet").current_dir(package);
        cargo.env("CARGO_INCREMENTAL", "0").env_remove("CARGO_TARGET_DIR");
        cargo
    };
    process::output(&mut cargo(&["fetch"]))?;
    let first = median(|_| {
        process::output(&mut cargo(&["clean"]))?;
        measure(&mut cargo(&["check"]))
    })?;
    let again = median(|_| {
        process::output(&mut cargo(&["clean", "--package", "bench"]))?;
        measure(&mut cargo(&["check"]))
    })?;
    Ok(CheckSeconds { first: first.seconds, again: again.seconds })
}

fn lines(path: &Path) -> Result<usize> {
    if path.is_file() {
        return Ok(fs::read_to_string(path)?.lines().count());
    }
    fs::read_dir(path)?.map(|entry| lines(&entry?.path())).sum()
}
