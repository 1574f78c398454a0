//! The steps of a matrix: `init`, and the sequences of its description.

use num_bigint::BigUint;

use super::framing::{Direction, Location};
use super::state::{Elements, Wire};
use super::transfer::Byte;
use crate::model::{Addressing, DotMap, FieldId, Matrix, Operand, Plane, RegisterId, Step, ones};
use crate::plan::{MatrixPlan, PlaneLayout};

impl<'a> Wire<'a> {
    /// Everything that `Matrix::init` sends.
    ///
    /// # Panics
    ///
    /// Like [`step`](Self::step), if the chip has no matrix.
    pub fn init(&mut self) -> &mut Self {
        let matrix = self.matrix();
        self.selected_page = None;
        for step in matrix.reset.iter().chain(&matrix.load) {
            self.step(step);
        }
        self
    }

    /// One step, on a matrix that has a blank picture and the settings and scaling of `init`.
    ///
    /// A step of a detection looks for open LEDs in line 0.
    pub fn step(&mut self, step: &Step) -> &mut Self {
        let matrix = self.matrix();
        match step {
            Step::WaitUs(time) => self.wait(*time),
            Step::Command(id) => self.command(&self.plan.chip.commands[*id]),
            Step::Write(register, fields) => self.write_fields(*register, fields),
            Step::Send(Plane::Levels) => self.send_levels(0),
            Step::Fill(Plane::Levels) => self.send_levels(u16::MAX),
            Step::Send(Plane::Scaling) => {
                self.fill_scaling(matrix.scaling.as_ref().map_or(0, |scaling| scaling.initial))
            }
            Step::Fill(Plane::Scaling) => {
                let depth = matrix.scaling.as_ref().map_or(0, |scaling| scaling.map.depth);
                self.fill_scaling(((1_u32 << depth) - 1) as u8)
            }
            Step::Send(Plane::Enables) | Step::Fill(Plane::Enables) => self, // NEXT
            Step::SendSettings => self.send_settings(),
        }
    }

    fn matrix(&self) -> &'a Matrix {
        self.plan.chip.matrix.as_ref().expect("only a matrix has steps")
    }

    fn matrix_plan(&self) -> &'a MatrixPlan {
        self.plan.matrix.as_ref().expect("only a matrix has steps")
    }

    fn write_fields(&mut self, id: RegisterId, fields: &[(FieldId, Operand)]) -> &mut Self {
        let chip = self.plan.chip;
        let matrix = self.matrix();
        let mut value = chip.value_with(id, &matrix.initial);
        for &(field, operand) in fields {
            let code = match operand {
                Operand::Code(code) => code,
                Operand::Fault => {
                    matrix.detection.as_ref().map_or(0, |detection| detection.open_code())
                }
                Operand::Line => 0,
            };
            value = chip.field(field).insert(&value, code);
        }
        let elements = Elements::all(&chip.registers[id]);
        self.write(&elements, &elements.holding(&value))
    }

    fn send_settings(&mut self) -> &mut Self {
        let chip = self.plan.chip;
        let shadow = Byte::known(&self.plan.shadow.bytes(chip, &self.matrix().initial));
        let mut rest = shadow.as_slice();
        for burst in &self.matrix_plan().settings {
            let (data, after) = rest.split_at(burst.bytes as usize);
            let location = Location { page: chip.page_number(burst.page), address: burst.address };
            let element_bytes = match chip.addressing {
                Addressing::Byte => 1,
                Addressing::Register => data.len(),
            };
            self.burst(Direction::Write, location, element_bytes, data);
            rest = after;
        }
        self
    }

    /// Gives every dot the low bits of `level`. Like a flush, it starts on the selected page.
    fn send_levels(&mut self, level: u16) -> &mut Self {
        let chip = self.plan.chip;
        let layout = &self.matrix_plan().levels;
        let bytes = self.uniform_plane(&self.matrix().levels, level);
        let mut pages = layout.blocks.iter().map(|block| chip.page_number(block.page));
        let first_block = pages.position(|page| page == self.selected_page).unwrap_or(0);
        self.send_plane(layout, first_block, &bytes)
    }

    fn fill_scaling(&mut self, scaling: u8) -> &mut Self {
        match &self.matrix_plan().scaling {
            Some(layout) => self.send_plane(layout, 0, &vec![scaling; layout.bytes as usize]),
            None => self,
        }
    }

    /// Sends the blocks of a plane from `first_block` on, and then those before it.
    fn send_plane(&mut self, layout: &PlaneLayout, first_block: usize, bytes: &[u8]) -> &mut Self {
        let unit_bytes = layout.unit_bytes as usize;
        let (before, from_first) = layout.blocks.split_at(first_block);
        for block in from_first.iter().chain(before) {
            let page = self.plan.chip.page_number(block.page);
            let location = Location { page, address: block.address };
            let data = &bytes[block.first as usize * unit_bytes..block.end as usize * unit_bytes];
            self.burst(Direction::Write, location, unit_bytes, &Byte::known(data));
        }
        self
    }

    /// The bytes of a plane in which every dot has the low bits of `level`.
    fn uniform_plane(&self, map: &DotMap, level: u16) -> Vec<u8> {
        let register = &self.plan.chip.registers[map.register];
        let matrix = self.matrix();
        let mut elements = vec![BigUint::ZERO; register.count() as usize];
        for y in 0..matrix.height {
            for x in 0..matrix.width {
                let (element, ranges) = map.locate(x, y);
                let mut rest = BigUint::from(level);
                for range in ranges.iter().rev() {
                    elements[element as usize] |= (&rest & ones(range.width)) << range.lsb;
                    rest >>= range.width;
                }
            }
        }
        elements.iter().flat_map(|value| register.wire_bytes(value)).collect()
    }
}
