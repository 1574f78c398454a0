//! Damaged descriptions give a clear error or a clean crate, and never a panic.

use std::fs;
use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use test_support::setting;

use crate::scratch::{Scratch, empty_folder, files_in, repository};

/// What a mutation puts in place of a value.
const WORDS: &[&str] = &[
    "0",
    "1",
    "2",
    "7",
    "8",
    "9",
    "16",
    "64",
    "255",
    "256",
    "4096",
    "65535",
    "65536",
    "4294967296",
    "-1",
    "1.5",
    "true",
    "false",
    "[]",
    "{}",
    "[[]]",
    "\"\"",
    "\"0\"",
    "\"63:0\"",
    "\"r\"",
    "\"w\"",
    "\"w1c\"",
    "\"$line\"",
    "\"é\"",
    "0xFFFFFFFFFFFFFFFFFF",
    "1979-05-27",
];

/// Lines that a mutation inserts.
const LINES: &[&str] = &[
    "count = 2",
    "stride = 3",
    "width = 16",
    "access = \"w\"",
    "access = \"r\"",
    "read_clears = true",
    "reset = 1",
    "holes = [2]",
    "byte_order = \"little\"",
    "addressing = \"register\"",
    "auto_increment = \"read\"",
    "chain = true",
    "two_step_read = true",
    "register_address_width = 16",
    "read_flag = 0x100",
    "wait_us = 5",
    "read_address = 0x7E",
    "fields.extra = { bits = \"3\", signed = true }",
];

/// Where each number, name or string after the first `=` of `line` is.
fn values_in(line: &str) -> Vec<Range<usize>> {
    let starts_value = |ch: char| ch == '"' || ch.is_ascii_alphanumeric();
    let ends_word = |ch: char| !ch.is_ascii_alphanumeric() && ch != '_';
    let mut values = Vec::new();
    let mut end = 0;
    while let Some(offset) = line[end..].find(starts_value) {
        let start = end + offset;
        let rest = &line[start + 1..];
        let rest_len = if line[start..].starts_with('"') {
            rest.find('"').map(|quote| quote + 1)
        } else {
            rest.find(ends_word)
        };
        end = start + 1 + rest_len.unwrap_or(rest.len());
        if line[..start].contains('=') {
            values.push(start..end);
        }
    }
    values
}

/// Damages one line, or inserts one.
fn mutate(lines: &mut Vec<String>, rng: &mut Rng) {
    let index = rng.usize(..lines.len());
    let other_line = lines[rng.usize(..lines.len())].clone();
    let kind = rng.u8(..10);
    let line = &mut lines[index];
    let value = rng.choice(values_in(line));
    let other_value = rng.choice(values_in(&other_line));
    match (kind, value, other_value) {
        (0..=3, Some(value), _) => line.replace_range(value, WORDS[rng.usize(..WORDS.len())]),
        (4..=5, Some(value), Some(other)) => line.replace_range(value, &other_line[other]),
        (6, ..) => line.truncate(line.floor_char_boundary(rng.usize(..=line.len()))),
        (7, ..) => lines.insert(index, other_line),
        (8, ..) => lines.insert(index, LINES[rng.usize(..LINES.len())].to_owned()),
        _ => line.clear(),
    }
}

/// The lines of a description and of what it includes, without prose, which no mutation can break.
fn lines_of(path: &Path) -> Vec<String> {
    let text = fs::read_to_string(path).unwrap();
    let mut included = String::new();
    for line in text.lines() {
        if let Some(rest) = line.strip_prefix("include = [\"") {
            let name = rest.trim_end_matches("\"]");
            included += &fs::read_to_string(path.with_file_name(name)).unwrap();
        }
    }
    let left_out = ["include", "doc =", "source", "#"];
    let mut lines = Vec::new();
    for line in text.lines().chain(included.lines()) {
        if !line.is_empty() && !left_out.iter().any(|start| line.starts_with(start)) {
            lines.push(line.to_owned());
        }
    }
    lines
}

/// One of `originals` after a few mutations, as a chip called `name`.
fn mutant(originals: &[Vec<String>], seed: u64, name: &str) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut lines = originals[rng.usize(..originals.len())].clone();
    for _ in 0..rng.usize(1..4) {
        mutate(&mut lines, &mut rng);
    }
    if let Some(line) = lines.iter_mut().find(|line| line.starts_with("name = \"")) {
        *line = format!("name = \"{name}\"");
    }
    lines.join("\n")
}

/// Checks and generates a description, and gives the errors if it is refused.
fn generate(path: &Path) -> Result<(), String> {
    let chips = regsmith::load_all(&[path]).map_err(|errors| errors.to_string())?;
    let output = regsmith::generate(&chips, &regsmith::Options::default());
    assert!(output.files().count() > 0);
    Ok(())
}

#[test]
fn mutated_descriptions_never_panic() {
    let mut originals = Vec::new();
    for folder in ["devices", "tests/chips"] {
        for path in files_in(&repository().join(folder), "toml") {
            originals.push(lines_of(&path));
        }
    }
    let folder = empty_folder("mutated-input");
    let first_seed = setting("REGSMITH_SEED", 1);
    let scale = setting("REGSMITH_SCALE", 1);

    let mut accepted = Vec::new();
    let mut refused = 0;
    for seed in first_seed..first_seed + 600 * scale {
        let name = format!("mutant{seed}");
        let path = folder.join(format!("{name}.toml"));
        fs::write(&path, mutant(&originals, seed, &name)).unwrap();
        match std::panic::catch_unwind(|| generate(&path)) {
            Err(_) => panic!("{} made regsmith panic", path.display()),
            Ok(Ok(())) => accepted.push(path),
            Ok(Err(message)) => {
                assert!(message.contains(&format!("{name}.toml:")), "{message}");
                assert!(message.contains("help: "), "{message}");
                refused += 1;
                fs::remove_file(path).unwrap();
            }
        }
    }

    // Mutations that are nearly always harmless, or nearly always fatal, would test little.
    let counts = format!("{} accepted, {refused} refused", accepted.len());
    assert!(refused > accepted.len(), "{counts}");
    assert!(accepted.len() * 20 > refused, "{counts}");

    accepted.truncate(6 * scale as usize);
    Scratch::new("mutated", &accepted, &[]).lint();
}
