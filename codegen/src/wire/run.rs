//! Runs the steps of a procedure.

use num_bigint::BigUint;

use super::bursts::{Burst, Elements};
use super::driver::Driver;
use super::framing::{Location, PerChip, Target};
use super::port::{Error, Outcome, Port};
use super::transfer::{Byte, Purpose};
use crate::model::{Header, RegisterId};
use crate::plan::{
    Answer, Changes, Data, Direction, Message, Note, Operand, Refusal, Step, Test, Timer,
};

/// What the steps of one call work on.
#[derive(Default)]
pub(super) struct Call {
    pub in_hand: Option<Burst>,
    pub is_burst: bool,
    pub input: Vec<Byte>,
    pub output: Vec<Byte>,
    /// The code that a setter was given, or the frame.
    pub argument: u64,
    pub max_bytes: usize,
    pub looks_for_shorts: bool,
    pub line: u32,
    pub faults: Vec<(u32, u32)>,
}

impl<P: Port> Driver<'_, P> {
    pub(super) fn run(&mut self, steps: &[Step], call: &mut Call) -> Outcome<P> {
        steps.iter().try_for_each(|step| self.step(step, call))
    }

    /// Runs steps whose transfers the program has not asked for.
    pub(super) fn prepare(&mut self, steps: &[Step], is_burst: bool) -> Outcome<P> {
        self.with_purpose(Purpose::Preparation, |this| {
            this.run(steps, &mut Call { is_burst, ..Call::default() })
        })
    }

    fn with_purpose<T>(&mut self, purpose: Purpose, act: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.purpose, purpose);
        let result = act(self);
        self.purpose = before;
        result
    }

    /// Runs `act`, which is a preparation if it is on the way to some other data in hand.
    fn on_the_way(
        &mut self,
        call: &mut Call,
        act: impl FnOnce(&mut Self, &mut Call) -> Outcome<P>,
    ) -> Outcome<P> {
        let purpose = if call.in_hand.is_some() { Purpose::Preparation } else { self.purpose };
        self.with_purpose(purpose, |this| act(this, call))
    }

    fn holding(&mut self, burst: Burst, steps: &[Step], call: &mut Call) -> Outcome<P> {
        let before = call.in_hand.replace(burst);
        let result = self.run(steps, call);
        call.in_hand = before;
        result
    }

    fn step(&mut self, step: &Step, call: &mut Call) -> Outcome<P> {
        let plan = self.plan;
        let in_hand = || call.in_hand.clone().expect("such a step has data in hand");
        match step {
            Step::Transfer => self.write_burst(&in_hand())?,
            Step::EachPiece { row, steps } => {
                for piece in self.pieces(Direction::Write, &in_hand(), *row) {
                    self.holding(piece, steps, call)?;
                }
            }
            Step::SelectPage => self.select_page(in_hand().location.page)?,
            Step::With { register, changes, steps } => {
                let values = self.changed(*register, changes, call);
                let element = Elements::one(&plan.chip.registers[*register], 0);
                let data = values.iter().map(|value| element.holding(value)).collect();
                let burst = self.bursts(Direction::Write, &element, &data).remove(0);
                self.guesses.held.insert(*register, values[0].clone());
                self.on_the_way(call, |this, call| this.holding(burst, steps, call))?;
            }
            Step::FillArray { register, changes, copies } => {
                let array = &plan.chip.registers[*register];
                let value = self.with_changes(array.initial.clone(), changes, call);
                for copy in 0..*copies {
                    let elements = Elements { page_copy: copy as u8, ..Elements::all(array) };
                    self.write_bare(&elements, &elements.holding(&value))?;
                }
            }
            Step::Refresh(id) => {
                let read = self.with_purpose(Purpose::Preparation, |this| this.fetch(*id))?;
                if let Some(values) = self.merged(*id, &read, self.state.keeps_settings) {
                    self.state.want(*id, &values);
                }
            }
            Step::RefreshBits { register, mask } => match self.fetch(*register) {
                Err(Error::Checksum) => {}
                read => self.want_bits(*register, &read?, mask),
            },
            Step::Send(message) => {
                self.on_the_way(call, |this, call| this.message(message, call))?
            }
            Step::Wait { timer: Timer::Caller | Timer::Device, time_us } => {
                self.port.wait_us(*time_us)
            }
            // No call of this driver can be dropped.
            Step::MakeUpWait => {}
            Step::If { test, then, otherwise } => {
                self.run(if self.holds(test, call.is_burst) { then } else { otherwise }, call)?;
            }
            Step::Refuse(Refusal::WrongMode) => return Err(Error::WrongMode),
            Step::Refuse(Refusal::UnknownMode) => return Err(Error::UnknownMode),
            Step::Refuse(Refusal::UnknownValue) => return Err(Error::UnknownValue),
            Step::Call(routine) if plan.device.routines.contains_key(routine) => {
                self.prepare(plan.routine(*routine), false)?;
            }
            Step::Call(routine) => self.run(plan.routine(*routine), call)?,
            Step::Note(note) => self.note(note),
            Step::CheckRules { register, changes } => {
                self.check_rules(&[(*register, self.changed(*register, changes, call))])?;
            }
            Step::Change { register, changes } => {
                let element = Elements::one(&plan.chip.registers[*register], 0);
                let values = self.changed(*register, changes, call);
                self.write_each(
                    &element,
                    &values.iter().map(|value| element.holding(value)).collect(),
                )?;
            }
            Step::SendSettings(bursts) => self.send_settings(bursts)?,
            Step::SendPlane(plane) => self.send_plane(*plane)?,
            Step::SendNext { otherwise } => {
                if !self.send_next(call.max_bytes)? {
                    self.run(otherwise, call)?;
                }
            }
            Step::FillPlane { plane, copies } => self.fill_plane(*plane, *copies)?,
            Step::EachLine(steps) => {
                let size = self.size();
                for line in size.first_line..size.height {
                    call.line = line;
                    self.run(steps, call)?;
                }
            }
            Step::ReadFaults { of_one_line } => {
                let found = self.read_faults(call.looks_for_shorts)?;
                call.faults
                    .extend(found.into_iter().filter(|&(_, y)| !of_one_line || y == call.line));
            }
        }
        Ok(())
    }

    /// The wanted value of each chip, as `changes` leave it.
    fn changed(&self, register: RegisterId, changes: &Changes, call: &Call) -> Vec<BigUint> {
        let values = self.state.wanted_values(register).into_iter();
        values.map(|value| self.with_changes(value, changes, call)).collect()
    }

    fn with_changes(&self, mut value: BigUint, changes: &Changes, call: &Call) -> BigUint {
        for &(field, operand) in changes {
            let code = match operand {
                Operand::Code(code) => code,
                Operand::Fault { short, .. } if call.looks_for_shorts => short,
                Operand::Fault { open, .. } => open,
                Operand::Line => call.line.into(),
                Operand::Frame | Operand::Argument => call.argument,
            };
            value = self.plan.chip.field(field).insert(&value, code);
        }
        value
    }

    fn want_bits(&mut self, id: RegisterId, read: &PerChip, mask: &[u8]) {
        let Some(read) = self.values(id, read) else { return };
        let mask = self.plan.chip.registers[id].value_of(mask);
        let mut values = self.state.wanted_values(id);
        for (value, read) in values.iter_mut().zip(read) {
            *value ^= (&*value ^ read) & &mask;
        }
        self.state.want(id, &values);
    }

    /// Reads a register on the way to something else.
    fn fetch(&mut self, id: RegisterId) -> Outcome<P, PerChip> {
        let register = &self.plan.chip.registers[id];
        let element = Elements::one(register, 0);
        let power_on = register.reset.as_ref().unwrap_or(&register.initial);
        let guess = element.holding(self.guesses.held.get(&id).unwrap_or(power_on));
        let later = std::mem::replace(&mut self.guesses.answers, guess.into());
        let burst = self
            .bursts(Direction::Read, &element, &self.for_each_chip(&element.unknown()))
            .remove(0);
        let read = self.read_burst(&burst);
        self.guesses.answers = later;
        read
    }

    fn message(&mut self, message: &Message, call: &mut Call) -> Outcome<P> {
        let location =
            Location { page: self.plan.chip.page_number(message.page), address: message.address };
        let target = Target::single(message.header, location);
        let data = match &message.data {
            Data::Fixed(bytes) => Byte::known(bytes),
            Data::Input(_) => call.input.clone(),
        };
        let result = match message.answer {
            Answer::None => self.write_burst(&self.message_burst(message.header, location, &data)),
            Answer::Ignored => self.ask(target, &[], 1).map(drop),
            Answer::Output(bytes) => {
                self.ask(target, &data, bytes as usize).map(|mut it| call.output = it.remove(0))
            }
        };
        if result.is_ok() {
            message.on_success.iter().for_each(|note| self.note(note));
        }
        if message.wait_us > 0 {
            // The chip may act on a transfer that is still open only when that ends.
            let _ = self.end_open_transfer();
            self.port.wait_us(message.wait_us);
            self.state.owes_wait = false;
        }
        result
    }

    fn message_burst(&self, header: Header, location: Location, data: &[Byte]) -> Burst {
        let data: PerChip = self.for_each_chip(data);
        Burst { header, ..self.units(location, data[0].len().max(1), data) }
    }

    pub(super) fn holds(&self, test: &Test, is_burst: bool) -> bool {
        self.holds_for(test, is_burst, &self.state.wanted[0])
    }

    fn holds_for(&self, test: &Test, is_burst: bool, wanted: &[u8]) -> bool {
        let state = &self.state;
        let holds = |test| self.holds_for(test, is_burst, wanted);
        match *test {
            Test::Always(value) => value,
            Test::Not(ref test) => !holds(test),
            Test::All(ref tests) => tests.iter().all(holds),
            Test::Any(ref tests) => tests.iter().any(holds),
            Test::SomeChip(ref test) => {
                state.wanted.iter().any(|it| self.holds_for(test, is_burst, it))
            }
            Test::Wanted(bits) => wanted[state.offset(bits)] & bits.mask == bits.value,
            Test::Holds(bits) => {
                let known = state.known(bits);
                known.mask & bits.mask == bits.mask && known.value & bits.mask == bits.value
            }
            Test::IsKnown(bits) => state.known(bits).mask & bits.mask == bits.mask,
            Test::Disturbed(bits) => state.known(bits).disturbed & bits.mask != 0,
            Test::IsCopyLost(id) => state.is_copy_lost(id),
            Test::Flag(flag) => state.flags.contains(&flag),
            Test::Stale => state.is_stale,
            Test::KeepsSettings => state.keeps_settings,
            Test::IsBurst => is_burst,
            Test::HasDirtyLevels => self.picture().has_dirty_levels(),
            Test::HasNewPicture => self.picture().is_new(),
        }
    }

    pub(super) fn note(&mut self, note: &Note) {
        match *note {
            Note::Set(flag, ref test) if self.holds(test, false) => {
                _ = self.state.flags.insert(flag)
            }
            Note::Set(flag, _) => _ = self.state.flags.remove(&flag),
            Note::Stale => self.state.is_stale = true,
            Note::Fresh => self.state.is_stale = false,
            Note::ForgetAll => self.state.forget_all(),
            Note::ForgetPage => self.state.page = None,
            Note::Forget(bits) => self.state.update(bits, |known| known.forget(bits.mask)),
            Note::Learn(bits) => {
                self.state.update(bits, |known| known.learn(bits.mask, bits.value))
            }
            Note::Undisturbed(bits) => {
                self.state.update(bits, |known| known.disturbed &= !bits.mask)
            }
            Note::Want { register, ref changes } => {
                let values = self.changed(register, changes, &Call::default());
                self.state.want(register, &values);
            }
            Note::WantBytes { register, ref bytes } => {
                let value = self.plan.chip.registers[register].value_of(bytes);
                self.guesses.held.insert(register, value.clone());
                self.state.want(register, &vec![value; self.wiring.chain.chips]);
            }
            Note::WantPowerOn => {
                self.guesses.held.clear();
                if !self.state.keeps_settings {
                    self.state.wanted.fill(self.plan.shadow.power_on.clone());
                    self.state.written_since_raw = None;
                }
            }
            Note::ExpectAnswer => self.expect_answer(),
            Note::Dirty(plane) => self.picture_mut().mark_dirty(plane),
            Note::TakePicture => self.picture_mut().take(),
            Note::DrawIntoShown => {
                let frames = self.plan.chip.matrix.as_ref().and_then(|matrix| matrix.frames);
                let shown = frames.expect("only a matrix with frames swaps them").shown;
                self.picture_mut().target = self.wanted_code(shown) as usize;
            }
            Note::EndPass => self.picture_mut().end_pass(),
        }
    }
}
