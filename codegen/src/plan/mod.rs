//! What the driver will do about a model: the copies that it keeps, the length of its transfers,
//! the order of its settings and the blocks of its dots.
//!
//! The emitters, the wire stage and the diff all take these decisions from here.

mod actions;
mod cells;
mod planes;
mod preparation;
mod runs;
mod settings;
mod shadow;
mod shutdown;
mod splits;
mod transfer_size;
mod value_types;

pub use actions::{Action, Sequences};
pub use cells::{Cells, Part};
pub use planes::{Block, PlaneLayout};
pub use preparation::{
    has_closing_transfers, puts_back_always, registers_on_the_way, uses_wide_register,
};
pub use runs::{ArrayRun, array_runs};
pub use settings::SettingsBurst;
pub use shadow::Shadow;
pub use shutdown::{LatchInShutdown, ResumeShutdown, detection_wakes};
pub use splits::{SplitBurst, SplitPart, SplitRegister, longest_split_burst};
pub use transfer_size::{
    LONGEST_TRANSFER, checksum_bytes, dummy_room, header_bytes, least_data_bytes,
    longest_opcode_transfer, transfer_bytes,
};
pub use value_types::{is_wide, storage, takes_any_bits};

use crate::model::{Bus, BusKind, Chip, Header, Matrix, Plane, Rule, Step};

/// The decisions for one chip.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    pub chip: &'a Chip,
    pub shadow: Shadow,
    /// `None` if the chip has no matrix.
    pub matrix: Option<MatrixPlan>,
    /// The most data bytes that any one access has at consecutive addresses.
    longest_burst: u32,
}

/// The decisions for a chip's LED matrix.
#[derive(Clone, Debug, PartialEq)]
pub struct MatrixPlan {
    pub levels: PlaneLayout,
    pub scaling: Option<PlaneLayout>,
    pub enables: Option<PlaneLayout>,
    /// The writes that send all settings, in order.
    pub settings: Vec<SettingsBurst>,
    pub resume_shutdown: ResumeShutdown,
    pub latch_in_shutdown: LatchInShutdown,
}

impl<'a> Plan<'a> {
    pub fn new(chip: &'a Chip) -> Self {
        let shadow = Shadow::of(chip);
        let matrix = chip.matrix.as_ref().map(|matrix| MatrixPlan::new(chip, matrix, &shadow));
        let planes = matrix.iter().flat_map(MatrixPlan::written_planes);
        let longest_burst = transfer_size::longest_burst(chip, planes);
        let longest_burst = longest_burst.max(longest_split_burst(chip));
        Self { chip, shadow, matrix, longest_burst }
    }

    /// The most data bytes for one chip in one transfer on `bus`, unless the user sets a lower
    /// limit.
    ///
    /// It does not depend on the chip's other buses. A read has [`dummy_room`] less.
    pub fn max_data_bytes(&self, bus: &Bus) -> u32 {
        transfer_size::max_data_bytes(self.chip, bus, self.longest_burst)
    }

    /// The size of a buffer that holds the longest transfer to one chip, on any of its buses.
    pub fn buffer_bytes(&self) -> u32 {
        let transfer = |bus: &Bus| {
            let data_bytes = self.max_data_bytes(bus);
            let to_address = transfer_bytes(bus, Header::Address, data_bytes);
            // The runtime counts on one byte besides the data, even with no address.
            to_address.max(data_bytes + 1).max(longest_opcode_transfer(self.chip, bus))
        };
        self.chip.buses.iter().map(transfer).max().unwrap_or(0)
    }

    /// The same for a transfer with one byte of data.
    pub fn short_buffer_bytes(&self) -> u32 {
        let registers = self.chip.registers.iter().map(|register| register.header);
        let commands = self.chip.commands.iter().map(|command| command.header);
        let mut longest = 0;
        for header in registers.chain(commands).chain([Header::Address]) {
            for bus in &self.chip.buses {
                longest = longest.max(transfer_bytes(bus, header, 1));
            }
        }
        longest
    }

    /// The lowest transfer limit that one chip on `bus` accepts.
    pub fn least_transfer_limit(&self, bus: &Bus) -> u32 {
        let to_address = transfer_bytes(bus, Header::Address, least_data_bytes(self.chip, bus));
        to_address.max(longest_opcode_transfer(self.chip, bus))
    }

    /// Bytes in the widest register.
    pub fn widest_register(&self) -> u32 {
        transfer_size::widest_register(self.chip)
    }

    /// The zeros that the driver clocks on `bus` after an interrupted transfer, because the chip
    /// may be waiting to give an answer. On I2C the next write ends that by itself.
    pub fn drained_bytes(&self, bus: &Bus) -> u32 {
        if bus.kind == BusKind::I2c {
            return 0;
        }
        let mut widest = 0;
        if bus.two_step_read {
            let readable = self.chip.registers.iter().filter(|it| it.access.readable());
            widest = readable.map(|it| it.size + bus.dummy_bytes).max().unwrap_or(0);
        }
        for buffer in self.chip.buffers.iter().filter(|it| it.access.readable()) {
            if bus.two_step_read {
                widest = widest.max(buffer.max_bytes.min(self.max_data_bytes(bus)));
            }
        }
        for command in &self.chip.commands {
            if command.by_reading && bus.two_step_read {
                widest = widest.max(1 + bus.dummy_bytes);
            }
            if let Some(output) = &command.output
                && (bus.two_step_read || command.wait_us > 0)
            {
                widest = widest.max(output.size);
            }
        }
        if widest == 0 { 0 } else { widest + checksum_bytes(bus, widest) }
    }

    /// The most that the driver clocks on any bus: after a burst that was cut short, its length.
    pub fn drain_buffer_bytes(&self) -> u32 {
        let drained = self.chip.buses.iter().map(|bus| self.drained_bytes(bus)).max().unwrap_or(0);
        match drained {
            0 => 0,
            _ if self.chip.burst_reads => self.buffer_bytes(),
            // The driver never clocks so few that they could be a header alone.
            _ => drained.max(self.short_buffer_bytes()),
        }
    }

    /// The longest wait of any command or write. The driver makes up for a dropped wait with it.
    pub fn longest_wait_us(&self) -> u32 {
        let mut waits: Vec<_> = self.chip.commands.iter().map(|it| it.wait_us).collect();
        for register in &self.chip.registers {
            let rules = &register.write_rules;
            let step_time = |step: &Step| if let Step::WaitUs(time) = step { *time } else { 0 };
            waits.extend(rules.before.iter().map(step_time));
            waits.push(rules.after.iter().map(step_time).fold(rules.wait_us, u32::saturating_add));
        }
        waits.into_iter().max().unwrap_or(0)
    }

    /// The rules whose settings make a read on VSB send nothing, rather than zeros.
    ///
    /// SPI has the same wires as VSB, but cannot turn its data-in wire round. So settings that only
    /// SPI forbids are taken to be those in which the chip answers on that wire.
    pub fn half_duplex_rules(&self) -> Vec<&'a Rule> {
        if self.chip.bus(BusKind::Vsb).is_none() {
            return Vec::new();
        }
        self.chip.rules.iter().filter(|rule| rule.bus == Some(BusKind::Spi)).collect()
    }
}

impl MatrixPlan {
    fn new(chip: &Chip, matrix: &Matrix, shadow: &Shadow) -> Self {
        // A hole is worth sending if it is no longer than the start of another transfer.
        let overhead = |bus: &Bus| header_bytes(bus) + u32::from(bus.kind == BusKind::I2c);
        let most_overhead = chip.buses.iter().map(overhead).max().unwrap_or(0);
        let gap_bytes = if chip.burst_writes { most_overhead } else { 0 };
        Self {
            levels: PlaneLayout::written(chip, &matrix.levels, gap_bytes),
            // Uniform scaling is sent as one byte again and again, which a hole must not get.
            scaling: matrix.scaling.as_ref().map(|it| PlaneLayout::written(chip, &it.map, 0)),
            enables: matrix.enables.as_ref().map(|map| PlaneLayout::written(chip, map, gap_bytes)),
            settings: settings::bursts(chip, shadow),
            resume_shutdown: ResumeShutdown::of(chip, matrix),
            latch_in_shutdown: LatchInShutdown::of(chip, matrix),
        }
    }

    /// The layout of a plane, if the matrix has it.
    pub fn plane(&self, plane: Plane) -> Option<&PlaneLayout> {
        match plane {
            Plane::Levels => Some(&self.levels),
            Plane::Scaling => self.scaling.as_ref(),
            Plane::Enables => self.enables.as_ref(),
        }
    }

    /// The levels, and any scaling and enables.
    pub fn written_planes(&self) -> impl Iterator<Item = &PlaneLayout> {
        [&self.levels].into_iter().chain(&self.scaling).chain(&self.enables)
    }

    /// What the driver does for each sequence of `matrix`.
    pub fn sequences(&self, chip: &Chip, matrix: &Matrix) -> Sequences {
        Sequences::of(chip, matrix, &self.settings, self.resume_shutdown)
    }

    /// What it does for one step, on a chip that holds the kept settings.
    pub fn actions(&self, chip: &Chip, matrix: &Matrix, step: &Step) -> Vec<Action> {
        actions::of_step(chip, matrix, &self.settings, step)
    }
}
