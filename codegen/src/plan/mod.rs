//! What the driver will do about a model: the copies that it keeps, the length of its transfers, the
//! order of its settings and the blocks of its dots.
//!
//! The emitters, the wire stage and the diff all take these decisions from here.

mod planes;
mod settings;
mod shadow;
mod splits;
mod transfer_size;
mod value_types;

pub use planes::{Block, PlaneLayout};
pub use settings::SettingsBurst;
pub use shadow::Shadow;
pub use splits::{SplitBurst, SplitPart, SplitRegister, longest_split_burst};
pub use transfer_size::{LONGEST_TRANSFER, header_bytes};
pub use value_types::{is_wide, storage, takes_any_bits};

use crate::model::{Bus, Chip, Plane};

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
    /// What a detection reads.
    pub results: Option<PlaneLayout>,
    /// The writes that send all settings, in order.
    pub settings: Vec<SettingsBurst>,
}

impl<'a> Plan<'a> {
    pub fn new(chip: &'a Chip) -> Self {
        let shadow = Shadow::of(chip);
        let matrix = chip.matrix.as_ref().map(|matrix| MatrixPlan {
            levels: PlaneLayout::written(chip, &matrix.levels),
            scaling: matrix.scaling.as_ref().map(|it| PlaneLayout::written(chip, &it.map)),
            results: matrix.detection.as_ref().map(|it| PlaneLayout::read(chip, &it.results)),
            settings: settings::bursts(chip, &shadow),
        });
        let planes = matrix.iter().flat_map(MatrixPlan::written_planes);
        let longest_burst = transfer_size::longest_burst(chip, planes);
        let longest_burst = longest_burst.max(longest_split_burst(chip));
        Self { chip, shadow, matrix, longest_burst }
    }

    /// The most data bytes for one chip in one transfer on `bus`, unless the user sets a lower limit.
    ///
    /// It does not depend on the chip's other buses.
    pub fn max_data_bytes(&self, bus: &Bus) -> u32 {
        transfer_size::max_data_bytes(self.chip, bus, self.longest_burst)
    }

    /// The size of a buffer that holds the longest transfer to one chip, on any of its buses.
    pub fn buffer_bytes(&self) -> u32 {
        let transfer = |bus| header_bytes(bus) + self.max_data_bytes(bus);
        self.chip.buses.iter().map(transfer).max().unwrap_or(0)
    }

    /// Bytes in the widest register.
    pub fn widest_register(&self) -> u32 {
        transfer_size::widest_register(self.chip)
    }
}

impl MatrixPlan {
    /// The layout of the levels or the scaling, if the matrix has it.
    pub fn plane(&self, plane: Plane) -> Option<&PlaneLayout> {
        match plane {
            Plane::Levels => Some(&self.levels),
            Plane::Scaling => self.scaling.as_ref(),
        }
    }

    /// The levels, and the scaling if there is any.
    pub fn written_planes(&self) -> impl Iterator<Item = &PlaneLayout> {
        [&self.levels].into_iter().chain(&self.scaling)
    }

    /// The most units that the flush planner has to look at together.
    pub fn longest_block_units(&self) -> u32 {
        self.written_planes().map(PlaneLayout::longest_block_units).max().unwrap_or(0)
    }
}
