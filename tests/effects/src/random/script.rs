//! A random program for a subject.

use fastrand::Rng;
use regsmith::model::{FieldAccess, Matrix, Register, RegisterId};

use crate::call::{Call, Element, MatrixCall, Mishap, Step};
use crate::run::{NO_LIMIT, Script};
use crate::subject::{Subject, number, ones};

/// A script of about `len` calls, some of which fail.
pub fn script(subject: &Subject, seed: u64, len: usize) -> Script {
    let mut author = Author { subject, rng: Rng::with_seed(seed), steps: Vec::new() };
    let matrix = subject.chip.matrix.as_ref();
    if let Some(matrix) = matrix {
        author.steps.push(Step::Call(Call::Matrix(MatrixCall::Init), None));
        // A blank picture would hide most faults.
        for call in [author.set(matrix), author.set(matrix), MatrixCall::Flush] {
            author.steps.push(Step::Call(Call::Matrix(call), None));
        }
    }
    let end = author.steps.len() + len;
    while author.steps.len() < end {
        author.add_step();
    }
    // The last call shows whether the one before it has left anything undone.
    let last = match matrix {
        Some(_) => Call::Matrix(MatrixCall::Flush),
        None => author.device_call(),
    };
    author.steps.push(Step::Call(last, None));

    let detects = matrix.filter(|matrix| matrix.detection.is_some());
    Script {
        open_dot: detects.map(|matrix| author.dot(matrix)),
        transfer_limit: author.transfer_limit(),
        garbage: author.rng.bool().then(|| author.rng.u64(..)),
        steps: author.steps,
    }
}

struct Author<'a> {
    subject: &'a Subject,
    rng: Rng,
    steps: Vec<Step>,
}

impl Author<'_> {
    fn transfer_limit(&mut self) -> usize {
        // The simulator sends a checksum that ends a read only where a register ends.
        let cuts_registers = self.subject.bus().checksum.is_none_or(|it| it.word_bytes.is_some());
        let least = if cuts_registers { 1 } else { 9 };
        [NO_LIMIT, NO_LIMIT, least, least + self.rng.usize(2..7)][self.rng.usize(..4)]
    }

    fn add_step(&mut self) {
        if self.rng.u8(..4) == 0 {
            self.add_change_by_chip();
        }
        let call = match &self.subject.chip.matrix {
            Some(matrix) if self.rng.u8(..5) < 3 => Call::Matrix(self.matrix_call(matrix)),
            _ => self.device_call(),
        };
        self.add_call(call);
    }

    fn add_call(&mut self, call: Call) {
        let mishap = (self.rng.u8(..6) == 0).then(|| Mishap {
            transfer: self.rng.usize(..2) * self.rng.usize(..8),
            bytes_arrive: self.rng.bool(),
            stalls: false,
        });
        self.steps.push(Step::Call(call.clone(), mishap));
        // Programs try again, and flush step by step.
        let is_step = matches!(call, Call::Matrix(MatrixCall::FlushStep { .. }));
        if is_step || self.rng.u8(..6) == 0 {
            self.steps.push(Step::Call(call.clone(), None));
        }
        // What the driver knows of the chip counts most just after it has changed.
        if call == Call::Matrix(MatrixCall::Shutdown) && self.rng.u8(..3) == 0 {
            self.add_call(Call::Matrix(MatrixCall::Wake));
        } else if matches!(call, Call::Matrix(MatrixCall::Wake) | Call::Command(..)) {
            self.add_guarded_call();
        }
    }

    /// Often adds a call of a register that has a condition.
    fn add_guarded_call(&mut self) {
        let registers = &self.subject.chip.registers;
        let guarded = (0..registers.len()).filter(|&id| registers[id].write_rules.when.is_some());
        let id = self.rng.choice(guarded.collect::<Vec<_>>());
        if let Some(call) = id.and_then(|id| self.register_call(id)) {
            self.add_call(call);
        }
    }

    fn add_change_by_chip(&mut self) {
        let registers = &self.subject.chip.registers;
        let fields = registers.iter().enumerate().flat_map(|(id, register)| {
            let changes = register.fields.iter().filter(|field| {
                field.volatile && field.access != FieldAccess::Write && field.repeat.is_none()
            });
            changes.map(move |field| (id, field))
        });
        let Some((id, field)) = self.rng.choice(fields.collect::<Vec<_>>()) else { return };
        let code = if field.access.is_flag() { 1 } else { self.rng.u64(..) & ones(field.width) };
        let element = self.element(id);
        self.steps.push(Step::ChipSets(element, field.name.snake.clone(), code));
    }

    fn device_call(&mut self) -> Call {
        loop {
            let call = match self.rng.u8(..10) {
                0..6 => {
                    let id = self.rng.usize(..self.subject.chip.registers.len());
                    self.register_call(id)
                }
                6 | 7 => self.command_call(),
                _ => self.other_call(),
            };
            if let Some(call) = call {
                return call;
            }
        }
    }

    fn register_call(&mut self, id: RegisterId) -> Option<Call> {
        let register = &self.subject.chip.registers[id];
        let element = self.element(id);
        let count = self.rng.usize(1..=register.count() as usize - element.index);
        // The matrix does not see a write to its dots.
        let is_written = register.access.writable() && !self.subject.holds_dots(id);
        let is_read = register.access.readable();
        match self.rng.u8(..8) {
            0 if is_read => Some(Call::Read(element)),
            1 if is_read && register.is_array && self.subject.chips == 1 => {
                Some(Call::ReadBurst(element, count))
            }
            2 | 3 if is_written && register.is_array => {
                Some(Call::WriteBurst(element, (0..count).map(|_| self.value(register)).collect()))
            }
            2..5 if is_written => Some(Call::Write(element, self.value(register))),
            5.. if is_written && register.modifiable() => {
                let field = self.rng.choice(&register.fields).filter(|it| it.setter().is_some())?;
                let code = self.rng.u64(..) & ones(field.width);
                let is_named = self.subject.chip.values_of(field).is_some();
                (!is_named).then(|| Call::Modify(element, field.name.snake.clone(), code))
            }
            _ => None,
        }
    }

    fn command_call(&mut self) -> Option<Call> {
        let chip = &self.subject.chip;
        let command = self.rng.choice(&chip.commands)?;
        // These two matter more than the commands that do nothing in the simulator.
        let has_effect = command.resets || !command.clears.is_empty() || command.output.is_some();
        let input = command.input.as_ref().map_or(0, |input| self.value(input));
        (has_effect || self.rng.u8(..4) == 0)
            .then(|| Call::Command(command.name.snake.clone(), input))
    }

    /// A call of a group, a split or a buffer.
    fn other_call(&mut self) -> Option<Call> {
        let chip = &self.subject.chip;
        let reads = self.rng.bool();
        match self.rng.u8(..3) {
            0 => {
                let group = self.rng.choice(&chip.groups)?;
                let name = group.name.snake.clone();
                if reads {
                    return group.readable.then_some(Call::ReadGroup(name));
                }
                let elements = self.subject.group_elements(&name);
                let values = elements.iter().map(|&(id, _)| self.value(&chip.registers[id]));
                group.writable.then_some(Call::WriteGroup(name, values.collect()))
            }
            1 => {
                let split = self.rng.choice(&chip.splits)?;
                let name = split.name.snake.clone();
                if reads {
                    return split.readable.then_some(Call::ReadSplit(name));
                }
                split.writable.then(|| Call::WriteSplit(name, self.rng.u64(..) & ones(split.width)))
            }
            _ => {
                let buffer = self.rng.choice(&chip.buffers)?;
                let name = buffer.name.snake.clone();
                let len = self.rng.usize(1..=buffer.max_bytes as usize);
                if reads {
                    return Some(Call::ReadBuffer(name, len));
                }
                Some(Call::WriteBuffer(name, (0..len).map(|_| self.rng.u8(..)).collect()))
            }
        }
    }

    fn matrix_call(&mut self, matrix: &Matrix) -> MatrixCall {
        let frames = matrix.frames.map_or(0, |frames| frames.count as usize);
        loop {
            let (x, y) = self.dot(matrix);
            // A current or a scaling of 0 is dark, which makes it worth more than its share.
            let byte = if self.rng.u8(..6) == 0 { 0 } else { self.rng.u8(..) };
            return match self.rng.u8(..30) {
                0 => MatrixCall::Init,
                1 => MatrixCall::Restore,
                2..5 => self.set(matrix),
                5..7 => MatrixCall::Flush,
                7..9 => MatrixCall::FlushStep { max_bytes: self.rng.usize(1..8) },
                9..12 if matrix.shutdown.is_some() => MatrixCall::Shutdown,
                12..14 if matrix.shutdown.is_some() => MatrixCall::Wake,
                14..17 if !matrix.global_current.is_empty() => MatrixCall::SetGlobalCurrent(byte),
                17..20 if !matrix.settings.is_empty() => {
                    let (name, field) = self.rng.choice(&matrix.settings).unwrap();
                    let code = self.rng.u64(..) & ones(self.subject.chip.field(*field).width);
                    MatrixCall::SetSetting(name.snake.clone(), code)
                }
                20 if matrix.scaling.is_some() => MatrixCall::FillScaling(byte),
                21 if self.subject.has_dot_scaling() => {
                    MatrixCall::SetScaling { x, y, scaling: byte }
                }
                22 if matrix.enables.is_some() => {
                    MatrixCall::SetEnabled { x, y, enabled: self.rng.u8(..3) == 0 }
                }
                23 | 24 if frames > 0 => MatrixCall::DrawInto(self.rng.usize(..frames)),
                25 if frames > 0 => MatrixCall::ShowFrame(self.rng.usize(..frames)),
                26 | 27 if frames > 0 => MatrixCall::SwapFrames,
                28.. if matrix.detection.is_some() => MatrixCall::DetectOpen,
                _ => continue,
            };
        }
    }

    fn set(&mut self, matrix: &Matrix) -> MatrixCall {
        let (x, y) = self.dot(matrix);
        MatrixCall::Set { x, y, level: self.rng.u16(1..=ones(matrix.levels.depth) as u16) }
    }

    fn dot(&mut self, matrix: &Matrix) -> (usize, usize) {
        let width = matrix.width as usize * self.subject.chips;
        (self.rng.usize(..width), self.rng.usize(..matrix.height as usize))
    }

    fn element(&mut self, id: RegisterId) -> Element {
        let register = &self.subject.chip.registers[id];
        Element {
            register: register.name.snake.clone(),
            copy: self.rng.usize(..self.subject.chip.page_copies(register) as usize),
            index: self.rng.usize(..register.count() as usize),
        }
    }

    /// Random bits in the fields, and the power-on value in the others.
    fn value(&mut self, register: &Register) -> u64 {
        let in_fields = register.fields.iter().fold(0, |all, field| all | number(&field.mask()));
        self.rng.u64(..) & in_fields | number(&register.initial) & !in_fields
    }
}
