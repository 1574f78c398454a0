//! Traffic as a waveform, in the Value Change Dump format.

use std::io::{self, Write};

use super::decoding::table::BusKind;
use super::decoding::transfer::Transfer;
use super::traffic::{Entry, Recorded, Traffic};

/// The unit of time. A viewer makes a sample of each, so a finer one would slow it down.
const TICK_NS: u64 = 100;
/// A quarter of a bit at 100 kHz.
const I2C_STEP_TICKS: u64 = 25;
/// Half a bit at 1 MHz.
const SPI_STEP_TICKS: u64 = 5;

/// The indexes of the pins.
const CLOCK: usize = 0;
const DATA: usize = 1;
const MISO: usize = 2;
/// Chip select, or the latch pin.
const FRAME: usize = 3;

impl Traffic {
    /// Writes the traffic as a VCD file, which PulseView, GTKWave and `regsmith decode` open.
    ///
    /// I2C has the pins `SCL` and `SDA`, and runs at 100 kHz. SPI has `CLK`, `MOSI`, `MISO` and
    /// `CS`, and runs at 1 MHz in the chip's mode. VSB has `LAT` in place of `CS`. Waits between
    /// transfers are idle time.
    pub fn write_vcd(&self, output: impl Write) -> io::Result<()> {
        let mut output = io::BufWriter::new(output);
        self.write_waveform(&mut output)?;
        output.flush()
    }

    fn write_waveform(&self, output: &mut dyn Write) -> io::Result<()> {
        let kind = self.bus.kind;
        let step_ticks = if kind == BusKind::I2c { I2C_STEP_TICKS } else { SPI_STEP_TICKS };
        let mut pins = Pins { output, levels: [false; 4], now: 0, last_change: 0, step_ticks };
        let clock_idles_high = self.bus.mode & 2 != 0;
        match kind {
            BusKind::I2c => pins.declare(&["SCL", "SDA"], &[true, true])?,
            BusKind::Spi => {
                pins.declare(
                    &["CLK", "MOSI", "MISO", "CS"],
                    &[clock_idles_high, false, false, true],
                )?;
            }
            BusKind::Vsb => {
                pins.declare(
                    &["CLK", "MOSI", "MISO", "LAT"],
                    &[clock_idles_high, false, false, false],
                )?;
            }
        }
        let mut last_end_ns = None;
        for entry in &self.entries {
            let Entry::Transfer(recorded) = entry else {
                continue;
            };
            let transfer = &recorded.transfer;
            pins.pause(last_end_ns, transfer.start_ns);
            pins.now += 4 * step_ticks;
            match kind {
                BusKind::I2c => i2c_transfer(&mut pins, recorded)?,
                BusKind::Spi | BusKind::Vsb => self.serial_transfer(&mut pins, recorded)?,
            }
            last_end_ns = transfer.end_ns;
        }
        writeln!(pins.output, "#{}", pins.now + 4 * step_ticks)
    }

    fn serial_transfer(&self, pins: &mut Pins<'_>, recorded: &Recorded) -> io::Result<()> {
        let transfer = &recorded.transfer;
        if self.bus.kind == BusKind::Spi {
            pins.step(FRAME, false)?;
        }
        for (index, (&sent, &received)) in transfer.sent.iter().zip(&transfer.received).enumerate()
        {
            if index == recorded.decoded.sent.len() {
                pins.pause(transfer.sent_end_ns, transfer.answer_ns);
            }
            serial_byte(pins, self.bus.mode, sent, received)?;
        }
        pins.now += pins.step_ticks;
        pins.step(FRAME, true)?;
        if self.bus.kind == BusKind::Vsb {
            pins.now += self.bus.latch_pulse_ns.div_ceil(TICK_NS);
            pins.step(FRAME, false)?;
        }
        Ok(())
    }
}

fn serial_byte(pins: &mut Pins<'_>, mode: u8, sent: u8, received: u8) -> io::Result<()> {
    let idle = mode & 2 != 0;
    let samples_on_second_edge = mode & 1 != 0;
    // The level of the clock while the data change. They are sampled when it leaves that level.
    let while_changing = idle != samples_on_second_edge;
    for bit in (0..8).rev() {
        pins.set(DATA, (sent >> bit) & 1 == 1)?;
        pins.set(MISO, (received >> bit) & 1 == 1)?;
        pins.step(CLOCK, while_changing)?;
        pins.step(CLOCK, !while_changing)?;
    }
    pins.set(CLOCK, idle)
}

fn i2c_transfer(pins: &mut Pins<'_>, recorded: &Recorded) -> io::Result<()> {
    let Transfer { i2c: Some(i2c), sent, received, .. } = &recorded.transfer else {
        return Ok(());
    };
    let has_write = !recorded.ends_in_read || recorded.address_bytes > 1;
    if has_write {
        i2c_start(pins)?;
        i2c_byte(pins, i2c.address << 1, i2c.acknowledged)?;
        for &byte in sent {
            i2c_byte(pins, byte, true)?;
        }
    }
    if recorded.ends_in_read {
        i2c_start(pins)?;
        i2c_byte(pins, (i2c.address << 1) | 1, i2c.acknowledged)?;
        for (index, &byte) in received.iter().enumerate() {
            i2c_byte(pins, byte, index + 1 < received.len())?;
        }
    }
    pins.step(DATA, false)?;
    pins.step(CLOCK, true)?;
    pins.step(DATA, true)
}

fn i2c_start(pins: &mut Pins<'_>) -> io::Result<()> {
    pins.step(DATA, true)?;
    pins.step(CLOCK, true)?;
    pins.step(DATA, false)?;
    pins.step(CLOCK, false)
}

fn i2c_byte(pins: &mut Pins<'_>, byte: u8, is_acknowledged: bool) -> io::Result<()> {
    let bits = (0..8).rev().map(|bit| (byte >> bit) & 1 == 1);
    for level in bits.chain([!is_acknowledged]) {
        pins.step(DATA, level)?;
        pins.step(CLOCK, true)?;
        pins.now += pins.step_ticks;
        pins.step(CLOCK, false)?;
    }
    Ok(())
}

struct Pins<'a> {
    output: &'a mut dyn Write,
    levels: [bool; 4],
    /// In ticks, like the next two.
    now: u64,
    last_change: u64,
    step_ticks: u64,
}

impl Pins<'_> {
    fn declare(&mut self, names: &[&str], idle_levels: &[bool]) -> io::Result<()> {
        writeln!(self.output, "$timescale {TICK_NS} ns $end\n$scope module bus $end")?;
        for (pin, name) in names.iter().enumerate() {
            writeln!(self.output, "$var wire 1 {} {name} $end", identifier(pin))?;
        }
        writeln!(self.output, "$upscope $end\n$enddefinitions $end\n#0")?;
        for (pin, &level) in idle_levels.iter().enumerate() {
            self.write_level(pin, level)?;
        }
        Ok(())
    }

    fn write_level(&mut self, pin: usize, level: bool) -> io::Result<()> {
        self.levels[pin] = level;
        writeln!(self.output, "{}{}", u8::from(level), identifier(pin))
    }

    fn set(&mut self, pin: usize, level: bool) -> io::Result<()> {
        if self.levels[pin] == level {
            return Ok(());
        }
        if self.last_change != self.now {
            self.last_change = self.now;
            writeln!(self.output, "#{}", self.now)?;
        }
        self.write_level(pin, level)
    }

    /// Sets a pin, and lets one step of time pass.
    fn step(&mut self, pin: usize, level: bool) -> io::Result<()> {
        self.set(pin, level)?;
        self.now += self.step_ticks;
        Ok(())
    }

    /// Lets the simulated time between two moments pass, if both are known.
    fn pause(&mut self, from_ns: Option<u64>, to_ns: Option<u64>) {
        if let (Some(from_ns), Some(to_ns)) = (from_ns, to_ns) {
            self.now += to_ns.saturating_sub(from_ns).div_ceil(TICK_NS);
        }
    }
}

fn identifier(pin: usize) -> char {
    char::from(b'a' + pin as u8)
}
