//! Value change dumps (VCD), as PulseView, simulators and many analyzers write them.

use std::io::{BufReader, Chain, Read};

use anyhow::{Result, ensure};

use super::levels::Levels;
use super::pins::Wiring;
use super::progress::Progress;
use super::text_file::{TextFile, TextStream};
use super::vcd_commands::{Command, Commands, Ticks};
use super::vcd_header::Header;
use super::waveform::Waveform;

/// A dump whose definitions have been read.
pub struct Dump {
    header: Header,
    commands: Commands<Chain<BufReader<TextStream>, &'static [u8]>>,
}

/// Whether a file starts like a dump. sigrok-cli can put a line of its own first.
pub fn is_dump(head: &str) -> bool {
    head.trim_start().starts_with('$') || head.starts_with("META samplerate")
}

impl Dump {
    pub fn open(file: &TextFile, progress: &Progress) -> Result<Self> {
        let (stream, item) = file.stream(progress)?;
        // The header needs white space after its last word.
        let mut stream = stream.chain(&b" "[..]);
        let header = Header::read(&mut stream, &item)?;
        let commands = Commands::new(stream, item, header.line_feeds + 1);
        Ok(Self { header, commands })
    }

    pub fn channels(&self) -> &[String] {
        &self.header.channels
    }

    pub fn read(&mut self, wiring: &Wiring, mut out: Waveform) -> Result<()> {
        if self.header.tick_ns.is_none() {
            out.forget_time();
        }
        let tick_ns = self.header.tick_ns.unwrap_or(1.0);
        let at_rest = out.at_rest();
        let mut levels = at_rest;
        let mut now = Ticks::default();
        // Changes at one time happen together, so they are held back until the time moves on.
        let mut has_changes = false;
        while let Some(command) = self.commands.next_command()? {
            match command {
                Command::Time(later) => {
                    ensure!(
                        later >= now,
                        "line {}: the time goes backwards, or the file is cut short",
                        self.commands.line
                    );
                    if later > now && std::mem::take(&mut has_changes) {
                        out.sample(now.nanoseconds(tick_ns), levels)?;
                    }
                    now = later;
                }
                Command::Change { code, symbol } => {
                    for &(pin, channel) in wiring {
                        if self.header.codes[channel].as_bytes() == code {
                            levels.set(pin, symbol.level(at_rest.get(pin)));
                            has_changes = true;
                        }
                    }
                }
                Command::DumpOff => {
                    if has_changes {
                        out.sample(now.nanoseconds(tick_ns), levels)?;
                    }
                    levels = Levels::default();
                    has_changes = true;
                }
                Command::Other => {}
            }
        }
        if has_changes {
            out.sample(now.nanoseconds(tick_ns), levels)?;
        }
        out.finish()
    }
}
