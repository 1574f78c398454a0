//! The times and the changes that follow the definitions of a VCD.
//!
//! Simulators go beyond the standard here, with VHDL's levels and with times such as `#12.5`.

use std::io::{self, BufRead};

use anyhow::{Result, anyhow, bail, ensure};

use super::levels::Symbol;
use super::quoting::quoted;
use super::text_file::ItemLength;

/// A time. The whole part is apart, because a float cannot tell late femtoseconds from each other.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Ticks {
    whole: u64,
    fraction: f64,
}

pub enum Command<'a> {
    Time(Ticks),
    /// Of a vector, `symbol` is the lowest bit.
    Change {
        code: &'a [u8],
        symbol: Symbol,
    },
    /// Nothing is recorded from now on, until each signal is given a value again.
    DumpOff,
    Other,
}

pub struct Commands<R> {
    text: R,
    item: ItemLength,
    word: Vec<u8>,
    /// That of the last word.
    pub line: u64,
}

impl Ticks {
    fn parse(digits: &[u8]) -> Option<Self> {
        let digits = str::from_utf8(digits).ok()?;
        if let Ok(whole) = digits.parse() {
            return Some(Self { whole, fraction: 0.0 });
        }
        let ticks: f64 = digits.parse().ok()?;
        let is_in_range = (0.0..u64::MAX as f64).contains(&ticks);
        is_in_range.then(|| Self { whole: ticks as u64, fraction: ticks.fract() })
    }

    pub fn nanoseconds(self, tick_ns: f64) -> i64 {
        ((self.whole as f64 + self.fraction) * tick_ns).round() as i64
    }
}

impl<R: BufRead> Commands<R> {
    /// `text` starts on `line`.
    pub fn new(text: R, item: ItemLength, line: u64) -> Self {
        Self { text, item, word: Vec::new(), line }
    }

    /// `None` at the end of the file.
    pub fn next_command(&mut self) -> Result<Option<Command<'_>>> {
        self.item.restart();
        self.read_word()?;
        let Some((&first, rest)) = self.word.split_first() else {
            return Ok(None);
        };
        let symbol = match first.to_ascii_lowercase() {
            b'#' => return Ok(Some(Command::Time(self.valid(Ticks::parse(rest))?))),
            b'$' => return self.keyword().map(Some),
            b'b' => {
                let is_vector = rest.iter().all(|&letter| Symbol::parse(letter).is_some());
                let lowest = rest.last().map_or(Some(Symbol::Unknown), |&it| Symbol::parse(it));
                self.valid(lowest.filter(|_| is_vector))?
            }
            // A real number or a string is no level.
            b'r' | b's' => Symbol::Unknown,
            _ => {
                let symbol = self.valid(Symbol::parse(first))?;
                if !rest.is_empty() {
                    return Ok(Some(Command::Change { code: &self.word[1..], symbol }));
                }
                symbol
            }
        };
        self.require_word()?;
        Ok(Some(Command::Change { code: &self.word, symbol }))
    }

    fn keyword(&mut self) -> Result<Command<'static>> {
        match &self.word[..] {
            b"$dumpoff" => return Ok(Command::DumpOff),
            // These only enclose changes.
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$end" => {}
            b"$comment" | b"$date" | b"$version" | b"$attrbegin" | b"$attrend" => {
                while !self.word.ends_with(b"$end") {
                    self.require_word()?;
                }
            }
            _ => bail!(self.invalid()),
        }
        Ok(Command::Other)
    }

    fn valid<T>(&self, parsed: Option<T>) -> Result<T> {
        parsed.ok_or_else(|| self.invalid())
    }

    fn invalid(&self) -> anyhow::Error {
        let word = quoted(&String::from_utf8_lossy(&self.word));
        anyhow!("line {}: this is not valid VCD: {word} is neither a time nor a change", self.line)
    }

    fn require_word(&mut self) -> Result<()> {
        self.read_word()?;
        ensure!(!self.word.is_empty(), "line {}: the file is cut short", self.line);
        Ok(())
    }

    /// The word is empty at the end of the file.
    fn read_word(&mut self) -> Result<()> {
        self.word.clear();
        loop {
            let at_line = |error: io::Error| anyhow!("line {}: {error}", self.line);
            let chunk = self.text.fill_buf().map_err(at_line)?;
            let mut used = 0;
            for &byte in chunk {
                if !byte.is_ascii_whitespace() {
                    self.word.push(byte);
                } else if self.word.is_empty() {
                    self.line += u64::from(byte == b'\n');
                } else {
                    break;
                }
                used += 1;
            }
            let is_done = chunk.is_empty() || used < chunk.len();
            self.text.consume(used);
            if is_done {
                return Ok(());
            }
        }
    }
}
