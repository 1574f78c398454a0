//! The plan: all that a driver will do, decided once, in terms that know no key of the format and
//! no language.
//!
//! It has two ideas. A [`Pattern`] is the shape of one transfer. A *procedure* is a list of
//! [`Step`]s. The emitters print them, and the wire stage runs them.

mod bus;
mod matrix;
mod procedure;
mod runs;
mod selection;
mod special_bits;
mod splits;
mod state;

pub use bus::{
    BusPlan, Checksum, Coverage, Direction, Drain, Framing, Framings, HeaderBits, HeaderField,
    HeaderRole, LONGEST_TRANSFER, PageWrite, Pattern, PatternPart, Sizes,
};
pub use matrix::{
    Block, CellPart, Cells, MatrixLayout, PlaneLayout, SettingsBurst, detection_wakes,
};
pub use procedure::{
    AccessPlan, Answer, Bits, Changes, Data, DevicePlan, Flag, MatrixProcedures, Message, Note,
    Operand, Refusal, Routine, Setter, Step, Test, Timer,
};
pub use runs::{ArrayRun, array_runs};
pub use selection::{Overwrite, Selection};
pub use special_bits::{SpecialBits, can_echo};
pub use splits::{SplitBurst, SplitPart, SplitRegister};
pub use state::{Shadow, has_copy};

use crate::model::{self, BusKind, Chip, Header, Rule};

/// The decisions for one chip.
#[derive(Clone, Debug)]
pub struct Plan<'a> {
    pub chip: &'a Chip,
    pub shadow: Shadow,
    /// One for each bus of the chip, in the same order.
    pub buses: Vec<BusPlan>,
    pub device: DevicePlan,
    /// Some write waits, so each constructor takes a delay and keeps it.
    pub keeps_delay: bool,
    /// `None` if the chip has no matrix.
    pub matrix: Option<MatrixPlan<'a>>,
}

/// The decisions for a chip's LED matrix.
#[derive(Clone, Debug)]
pub struct MatrixPlan<'a> {
    pub model: &'a model::Matrix,
    pub layout: MatrixLayout,
    pub procedures: MatrixProcedures,
}

impl<'a> Plan<'a> {
    pub fn new(chip: &'a Chip) -> Self {
        let shadow = Shadow::of(chip);
        let device = DevicePlan::of(chip);
        let framings: Vec<_> = chip.buses.iter().map(Framings::new).collect();
        let overheads = chip.buses.iter().zip(&framings).map(|(bus, it)| it.overhead(bus.kind));
        let overhead = overheads.max().unwrap_or(0);
        let matrix = chip.matrix.as_ref().map(|model| {
            let layout = MatrixLayout::of(chip, model, &shadow, overhead);
            let procedures = MatrixProcedures::of(chip, model, &layout, &device);
            MatrixPlan { model, layout, procedures }
        });

        let mut longest_burst = 1;
        if chip.burst_reads || chip.burst_writes {
            let of_planes = matrix.as_ref().map_or(0, |matrix| matrix.layout.longest_burst());
            longest_burst = bus::longest_burst(chip).max(of_planes);
        }
        let longest_burst = longest_burst.max(splits::longest_split_burst(chip));
        let buses = chip.buses.iter().zip(framings);
        let buses = buses.map(|(bus, it)| BusPlan::new(chip, bus, it, longest_burst)).collect();
        Self { chip, shadow, buses, device, keeps_delay: chip.keeps_delay(), matrix }
    }

    /// The plan of a bus that the chip has.
    pub fn bus(&self, kind: BusKind) -> &BusPlan {
        self.buses.iter().find(|bus| bus.kind == kind).expect("the chip has this bus")
    }

    /// Whether some register, command or buffer is sent with an opcode, or with no header.
    pub fn has_unaddressed_items(&self) -> bool {
        self.chip.headers().into_iter().any(|header| header != Header::Address)
    }

    /// The highest `size` on any bus.
    pub fn most(&self, size: impl Fn(&BusPlan) -> u32) -> u32 {
        self.buses.iter().map(size).max().unwrap_or(0)
    }

    /// A size of the data on a bus of the program's own: the least among the chip's buses.
    pub fn on_custom_bus(&self, size: impl Fn(Sizes) -> u32) -> u32 {
        self.buses.iter().map(|bus| size(bus.sizes) - bus.sizes.skipped_room).min().unwrap_or(1)
    }

    /// The steps of a routine that some step calls.
    pub fn routine(&self, routine: Routine) -> &[Step] {
        let of_matrix = self.matrix.as_ref().and_then(|it| it.procedures.routines.get(&routine));
        of_matrix.unwrap_or_else(|| &self.device.routines[&routine])
    }

    /// The size of a buffer that holds the longest transfer to one chip, on any of its buses.
    pub fn buffer_bytes(&self) -> u32 {
        self.most(|bus| bus.sizes.buffer_bytes)
    }

    /// The most zeros that drain an answer on any bus.
    pub fn drain_buffer_bytes(&self) -> u32 {
        self.most(|bus| match bus.drain {
            // After a burst that was cut short, they are as many as it had.
            Drain { follows_any_failure: true, .. } if self.chip.burst_reads => self.buffer_bytes(),
            drain => drain.bytes.max(drain.least_bytes),
        })
    }

    /// The longest wait of any command or write. The driver makes up for a dropped wait with it.
    pub fn longest_wait_us(&self) -> u32 {
        let mut waits: Vec<_> = self.chip.commands.iter().map(|it| it.wait_us).collect();
        for register in &self.chip.registers {
            let rules = &register.write_rules;
            let time =
                |step: &model::Step| if let model::Step::WaitUs(time) = step { *time } else { 0 };
            waits.extend(rules.before.iter().map(time));
            waits.push(rules.after.iter().map(time).fold(rules.wait_us, u32::saturating_add));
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
