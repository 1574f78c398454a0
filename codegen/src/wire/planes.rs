//! The steps that send a matrix's planes and settings, and read the results of its tests.

use std::ops::Range;

use super::bursts::Burst;
use super::driver::Driver;
use super::frame::{Frame, Limits, Pass};
use super::framing::Location;
use super::picture::Picture;
use super::port::{Outcome, Port};
use super::transfer::Byte;
use crate::model::{Plane, Size};
use crate::plan::{Block, Direction, MatrixPlan, PlaneLayout, SettingsBurst};

impl<'a, P: Port> Driver<'a, P> {
    pub(super) fn matrix(&self) -> &'a MatrixPlan<'a> {
        self.plan.matrix.as_ref().expect("the chip has a matrix")
    }

    pub(super) fn picture(&self) -> &Picture<'a> {
        self.picture.as_ref().expect("the driver is a matrix")
    }

    pub(super) fn picture_mut(&mut self) -> &mut Picture<'a> {
        self.picture.as_mut().expect("the driver is a matrix")
    }

    /// The dots that each chip scans. In a chain, the settings of the nearest chip count.
    pub fn size(&self) -> Size {
        let matrix = self.matrix().model;
        let scanned = matrix.sizes.as_ref().and_then(|sizes| {
            let code = self.wanted_code(sizes.field);
            sizes.by_code.iter().find(|(other, _)| *other == code).map(|&(_, size)| size)
        });
        scanned.unwrap_or(Size { width: matrix.width, height: matrix.height, first_line: 0 })
    }

    pub(super) fn send_settings(&mut self, bursts: &[SettingsBurst]) -> Outcome<P> {
        for burst in bursts {
            let bytes = burst.offset as usize..(burst.offset + burst.bytes) as usize;
            let data = self
                .state
                .wanted
                .iter()
                .map(|shadow| Byte::known(&shadow[bytes.clone()]))
                .collect();
            let location =
                Location { page: self.plan.chip.page_number(burst.page), address: burst.address };
            self.write_burst(&Burst {
                shadow_offset: Some(burst.offset),
                ..self.units(location, bytes.len(), data)
            })?;
            for &id in &burst.registers {
                self.guesses.held.insert(id, self.state.wanted_values(id).remove(0));
            }
        }
        Ok(())
    }

    /// Gives `act` the picture beside the driver.
    fn with_picture<T>(&mut self, act: impl FnOnce(&mut Self, &mut Picture<'a>) -> T) -> T {
        let mut picture = self.picture.take().expect("the driver is a matrix");
        let result = act(self, &mut picture);
        self.picture = Some(picture);
        result
    }

    pub(super) fn send_plane(&mut self, plane: Plane) -> Outcome<P> {
        self.with_picture(|this, picture| {
            let copies = picture.frames.len();
            match (plane, &mut picture.scaling, &mut picture.enables) {
                (Plane::Scaling, Some(frame), _) if picture.has_dot_scaling => {
                    this.send_dirty(frame, 0, true)
                }
                (Plane::Scaling, Some(frame), _) => this.send_uniform_scaling(frame.clone()),
                (Plane::Enables, _, Some(frame)) => {
                    let changes = frame.dirty.clone();
                    (0..copies).try_for_each(|copy| {
                        frame.dirty.clone_from(&changes);
                        this.send_dirty(frame, copy, true)
                    })
                }
                _ => picture
                    .frames
                    .iter_mut()
                    .enumerate()
                    .try_for_each(|(copy, frame)| this.send_dirty(frame, copy, true)),
            }
        })
    }

    pub(super) fn fill_plane(&mut self, plane: Plane, copies: u32) -> Outcome<P> {
        let chip = self.plan.chip;
        let mut full = Picture::blank(chip, self.matrix(), self.wiring.chain.chips, false);
        let mut frame = full.plane(plane).expect("a step names a plane of the matrix").clone();
        if plane == Plane::Scaling {
            full.fill_scaling(chip, frame.map.max() as u8);
            return self.send_uniform_scaling(full.scaling.expect("the matrix has scaling"));
        }
        frame.bytes.fill(frame.layout.uniform(chip, frame.map, u16::MAX));
        (0..copies as usize).try_for_each(|copy| {
            frame.dirty.fill(true);
            self.send_dirty(&mut frame, copy, false)
        })
    }

    /// The same byte again and again needs no frame on the target, and so goes block by block.
    fn send_uniform_scaling(&mut self, mut frame: Frame<'_>) -> Outcome<P> {
        if frame.layout.has_fixed_bits {
            frame.dirty.fill(true);
            return self.send_dirty(&mut frame, 0, false);
        }
        let blocks = &frame.layout.blocks;
        blocks.iter().try_for_each(|block| {
            self.send_units(&mut frame, *block, block.first as usize..block.end as usize, 0)
        })
    }

    fn send_dirty(&mut self, frame: &mut Frame<'_>, copy: usize, is_kept: bool) -> Outcome<P> {
        let mut limits = self.limits(frame, is_kept, true);
        if !limits.keeps_cells {
            // Any place will do for a cut, so that is left to the transfer limit.
            limits.max_units = usize::MAX;
        }
        let mut pass = self.new_pass(frame);
        while let Some((block, units)) = frame.next(&mut pass, limits) {
            self.send_units(frame, block, units, copy)?;
        }
        Ok(())
    }

    /// Sends the next burst of levels, and says whether there was one.
    pub(super) fn send_next(&mut self, max_bytes: usize) -> Outcome<P, bool> {
        self.with_picture(|this, picture| {
            let is_unfinished = |frame: &Frame<'_>| frame.pass.is_some() || frame.is_dirty();
            let copy = picture.frames.iter().position(is_unfinished).unwrap_or(0);
            let frame = &mut picture.frames[copy];
            let mut limits = this.limits(frame, true, frame.pass.is_none());
            limits.max_units = limits.max_units.min(max_bytes / frame.unit_bytes()).max(1);
            // Taken out, so that an interruption starts the pass again.
            let mut pass = frame.pass.take().unwrap_or(this.new_pass(frame));
            // A cell that was cut and then drawn on has to go again, whole.
            if let Some(unit) =
                frame.first_dirty(pass.cursor - pass.cursor % frame.cell_units()..pass.cursor)
            {
                pass.cursor = unit;
                limits.keeps_cells = true;
            }
            let Some((block, units)) = frame.next(&mut pass, limits) else { return Ok(false) };
            this.send_units(frame, block, units, copy)?;
            if !frame.cuts_cell(pass.cursor) {
                pass.cursor = pass.cursor.next_multiple_of(frame.cell_units());
            }
            frame.pass = Some(pass);
            Ok(true)
        })
    }

    /// Only a frame that the matrix keeps has its gaps planned, at the start of a pass.
    fn limits(&self, frame: &mut Frame<'_>, is_kept: bool, starts_pass: bool) -> Limits {
        let bursts = self.plan.chip.burst_writes;
        let unit_bytes = frame.unit_bytes();
        let limits = Limits {
            gap_bytes: if bursts { self.bus.overhead() as usize } else { 0 },
            max_units: self.room(Direction::Write, unit_bytes) / unit_bytes,
            keeps_cells: frame.layout.keeps_cells,
        };
        if !(is_kept
            && bursts
            && self.data_limit < frame.layout.longest_block_units() as usize * unit_bytes)
        {
            return limits;
        }
        if starts_pass {
            frame.join_gaps(limits);
        }
        Limits { gap_bytes: 0, ..limits }
    }

    /// It starts on the page that is selected, if a block is there, which saves one page change.
    fn new_pass(&self, frame: &Frame<'_>) -> Pass {
        let is_selected = |block: &Block| {
            block.page.is_some() && self.plan.chip.page_number(block.page) == self.state.page
        };
        Pass {
            first_block: frame.layout.blocks.iter().position(is_selected).unwrap_or(0),
            ..Pass::default()
        }
    }

    fn block_burst(
        &self,
        frame: &Frame<'_>,
        block: Block,
        units: &Range<usize>,
        copy: usize,
    ) -> Burst {
        let page = self.plan.chip.page_number(block.page).map(|number| number + copy as u8);
        let address = block.address + (units.start - block.first as usize) as u16;
        self.units(Location { page, address }, frame.unit_bytes(), frame.data(units))
    }

    fn send_units(
        &mut self,
        frame: &mut Frame<'_>,
        block: Block,
        units: Range<usize>,
        copy: usize,
    ) -> Outcome<P> {
        self.write_burst(&self.block_burst(frame, block, &units, copy))?;
        frame.dirty[units].fill(false);
        Ok(())
    }

    /// The scanned dots that the results of a test call faulty.
    pub(super) fn read_faults(&mut self, shorts: bool) -> Outcome<P, Vec<(u32, u32)>> {
        let chip = self.plan.chip;
        let detection =
            self.matrix().model.detection.as_ref().expect("only a detection has results");
        let tests = detection.tests();
        let map = &tests[if shorts { tests.len() - 1 } else { 0 }].results;
        let layout = PlaneLayout::read(chip, map);
        let mut results = Frame::new(chip, map, &layout, self.wiring.chain.chips, 0);
        for &block in &layout.blocks {
            let burst =
                self.block_burst(&results, block, &(block.first as usize..block.end as usize), 0);
            for (bytes, read) in results.bytes.iter_mut().zip(self.read_burst(&burst)?) {
                let read = Byte::values(&read).unwrap_or_default();
                bytes[(block.first * layout.unit_bytes) as usize..][..read.len()]
                    .copy_from_slice(&read);
            }
        }
        let Size { width, height, first_line } = self.size();
        let dots = (first_line..height)
            .flat_map(|y| (0..width * results.bytes.len() as u32).map(move |x| (x, y)));
        Ok(dots.filter(|&(x, y)| results.get((x / width) as usize, x % width, y) == 1).collect())
    }
}
