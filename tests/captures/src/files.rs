//! A waveform or a script, saved as each tool saves it.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::waves::{Step, Wave, steps};

pub fn zip(members: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in members {
        archive.start_file(name, SimpleFileOptions::default()).unwrap();
        archive.write_all(contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

impl Wave {
    pub fn session(&self) -> Vec<u8> {
        zip(&self.session_members(1, 1 << 20))
    }

    /// The channels are in the last byte of each sample. The other bytes hold noise.
    pub fn session_members(
        &self,
        sample_bytes: usize,
        chunk_bytes: usize,
    ) -> Vec<(String, Vec<u8>)> {
        let first_probe = 8 * (sample_bytes - 1) + 1;
        let mut metadata = "[global]\nsigrok version=0.5.2\n\n[device 1]\n".to_owned();
        metadata += &format!("capturefile=logic-1\ntotal probes={}\n", 8 * sample_bytes);
        metadata += "samplerate=1 MHz\ntotal analog=0\n";
        for (probe, name) in (first_probe..).zip(&self.channels) {
            metadata += &format!("probe{probe}={name}\n");
        }
        metadata += &format!("unitsize={sample_bytes}\n");

        let mut bytes = Vec::new();
        for (index, &sample) in self.samples.iter().enumerate() {
            bytes.resize(bytes.len() + sample_bytes - 1, index as u8);
            bytes.push(sample);
        }
        let mut members = vec![
            ("version".to_owned(), b"2".to_vec()),
            ("metadata".to_owned(), metadata.into_bytes()),
        ];
        for (number, chunk) in (1..).zip(bytes.chunks(chunk_bytes)) {
            members.push((format!("logic-1-{number}"), chunk.to_vec()));
        }
        members
    }

    pub fn vcd(&self) -> String {
        let code = |channel: usize| char::from(b'!' + channel as u8);
        let mut text =
            "$date today $end\n$timescale 100 ns $end\n$scope module top $end\n".to_owned();
        for (channel, name) in self.channels.iter().enumerate() {
            text += &format!("$var wire 1 {} {name} $end\n", code(channel));
        }
        text += "$upscope $end\n$enddefinitions $end\n";
        let mut old = None;
        for (time, new) in self.changes() {
            text += &format!("#{}\n", time * 10);
            for channel in 0..self.channels.len() {
                if old.is_none_or(|old| level(old, channel) != level(new, channel)) {
                    text += &format!("{}{}\n", level(new, channel), code(channel));
                }
            }
            old = Some(new);
        }
        text
    }

    pub fn raw_csv(&self) -> String {
        let mut text = format!("Time [s],{}\n", self.channels.join(","));
        for (time, sample) in self.changes() {
            text += &seconds(time);
            for channel in 0..self.channels.len() {
                text += &format!(",{}", level(sample, channel));
            }
            text += "\n";
        }
        text
    }

    /// The first sample and each that differs from the one before, with their times.
    fn changes(&self) -> impl Iterator<Item = (usize, u8)> {
        let samples = self.samples.iter().copied().enumerate();
        samples.filter(|&(time, sample)| time == 0 || sample != self.samples[time - 1])
    }
}

fn level(sample: u8, channel: usize) -> char {
    if sample >> (channel + 4) & 1 == 1 { 'X' } else { char::from(b'0' + (sample >> channel & 1)) }
}

fn seconds(microseconds: usize) -> String {
    format!("{}.{:06}000", microseconds / 1_000_000, microseconds % 1_000_000)
}

/// How Logic 2 writes a byte in its table.
pub type Radix = fn(u8) -> String;

pub fn hex(byte: u8) -> String {
    format!("0x{byte:02X}")
}

pub fn ascii(byte: u8) -> String {
    match byte {
        0 => r#""\0""#.to_owned(),
        b'"' => r#""""""#.to_owned(),
        b' '..=b'~' | 0xA0.. => format!("\"{}\"", char::from(byte)),
        _ => r#"".""#.to_owned(),
    }
}

pub fn i2c_table(script: &str, radix: Radix) -> String {
    let headings = r#"name,type,start_time,duration,"ack","address","read","data""#;
    table(headings, "I2C", script, &|step| match step {
        Step::Begin => ("start", ",,,".to_owned()),
        Step::End => ("stop", ",,,".to_owned()),
        Step::Address { address, is_read, acknowledged } => {
            ("address", format!("{acknowledged},{},{is_read},", radix(address)))
        }
        Step::Data { byte, acknowledged, .. } => {
            ("data", format!("{acknowledged},,,{}", radix(byte)))
        }
        _ => ("error", ",,,".to_owned()),
    })
}

pub fn spi_table(analyzer: &str, script: &str, radix: Radix) -> String {
    table(r#"name,type,start_time,duration,"mosi","miso""#, analyzer, script, &|step| match step {
        Step::Begin => ("enable", ",".to_owned()),
        Step::End => ("disable", ",".to_owned()),
        Step::Data { byte, miso, .. } => ("result", format!("{},{}", radix(byte), radix(miso))),
        _ => ("error", ",".to_owned()),
    })
}

/// `row` gives the type and the last cells for a step. Each frame takes 10 µs.
fn table(
    headings: &str,
    analyzer: &str,
    script: &str,
    row: &dyn Fn(Step) -> (&'static str, String),
) -> String {
    let mut text = format!("{headings}\n");
    let mut time = 5;
    for step in steps(script) {
        if let Step::Pause(microseconds) = step {
            time += microseconds;
            continue;
        }
        let (frame, cells) = row(step);
        text += &format!("\"{analyzer}\",\"{frame}\",{},0.000008,{cells}\n", seconds(time));
        time += 10;
    }
    text
}
