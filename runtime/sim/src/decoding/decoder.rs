//! What a decoder remembers from one transfer to the next. `decode.rs` has its entry point.

use std::sync::Arc;

use super::event::Event;
use super::framing::answer_order::Reading;
use super::framing::chain::Chain;
use super::framing::header::Header;
use super::framing::shift_register::ShiftRegister;
use super::map::Map;
use super::state::ChipState;
use super::state::cursor::Cursor;
use super::state::steps::Steps;
use super::table::{Access, Bus, BusKind};
use super::violation::Violation;

/// What is on the bus.
#[derive(Clone, Copy, Debug)]
pub struct Setup {
    pub bus: BusKind,
    /// Only used on I2C.
    pub i2c_address: u8,
    /// The bits that address pins set in the command byte of SPI or VSB.
    pub straps: u8,
    pub chain: Chain,
    /// A simulated chip ignores what its table forbids. What a real one does is not known.
    pub is_simulated: bool,
}

pub struct Decoder {
    pub map: Arc<Map>,
    pub bus: Bus,
    pub setup: Setup,
    /// What is known of each chip. The nearest to the controller is first.
    pub chips: Vec<ChipState>,
    pub(super) busy: Option<Busy>,
    /// It is `None` if no write has any.
    pub(super) steps: Option<Steps>,
    /// The read that the next transfer of SPI or VSB answers.
    pub(super) requested: Option<Reading>,
    /// Where an I2C read with no address starts.
    pub(super) pointer: Option<Cursor>,
    pub(super) shift_register: ShiftRegister,
    /// The status byte of the last transfer that had one.
    pub(super) last_status: Option<u8>,
    /// The length of every transfer, if the chips are shift registers that take only one.
    pub(super) frame_len: Option<usize>,
    /// No answer starts after more bytes than this.
    pub(super) longest_request: usize,
    /// Some answer on SPI or VSB takes a transfer of its own.
    pub(super) may_answer_later: bool,
}

/// The wait after a command or a write.
pub(super) struct Busy {
    /// The name of the command or the register.
    pub(super) cause: String,
    pub(super) until_ns: u64,
}

impl Decoder {
    /// A decoder that knows nothing of the chips' state. It is `None` if they lack the bus.
    pub fn new(map: Arc<Map>, setup: Setup) -> Option<Self> {
        let bus = map.table.buses.iter().find(|bus| bus.kind == setup.bus)?.clone();
        let mut chips = Vec::new();
        for _ in 0..setup.chain.chips {
            chips.push(ChipState::new(Arc::clone(&map), bus.clone(), setup.is_simulated));
        }
        let commands = &map.table.commands;
        let has_late_output = commands.iter().any(|it| it.output.is_some() && it.wait_us > 0);
        let has_steps = map.table.registers.iter().any(|it| it.steps().next().is_some());
        Some(Self {
            frame_len: frame_len(&map, &bus, setup.chain),
            longest_request: longest_request(&map, &bus, setup.chain),
            may_answer_later: bus.kind != BusKind::I2c && (bus.two_step_read || has_late_output),
            map,
            bus,
            setup,
            chips,
            busy: None,
            steps: has_steps.then(|| Steps::new(setup.is_simulated)),
            requested: None,
            pointer: None,
            shift_register: ShiftRegister::default(),
            last_status: None,
        })
    }

    /// Forgets the wait, and any read or steps that are under way, as when the chips lose power.
    pub fn reset_bus_state(&mut self) {
        self.busy = None;
        if let Some(steps) = &mut self.steps {
            *steps = Steps::new(self.setup.is_simulated);
        }
        self.requested = None;
        self.pointer = None;
        self.shift_register = ShiftRegister::default();
    }

    /// After something that could have done anything to the chips.
    pub fn forget_everything(&mut self) {
        self.reset_bus_state();
        for chip in &mut self.chips {
            chip.forget_everything();
        }
    }

    /// On I2C a chip takes a read in one transfer or in two, whatever its driver does.
    pub(super) fn has_two_steps(&self) -> bool {
        self.bus.two_step_read && self.bus.kind != BusKind::I2c
    }

    pub(super) fn i2c_address(&self) -> Option<u8> {
        (self.bus.kind == BusKind::I2c).then_some(self.setup.i2c_address)
    }

    /// The length of a transfer that starts with `header`, and gives `data_len` bytes to each chip.
    pub(super) fn transfer_len(&self, header: Header, data_len: usize) -> usize {
        self.setup.chain.transfer_len(header.len, data_len)
    }

    /// The header at the start of `bytes`. It is `None` if they end inside it.
    pub(super) fn header(&self, chip: usize, bytes: &[u8]) -> Result<Option<Header>, Violation> {
        Header::parse(&self.chips[chip], bytes)
    }

    /// Whether `bytes` start with all of a valid header.
    pub fn has_header(&self, bytes: &[u8]) -> bool {
        matches!(self.header(0, bytes), Ok(Some(_)))
    }

    /// The event for a transfer whose command byte has the address pins of another chip.
    pub(super) fn other_straps(&self, sent: &[u8]) -> Option<Event> {
        let format = self.bus.command_byte.filter(|_| self.bus.strap_mask != 0)?;
        let first = *sent.first()?;
        let code = first & !self.bus.strap_mask & !format.page_mask;
        if code != format.read && code != format.write {
            return None;
        }
        let condition = self.bus.straps_when.as_ref();
        let ignores_pins = condition.is_some_and(|it| self.chips[0].holds(it) == Some(false));
        let own = if ignores_pins { 0 } else { self.setup.straps };
        let straps = first & self.bus.strap_mask;
        (straps != own).then_some(Event::OtherChip(straps >> self.bus.strap_mask.trailing_zeros()))
    }
}

fn frame_len(map: &Map, bus: &Bus, chain: Chain) -> Option<usize> {
    let table = &map.table;
    let is_read = table.registers.iter().any(|register| register.access != Access::W);
    if !bus.shift_register || is_read {
        return None;
    }
    if bus.is_addressless() {
        let register = table.registers.first()?;
        return Some(chain.transfer_len(0, register.size * register.count()));
    }
    let shares_header = chain.one_header && chain.chips > 1;
    if shares_header || table.burst_writes || table.byte_addressed {
        return None;
    }
    let mut lengths: Vec<_> = table.registers.iter().map(|register| register.size).collect();
    lengths.extend(table.commands.iter().map(|command| map.data_len(command)));
    lengths.extend(bus.page_register.map(|_| 1));
    lengths.dedup();
    match lengths[..] {
        [data_len] => Some(chain.transfer_len(Header::addressed_len(bus), data_len)),
        _ => None,
    }
}

fn longest_request(map: &Map, bus: &Bus, chain: Chain) -> usize {
    let opcode_len = map.addresses.opcode_bytes;
    let mut longest = chain.transfer_len(Header::addressed_len(bus), 0).max(opcode_len);
    for command in map.table.commands.iter().filter(|command| command.output.is_some()) {
        // At most one checksum follows each byte, and one a command with no data.
        longest = longest.max(opcode_len + 2 * map.data_len(command) + 1);
    }
    longest
}
