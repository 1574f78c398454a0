//! The bus and all that is on it: transfers from start to end, time, power and the history.

mod dispatch;

use std::collections::HashMap;

use crate::chip::Chip;
use crate::decode::{Cursor, framing};
use crate::error::{BusError, Violation, ViolationKind};
use crate::map::Map;
use crate::picture::Shown;
use crate::table::{Bus, Name};
use crate::traffic::{Entry, Event, Record};

/// Shorter waits only time a latch pulse, and would bury the traffic.
const SHORTEST_RECORDED_WAIT_NS: u64 = 1000;

pub struct Wire {
    pub map: &'static Map,
    bus: &'static Bus,
    pub address: u8,
    /// The nearest to the controller is first.
    pub chips: Vec<Chip>,
    /// A chain takes one command before all data, rather than one for each chip.
    pub one_command: bool,
    pub powered: bool,
    pub strict: bool,
    pub entries: Vec<Entry>,
    pub pictures: Vec<Shown>,
    pub violations: Vec<Violation>,
    /// Transfers that have begun.
    pub begun: usize,
    /// By the number of a transfer, the bytes that it delivers before it fails.
    pub cuts: HashMap<usize, usize>,
    /// What the controller sends while it only reads, on SPI and VSB.
    pub read_filler: u8,
    /// A dropped async transaction leaves chip select low.
    pub holds_chip_select: bool,
    pub chip_selected: bool,
    /// The last whole transfers that were shifted in, the newest byte last.
    shifted: Vec<u8>,
    last_frame_len: usize,
    now_ns: u64,
    /// When the chip is ready again, and after what.
    busy: Option<(u64, Name)>,
    pub latch_high_since: Option<u64>,
    transfer: Option<Transfer>,
    /// For each chip, the read that its next transfer answers.
    asked: Vec<Option<Cursor>>,
    /// Bytes in the register that was asked for.
    asked_size: usize,
    /// Where an I2C read with no address starts.
    pointer: Option<Cursor>,
}

#[derive(Default)]
struct Transfer {
    record: Record,
    /// Bytes that it may still deliver.
    allowance: Option<usize>,
    /// The chip takes no more notice of it.
    ignored: bool,
    reading: Option<Cursor>,
    /// What each chip has given.
    reads: Vec<Vec<Event>>,
    /// The controller sent something other than zeros over a two-step answer.
    talked: bool,
}

impl Wire {
    pub fn new(map: &'static Map, bus: &'static Bus, chips: usize) -> Self {
        let mut wire = Self {
            map,
            bus,
            address: 0,
            chips: (0..chips).map(|_| Chip::new(map, bus)).collect(),
            one_command: false,
            powered: true,
            strict: true,
            entries: Vec::new(),
            pictures: Vec::new(),
            violations: Vec::new(),
            begun: 0,
            cuts: HashMap::new(),
            read_filler: 0,
            holds_chip_select: false,
            chip_selected: false,
            shifted: Vec::new(),
            last_frame_len: 0,
            now_ns: 0,
            busy: None,
            latch_high_since: None,
            transfer: None,
            asked: vec![None; chips],
            asked_size: 1,
            pointer: None,
        };
        wire.look();
        wire
    }

    pub fn shown(&self) -> Shown {
        Shown::side_by_side(self.chips.iter().map(|chip| chip.shown(self.powered)).collect())
    }

    /// Adds the picture to the history if it has changed.
    pub fn look(&mut self) {
        let shown = self.shown();
        if self.pictures.last() != Some(&shown) {
            self.pictures.push(shown);
        }
    }

    pub fn set_power(&mut self, on: bool) {
        if on == self.powered {
            return;
        }
        self.powered = on;
        self.chips.iter_mut().for_each(Chip::power_on);
        self.asked.fill(None);
        (self.busy, self.pointer) = (None, None);
        self.transfer.iter_mut().for_each(|transfer| transfer.ignored = true);
        self.entries.push(Entry::Remark(format!("power {}", if on { "on" } else { "off" })));
        self.look();
    }

    pub fn set_shutdown_pin(&mut self, low: bool) {
        for chip in &mut self.chips {
            if chip.shutdown_pin_low && !low {
                chip.page = None;
                chip.unlocked = false;
            }
            chip.shutdown_pin_low = low;
        }
        let level = if low { "low" } else { "high" };
        self.entries.push(Entry::Remark(format!("shutdown pin {level}")));
        self.look();
    }

    /// The controller has given up on the transfer in progress.
    pub fn abandon(&mut self) {
        if let Some(transfer) = &mut self.transfer {
            transfer.record.interrupted = true;
        }
    }

    pub fn wait(&mut self, nanoseconds: u64) {
        self.now_ns = self.now_ns.saturating_add(nanoseconds);
        self.chips.iter_mut().for_each(|chip| chip.run_test_for(nanoseconds));
        if nanoseconds >= SHORTEST_RECORDED_WAIT_NS {
            self.entries.push(Entry::WaitNs(nanoseconds));
        }
    }

    /// The transfer in progress, or else a new one.
    fn take_transfer(&mut self) -> Transfer {
        self.transfer.take().unwrap_or_else(|| {
            self.begun += 1;
            Transfer {
                allowance: self.cuts.remove(&(self.begun - 1)),
                ignored: !self.powered,
                reads: vec![Vec::new(); self.chips.len()],
                ..Transfer::default()
            }
        })
    }

    /// Begins a transfer, or goes on with one, and ends it after at most `bytes` more.
    pub fn begin(&mut self, bytes: Option<usize>) {
        let mut transfer = self.take_transfer();
        transfer.allowance = transfer.allowance.into_iter().chain(bytes).min();
        self.transfer = Some(transfer);
    }

    /// An I2C start or restart.
    pub fn call(&mut self, address: u8) -> Result<(), BusError> {
        let mut transfer = self.take_transfer();
        transfer.record.overhead += 1;
        let answers = self.powered && address == self.address;
        if !answers {
            transfer.record.events.push((0, Event::Remark("no acknowledge")));
            transfer.ignored = true;
        }
        self.transfer = Some(transfer);
        answers.then_some(()).ok_or(BusError::NoAcknowledge)
    }

    /// One byte each way. `listening` says whether the controller keeps the answer.
    pub fn clock(&mut self, byte: u8, listening: bool) -> Result<u8, BusError> {
        let mut transfer = self.take_transfer();
        let outcome = if transfer.allowance == Some(0) {
            (transfer.record.interrupted, transfer.allowance) = (true, None);
            Err(BusError::Interrupted)
        } else {
            transfer.allowance = transfer.allowance.map(|bytes| bytes - 1);
            Ok(self.deliver(&mut transfer, byte, listening))
        };
        self.transfer = Some(transfer);
        outcome
    }

    fn deliver(&mut self, transfer: &mut Transfer, byte: u8, listening: bool) -> u8 {
        let answer = match transfer.ignored {
            true => Ok(None),
            false => self.is_ready().and_then(|()| self.answer(transfer, byte, listening)),
        };
        let answer = answer.unwrap_or_else(|violation| {
            transfer.record.events.push((0, Event::Violation(violation)));
            transfer.ignored = true;
            None
        });
        match answer.or((listening && transfer.ignored).then_some(0)) {
            Some(answer) => transfer.record.answered.push(answer),
            None => transfer.record.sent.push(byte),
        }
        answer.unwrap_or(0)
    }

    fn is_ready(&self) -> Result<(), Violation> {
        if self.latch_high_since.is_some() {
            return Err(framing("bytes are sent while the latch pin is high"));
        }
        let Some((until, name)) = self.busy.filter(|&(until, _)| self.now_ns < until) else {
            return Ok(());
        };
        let message = format!(
            "`{name}` needs {} µs more; time passes only when the simulator is used as the delay",
            (until - self.now_ns).div_ceil(1000)
        );
        Err(Violation::new(ViolationKind::Timing, message))
    }

    /// A stop, a chip select that rises, or a latch pulse. It fails if a cut is still to come.
    pub fn end(&mut self) -> Result<(), BusError> {
        let Some(mut transfer) = self.transfer.take() else {
            return Ok(());
        };
        let reads = std::mem::take(&mut transfer.reads).into_iter().enumerate().rev();
        let reads = reads.flat_map(|(chip, events)| events.into_iter().map(move |it| (chip, it)));
        transfer.record.events.splice(..0, reads);
        if !transfer.ignored {
            self.dispatch(&mut transfer);
        }
        let mut record = transfer.record;
        record.interrupted |= transfer.allowance.is_some();
        self.violations.extend(record.events.iter().filter_map(|(_, event)| match event {
            Event::Violation(violation) => Some(violation.clone()),
            _ => None,
        }));
        self.entries.push(Entry::Transfer(record));
        self.chips.iter_mut().for_each(|chip| chip.run_test_for(0));
        self.look();
        transfer.allowance.map_or(Ok(()), |_| Err(BusError::Interrupted))
    }

    pub fn set_latch(&mut self, high: bool) -> Result<(), BusError> {
        if high {
            self.latch_high_since.get_or_insert(self.now_ns);
            return self.end();
        }
        let (least, since) = (self.bus.latch_pulse_ns, self.latch_high_since.take());
        if let Some(width) = since.map(|since| self.now_ns - since).filter(|&width| width < least) {
            let message = format!("the latch pulse lasts {width} ns, and needs {least} ns");
            let violation = Violation::new(ViolationKind::Timing, message);
            self.entries.push(Entry::Remark(format!("VIOLATION {violation}")));
            self.violations.push(violation);
        }
        Ok(())
    }
}
