// Compiles lines of Rust against generated crates, and runs them on a bus that records.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * @typedef {object} Snippet
 * @property {string} crate
 * @property {string} folder The crate's.
 * @property {string} constructor The call that makes a `Device`.
 * @property {string} address The I2C address, or nothing on another bus.
 * @property {string} lines They may pass values to `report`.
 * @property {string[] | null} answers The bytes that the chip sends. Null only compiles the lines.
 *
 * @typedef {{ bytes: string, reports: string[] }} Outcome
 */

const repository = fileURLToPath(new URL("../../", import.meta.url));

const PRELUDE = `
#![allow(dead_code, unused_must_use, unused_mut, unused_variables)]
#![deny(unused_imports)]
use std::fmt::Debug;
use test_support::Recorder;

fn report(value: impl Debug) {
    print!("{value:?}\\t");
}

fn run<E: Debug>(lines: fn(&Recorder) -> Result<(), E>, answers: &[u8]) {
    let bus = Recorder::default();
    bus.answer(answers);
    match lines(&bus) {
        Ok(()) => println!("{}", bus.take()),
        Err(error) => println!("{error:?}"),
    }
}
`;

/**
 * A function with the variables that the manual's lines name, and no imports but their own.
 * @type {(snippet: Snippet, index: number) => string}
 */
function definition({ crate, constructor, address, lines }, index) {
  const library = crate.replaceAll("-", "_");
  const spiError = `${library}::embedded_hal::spi::ErrorKind`;
  const busError = {
    i2c: `${library}::embedded_hal::i2c::ErrorKind`,
    spi: spiError,
    vsb: `${library}::bus::VsbError<${spiError}, std::convert::Infallible>`,
  }[/::(\w+)/.exec(constructor)[1]];
  return `
fn snippet_${index}(bus: &Recorder) -> Result<(), ${library}::Error<${busError}>> {
    let [i2c, spi, latch, delay] = [(); 4].map(|()| bus.clone());
    ${address && `let address = ${library}::Address::new(${address})?;`}
    let mut device = ${library}::${constructor};
    let mut delay = bus.clone();
${lines}
    Ok(())
}`;
}

/** @type {(snippets: Snippet[]) => string} */
function manifest(snippets) {
  const folders = new Map(snippets.map(({ crate, folder }) => [crate, folder]));
  folders.set("test-support", join(repository, "tests/support"));
  const dependencies = [...folders].map(([name, path]) => `${name}.path = ${JSON.stringify(path)}`);
  return `[workspace]
[package]
name = "cards"
edition = "2024"
[profile.dev]
debug = false
incremental = false
[dependencies]
${dependencies.join("\n")}
`;
}

/**
 * @param {Snippet[]} snippets
 * @returns {Outcome[]} One for each snippet that has answers.
 */
export function compileAndRun(snippets) {
  const calls = snippets.flatMap(({ answers }, index) =>
    answers ? [`run(snippet_${index}, &[${answers.map((byte) => `0x${byte}`)}]);`] : [],
  );
  const source = [PRELUDE, ...snippets.map(definition), "fn main() {", ...calls, "}"];

  // The folder outlasts the run, so that the dependencies are built once.
  const folder = join(repository, "target/tmp/cards");
  mkdirSync(join(folder, "src"), { recursive: true });
  writeFileSync(join(folder, "src/main.rs"), source.join("\n"));
  writeFileSync(join(folder, "Cargo.toml"), manifest(snippets));
  copyFileSync(join(repository, "Cargo.lock"), join(folder, "Cargo.lock"));
  const options = { cwd: folder, encoding: "utf8", maxBuffer: Infinity };
  const printed = execFileSync("cargo", ["run", "--quiet"], options);
  return printed.split("\n", calls.length).map((line) => {
    const reports = line.split("\t");
    return { bytes: reports.pop(), reports };
  });
}
