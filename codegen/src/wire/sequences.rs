//! The steps of a matrix: `init`, and the sequences of its description.

use super::framing::{Direction, Location};
use super::state::{Elements, Wire};
use super::transfer::Byte;
use crate::model::{Addressing, FieldId, Matrix, Operand, Plane, RegisterId, Step};
use crate::plan::{Action, MatrixPlan, SettingsBurst};

impl<'a> Wire<'a> {
    /// Everything that `Matrix::init` sends.
    ///
    /// # Panics
    ///
    /// Like [`step`](Self::step), if the chip has no matrix.
    pub fn init(&mut self) -> &mut Self {
        self.selected_page = None;
        let sequences = self.matrix_plan().sequences(self.plan.chip, self.matrix());
        self.actions(&sequences.reset).actions(&sequences.load)
    }

    /// One step, on a matrix that has a blank picture and the settings and scaling of `init`.
    ///
    /// A step of a detection looks in line 0 for the first kind of fault that the chip can find.
    pub fn step(&mut self, step: &Step) -> &mut Self {
        self.actions(&self.matrix_plan().actions(self.plan.chip, self.matrix(), step))
    }

    fn matrix(&self) -> &'a Matrix {
        self.plan.chip.matrix.as_ref().expect("only a matrix has steps")
    }

    fn matrix_plan(&self) -> &'a MatrixPlan {
        self.plan.matrix.as_ref().expect("only a matrix has steps")
    }

    fn actions(&mut self, actions: &[Action]) -> &mut Self {
        let chip = self.plan.chip;
        for action in actions {
            match action {
                Action::Wait(time) | Action::RuleWait(time) => self.wait(*time),
                Action::Command(id) | Action::RuleCommand(id) => self.command(&chip.commands[*id]),
                Action::Write(register, fields) => self.write_fields(*register, fields),
                Action::Fill(plane) => self.send_plane(*plane, u16::MAX),
                Action::Send(plane) => self.send_plane(*plane, self.initial_value(*plane)),
                Action::Settings(bursts) => self.send_settings(bursts),
                Action::IfShutDown(actions) if self.starts_shut_down() => self.actions(actions),
                Action::IfShutDown(_) => self,
            };
        }
        self
    }

    fn starts_shut_down(&self) -> bool {
        let chip = self.plan.chip;
        let matrix = self.matrix();
        matrix.shutdown.is_some_and(|shutdown| {
            let value = chip.value_with(shutdown.field.register, &matrix.initial);
            let code = chip.field(shutdown.field).codes_in(&value)[0];
            chip.codes_like(shutdown.field, shutdown.off).contains(&code)
        })
    }

    fn initial_value(&self, plane: Plane) -> u16 {
        match plane {
            Plane::Levels => 0,
            Plane::Scaling => self.matrix().scaling.as_ref().map_or(0, |it| it.initial.into()),
            Plane::Enables => 1,
        }
    }

    /// The copies of a register's page that a sequence writes.
    fn written_copies(&self, id: RegisterId) -> impl Iterator<Item = u8> + use<> {
        let chip = self.plan.chip;
        let has_frames = self.matrix().frames.is_some();
        let count = if has_frames { chip.page_copies(&chip.registers[id]) } else { 1 };
        (0..count).map(|copy| copy as u8)
    }

    fn write_fields(&mut self, id: RegisterId, fields: &[(FieldId, Operand)]) -> &mut Self {
        let chip = self.plan.chip;
        let matrix = self.matrix();
        let mut value = chip.value_with(id, &matrix.initial);
        for &(field, operand) in fields {
            let code = match operand {
                Operand::Code(code) => code,
                Operand::Fault => matrix.detection.as_ref().map_or(0, |it| it.tests()[0].code),
                Operand::Line => 0,
            };
            value = chip.field(field).insert(&value, code);
        }
        for page_copy in self.written_copies(id) {
            let elements = Elements { page_copy, ..Elements::all(&chip.registers[id]) };
            self.write_raw(&elements, &elements.holding(&value));
        }
        self
    }

    fn send_settings(&mut self, bursts: &[SettingsBurst]) -> &mut Self {
        let chip = self.plan.chip;
        let shadow = Byte::known(&self.plan.shadow.bytes(chip, &self.matrix().initial));
        for burst in bursts {
            let data = &shadow[burst.offset as usize..][..burst.bytes as usize];
            let location = Location { page: chip.page_number(burst.page), address: burst.address };
            let element_bytes = match chip.addressing {
                Addressing::Byte => 1,
                Addressing::Register => data.len(),
            };
            self.burst(Direction::Write, location, element_bytes, data);
        }
        self
    }

    /// Gives every dot the low bits of `value`.
    fn send_plane(&mut self, plane: Plane, value: u16) -> &mut Self {
        let chip = self.plan.chip;
        let map = self.matrix().map_of(plane).expect("a step names a plane of the matrix");
        let layout = self.matrix_plan().plane(plane).expect("each plane has a layout");
        let mut bytes = layout.uniform(chip, map, value);

        // Like a flush, it starts on the selected page.
        let mut pages = layout.blocks.iter().map(|block| chip.page_number(block.page));
        let mut first_block = pages.position(|page| page == self.selected_page).unwrap_or(0);
        if plane == Plane::Scaling {
            // It goes to the slots of no dot too, and needs no frame unless some bits are fixed.
            let scaling = (value & ((1 << map.depth) - 1)) as u8;
            bytes = layout.uniform(chip, map, 0).iter().map(|fixed| fixed | scaling).collect();
            if chip.registers[map.register].fixed_bits().bits() == 0 {
                first_block = 0;
            }
        }

        let unit_bytes = layout.unit_bytes as usize;
        let piece_bytes = self.bytes_between_cuts(layout.cell_units() as usize);
        let (before, from_first) = layout.blocks.split_at(first_block);
        for copy in self.written_copies(map.register) {
            for block in from_first.iter().chain(before) {
                let page = chip.page_number(block.page).map(|number| number + copy);
                let mut location = Location { page, address: block.address };
                let data =
                    &bytes[block.first as usize * unit_bytes..block.end as usize * unit_bytes];
                for piece in data.chunks(piece_bytes) {
                    self.burst(Direction::Write, location, unit_bytes, &Byte::known(piece));
                    location.address = location.address.wrapping_add(piece.len() as u16);
                }
            }
        }
        self
    }

    /// With no latch, a block is cut between cells. A cell of several units has one byte in each.
    fn bytes_between_cuts(&self, cell_units: usize) -> usize {
        if cell_units == 1 || self.matrix().latch.is_some() {
            return usize::MAX;
        }
        let room = self.plan.max_data_bytes(self.bus) as usize;
        (room - room % cell_units).max(cell_units)
    }
}
