//! Finds the samples in which a pin changes. Most of the time for a large capture goes here.

use anyhow::Result;

use super::levels::Levels;
use super::pins::Wiring;
use super::waveform::Waveform;

/// Most samples repeat the one before. So they are skipped in long steps, and then in short ones.
const LONG_STEP: usize = 4096;
const SHORT_STEP: usize = 64;

/// Takes samples of up to eight bytes each, with the lowest channels in the first byte.
pub struct Scanner {
    /// Each pin with its bit in a sample.
    wiring: Wiring,
    /// Those bits.
    mask: u64,
    sample_bytes: usize,
    sample_ns: f64,
    samples_done: u64,
    /// The masked bits of the last sample.
    last: Option<u64>,
}

impl Scanner {
    pub fn new(wiring: Wiring, sample_bytes: usize, sample_ns: f64) -> Self {
        let mask = wiring.iter().fold(0, |mask, (_, bit)| mask | 1 << bit);
        Self { wiring, mask, sample_bytes, sample_ns, samples_done: 0, last: None }
    }

    /// `samples` holds only whole samples.
    pub fn scan(&mut self, samples: &[u8], out: &mut Waveform) -> Result<()> {
        for long_step in samples.chunks(LONG_STEP * self.sample_bytes) {
            if self.is_steady(long_step) {
                self.take_steady(long_step, out)?;
                continue;
            }
            for step in long_step.chunks(SHORT_STEP * self.sample_bytes) {
                if self.is_steady(step) {
                    self.take_steady(step, out)?;
                } else {
                    self.take_each(step, out)?;
                }
            }
        }
        Ok(())
    }

    /// The samples are all the same exactly if shifting them by one changes nothing.
    fn is_steady(&self, samples: &[u8]) -> bool {
        samples[self.sample_bytes..] == samples[..samples.len() - self.sample_bytes]
    }

    fn take_steady(&mut self, samples: &[u8], out: &mut Waveform) -> Result<()> {
        self.take_each(&samples[..self.sample_bytes], out)?;
        self.samples_done += (samples.len() / self.sample_bytes - 1) as u64;
        Ok(())
    }

    fn take_each(&mut self, samples: &[u8], out: &mut Waveform) -> Result<()> {
        // The usual widths have loops of their own, which the compiler makes much faster.
        match self.sample_bytes {
            1 => self.take(samples.iter().map(|&byte| byte.into()), out),
            2 => {
                let pairs = samples.as_chunks().0.iter();
                self.take(pairs.map(|&pair| u16::from_le_bytes(pair).into()), out)
            }
            width => self.take(samples.chunks_exact(width).map(little_endian), out),
        }
    }

    fn take(&mut self, samples: impl Iterator<Item = u64>, out: &mut Waveform) -> Result<()> {
        for sample in samples {
            let bits = sample & self.mask;
            if self.last != Some(bits) {
                self.report_change(bits, out)?;
            }
            self.samples_done += 1;
        }
        Ok(())
    }

    fn report_change(&mut self, bits: u64, out: &mut Waveform) -> Result<()> {
        self.last = Some(bits);
        let mut levels = Levels::default();
        for &(pin, bit) in &self.wiring {
            levels.set(pin, Some(bits >> bit & 1 == 1));
        }
        out.sample((self.samples_done as f64 * self.sample_ns).round() as i64, levels)
    }
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte))
}
