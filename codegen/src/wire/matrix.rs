//! The calls of a matrix. They panic unless [`Driver::into_matrix`] has made the driver one.

use super::driver::Driver;
use super::picture::Picture;
use super::port::{Error, Outcome, Port};
use super::run::Call;
use crate::model::{FieldId, Plane};
use crate::plan::{Routine, Setter};

impl<P: Port> Driver<'_, P> {
    /// A matrix with a blank picture. It sends nothing, and still has every call of a device.
    pub fn into_matrix(mut self, has_dot_scaling: bool) -> Self {
        self.picture = Some(Picture::blank(
            self.plan.chip,
            self.matrix(),
            self.wiring.chain.chips,
            has_dot_scaling,
        ));
        self.state.keeps_settings = true;
        self.state.is_stale = false;
        self
    }

    pub fn init(&mut self) -> Outcome<P> {
        self.blank();
        self.restore()
    }

    /// What `init` does in RAM.
    pub(super) fn blank(&mut self) {
        let (chip, matrix) = (self.plan.chip, self.matrix());
        self.state.wanted.fill(self.plan.shadow.bytes(chip, &matrix.model.initial));
        self.picture = Some(Picture::blank(
            chip,
            matrix,
            self.wiring.chain.chips,
            self.picture().has_dot_scaling,
        ));
    }

    pub fn restore(&mut self) -> Outcome<P> {
        self.run(&self.matrix().procedures.restore, &mut Call::default())
    }

    pub fn flush(&mut self) -> Outcome<P> {
        self.call(Routine::Flush)
    }

    /// Does one piece of a flush, and says whether the chip has the whole picture.
    pub fn flush_step(&mut self, max_bytes: usize) -> Outcome<P, bool> {
        let procedures = &self.matrix().procedures;
        if self.holds(&procedures.has_work, false) {
            self.run(&procedures.flush_step, &mut Call { max_bytes, ..Call::default() })?;
        }
        Ok(!self.holds(&procedures.has_unsent, false))
    }

    /// Sets a dot. Its level changes only in RAM, and its scaling or enable on the chip too.
    pub fn set(&mut self, plane: Plane, x: u32, y: u32, value: u16) -> Outcome<P> {
        let size = self.size();
        let can_set = plane != Plane::Scaling || self.picture().has_dot_scaling;
        let frame =
            self.picture_mut().plane(plane).filter(|_| can_set).ok_or(Error::Unsupported)?;
        let chip = (x / size.width) as usize;
        if chip >= frame.bytes.len() || y >= size.height || value > frame.map.max() {
            return Err(Error::OutOfRange);
        }
        frame.set(chip, x % size.width, y, value);
        if plane == Plane::Levels { Ok(()) } else { self.call(Routine::Apply(plane)) }
    }

    pub fn fill_scaling(&mut self, scaling: u8) -> Outcome<P> {
        let chip = self.plan.chip;
        let picture = self.picture_mut();
        if u16::from(scaling) > picture.scaling.as_ref().ok_or(Error::Unsupported)?.map.max() {
            return Err(Error::OutOfRange);
        }
        picture.fill_scaling(chip, scaling);
        picture.mark_dirty(Plane::Scaling);
        self.call(Routine::Apply(Plane::Scaling))
    }

    /// `argument` is the code for the setter's field, or the frame to show. It must fit.
    pub fn call_setter(&mut self, setter: Setter, argument: u64) -> Outcome<P> {
        let steps = self.matrix().procedures.setters.get(&setter).ok_or(Error::Unsupported)?;
        self.run(steps, &mut Call { argument, ..Call::default() })
    }

    /// The faulty dots as `(x, y)`, line after line.
    pub fn detect(&mut self, looks_for_shorts: bool) -> Outcome<P, Vec<(u32, u32)>> {
        let matrix = self.matrix();
        let detection = matrix.model.detection.as_ref();
        let test = detection
            .and_then(|it| if looks_for_shorts { it.short.as_ref() } else { it.open.as_ref() });
        let steps = test.and(matrix.procedures.detect.as_ref()).ok_or(Error::Unsupported)?;
        let mut call = Call { looks_for_shorts, ..Call::default() };
        self.run(steps, &mut call)?;
        Ok(call.faults)
    }

    pub fn draw_into(&mut self, frame: usize) -> Outcome<P> {
        let picture = self.picture_mut();
        if frame >= picture.frames.len() {
            return Err(Error::OutOfRange);
        }
        picture.target = frame;
        picture.renew();
        Ok(())
    }

    pub fn swap_frames(&mut self) -> Outcome<P> {
        let frames = self.matrix().model.frames.ok_or(Error::Unsupported)?;
        // After an interruption, the frame that shows is not known until this is done.
        self.call(Routine::CatchUp)?;
        let target = self.picture().target;
        let mut hidden = target;
        if hidden as u64 == self.wanted_code(frames.shown) {
            hidden = if hidden ^ 1 < frames.count as usize { hidden ^ 1 } else { 0 };
        }
        self.draw_into(hidden)?;
        self.picture_mut().take();
        // If the swap fails, the old target still needs the picture.
        self.draw_into(target)?;
        self.call_setter(Setter::SwapFrames, hidden as u64)
    }

    /// The code that the program wants in a setting of the nearest chip.
    pub fn wanted_code(&self, at: FieldId) -> u64 {
        self.plan.chip.field(at).codes_in(&self.state.wanted_values(at.register)[0])[0]
    }

    fn call(&mut self, routine: Routine) -> Outcome<P> {
        self.run(self.plan.routine(routine), &mut Call::default())
    }
}
