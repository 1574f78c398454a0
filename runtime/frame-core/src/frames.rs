//! The levels of a chip that holds several pictures.

use regsmith_transport::chip::Chip;
use regsmith_transport::{OutOfRange, state::State};

use crate::{chip::Plane, frame::Frame};

/// A flush first takes the picture into the target frame, which finds what differs.
pub struct Frames<P: Plane, const COUNT: usize> {
    target: usize,
    /// What the program draws in.
    pub picture: Frame<P, 1>,
    /// What each frame of the chip ought to hold.
    pub(crate) frames: [Frame<P, 1>; COUNT],
}

impl<P: Plane, const COUNT: usize> Frames<P, COUNT> {
    pub fn new<C: Chip>(state: &State<C, 1>) -> Self {
        Self {
            target: 0,
            picture: Frame::without_planner(),
            frames: core::array::from_fn(|_| Frame::new(state)),
        }
    }

    pub fn blank(&mut self) {
        self.target = 0;
        self.picture.blank();
        self.frames.iter_mut().for_each(Frame::blank);
    }

    /// Whether some frame has levels to send. The picture counts once it has been taken.
    pub fn is_dirty(&self) -> bool {
        self.frames.iter().any(Frame::is_dirty)
    }

    pub fn mark_all_dirty(&mut self) {
        self.frames.iter_mut().for_each(Frame::mark_all_dirty);
    }

    pub fn end_pass(&mut self) {
        self.frames.iter_mut().for_each(Frame::end_pass);
    }

    /// `frame` as the number of its page's copy.
    pub fn check(frame: usize) -> Result<u8, OutOfRange> {
        if frame < COUNT { Ok(frame as u8) } else { Err(OutOfRange::Index) }
    }

    pub fn draw_into(&mut self, frame: usize) -> Result<(), OutOfRange> {
        self.target = Self::check(frame)?.into();
        self.picture.mark_all_dirty();
        Ok(())
    }

    /// Gives the target frame the picture, and marks what differs.
    pub fn take_picture(&mut self) {
        self.take_picture_into(self.target);
    }

    /// Takes the picture into a frame that is not `shown`, and gives its number.
    pub fn begin_swap(&mut self, shown: usize) -> u8 {
        let mut hidden = self.target;
        if hidden == shown {
            hidden = if (hidden ^ 1) < COUNT { hidden ^ 1 } else { 0 };
        }
        self.picture.mark_all_dirty();
        self.take_picture_into(hidden);
        // If the swap fails, the old target still needs the picture.
        self.picture.mark_all_dirty();
        hidden as u8
    }

    /// Call it once that frame shows.
    pub fn end_swap(&mut self, shown: usize) {
        self.target = shown;
    }

    fn take_picture_into(&mut self, frame: usize) {
        let Some(frame) = self.frames.get_mut(frame).filter(|_| self.picture.is_dirty()) else {
            return;
        };
        let picture = self.picture.bytes[0].as_ref();
        for (index, (byte, new)) in
            frame.bytes[0].as_mut().iter_mut().zip(picture).skip(P::ROOM).enumerate()
        {
            if byte != new {
                *byte = *new;
                frame.dirty.set_bit(index / P::UNIT);
            }
        }
        frame.dirty.cover_all();
        self.picture.dirty.remove(0..picture.len());
    }
}
