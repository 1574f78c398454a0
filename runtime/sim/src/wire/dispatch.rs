//! Tells reads from writes, and shares a transfer out among the chips of a chain.

use super::{Transfer, Wire};
use crate::decode::{Cursor, Header, framing};
use crate::error::Violation;
use crate::table::Kind;
use crate::traffic::{Event, Record};

impl Wire {
    /// What the chips send during this byte, if the transfer is a read by now.
    pub(super) fn answer(
        &mut self,
        transfer: &mut Transfer,
        byte: u8,
        listening: bool,
    ) -> Result<Option<u8>, Violation> {
        if self.asked.iter().any(Option::is_some) {
            transfer.talked |= byte != 0;
            return self.answer_what_was_asked(transfer).map(Some);
        }
        if transfer.reading.is_none() && !self.bus.two_step_read {
            transfer.reading = self.start_of_read(&transfer.record.sent, listening)?;
        }
        let Some(cursor) = &mut transfer.reading else {
            return Ok(None);
        };
        self.chips[0].answer(cursor, &mut transfer.reads[0]).map(Some)
    }

    fn start_of_read(&self, sent: &[u8], listening: bool) -> Result<Option<Cursor>, Violation> {
        let (chip, is_i2c) = (&self.chips[0], self.bus.kind == Kind::I2c);
        if sent.len() != self.bus.header_len() {
            return match (is_i2c && listening, self.pointer.filter(|_| sent.is_empty())) {
                (false, _) => Ok(None),
                (true, Some(pointer)) => Ok(Some(pointer.resumed(self.map.table.burst_reads))),
                (true, None) => Err(framing("a read does not follow a register address")),
            };
        }
        let Header { place, is_read } = chip.header(sent)?;
        // With no mark, an SPI chip can only go by the address.
        let is_read = match (chip.readable(place), chip.write_len(place)) {
            (Some(_), None) if !is_i2c => is_read.unwrap_or(true),
            (None, Some(_)) if !is_i2c => is_read.unwrap_or(false),
            _ => is_read.unwrap_or(listening),
        };
        Ok(is_read.then_some(Cursor::at(place)))
    }

    /// The second step of a two-step read. The farthest chip's answer comes first.
    fn answer_what_was_asked(&mut self, transfer: &mut Transfer) -> Result<u8, Violation> {
        let last = self.chips.len() - 1;
        let chip = last - (transfer.record.answered.len() / self.asked_size).min(last);
        let Some(cursor) = &mut self.asked[chip] else {
            return Ok(0);
        };
        let answer = self.chips[chip].answer(cursor, &mut transfer.reads[chip]);
        if answer.is_err() && !transfer.talked {
            return Ok(0);
        }
        answer.inspect_err(|_| self.asked.fill(None))
    }

    /// Carries out a transfer that has ended.
    pub(super) fn dispatch(&mut self, transfer: &mut Transfer) {
        let record = &mut transfer.record;
        if transfer.reading.is_some() {
            self.pointer = transfer.reading;
        } else if !record.answered.is_empty() {
            self.asked.fill(None);
            let problem = framing("a write is lost, because the chip was still to answer a read");
            record.events.extend(transfer.talked.then_some((0, Event::Violation(problem))));
        } else if self.shift_in(record) {
            record.events.push((0, Event::Remark("shifted")));
        } else if let Err(violation) = self.share_out(record) {
            record.events.push((0, Event::Violation(violation)));
        }
    }

    /// Returns whether the transfer was cut short, so that the chips acted on shifted bytes.
    fn shift_in(&mut self, record: &mut Record) -> bool {
        if !self.bus.shift_register || record.sent.is_empty() {
            return false;
        }
        let header_len = self.bus.header_len();
        let count = self.chips.len();
        let headers = header_len * if self.one_command { 1 } else { count };
        let mut frame_len = self.last_frame_len;
        if let Some(Ok(header)) = record.sent.get(..header_len).map(|it| self.chips[0].header(it)) {
            match self.chips[0].write_len(header.place) {
                Some(len) if header.is_read != Some(true) => frame_len = headers + count * len,
                _ if self.chips[0].readable(header.place).is_some() => frame_len = headers,
                _ => {}
            }
        }
        self.shifted.extend(&record.sent);
        self.shifted.drain(..self.shifted.len().saturating_sub(4096));
        self.last_frame_len = frame_len;
        if !record.interrupted || record.sent.len() >= frame_len {
            return false;
        }
        let mut frame = vec![0; frame_len.saturating_sub(self.shifted.len())];
        frame.extend(&self.shifted[self.shifted.len().saturating_sub(frame_len)..]);
        let data_len = (frame_len - headers) / count;
        for (position, index) in (0..count).rev().enumerate() {
            let header_at = if self.one_command { 0 } else { position * (header_len + data_len) };
            let data_at =
                header_len + if self.one_command { position * data_len } else { header_at };
            let Ok(header) = self.chips[index].header(&frame[header_at..]) else { continue };
            let len = self.chips[index].write_len(header.place).unwrap_or(0).min(data_len);
            let mut stray = Record { interrupted: true, ..Record::default() };
            // The program did not choose these bytes, so nothing in them is its violation.
            let _ = self.carry_out(index, header, &frame[data_at..data_at + len], &mut stray);
            self.busy = None;
            for (chip, event) in stray.events {
                if let Event::Wrote(element, _) = &event {
                    self.chips[chip].arbitrary[element.register] = true;
                }
                if !matches!(event, Event::Violation(_)) {
                    record.events.push((chip, event));
                }
            }
        }
        true
    }

    fn share_out(&mut self, record: &mut Record) -> Result<(), Violation> {
        let (sent, header_len, count) =
            (record.sent.clone(), self.bus.header_len(), self.chips.len());
        if sent.len() < header_len {
            let is_harmless = sent.is_empty() || record.interrupted;
            return is_harmless.then_some(()).ok_or(framing("a transfer ends inside its address"));
        }
        let first = self.chips[0].header(&sent);
        let write_len = first.as_ref().ok().and_then(|it| self.chips[0].write_len(it.place));
        // A controller that cannot tell whether its read request arrived has to clock out an answer.
        if self.bus.two_step_read && write_len.is_none() && sent.iter().all(|&byte| byte == 0) {
            let is_request = sent.len() == header_len * if self.one_command { 1 } else { count }
                && first.as_ref().is_ok_and(|it| self.is_read_request(it, true));
            if !is_request {
                record.events.push((0, Event::Remark("idle clocks")));
                return Ok(());
            }
        }
        let first = first?;
        if count == 1 {
            return self.carry_out(0, first, &sent[header_len..], record);
        }
        let headers = header_len * if self.one_command { 1 } else { count };
        let data_len = match self.is_read_request(&first, sent.len() <= headers) {
            true => 0,
            false => write_len.ok_or_else(|| self.chips[0].refusal(first.place, false))?,
        };
        let (given, wanted) = (sent.len(), headers + count * data_len);
        if given > wanted || given < wanted && !record.interrupted {
            return Err(framing(format!("this chain takes {wanted} bytes here, not {given}")));
        }
        let (mut rest, mut header) = (&sent[..], first);
        for chip in (0..count).rev() {
            if chip == count - 1 || !self.one_command {
                let Some((bytes, after)) = rest.split_at_checked(header_len) else { break };
                (header, rest) = (self.chips[chip].header(bytes)?, after);
            }
            let (data, after) = rest.split_at(data_len.min(rest.len()));
            self.carry_out(chip, header, data, record)?;
            rest = after;
        }
        Ok(())
    }

    /// Whether a transfer only names what is to be read next.
    fn is_read_request(&self, header: &Header, is_bare: bool) -> bool {
        let chip = &self.chips[0];
        header.is_read.unwrap_or_else(|| {
            chip.readable(header.place).is_some()
                && chip.write_len(header.place).is_none_or(|len| len > 0 && is_bare)
        })
    }

    fn carry_out(
        &mut self,
        index: usize,
        header: Header,
        data: &[u8],
        record: &mut Record,
    ) -> Result<(), Violation> {
        // A write that is cut after its address looks the same, and the controller meant no read.
        let is_bare = data.is_empty() && !record.interrupted;
        let (is_request, place) = (self.is_read_request(&header, is_bare), header.place);
        let chip = &mut self.chips[index];
        if is_request {
            let cell = chip.readable(place).ok_or_else(|| chip.refusal(place, true))?;
            if !data.is_empty() {
                return Err(chip.refusal(place, false));
            }
            self.pointer = Some(Cursor::at(place));
            self.asked[index] = self.pointer.filter(|_| self.bus.two_step_read);
            self.asked_size = chip.size(cell.element);
            record.events.push((index, Event::AskedFor(cell.element)));
            return Ok(());
        }
        let mut events = Vec::new();
        let outcome = chip.take(place, data, record.interrupted, &mut events);
        record.events.extend(events.into_iter().map(|event| (index, event)));
        self.pointer = None;
        if let Some(command) = outcome?.filter(|command| command.wait_us > 0) {
            self.busy = Some((self.now_ns.saturating_add(command.wait_us * 1000), command.name));
        }
        Ok(())
    }
}
