//! `wire` as a driver. It runs the plan, so it needs no compiler.

use num_bigint::BigUint;
use regsmith::model::{Buffer, ChainFraming, FieldAccess, Plane, Register};
use regsmith::plan::{Plan, Setter};
use regsmith::wire::{self, Byte, Chain, Elements, Error, Transfer};

use crate::call::{Call, Element, Failure, MatrixCall, Outcome};
use crate::driver::{Driver, Part, SharedBus};
use crate::subject::{Subject, number};

type Numbers = wire::Outcome<Port, Vec<u64>>;

pub struct Wired<'a> {
    subject: &'a Subject,
    plan: &'a Plan<'a>,
    driver: Option<wire::Driver<'a, Port>>,
}

#[derive(Clone)]
struct Port(SharedBus);

impl wire::Port for Port {
    type Error = ();

    fn transfer(&mut self, transfer: &mut Transfer) -> Result<(), ()> {
        let sent = Byte::values(&transfer.sent()).expect("a driver knows what it sends");
        let answer_len = transfer.received().len();
        let mut parts = Vec::new();
        if !sent.is_empty() {
            parts.push(Part::Send(sent));
        }
        if answer_len > 0 {
            parts.push(Part::Receive(vec![0; answer_len]));
        }
        self.0.borrow_mut().transfer(&mut parts).map_err(drop)?;
        if let Some(Part::Receive(answer)) = parts.last() {
            transfer.set_received(answer);
        }
        Ok(())
    }

    fn wait_us(&mut self, time: u32) {
        self.0.borrow_mut().wait_ns(time * 1000);
    }
}

impl<'a> Wired<'a> {
    pub fn new(subject: &'a Subject, plan: &'a Plan<'a>) -> Self {
        Self { subject, plan, driver: None }
    }

    fn driver(&mut self) -> &mut wire::Driver<'a, Port> {
        self.driver.as_mut().expect("it has been started")
    }

    fn elements(&self, first: &Element, count: usize) -> Elements<'a> {
        let register = &self.subject.chip.registers[self.subject.register_id(&first.register)];
        Elements { register, page_copy: first.copy as u8, range: first.index..first.index + count }
    }

    fn buffer(&self, name: &str) -> &'a Buffer {
        self.subject.chip.buffers.iter().find(|it| it.name.snake == name).expect(name)
    }

    fn read(&mut self, first: &Element, count: usize) -> Numbers {
        let elements = self.elements(first, count);
        Ok(values_of(elements.register, &self.driver().read(&elements)?.concat()))
    }

    fn write(&mut self, first: &Element, values: &[u64]) -> Numbers {
        let elements = self.elements(first, values.len());
        let data: Vec<_> = values.iter().flat_map(|&it| bytes_of(elements.register, it)).collect();
        self.driver().write(&elements, &data).map(nothing)
    }

    fn modify(&mut self, element: &Element, field: &str, code: u64) -> Numbers {
        let field = self.subject.chip.field(self.subject.field_id(element, field));
        let code = match field.access {
            FieldAccess::ClearedByOne => 1,
            FieldAccess::ClearedByZero => 0,
            _ => code,
        };
        let element = self.elements(element, 1);
        self.driver().modify(&element, |value| field.insert(&value, code)).map(nothing)
    }

    fn device_call(&mut self, call: &Call) -> Numbers {
        let subject = self.subject;
        let members =
            |name| subject.group(name).registers.iter().map(|&id| &subject.chip.registers[id]);
        match call {
            Call::Read(element) => self.read(element, 1),
            Call::ReadBurst(first, count) => self.read(first, *count),
            Call::Write(element, value) => self.write(element, &[*value]),
            Call::WriteBurst(first, values) => self.write(first, values),
            Call::Modify(element, field, code) => self.modify(element, field, *code),
            Call::ReadGroup(name) => {
                let data = self.driver().read_group(subject.group(name))?;
                Ok(members(name).zip(data).flat_map(|(it, bytes)| values_of(it, &bytes)).collect())
            }
            Call::WriteGroup(name, values) => {
                let data = members(name).zip(values).map(|(it, &value)| bytes_of(it, value));
                self.driver()
                    .write_group(subject.group(name), &data.collect::<Vec<_>>())
                    .map(nothing)
            }
            Call::ReadSplit(name) => {
                Ok(Vec::from_iter(self.driver().read_split(subject.split(name))?))
            }
            Call::WriteSplit(name, number) => {
                self.driver().write_split(subject.split(name), *number).map(nothing)
            }
            Call::ReadBuffer(name, len) => {
                let buffer = self.buffer(name);
                let bytes = Byte::values(&self.driver().read_buffer(buffer, 0, *len)?).unwrap();
                Ok(bytes.into_iter().map(u64::from).collect())
            }
            Call::WriteBuffer(name, bytes) => {
                let buffer = self.buffer(name);
                self.driver().write_buffer(buffer, 0, &Byte::known(bytes)).map(nothing)
            }
            Call::Command(name, input) => {
                let command = subject.command(name);
                let input: Vec<_> =
                    command.input.iter().flat_map(|it| bytes_of(it, *input)).collect();
                let output = self.driver().command(command, &input)?;
                Ok(command.output.iter().flat_map(|it| values_of(it, &output)).collect())
            }
            Call::Matrix(call) => self.matrix_call(call),
        }
    }

    fn matrix_call(&mut self, call: &MatrixCall) -> Numbers {
        let settings = &self.subject.chip.matrix.as_ref().unwrap().settings;
        let driver = self.driver();
        let mut set = |plane, x, y, value| driver.set(plane, x as u32, y as u32, value);
        let outcome = match *call {
            MatrixCall::Set { x, y, level } => set(Plane::Levels, x, y, level),
            MatrixCall::SetScaling { x, y, scaling } => set(Plane::Scaling, x, y, scaling.into()),
            MatrixCall::SetEnabled { x, y, enabled } => set(Plane::Enables, x, y, enabled.into()),
            MatrixCall::Init => driver.init(),
            MatrixCall::Restore => driver.restore(),
            MatrixCall::Flush => driver.flush(),
            MatrixCall::Shutdown => driver.call_setter(Setter::Shutdown, 0),
            MatrixCall::Wake => driver.call_setter(Setter::Wake, 0),
            MatrixCall::SetGlobalCurrent(it) => {
                driver.call_setter(Setter::GlobalCurrent, it.into())
            }
            MatrixCall::SetSetting(ref name, code) => {
                let index = settings.iter().position(|(it, _)| it.snake == *name).unwrap();
                driver.call_setter(Setter::Named(index), code)
            }
            MatrixCall::FillScaling(scaling) => driver.fill_scaling(scaling),
            MatrixCall::DrawInto(frame) => driver.draw_into(frame),
            MatrixCall::ShowFrame(frame) => driver.call_setter(Setter::ShowFrame, frame as u64),
            MatrixCall::SwapFrames => driver.swap_frames(),
            MatrixCall::FlushStep { max_bytes } => {
                return Ok(vec![driver.flush_step(max_bytes)?.into()]);
            }
            MatrixCall::DetectOpen => {
                let dots = driver.detect(false)?;
                return Ok(dots.into_iter().flat_map(|(x, y)| [x.into(), y.into()]).collect());
            }
        };
        outcome.map(nothing)
    }
}

impl Driver for Wired<'_> {
    fn start(&mut self, bus: SharedBus, mut transfer_limit: usize) -> usize {
        let subject = self.subject;
        let one_header = subject.bus().chain_framing == Some(ChainFraming::OneCommand);
        let chain = Chain { chips: subject.chips, one_header };
        let device = wire::Driver::new(self.plan, subject.bus(), Port(bus)).with_chain(chain);
        if let Err(Error::TransferLimit { least }) =
            device.clone().with_transfer_limit(transfer_limit)
        {
            transfer_limit = least;
        }
        let device = device.with_transfer_limit(transfer_limit).unwrap();
        self.driver = Some(match subject.chip.matrix {
            Some(_) => device.into_matrix(subject.has_dot_scaling()),
            None => device,
        });
        transfer_limit
    }

    fn call(&mut self, call: &Call) -> Outcome {
        self.device_call(call).map_err(|error| Failure::named(&format!("{error:?}")))
    }
}

fn nothing((): ()) -> Vec<u64> {
    Vec::new()
}

/// What `write_value` sends for raw bits: flags that 0 clears stay set, and fixed bits are fixed.
fn bytes_of(register: &Register, value: u64) -> Vec<Byte> {
    let free = BigUint::from(value & !number(&register.fixed_mask()));
    Byte::known(
        &register.wire_bytes(&(free | register.fixed_bits() | register.cleared_by_zero_mask())),
    )
}

fn values_of(register: &Register, bytes: &[Byte]) -> Vec<u64> {
    let bytes = Byte::values(bytes).expect("the port fills in every answer");
    bytes.chunks(register.size as usize).map(|it| number(&register.value_of(it))).collect()
}
