//! What went over the bus.

use crate::model::Wiring;

pub enum Event {
    Transfer { sent: Vec<u8>, answer: Vec<u8> },
    Wait { us: u32 },
}

/// The transfers and waits of some calls.
pub struct Traffic(pub Vec<Event>, pub Wiring);

impl Traffic {
    /// The bytes of each transfer, without an I2C address.
    pub fn lengths(&self) -> Vec<usize> {
        let length = |event: &Event| match event {
            Event::Transfer { sent, answer } => Some(sent.len() + answer.len()),
            Event::Wait { .. } => None,
        };
        self.0.iter().filter_map(length).collect()
    }

    /// Transfers, and bytes on the wire with I2C addresses.
    pub fn cost(&self) -> (usize, usize) {
        let lengths = self.lengths();
        let address = usize::from(self.1 == Wiring::I2c);
        (lengths.len(), lengths.iter().map(|length| length + address).sum())
    }

    /// As in a datasheet: `[01 00×72] 10ms [52 read 33]`. Runs of more than six bytes are folded.
    pub fn text(&self) -> String {
        let hex = |bytes: &[u8]| {
            let runs = bytes.chunk_by(|a, b| a == b).flat_map(|run| match run.len() {
                count @ ..=6 => vec![format!("{:02X}", run[0]); count],
                count => vec![format!("{:02X}×{count}", run[0])],
            });
            runs.collect::<Vec<_>>().join(" ")
        };
        let events = self.0.iter().map(|event| match event {
            Event::Transfer { sent, answer } if answer.is_empty() => format!("[{}]", hex(sent)),
            Event::Transfer { sent, answer } => {
                format!("[{}]", format!("{} read {}", hex(sent), hex(answer)).trim())
            }
            Event::Wait { us } => format!("{}ms", f64::from(*us) / 1000.0),
        });
        events.collect::<Vec<_>>().join(" ")
    }
}
