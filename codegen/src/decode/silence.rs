//! Notices a data line that is 0 throughout, which is how one that was not captured looks.

use super::entry::Entry;
use crate::capture::{Byte, Content, Warn};

#[derive(Default)]
pub struct Silence {
    mosi: Line,
    miso: Line,
    /// The report takes some of MISO for the chip's word.
    has_answer: bool,
}

#[derive(Default)]
struct Line {
    has_zero: bool,
    has_other: bool,
}

impl Silence {
    /// `entries` are what the report says of `content`.
    pub fn note(&mut self, content: &Content, entries: &[Entry]) {
        if let Content::Serial { mosi, miso } = content {
            self.mosi.note(mosi);
            self.miso.note(miso);
            self.has_answer |= entries.iter().any(|entry| entry.has_answer);
        }
    }

    pub fn warn(&self, warn: Warn<'_>) {
        if self.mosi.is_silent() {
            warn("every byte on MOSI is 00\nhelp: check that it was captured");
        }
        if self.miso.is_silent() && self.has_answer {
            warn("every byte on MISO is 00\nhelp: if it was not captured, give `--no-miso`");
        }
    }
}

impl Line {
    fn note(&mut self, bytes: &[Byte]) {
        self.has_zero |= bytes.contains(&Some(0));
        self.has_other |= bytes.iter().flatten().any(|&byte| byte != 0);
    }

    fn is_silent(&self) -> bool {
        self.has_zero && !self.has_other
    }
}
