//! What a call did, and how that is kept short.

use std::collections::BTreeSet;

/// A longer text gets a digest, and is spelt out only once.
const LONGEST_REPEATED_TEXT: usize = 100;
const MOST_EVENTS: usize = 20;
const MOST_BYTES: usize = 16;
const MOST_WORDS_OF_A_RESULT: usize = 60;

#[derive(Clone, PartialEq)]
pub struct Outcome {
    /// Transfers and waits.
    pub events: Vec<String>,
    pub result: String,
}

impl Outcome {
    pub fn has_read(&self) -> bool {
        self.events.iter().any(|event| event.contains('<'))
    }

    fn text(&self) -> String {
        let mut words = self.events.clone();
        if self.result != "Ok(())" && self.result != "()" && !self.result.is_empty() {
            words.push(format!("-> {}", self.result));
        }
        if words.is_empty() { "nothing".to_owned() } else { words.join(" ") }
    }

    fn abridged(&self) -> Self {
        let events = self.events.iter().map(|event| abridge_words(event, MOST_BYTES));
        Self {
            events: abridge(events.collect(), MOST_EVENTS),
            result: abridge_words(&self.result, MOST_WORDS_OF_A_RESULT),
        }
    }
}

/// The digests of the long texts that have been spelt out.
#[derive(Default)]
pub struct Spelt(BTreeSet<u32>);

impl Spelt {
    pub fn text_of(&mut self, outcome: &Outcome) -> String {
        let text = outcome.text();
        if text.len() <= LONGEST_REPEATED_TEXT {
            return text;
        }
        let digest = digest(text.as_bytes());
        if self.0.insert(digest) {
            format!("{} #{digest:08x}", outcome.abridged().text())
        } else {
            format!("#{digest:08x}")
        }
    }
}

fn abridge_words(text: &str, most: usize) -> String {
    abridge(text.split(' ').map(str::to_owned).collect(), most).join(" ")
}

/// Keeps the start and the end of a list that has more than `most` items.
fn abridge(mut items: Vec<String>, most: usize) -> Vec<String> {
    if items.len() > most {
        let left_out = most / 2..items.len() - most / 4;
        let note = format!("({} more)", left_out.len());
        items.splice(left_out, [note]);
    }
    items
}

/// FNV-1a. The standard library's hash may change from one version of Rust to the next.
pub fn digest(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0x811C_9DC5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
