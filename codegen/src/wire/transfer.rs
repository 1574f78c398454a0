//! Transfers as typed parts.

/// One I2C transaction without its address bytes, one chip-select period, or the bytes before one
/// latch pulse.
#[derive(Clone, Debug, PartialEq)]
pub struct Transfer {
    pub purpose: Purpose,
    /// In the order in which they cross the bus.
    pub parts: Vec<Part>,
}

/// Why the driver makes a transfer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// It unlocks or writes the page register.
    PageSelection,
    /// It finds out the mode, turns auto-increment on, or is a step around a write.
    Preparation,
    /// It belongs to the access that was asked for.
    Access,
}

/// Neighbouring bytes of a transfer that have one role.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub role: Role,
    pub bytes: Vec<Byte>,
}

/// What a part of a transfer is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// The byte before the address, with the direction and the page.
    Command,
    /// The register address, with its flags.
    Address,
    /// The byte after the address, with the direction and the page.
    Control,
    /// An opcode. It may hold a value too.
    Opcode,
    /// Data from the controller.
    Data,
    /// A checksum from the controller.
    Checksum,
    /// Bytes from the chip that mean nothing.
    Dummy,
    /// Data from the chip.
    Answer,
    /// A checksum from the chip.
    AnswerChecksum,
    /// The status byte. The chip sends it during the first byte of the next part, so it takes no
    /// time of its own, and neither the notation nor [`Transfer::received`] has it.
    Status,
}

/// A byte of a transfer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Byte {
    Known(u8),
    /// A byte that only a running program or the chip can supply. The number counts the data bytes
    /// of the access from 0, in wire order. It means nothing in a part that has no data.
    Unknown(usize),
}

/// Something that the driver does on a bus.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Transfer(Transfer),
    WaitUs(u32),
}

/// What the driver does on a bus, in order. It displays in the notation of [`super`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Traffic {
    pub events: Vec<Event>,
}

impl Role {
    /// Whether the chip sends these bytes.
    pub fn is_from_chip(self) -> bool {
        matches!(self, Self::Dummy | Self::Answer | Self::AnswerChecksum | Self::Status)
    }
}

impl Part {
    pub fn known(role: Role, bytes: &[u8]) -> Self {
        Self { role, bytes: Byte::known(bytes) }
    }
}

impl Byte {
    pub fn known(bytes: &[u8]) -> Vec<Self> {
        bytes.iter().copied().map(Self::Known).collect()
    }

    pub fn unknown(count: usize) -> Vec<Self> {
        (0..count).map(Self::Unknown).collect()
    }

    /// The values of `bytes`, if all are known.
    pub fn values(bytes: &[Self]) -> Option<Vec<u8>> {
        let value = |byte: &Self| match byte {
            Self::Known(value) => Some(*value),
            Self::Unknown(_) => None,
        };
        bytes.iter().map(value).collect()
    }
}

impl Transfer {
    /// The parts that take time on the bus, which are all but the status.
    pub fn clocked_parts(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| part.role != Role::Status)
    }

    /// The bytes that the controller sends.
    pub fn sent(&self) -> Vec<Byte> {
        self.bytes_where(|role| !role.is_from_chip())
    }

    /// The bytes that the chip sends.
    pub fn received(&self) -> Vec<Byte> {
        self.bytes_where(Role::is_from_chip)
    }

    /// Replaces what the chip sends by `answer`, which is as long as [`received`](Self::received).
    pub fn set_received(&mut self, answer: &[u8]) {
        let parts =
            self.parts.iter_mut().filter(|it| it.role.is_from_chip() && it.role != Role::Status);
        for (byte, &value) in parts.flat_map(|part| &mut part.bytes).zip(answer) {
            *byte = Byte::Known(value);
        }
    }

    /// The bytes of all parts that have this role.
    pub fn bytes_of(&self, role: Role) -> Vec<Byte> {
        self.bytes_where(|other| other == role)
    }

    fn bytes_where(&self, is_wanted: impl Fn(Role) -> bool) -> Vec<Byte> {
        let parts = self.clocked_parts().filter(|part| is_wanted(part.role));
        parts.flat_map(|part| part.bytes.iter().copied()).collect()
    }
}

impl Traffic {
    pub fn transfers(&self) -> impl Iterator<Item = &Transfer> {
        self.events.iter().filter_map(|event| match event {
            Event::Transfer(transfer) => Some(transfer),
            Event::WaitUs(_) => None,
        })
    }

    /// The transfers that have this purpose, without the waits.
    pub fn only(&self, purpose: Purpose) -> Self {
        let transfers = self.transfers().filter(|transfer| transfer.purpose == purpose);
        Self { events: transfers.cloned().map(Event::Transfer).collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.events.is_empty()
    }
}
