//! What a matrix keeps in RAM besides its settings.

use super::frame::Frame;
use crate::model::{Chip, Plane};
use crate::plan::MatrixPlan;

#[derive(Clone)]
pub(super) struct Picture<'a> {
    /// What each frame of the chip ought to hold. Most chips have one.
    pub frames: Vec<Frame<'a>>,
    /// On a chip with several frames, the program draws here.
    drawing: Option<Frame<'a>>,
    /// The frame that a flush takes the drawing into.
    pub target: usize,
    pub scaling: Option<Frame<'a>>,
    /// The scaling is kept dot by dot, and sent as far as it is dirty.
    pub has_dot_scaling: bool,
    pub enables: Option<Frame<'a>>,
}

impl<'a> Picture<'a> {
    /// As `init` leaves it.
    pub fn blank(
        chip: &'a Chip,
        matrix: &'a MatrixPlan<'a>,
        chips: usize,
        has_dot_scaling: bool,
    ) -> Self {
        let frame = |plane, value| {
            Some(Frame::new(
                chip,
                matrix.model.map_of(plane)?,
                matrix.layout.plane(plane)?,
                chips,
                value,
            ))
        };
        let levels = frame(Plane::Levels, 0).expect("every matrix has levels");
        let mut picture = Self {
            drawing: matrix.model.frames.map(|_| levels.clone()),
            frames: vec![levels; matrix.model.frames.map_or(1, |frames| frames.count as usize)],
            target: 0,
            scaling: frame(Plane::Scaling, 0),
            has_dot_scaling,
            enables: frame(Plane::Enables, 1),
        };
        if let Some(scaling) = &matrix.model.scaling {
            picture.fill_scaling(chip, scaling.initial);
        }
        picture
    }

    /// It goes to the slots of no dot too.
    pub fn fill_scaling(&mut self, chip: &Chip, scaling: u8) {
        if let Some(frame) = &mut self.scaling {
            frame.bytes.fill(
                frame
                    .layout
                    .uniform(chip, frame.map, 0)
                    .iter()
                    .map(|fixed| fixed | scaling)
                    .collect(),
            );
        }
    }

    /// The frame that the program changes, if the matrix has that plane.
    pub fn plane(&mut self, plane: Plane) -> Option<&mut Frame<'a>> {
        match plane {
            Plane::Levels => self.drawing.as_mut().or(self.frames.first_mut()),
            Plane::Scaling => self.scaling.as_mut(),
            Plane::Enables => self.enables.as_mut(),
        }
    }

    pub fn has_dirty_levels(&self) -> bool {
        self.frames.iter().any(Frame::is_dirty)
    }

    pub fn is_new(&self) -> bool {
        self.drawing.as_ref().is_some_and(Frame::is_dirty)
    }

    /// Makes the next [`take`](Self::take) compare the whole drawing.
    pub fn renew(&mut self) {
        self.drawing.iter_mut().for_each(|drawing| drawing.dirty.fill(true));
    }

    pub fn mark_dirty(&mut self, plane: Plane) {
        let frames = match plane {
            Plane::Levels => &mut self.frames[..],
            Plane::Scaling => self.scaling.as_mut_slice(),
            Plane::Enables => self.enables.as_mut_slice(),
        };
        frames.iter_mut().for_each(|frame| frame.dirty.fill(true));
    }

    /// Gives the target frame the drawing, and marks what differs.
    pub fn take(&mut self) {
        let Some(drawing) = self.drawing.as_mut().filter(|it| it.is_dirty()) else { return };
        for (index, &byte) in drawing.bytes[0].iter().enumerate() {
            self.frames[self.target].set_byte(0, index, byte);
        }
        drawing.dirty.fill(false);
    }

    pub fn end_pass(&mut self) {
        self.frames.iter_mut().for_each(|frame| frame.pass = None);
    }
}
