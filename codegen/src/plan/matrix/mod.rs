//! Where a matrix's dots and settings lie, in RAM and on the wire.

mod cells;
mod planes;
mod settings;
mod shutdown;

pub use cells::{CellPart, Cells};
pub use planes::{Block, PlaneLayout};
pub use settings::{SettingsBurst, is_plain};
pub use shutdown::{LatchInShutdown, ResumeShutdown, detection_wakes};

use super::state::Shadow;
use crate::model::{Chip, Matrix, Plane};

#[derive(Clone, Debug, PartialEq)]
pub struct MatrixLayout {
    pub levels: PlaneLayout,
    pub scaling: Option<PlaneLayout>,
    pub enables: Option<PlaneLayout>,
    /// The writes that send all settings, in order.
    pub settings: Vec<SettingsBurst>,
}

impl MatrixLayout {
    /// `overhead` is the most that a write costs besides its data, on any bus.
    pub(super) fn of(chip: &Chip, matrix: &Matrix, shadow: &Shadow, overhead: u32) -> Self {
        // A hole is worth sending if it is no longer than the start of another transfer.
        let gap_bytes = if chip.burst_writes { overhead } else { 0 };
        let mut levels = PlaneLayout::written(chip, &matrix.levels, gap_bytes);
        levels.keeps_cells &= matrix.latch.is_none();
        Self {
            levels,
            // Uniform scaling is sent as one byte again and again, which a hole must not get.
            scaling: matrix.scaling.as_ref().map(|it| PlaneLayout::written(chip, &it.map, 0)),
            enables: matrix.enables.as_ref().map(|map| PlaneLayout::written(chip, map, gap_bytes)),
            settings: settings::bursts(chip, shadow),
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

    /// The bytes in the longest block of any plane.
    pub(super) fn longest_burst(&self) -> u32 {
        let planes = [&self.levels].into_iter().chain(&self.scaling).chain(&self.enables);
        planes.map(|plane| plane.longest_block_units() * plane.unit_bytes).max().unwrap_or(0)
    }
}
