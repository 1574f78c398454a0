//! The levels at which a chip drives its LEDs.

use super::super::map::Element;
use super::super::state::ChipState;
use super::super::state::value;
use super::super::table::{Condition, Matrix, Size};
use super::dots::Plane;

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
        let Some(view) = View::of(chip) else {
            return Self::default();
        };
        let matrix = view.matrix;
        let is_allowed = both(Some(!chip.shutdown_pin_low), not(view.any(&matrix.dark_when)));
        let is_full = view.any(&matrix.full_when);
        let known_size = if is_full == Some(true) { Some(view.full_size()) } else { view.size() };
        let size = known_size.unwrap_or(view.full_size());
        let is_on = both(chip.is_running(), view.has_current());

        let mut levels = vec![Some(0); size.width * size.height];
        let is_dark = is_allowed == Some(false) || (is_on == Some(false) && is_full == Some(false));
        if !is_dark {
            let shows_levels = both(is_on, known_size.map(|_| true));
            for y in size.first_line..size.height {
                for x in 0..size.width {
                    let index = y * matrix.width + x;
                    let level = match is_full {
                        Some(true) => Some(view.full_level(index)),
                        Some(false) => gated(view.driven_level(index), shows_levels),
                        None => None,
                    };
                    let is_allowed = both(is_allowed, not(view.any_of_dot(&view.dark_when, index)));
                    levels[y * size.width + x] = gated(level, is_allowed);
                }
            }
        }
        Self { width: size.width, height: size.height, levels }
    }
}

/// A chip as a matrix. Dots are counted line after line, at the full width.
pub struct View<'a> {
    pub chip: &'a ChipState,
    pub matrix: &'a Matrix,
    pub levels: &'a Plane,
    /// The frame that shows, if that is known.
    pub frame: Option<usize>,
    /// The conditions that are on the levels' register, and so hold element by element.
    pub dark_when: Vec<&'a Condition>,
    full_when: Vec<&'a Condition>,
}

impl<'a> View<'a> {
    pub fn of(chip: &'a ChipState) -> Option<Self> {
        let map = &chip.map;
        let matrix = map.table.matrix.as_ref()?;
        let frame = match &matrix.shown_frame {
            Some(field) => chip.code(map.field_id(field)).map(|code| code as usize),
            None => Some(0),
        };
        let on_levels = |it: &&Condition| map.holds_levels(map.field_id(&it.field).register);
        Some(Self {
            chip,
            matrix,
            levels: map.levels.as_ref()?,
            frame,
            dark_when: matrix.dark_when.iter().filter(on_levels).collect(),
            full_when: matrix.full_when.iter().filter(on_levels).collect(),
        })
    }

    fn full_size(&self) -> Size {
        Size { code: 0, width: self.matrix.width, height: self.matrix.height, first_line: 0 }
    }

    /// The part that is scanned, if that is known.
    pub fn size(&self) -> Option<Size> {
        let Some(field) = &self.matrix.size_field else {
            return Some(self.full_size());
        };
        let code = self.chip.code(self.chip.map.field_id(field))?;
        let size = self.matrix.sizes.iter().find(|size| size.code == code);
        Some(size.copied().unwrap_or(self.full_size()))
    }

    pub fn has_current(&self) -> Option<bool> {
        let fields = &self.matrix.global_current;
        if fields.is_empty() {
            return Some(true);
        }
        any(fields.iter().map(|it| self.chip.code(self.chip.map.field_id(it)).map(|it| it != 0)))
    }

    /// Whether a condition is about the whole matrix, and not about one element's dots.
    pub fn is_global(&self, condition: &Condition) -> bool {
        self.chip.map.field_id(&condition.field).register != self.levels.register
    }

    /// Whether any condition about the whole matrix holds.
    fn any(&self, conditions: &[Condition]) -> Option<bool> {
        any(conditions.iter().filter(|it| self.is_global(it)).map(|it| self.chip.holds(it)))
    }

    /// Whether any of `conditions` holds in the element of a dot.
    pub fn any_of_dot(&self, conditions: &[&Condition], index: usize) -> Option<bool> {
        let map = &self.chip.map;
        any(conditions.iter().map(|condition| {
            let element = self.shown_element(self.levels, index)?;
            let field = map.field(map.field_id(&condition.field));
            let code = value::field_code(self.chip.value(element), field, 0)?;
            Some(condition.codes.contains(&code))
        }))
    }

    /// It is `None` if the frame is not known, or is one that the chip does not have.
    fn shown_element(&self, plane: &Plane, index: usize) -> Option<Element> {
        let has_frames = self.chip.map.page_copies[plane.register] > 1;
        let frame = if has_frames { self.existing_frame()? } else { 0 };
        Some(self.chip.element_of_dot(plane, frame, index))
    }

    fn existing_frame(&self) -> Option<usize> {
        self.frame.filter(|&frame| frame < self.chip.map.frames())
    }

    /// What a plane holds for a dot in the frame that shows.
    pub fn number(&self, plane: &Plane, index: usize) -> Option<u16> {
        plane.dots[index].number(self.chip.value(self.shown_element(plane, index)?))
    }

    /// Whether the enables or the scaling let a dot light. A plane that the chip lacks does.
    pub fn passes(&self, plane: Option<&Plane>, index: usize) -> Option<bool> {
        plane.map_or(Some(true), |plane| self.number(plane, index).map(|number| number != 0))
    }

    fn full_level(&self, index: usize) -> u16 {
        let depth: usize = self.levels.dots[index].parts.iter().map(|part| part.width).sum();
        ((1_u32 << depth) - 1) as u16
    }

    /// The level that a dot is set to, whatever may keep it dark.
    pub fn level(&self, index: usize) -> Option<u16> {
        if self.any_of_dot(&self.full_when, index)? {
            return Some(self.full_level(index));
        }
        if self.matrix.latch.is_none() {
            return self.number(self.levels, index);
        }
        self.chip.latched[self.existing_frame()? * self.levels.dots.len() + index]
    }

    /// A dot's level on a chip that is on.
    fn driven_level(&self, index: usize) -> Option<u16> {
        let level = self.level(index);
        if level == Some(0) {
            return level;
        }
        let map = &self.chip.map;
        let is_enabled = self.passes(map.enables.as_ref(), index);
        let level = gated(level, both(is_enabled, self.passes(map.scaling.as_ref(), index)));
        gated(level, not(self.is_stopped(index)))
    }

    /// Whether a shutdown has stopped a dot, which has not had its level since.
    pub fn is_stopped(&self, index: usize) -> Option<bool> {
        if !self.matrix.resend_after_wake {
            return Some(false);
        }
        self.chip.stopped.has(self.shown_element(self.levels, index)?)
    }
}

/// A level that shows only while `is_open`.
fn gated(level: Option<u16>, is_open: Option<bool>) -> Option<u16> {
    match is_open {
        Some(true) => level,
        Some(false) => Some(0),
        None => level.filter(|&level| level == 0),
    }
}

/// "And" for facts that may be unknown.
fn both(first: Option<bool>, second: Option<bool>) -> Option<bool> {
    if first == Some(false) || second == Some(false) { Some(false) } else { first.and(second) }
}

/// "Or" for facts that may be unknown.
fn any(facts: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    not(facts.map(not).fold(Some(true), both))
}

fn not(fact: Option<bool>) -> Option<bool> {
    fact.map(|fact| !fact)
}
