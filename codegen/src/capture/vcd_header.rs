//! The definitions at the start of a VCD.
//!
//! The `vcd` crate refuses what real tools write there, such as PulseView's names with spaces.

use std::collections::HashSet;
use std::io::{BufRead, Read};

use anyhow::{Context, Result, bail, ensure};

use super::quoting::quoted;
use super::text_file::ItemLength;

const MOST_CHANNELS: usize = 4096;
const LONGEST_NAME: usize = 1024;
const NANOSECONDS_PER_UNIT: [(&str, f64); 6] =
    [("s", 1e9), ("ms", 1e6), ("us", 1e3), ("ns", 1.0), ("ps", 1e-3), ("fs", 1e-6)];

/// The variables of one bit, and the unit of time.
#[derive(Default)]
pub struct Header {
    pub channels: Vec<String>,
    pub codes: Vec<String>,
    pub tick_ns: Option<f64>,
    /// Those that have been read.
    pub line_feeds: u64,
    /// The line on which the last command ended.
    line: u64,
    /// For each channel, its name after those of its scopes.
    paths: Vec<String>,
    /// The open scopes, outermost first, each followed by a dot.
    scope: String,
    /// For each open scope, the length of `scope` before it.
    outer_lengths: Vec<usize>,
}

impl Header {
    /// Reads up to the end of `$enddefinitions`.
    pub fn read(text: &mut impl BufRead, item: &ItemLength) -> Result<Self> {
        let mut header = Self::default();
        loop {
            item.restart();
            let command = header.next_command(text)?;
            let words: Vec<&str> = command.split_whitespace().collect();
            // sigrok-cli can put a line of its own before the first command.
            let keyword = words.iter().position(|word| word.starts_with('$')).unwrap_or(0);
            if words.get(keyword) == Some(&"$enddefinitions") {
                header.tell_namesakes_apart();
                return Ok(header);
            }
            header.take(&words[keyword..]).with_context(|| format!("line {}", header.line))?;
        }
    }

    /// The text before the next `$end`.
    fn next_command(&mut self, text: &mut impl BufRead) -> Result<String> {
        let mut command = Vec::new();
        for byte in text.bytes() {
            let byte = byte?;
            self.line = self.line_feeds + 1;
            self.line_feeds += u64::from(byte == b'\n');
            if byte.is_ascii_whitespace()
                && let Some(before) = command.strip_suffix(b"$end")
            {
                return Ok(String::from_utf8_lossy(before).into_owned());
            }
            command.push(byte);
        }
        bail!("the file is cut short: it has no `$enddefinitions`")
    }

    fn take(&mut self, words: &[&str]) -> Result<()> {
        match words {
            ["$timescale", scale @ ..] => self.tick_ns = Some(parse_timescale(&scale.concat())?),
            ["$scope", _kind, name @ ..] => {
                self.outer_lengths.push(self.scope.len());
                self.scope += &(name.join(" ") + ".");
                check_name(&self.scope)?;
            }
            ["$upscope"] => self.scope.truncate(self.outer_lengths.pop().unwrap_or(0)),
            ["$var", _kind, "1", code, name @ ..] => self.add_channel(code, name.join(" "))?,
            _ => {}
        }
        Ok(())
    }

    fn add_channel(&mut self, code: &str, name: String) -> Result<()> {
        let is_printable = code.bytes().all(|byte| byte.is_ascii_graphic());
        ensure!(is_printable, "{} is not an identifier of VCD", quoted(code));
        check_name(code)?;
        let code = code.to_owned();
        let name = name.replace(" [", "[");
        check_name(&name)?;
        // A simulator lists a signal again in each module that it passes through.
        if self.codes.iter().zip(&self.channels).any(|known| known == (&code, &name)) {
            return Ok(());
        }
        ensure!(
            self.channels.len() < MOST_CHANNELS,
            "there are more channels than the limit of {MOST_CHANNELS}"
        );
        self.paths.push(format!("{}{name}", self.scope));
        self.channels.push(name);
        self.codes.push(code);
        Ok(())
    }

    /// Different signals of one name are called by their paths, so that `--pins` can choose.
    fn tell_namesakes_apart(&mut self) {
        let mut seen = HashSet::new();
        let mut repeated = HashSet::new();
        for name in &self.channels {
            if !seen.insert(name) {
                repeated.insert(name.clone());
            }
        }
        for (name, path) in self.channels.iter_mut().zip(&self.paths) {
            if repeated.contains(name) {
                name.clone_from(path);
            }
        }
    }
}

fn check_name(name: &str) -> Result<()> {
    ensure!(name.len() <= LONGEST_NAME, "a name is longer than the limit of {LONGEST_NAME} bytes");
    Ok(())
}

/// Such as `10ns`, as nanoseconds.
fn parse_timescale(text: &str) -> Result<f64> {
    let unit = text.trim_start_matches(|ch: char| ch.is_ascii_digit() || ch == '.');
    let count = text[..text.len() - unit.len()].parse::<f64>();
    match (count, NANOSECONDS_PER_UNIT.iter().find(|(name, _)| *name == unit)) {
        (Ok(count), Some((_, unit_ns))) if count > 0.0 => Ok(count * unit_ns),
        _ => bail!("{} is not a timescale", quoted(text)),
    }
}
