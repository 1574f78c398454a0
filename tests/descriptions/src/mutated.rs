//! Damaged descriptions give a clear error or a clean crate, and never a panic.

use std::fs;

use fastrand::Rng;

use crate::scratch::{Scratch, empty_folder, files_in, repository};
use crate::setting;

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

/// The stretches of a line that are a number, a name or a string.
fn tokens(line: &str) -> Vec<std::ops::Range<usize>> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(start) = line[at..]
        .find(|sign: char| sign == '"' || sign.is_ascii_alphanumeric())
        .map(|offset| at + offset)
    {
        let rest = &line[start + 1..];
        let length = match line.as_bytes()[start] {
            b'"' => rest.find('"').map(|end| end + 1),
            _ => rest.find(|sign: char| !sign.is_ascii_alphanumeric() && sign != '_'),
        };
        at = start + 1 + length.unwrap_or(rest.len());
        found.push(start..at);
    }
    found
}

fn mutate(lines: &mut Vec<String>, rng: &mut Rng) {
    let (here, there) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
    let (line, other) = (lines[here].clone(), lines[there].clone());
    let values = |line: &str| {
        tokens(line)
            .into_iter()
            .filter(|token| line[..token.start].contains('='))
            .collect::<Vec<_>>()
    };
    match (rng.u8(..10), rng.choice(values(&line)), rng.choice(values(&other))) {
        (0..=3, Some(token), _) => {
            lines[here].replace_range(token, WORDS[rng.usize(..WORDS.len())])
        }
        (4..=5, Some(token), Some(borrowed)) => lines[here].replace_range(token, &other[borrowed]),
        (6, ..) => lines[here].truncate(line.floor_char_boundary(rng.usize(..=line.len()))),
        (7, ..) => lines.insert(here, other),
        (8, ..) => lines.insert(here, LINES[rng.usize(..LINES.len())].to_owned()),
        _ => lines[here].clear(),
    }
}

/// Each description with its includes pasted in, and without the prose that no mutation can break.
fn originals() -> Vec<Vec<String>> {
    let folders =
        ["devices", "tests/chips"].map(|folder| files_in(&repository().join(folder), "toml"));
    let whole = |path: &std::path::PathBuf| {
        let text = fs::read_to_string(path).unwrap();
        let includes =
            text.lines().filter_map(|line| line.strip_prefix("include = [\"")?.strip_suffix("\"]"));
        let included: String =
            includes.map(|name| fs::read_to_string(path.with_file_name(name)).unwrap()).collect();
        let is_kept = |line: &&str| {
            !line.is_empty()
                && !["include", "doc =", "source", "#"].iter().any(|key| line.starts_with(key))
        };
        text.lines().chain(included.lines()).filter(is_kept).map(str::to_owned).collect()
    };
    folders.iter().flatten().map(whole).collect()
}

#[test]
fn mutated_descriptions_never_panic() {
    let (folder, originals) = (empty_folder("mutated-input"), originals());
    let (first, scale) = (setting("REGSMITH_SEED", 1), setting("REGSMITH_SCALE", 1));
    let (mut accepted, mut refused) = (Vec::new(), 0);
    for seed in first..first + 600 * scale {
        let mut rng = Rng::with_seed(seed);
        let mut lines = originals[rng.usize(..originals.len())].clone();
        (0..rng.usize(1..4)).for_each(|_| mutate(&mut lines, &mut rng));
        let name = lines.iter_mut().find(|line| line.starts_with("name = \""));
        name.into_iter().for_each(|line| *line = format!("name = \"mutant{seed}\""));
        let path = folder.join(format!("mutant{seed}.toml"));
        fs::write(&path, lines.join("\n")).unwrap();
        let outcome = std::panic::catch_unwind(|| {
            let chips = regsmith::load_all(&[&path]).map_err(|errors| errors.to_string())?;
            Ok::<_, String>(
                regsmith::generate(&chips, &regsmith::Options::default()).files().count(),
            )
        });
        match outcome.unwrap_or_else(|_| panic!("{} made regsmith panic", path.display())) {
            Ok(_) => accepted.push(path),
            Err(message) => {
                assert!(
                    message.contains(&format!("mutant{seed}.toml:")) && message.contains("help: "),
                    "{message}"
                );
                refused += 1;
                fs::remove_file(path).unwrap();
            }
        }
    }
    assert!(
        refused > accepted.len() && accepted.len() * 20 > refused,
        "{} accepted, {refused} refused",
        accepted.len()
    );
    accepted.truncate(6 * scale as usize);
    Scratch::new("mutated", &accepted, &[]).lint();
}
