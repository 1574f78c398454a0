//! One chip or a chain on its bus: takes transfers apart.

use is31fl3749::bus::Framing;

use super::chip::Chip;
use super::map::Kind;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wiring {
    I2c,
    Spi,
    /// This many 3749s, on SPI or VSB.
    Chain(usize, Framing),
}

pub struct Board {
    pub kind: Kind,
    pub wiring: Wiring,
    /// The nearest to the controller first.
    pub chips: Vec<Chip>,
    /// The 3749 takes whatever follows a read command for the clocks of its answer.
    pub asked: Option<u8>,
}

impl Wiring {
    pub fn chips(self) -> usize {
        if let Self::Chain(chips, _) = self { chips } else { 1 }
    }

    /// Bytes of a transfer before its data, without an I2C address.
    pub fn header(self) -> usize {
        match self {
            Self::I2c | Self::Chain(_, Framing::OneCommand) => 1,
            Self::Spi => 2,
            Self::Chain(chips, _) => chips,
        }
    }

    /// The fewest data bytes that carry a level.
    pub fn unit(self) -> usize {
        if let Self::Chain(chips, _) = self { 48 * chips } else { 1 }
    }
}

impl Board {
    pub fn new(kind: Kind, wiring: Wiring) -> Self {
        let chips = (0..wiring.chips()).map(|_| Chip::new(kind)).collect();
        Self { kind, wiring, chips, asked: None }
    }

    /// A value for each dot that the board can have, line after line.
    pub fn each_dot<T>(&self, value: impl Fn(&Chip, usize, usize) -> T) -> Vec<T> {
        let (width, height) = self.kind.grid();
        let across = width * self.chips.len();
        let dots = (0..across * height).map(|dot| (dot % across, dot / across));
        dots.map(|(x, y)| value(&self.chips[x / width], x % width, y)).collect()
    }

    pub fn shown(&self) -> Vec<u16> {
        self.each_dot(Chip::shown)
    }

    /// All settings, then all scaling.
    pub fn settings(&self) -> Vec<u8> {
        let cells = self.kind.setting_cells();
        let bytes = self.chips.iter().flat_map(|c| cells.iter().map(|at| c.memory[at.0][at.1]));
        bytes.chain(self.each_dot(Chip::scaling)).collect()
    }

    /// One transfer: `sent`, then the clocks for `answer`. It is not `whole` if it was cut short.
    pub fn transfer(&mut self, sent: &[u8], answer: &mut [u8], whole: bool) {
        let chip = &mut self.chips[0];
        let (page, at, data) = match (self.wiring, self.kind, sent) {
            (Wiring::Chain(..), ..) => return self.chain_transfer(sent, answer, whole),
            (Wiring::I2c, Kind::Fl3746, &[0xFE, key])
            | (Wiring::I2c, Kind::Fl3761, &[0xFF, key]) => return chip.unlocked = key == 0xC5,
            (Wiring::I2c, Kind::Fl3746, &[0xFD, page])
            | (Wiring::I2c, Kind::Fl3761, &[0xFE, page]) => {
                assert!(std::mem::take(&mut chip.unlocked), "the page register is locked");
                return chip.page = page.into();
            }
            (Wiring::I2c, Kind::Fl3728, [at, data @ ..]) => {
                assert!(data.len() <= 1 && answer.is_empty(), "the 3728 takes one write at a time");
                (0, at, data)
            }
            (Wiring::I2c, _, [at, data @ ..]) => (chip.page, at, data),
            (Wiring::Spi, kind, [command, at, data @ ..]) => {
                let id = if kind == Kind::Fl3746 { 0x40 } else { 0x30 };
                assert_eq!(command & 0x70, id, "the command byte is another chip's");
                assert!(!whole || (command & 0x80 == 0) == answer.is_empty(), "wrong read bit");
                (usize::from(command & 0x0F), at, data)
            }
            _ => return assert!(!whole, "a transfer without an address"),
        };
        let at = usize::from(*at);
        assert!(data.len() <= 1 || at + data.len() <= 0xFD, "a burst went past FCh");
        for (offset, &byte) in data.iter().enumerate() {
            chip.write((page, at + offset), byte);
        }
        answer.copy_from_slice(&chip.memory[page][at..at + answer.len()]);
    }

    fn chain_transfer(&mut self, sent: &[u8], answer: &mut [u8], whole: bool) {
        if let Some(command) = self.asked.take() {
            for (chip, bytes) in self.chips.iter_mut().rev().zip(answer.chunks_mut(6)) {
                bytes.copy_from_slice(&chip.answer(command));
            }
            return;
        }
        let Some(&command) = sent.first() else { return };
        if command & 0x80 != 0 {
            self.asked = Some(command);
        } else if !whole {
            // A shift register acts on what it holds, which may be a write to any row.
            for chip in &mut self.chips {
                for row in &mut chip.memory[..8] {
                    row[..48].fill(0x5A);
                }
            }
            // Or it may be the first step of a read.
            self.asked = Some(0xDE);
        } else {
            let per_chip = matches!(self.wiring, Wiring::Chain(_, Framing::CommandPerChip));
            let rest = if per_chip { sent } else { &sent[1..] };
            let share = rest.len() / self.chips.len();
            assert_eq!(share * self.chips.len(), rest.len(), "the chips got unequal shares");
            for (n, chip) in self.chips.iter_mut().rev().enumerate() {
                match &rest[n * share..][..share] {
                    [own, data @ ..] if per_chip => chip.command(*own, data),
                    data => chip.command(command, data),
                }
            }
        }
    }
}
