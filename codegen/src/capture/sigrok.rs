//! The session files of sigrok and PulseView: a ZIP archive with `metadata` and raw samples.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use zip::ZipArchive;

use super::pins::Wiring;
use super::progress::Progress;
use super::quoting::quoted;
use super::samples::Scanner;
use super::waveform::Waveform;

const METADATA_BYTES: u64 = 1 << 20;
/// So at most 64 channels.
const WIDEST_SAMPLE: usize = 8;
const MOST_UNPACKED_GIB: u64 = 64;
const SAMPLES_PER_CHUNK: usize = 1 << 17;

/// An open session file.
pub struct Session {
    archive: ZipArchive<BufReader<File>>,
    pub channels: Vec<String>,
    /// For each channel, its bit in a sample.
    bits: Vec<usize>,
    sample_bytes: usize,
    sample_rate_hz: Option<f64>,
    /// The members that hold samples, by index in the archive and in the order of time.
    members: Vec<usize>,
}

impl Session {
    pub fn open(path: &Path) -> Result<Self> {
        let mut archive = ZipArchive::new(BufReader::new(File::open(path)?)).map_err(|error| {
            anyhow!("the ZIP archive is cut short or damaged: {error}\nhelp: save it again")
        })?;
        let device = read_metadata(&mut archive)?;
        let Some(sample_name) = device.get("capturefile") else {
            bail!("the session has no logic channels");
        };
        let sample_bytes = device.get("unitsize").context("`metadata` has no `unitsize`")?;
        let sample_bytes = match sample_bytes.parse() {
            Ok(bytes @ 1..=WIDEST_SAMPLE) => bytes,
            _ => bail!("a sample has 1 to {WIDEST_SAMPLE} bytes, not {}", quoted(sample_bytes)),
        };
        let mut channels = Vec::new();
        let mut bits = Vec::new();
        for bit in 0..sample_bytes * 8 {
            if let Some(name) = device.get(&format!("probe{}", bit + 1)) {
                channels.push(name.clone());
                bits.push(bit);
            }
        }
        let sample_rate_hz = device.get("samplerate").map(|it| parse_rate(it)).transpose()?;
        Ok(Self {
            members: sample_members(&mut archive, sample_name)?,
            archive,
            channels,
            bits,
            sample_bytes,
            sample_rate_hz: sample_rate_hz.filter(|&rate| rate > 0.0),
        })
    }

    pub fn read(&mut self, wiring: &Wiring, mut out: Waveform, progress: &Progress) -> Result<()> {
        let mut total_bytes = 0_u64;
        for &member in &self.members {
            total_bytes = total_bytes.saturating_add(self.archive.by_index_raw(member)?.size());
        }
        ensure!(
            total_bytes <= MOST_UNPACKED_GIB << 30,
            "the samples unpack to more than the limit of {MOST_UNPACKED_GIB} GiB"
        );
        progress.start(total_bytes);
        if self.sample_rate_hz.is_none() {
            out.forget_time();
        }

        let wiring: Wiring = wiring.iter().map(|&(pin, index)| (pin, self.bits[index])).collect();
        let sample_ns = self.sample_rate_hz.map_or(1.0, |rate| 1e9 / rate);
        let mut scanner = Scanner::new(wiring, self.sample_bytes, sample_ns);
        let mut chunk = vec![0; SAMPLES_PER_CHUNK * self.sample_bytes];
        let mut filled = 0;
        for &member in &self.members {
            let member = self.archive.by_index(member).context("cannot unpack the samples")?;
            // With one byte more than it claims, a member that lies is caught.
            let claimed_bytes = member.size();
            let mut member = member.take(claimed_bytes.saturating_add(1));
            loop {
                let count = member.read(&mut chunk[filled..]).context("the samples are damaged")?;
                if count == 0 {
                    break;
                }
                progress.advance(count);
                filled += count;
                let whole = filled - filled % self.sample_bytes;
                scanner.scan(&chunk[..whole], &mut out)?;
                chunk.copy_within(whole..filled, 0);
                filled -= whole;
            }
            ensure!(member.limit() == 1, "the samples are not as long as the archive says");
        }
        out.finish()
    }
}

/// The keys under `[device 1]`.
fn read_metadata(archive: &mut ZipArchive<BufReader<File>>) -> Result<BTreeMap<String, String>> {
    let Ok(member) = archive.by_name("metadata") else {
        bail!(
            "this ZIP archive is not a sigrok session: it has no `metadata`\n\
             help: from Saleae's Logic 2, export the raw data as CSV"
        );
    };
    let mut bytes = Vec::new();
    member.take(METADATA_BYTES).read_to_end(&mut bytes).context("`metadata` is damaged")?;
    let mut keys = BTreeMap::new();
    let mut in_device = false;
    for line in String::from_utf8_lossy(&bytes).lines().map(str::trim) {
        if line.starts_with('[') {
            in_device = line == "[device 1]";
        } else if in_device && let Some((key, value)) = line.split_once('=') {
            keys.insert(key.trim().to_owned(), value.trim().to_owned());
        }
    }
    Ok(keys)
}

/// The member called `name`, or else `name-1`, `name-2` and so on.
fn sample_members(archive: &mut ZipArchive<BufReader<File>>, name: &str) -> Result<Vec<usize>> {
    if let Some(only) = archive.index_for_name(name) {
        return Ok(vec![only]);
    }
    let prefix = format!("{name}-");
    let numbered = (1..).map_while(|number| archive.index_for_name(&format!("{prefix}{number}")));
    let members: Vec<usize> = numbered.collect();
    let mut expected = 0;
    for index in 0..archive.len() {
        let member = archive.by_index_raw(index)?;
        expected += usize::from(member.name_raw().starts_with(prefix.as_bytes()));
    }
    ensure!(
        !members.is_empty() && members.len() == expected,
        "the samples in {} are missing",
        quoted(&format!("{prefix}{}", members.len() + 1))
    );
    Ok(members)
}

/// Such as `500 kHz`. Some files write `mHz` for MHz, and no analyzer samples in millihertz.
fn parse_rate(text: &str) -> Result<f64> {
    let lower = text.to_lowercase();
    let number = lower.trim_end_matches("hz");
    let (number, factor) = match number.char_indices().next_back() {
        Some((at, 'k')) => (&number[..at], 1e3),
        Some((at, 'm')) => (&number[..at], 1e6),
        Some((at, 'g')) => (&number[..at], 1e9),
        _ => (number, 1.0),
    };
    match number.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number * factor),
        _ => bail!("{} is not a sample rate", quoted(text)),
    }
}
