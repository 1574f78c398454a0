//! A bus's `checksum`, and what it asks of the data.

use crate::check::checker::Checker;
use crate::check::keys::{key, switch};
use crate::check::reported::Checked;
use crate::description::{self, ChecksumDirection, Framing};
use crate::limits;
use crate::model::{Access, Addressing, Bus, Checksum, Chip, Header, Register};

/// The data of one kind of transfer.
struct Data {
    what: String,
    bytes: u32,
    access: Access,
}

impl Checker<'_> {
    pub fn checksum(
        &mut self,
        written: &description::Checksum,
        bus: Framing<'_>,
    ) -> Checked<Checksum> {
        let polynomial = self.polynomial(written);
        let initial = self.optional(&written.initial, Self::byte);
        let final_xor = self.optional(&written.final_xor, Self::byte);
        let word_bytes = self.optional(&written.word_bytes, |this, bytes| {
            this.amount(bytes, "word_bytes", 1..=limits::CHECKSUM_WORD_BYTES)
        })?;
        if word_bytes.is_none() {
            let keys =
                [switch("two_step_read", bus.two_step_read), key("dummy_bytes", bus.dummy_bytes)];
            let hint = "the format cannot say which bytes such a checksum covers; if it covers \
                        only data, give `word_bytes`";
            self.refuse_keys(&keys, "with a checksum of the whole transfer", hint)?;
        }
        Ok(Checksum {
            polynomial: polynomial?,
            initial: initial?.unwrap_or(0),
            final_xor: final_xor?.unwrap_or(0),
            word_bytes,
            on_reads: written.direction != ChecksumDirection::Write,
            on_writes: written.direction != ChecksumDirection::Read,
        })
    }

    fn polynomial(&mut self, written: &description::Checksum) -> Checked<u8> {
        let polynomial = self.code(&written.polynomial, 32, "a polynomial")?;
        match u8::try_from(polynomial) {
            Ok(byte) if byte % 2 == 1 => Ok(byte),
            _ => {
                let hint = "leave out the term x^8 and put the highest term first, so that \
                            x^8 + x^5 + x^4 + 1 is 0x31; no other checksum can be described";
                self.refuse(written.polynomial.span, "this is not the polynomial of a CRC-8", hint)
            }
        }
    }

    pub fn checksums(&mut self) {
        for index in 0..self.chip.buses.len() {
            let bus = &self.chip.buses[index];
            let Some(checksum) = bus.checksum else { continue };
            let Some(framing) = self.description.bus.framing(bus.kind) else { continue };
            let Some(written) = framing.checksum else { continue };
            if let Some(item) = self.item_without_checksums() {
                let message = format!("a chip with {item} cannot have a checksum");
                self.error(written.span, message, "the format cannot describe the two together");
            } else if let Some(data) = broken_word(&self.chip, bus, checksum) {
                let message = format!("the data of {} are not whole words", data.what);
                let hint = "a checksum follows each `word_bytes` bytes, and `width` counts only \
                            the data: correct one of them, or the checksum's `direction`";
                self.error(written.span, message, hint);
            } else if let Some(register) = cut_into_bytes(&self.chip, checksum) {
                let name = &register.name.snake;
                let message = format!("`{name}` would go one byte at a time, and not in words");
                let hint = "if each address holds a whole register, set \
                            `addressing = \"register\"` under `[device]`; otherwise correct \
                            `auto_increment`";
                self.error(written.span, message, hint);
            }
        }
    }

    fn item_without_checksums(&self) -> Option<&'static str> {
        if self.description.matrix.is_some() {
            Some("a matrix")
        } else if !self.chip.buffers.is_empty() {
            Some("a buffer")
        } else if self.chip.registers.iter().any(|it| it.header == Header::ValueInOpcode) {
            Some("`value_in_opcode`")
        } else if self.chip.commands.iter().any(|it| it.by_reading) {
            Some("`by_reading`")
        } else {
            None
        }
    }
}

/// The first data that have a checksum after each word, and end within one.
fn broken_word(chip: &Chip, bus: &Bus, checksum: Checksum) -> Option<Data> {
    let word_bytes = checksum.word_bytes?;
    all_data(chip, bus).into_iter().find(|data| {
        let is_checked = (checksum.on_reads && data.access.readable())
            || (checksum.on_writes && data.access.writable());
        is_checked && data.bytes % word_bytes != 0
    })
}

/// The first register or input whose words would be cut, because the chip does not step.
fn cut_into_bytes(chip: &Chip, checksum: Checksum) -> Option<&Register> {
    if chip.addressing != Addressing::Byte || checksum.word_bytes? == 1 {
        return None;
    }
    chip.value_types().find(|register| {
        let in_reads = checksum.on_reads && register.access.readable() && !chip.burst_reads;
        let in_writes = checksum.on_writes && register.access.writable() && !chip.burst_writes;
        register.header == Header::Address && (in_reads || in_writes)
    })
}

fn all_data(chip: &Chip, bus: &Bus) -> Vec<Data> {
    let mut all = Vec::new();
    for register in chip.value_types() {
        let what = format!("`{}`", register.name.snake);
        all.push(Data { what, bytes: register.size, access: register.access });
    }
    for command in &chip.commands {
        let what = format!("`{}`", command.name.snake);
        all.push(Data { what, bytes: command.fixed_data().len() as u32, access: Access::Write });
    }
    if bus.paging.is_some() {
        all.push(Data { what: "the page register".to_owned(), bytes: 1, access: Access::Write });
    }
    all
}
