//! One transfer of the report.

use crate::capture::Byte;

/// A longer run of one byte is written with its length.
const LONGEST_SPELT_RUN: usize = 6;

#[derive(Default)]
pub struct Entry {
    /// On the capture's own clock.
    pub time_ns: Option<i64>,
    pub address: Option<u8>,
    /// On I2C, the bytes that were written. Otherwise all of MOSI.
    pub sent: Vec<Byte>,
    /// On I2C, the bytes that were read. Otherwise all of MISO.
    pub received: Vec<Byte>,
    /// The bytes that mean something, as in `[52 < 33]`: one bracket for each access.
    brackets: Vec<String>,
    /// What each access means, and what is unknown about it.
    pub remarks: Vec<String>,
    pub violations: Vec<String>,
    /// Some of `received` was taken for what the chip said.
    pub has_answer: bool,
}

impl Entry {
    pub fn new(time_ns: Option<i64>, address: Option<u8>) -> Self {
        Self { time_ns, address, ..Self::default() }
    }

    pub fn add_bracket(&mut self, sent: &[Byte], answer: &[Byte]) {
        let mut words = shortened(sent);
        if !answer.is_empty() {
            words.push("<".to_owned());
            words.extend(shortened(answer));
        }
        self.brackets.push(format!("[{}]", words.join(" ")));
    }

    pub fn notation(&self) -> String {
        self.brackets.join(" ")
    }

    /// The meaning, and then the violations.
    pub fn text(&self) -> String {
        let mut parts = self.remarks.clone();
        for violation in &self.violations {
            parts.push(format!("VIOLATION {violation}"));
        }
        parts.join("; ")
    }
}

/// Such as `1 transfer` or `2 transfers`.
pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Such as `0E 1F ??`.
pub fn hex(bytes: &[Byte]) -> String {
    bytes.iter().map(|&byte| digits(byte)).collect::<Vec<_>>().join(" ")
}

fn digits(byte: Byte) -> String {
    byte.map_or("??".to_owned(), |byte| format!("{byte:02X}"))
}

fn shortened(bytes: &[Byte]) -> Vec<String> {
    let mut words = Vec::new();
    for run in bytes.chunk_by(PartialEq::eq) {
        if run.len() > LONGEST_SPELT_RUN {
            words.push(format!("{}×{}", digits(run[0]), run.len()));
        } else {
            words.push(hex(run));
        }
    }
    words
}
