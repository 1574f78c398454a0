//! The levels at which a chip drives its LEDs.

use super::dots::Plane;
use super::state::ChipState;
use super::table::{Matrix, Size};

/// The part of the matrix that is scanned, or all of it if that part is not known.
#[derive(Default)]
pub struct Light {
    pub width: usize,
    pub height: usize,
    /// Line after line; `None` where the level is not known.
    pub levels: Vec<Option<u16>>,
}

impl Light {
    /// A chip with no matrix has no dots.
    pub fn of(chip: &ChipState) -> Self {
        let (Some(matrix), Some(plane)) = (&chip.map.table.matrix, &chip.map.levels) else {
            return Self::default();
        };
        let known_size = scanned_size(chip, matrix);
        let size = known_size.unwrap_or(full_size(matrix));
        let is_on = both(chip.is_running(), has_current(chip, matrix));
        let mut levels = vec![Some(0); size.width * size.height];
        if is_on != Some(false) {
            let is_certain = is_on.is_some() && known_size.is_some();
            for y in size.first_line..size.height {
                for x in 0..size.width {
                    let level = level(chip, matrix, plane, y * matrix.width + x);
                    levels[y * size.width + x] = level.filter(|&level| is_certain || level == 0);
                }
            }
        }
        Self { width: size.width, height: size.height, levels }
    }
}

fn full_size(matrix: &Matrix) -> Size {
    Size { code: 0, width: matrix.width, height: matrix.height, first_line: 0 }
}

fn scanned_size(chip: &ChipState, matrix: &Matrix) -> Option<Size> {
    let Some(field) = &matrix.size_field else {
        return Some(full_size(matrix));
    };
    let code = chip.code(chip.map.field_id(field))?;
    Some(matrix.sizes.iter().copied().find(|size| size.code == code).unwrap_or(full_size(matrix)))
}

fn has_current(chip: &ChipState, matrix: &Matrix) -> Option<bool> {
    let mut answer = Some(matrix.global_current.is_empty());
    for field in &matrix.global_current {
        match chip.code(chip.map.field_id(field)) {
            Some(0) => {}
            Some(_) => return Some(true),
            None => answer = None,
        }
    }
    answer
}

/// A dot's level on a chip that is on.
fn level(chip: &ChipState, matrix: &Matrix, levels: &Plane, index: usize) -> Option<u16> {
    let level = if matrix.latch.is_some() { chip.latched[index] } else { chip.dot(levels, index) };
    match &chip.map.scaling {
        Some(scaling) if level != Some(0) => match chip.dot(scaling, index)? {
            0 => Some(0),
            _ => level,
        },
        _ => level,
    }
}

/// "And" for facts that may be unknown.
fn both(first: Option<bool>, second: Option<bool>) -> Option<bool> {
    if first == Some(false) || second == Some(false) { Some(false) } else { first.and(second) }
}
