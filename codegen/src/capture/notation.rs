//! Plain text in the notation of the manuals and the diff: `[FE C5] [52 < 33] 10ms [01 00×72]`.
//!
//! A `#` starts a comment. Words may follow a line's transfers, as in the simulator's traffic.

use std::io::BufRead;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::progress::Progress;
use super::quoting::quoted;
use super::text_file::TextFile;
use super::transfer::{Byte, CapturedTransfer, Content, Sink, Timing, check_length};

const NANOSECONDS_PER_UNIT: [(&str, f64); 6] =
    // The micro sign and the Greek letter look alike.
    [("ns", 1.0), ("us", 1e3), ("\u{B5}s", 1e3), ("\u{3BC}s", 1e3), ("ms", 1e6), ("s", 1e9)];

/// Whether the first thing in a file that is not a comment is a transfer or a wait.
pub fn is_notation(head: &str) -> bool {
    let mut lines = head.split(['\n', '\r']).map(without_comment);
    let first = lines.find(|line| !line.trim().is_empty()).unwrap_or_default().trim();
    first.starts_with('[') || take_wait(first).is_some()
}

pub fn read(file: &TextFile, progress: &Progress, sink: Sink<'_>) -> Result<()> {
    let (stream, item) = file.stream(progress)?;
    let mut reader = Reader { pause_ns: None, sink };
    for (number, bytes) in (1_u64..).zip(stream.split(b'\n')) {
        item.restart();
        // Old Mac text has no line feed at all.
        for line in String::from_utf8_lossy(&bytes?).split('\r') {
            reader.line(without_comment(line), number)?;
        }
    }
    Ok(())
}

struct Reader<'a> {
    /// The waits since the last transfer. With none, nothing is known of the pause.
    pause_ns: Option<u64>,
    sink: Sink<'a>,
}

impl Reader<'_> {
    fn line(&mut self, line: &str, number: u64) -> Result<()> {
        let at_line = |error| anyhow!("line {number}: {error}");
        let mut rest = line.trim();
        let mut has_transfer = false;
        while !rest.is_empty() {
            if let Some(opened) = rest.strip_prefix('[') {
                let closed = opened.split_once(']').context("a `[` has no `]` on its line");
                let (inside, after) = closed.map_err(at_line)?;
                let content = parse_transfer(inside).map_err(at_line)?;
                let timing = match self.pause_ns.take() {
                    Some(nanoseconds) => Timing::AfterPause { nanoseconds },
                    None => Timing::Unknown,
                };
                (self.sink)(CapturedTransfer::whole(timing, content))?;
                has_transfer = true;
                rest = after.trim_start_matches(is_gap);
                continue;
            }
            if let Some(wait) = take_wait(rest) {
                self.pause_ns = Some(self.pause_ns.unwrap_or(0).saturating_add(wait.nanoseconds));
                rest = wait.rest.trim_start_matches(is_gap);
                continue;
            }
            if has_transfer && is_remark(rest) {
                return Ok(());
            }
            let word = quoted(rest.split(is_gap).next().unwrap_or_default());
            let help = "help: write transfers as `[FE C5] [52 < 33]`, and waits as `10ms`";
            bail!("line {number}: {word} is neither a transfer nor a wait\n{help}");
        }
        Ok(())
    }
}

fn is_gap(ch: char) -> bool {
    ch.is_whitespace() || ch == ','
}

fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or_default()
}

/// Whether `text` can be skipped with no transfer lost.
fn is_remark(text: &str) -> bool {
    let hides_a_transfer = |(at, _)| may_start_a_transfer(&text[..at], &text[at + 1..]);
    text.starts_with(char::is_alphabetic) && !text.match_indices('[').any(hides_a_transfer)
}

/// Whether a `[` between these texts is neither that of an index nor that of a field's values.
fn may_start_a_transfer(before: &str, after: &str) -> bool {
    let is_in_braces = before.rfind('{') > before.rfind('}');
    let inside = after.split(']').next().unwrap_or_default();
    let is_index = before.ends_with(|ch: char| !is_gap(ch) && ch != ':' && ch != ';')
        && inside.chars().all(|ch| ch.is_ascii_digit() || ch == '.');
    !is_in_braces && !is_index
}

/// A wait, and the text after it.
struct Wait<'a> {
    nanoseconds: u64,
    rest: &'a str,
}

/// Takes `10ms`, `1.5 ms` or `wait 10ms` from the front of `text`.
fn take_wait(text: &str) -> Option<Wait<'_>> {
    let text = text.strip_prefix("wait").unwrap_or(text).trim_start();
    let after_number = text.trim_start_matches(|ch: char| ch.is_ascii_digit() || ch == '.');
    let count: f64 = text[..text.len() - after_number.len()].parse().ok()?;
    for (unit, factor) in NANOSECONDS_PER_UNIT {
        if let Some(rest) = after_number.trim_start().strip_prefix(unit)
            && !rest.starts_with(char::is_alphanumeric)
        {
            return Some(Wait { nanoseconds: (count * factor).round() as u64, rest });
        }
    }
    None
}

fn parse_transfer(inside: &str) -> Result<Content> {
    let inside = inside.replace("read", "<");
    let (sent, received) = inside.split_once('<').unwrap_or((&inside, ""));
    Ok(Content::Written { sent: parse_bytes(sent)?, received: parse_bytes(received)? })
}

fn parse_bytes(text: &str) -> Result<Vec<Byte>> {
    let mut bytes = Vec::new();
    for word in text.split(is_gap).filter(|word| !word.is_empty()) {
        let (digits, count) = word.split_once(['×', '*']).unwrap_or((word, "1"));
        let digits = digits.strip_prefix("0x").unwrap_or(digits);
        let byte = u8::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
        ensure!(
            digits.len() == 2 && (byte.is_some() || digits == "??"),
            "{} is not a byte of two hex digits",
            quoted(word)
        );
        let count: usize = count.parse().map_err(|_| anyhow!("{} has no count", quoted(word)))?;
        let length = bytes.len().saturating_add(count);
        check_length(length)?;
        bytes.resize(length, byte);
    }
    Ok(bytes)
}
