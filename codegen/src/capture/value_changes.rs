//! Value change dumps (VCD), as PulseView, simulators and many analyzers write them.

use std::io::{BufReader, Chain, ErrorKind, Read};

use anyhow::{Result, anyhow, ensure};
use vcd::{Command, ParseError, Parser, Value};

use super::pins::Wiring;
use super::progress::Progress;
use super::text_file::{ItemLength, TextFile, TextStream};
use super::vcd_header::Header;
use super::waveform::Waveform;

/// A dump whose definitions have been read.
pub struct Dump {
    header: Header,
    parser: Parser<Chain<BufReader<TextStream>, &'static [u8]>>,
    item: ItemLength,
}

/// Whether a file starts like a dump. sigrok-cli can put a line of its own first.
pub fn is_dump(head: &str) -> bool {
    head.trim_start().starts_with('$') || head.starts_with("META samplerate")
}

impl Dump {
    pub fn open(file: &TextFile, progress: &Progress) -> Result<Self> {
        let (stream, item) = file.stream(progress)?;
        // The parser needs white space after the last word.
        let mut stream = stream.chain(&b" "[..]);
        let header = Header::read(&mut stream, &item)?;
        Ok(Self { header, parser: Parser::new(stream), item })
    }

    pub fn channels(&self) -> &[String] {
        &self.header.channels
    }

    fn line(&self) -> u64 {
        self.header.line_feeds + self.parser.line()
    }

    fn next_command(&mut self) -> Result<Option<Command>> {
        self.item.restart();
        let error = match self.parser.next().transpose() {
            Ok(command) => return Ok(command),
            Err(error) => error,
        };
        let problem = match error.get_ref().and_then(|inner| inner.downcast_ref::<ParseError>()) {
            Some(invalid) => format!("this is not valid VCD: {}", invalid.kind()),
            None if error.kind() == ErrorKind::UnexpectedEof => "the file is cut short".to_owned(),
            None => error.to_string(),
        };
        Err(anyhow!("line {}: {}", self.line(), problem.replace(char::is_control, "?")))
    }

    pub fn read(&mut self, wiring: &Wiring, mut out: Waveform) -> Result<()> {
        if self.header.tick_ns.is_none() {
            out.forget_time();
        }
        let tick_ns = self.header.tick_ns.unwrap_or(1.0);
        let nanoseconds = |ticks: u64| (ticks as f64 * tick_ns).round() as i64;
        let mut levels = out.at_rest();
        let mut now = 0;
        // Changes at one time happen together, so they are held back until the time moves on.
        let mut has_changes = false;
        while let Some(command) = self.next_command()? {
            let (code, value) = match command {
                Command::Timestamp(later) => {
                    ensure!(
                        later >= now,
                        "line {}: the time goes backwards, or the file is cut short",
                        self.line()
                    );
                    if later > now && std::mem::take(&mut has_changes) {
                        out.sample(nanoseconds(now), levels)?;
                    }
                    now = later;
                    continue;
                }
                Command::ChangeScalar(code, value) => (code, value),
                Command::ChangeVector(code, bits) => (code, bits.iter().last().unwrap_or(Value::X)),
                _ => continue,
            };
            for &(pin, channel) in wiring {
                if self.header.codes[channel] != code {
                    continue;
                }
                let is_high = match value {
                    Value::V0 => false,
                    Value::V1 => true,
                    Value::X | Value::Z => out.at_rest().is_high(pin),
                };
                levels.set(pin, is_high);
                has_changes = true;
            }
        }
        if has_changes {
            out.sample(nanoseconds(now), levels)?;
        }
        out.finish()
    }
}
