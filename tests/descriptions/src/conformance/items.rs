//! The part of a test program that uses groups, buffers and commands.

use regsmith::model::{Buffer, Command, Group, Register};
use regsmith::wire::{Direction, Elements};

use super::access::Shape;
use super::program::Program;
use super::values::random_value;

impl Program<'_> {
    pub(super) fn group(&mut self, group: &Group) {
        self.enter_mode(&self.chip.registers[group.registers[0]]);
        if group.writable {
            self.group_access(group, Direction::Write);
        }
        if group.readable {
            self.group_access(group, Direction::Read);
        }
    }

    fn group_access(&mut self, group: &Group, direction: Direction) {
        let mut members = Vec::new();
        let mut data = Vec::new();
        let mut events = Vec::new();
        for &id in &group.registers {
            let register = &self.chip.registers[id];
            let access = self.random_access(Elements::all(register), Shape::Burst, direction);
            if direction == Direction::Read {
                self.poke(&access);
            }
            let bytes = access.bytes();
            let only = if register.is_array { "" } else { "[0]" };
            let name = register.name.method();
            members.push(format!("{name}: {bytes:?}.map(driver::Register::from_bytes){only}"));
            data.extend(bytes.concat());
            events.extend(self.expected_events(&access));
        }
        let values =
            format!("driver::groups::{} {{ {} }}", group.name.type_name(), members.join(", "));
        let handle = format!("side::Device::{}(&mut device)", group.name.device_method());
        let transfers = self.expected.group(direction, group, &data);
        match direction {
            Direction::Write => {
                self.uncut(
                    &format!("{handle}.write_value({values})"),
                    "result.unwrap()",
                    &transfers,
                    &events,
                );
            }
            Direction::Read => {
                let assertion = format!("assert!(result.unwrap() == {values})");
                self.uncut(&format!("{handle}.read()"), &assertion, &transfers, &events);
            }
        }
    }

    /// A call whose transfer cannot be cut. Unless the limit is too low, `assertion` gets its `result`.
    fn uncut(&mut self, call: &str, assertion: &str, transfers: &[String], events: &[String]) {
        self.lines.push(format!("let result = run({call});"));
        self.lines.push("if let Err(driver::Error::TransferLimit { least }) = result {".to_owned());
        self.lines.push(format!("checker.check_refusal(&chip, &{transfers:?}, least);"));
        self.lines.push(format!("}} else {{ {assertion};"));
        self.check(transfers, events);
        self.lines.push("}".to_owned());
    }

    /// Each direction gets a random length, and then the longest.
    pub(super) fn buffer(&mut self, buffer: &Buffer) {
        let index = self.rng.u32(..buffer.count.unwrap_or(1)) as u16;
        let mut name = buffer.name.snake.clone();
        let mut handle = format!("side::Device::{}(&mut device", buffer.name.device_method());
        if buffer.count.is_some() {
            name += &format!("[{index}]");
            handle += &format!(", {index}).unwrap(");
        }
        handle += ")";
        for len in [self.rng.u32(1..=buffer.max_bytes), buffer.max_bytes] {
            let bytes: Vec<u8> = (0..len).map(|_| self.rng.u8(..)).collect();
            if buffer.access.readable() {
                self.lines.push(format!("chip.fill_buffer({name:?}, &{bytes:?});"));
                self.lines.push(format!("let mut read = [0xFF; {len}];"));
                let transfers = self.expected.buffer(Direction::Read, buffer, index, &bytes);
                let assertion = format!("result.unwrap(); assert_eq!(read, {bytes:?})");
                let events = [format!("read {name} = {bytes:?}")];
                self.uncut(&format!("{handle}.read(&mut read)"), &assertion, &transfers, &events);
            }
            if buffer.access.writable() {
                let transfers = self.expected.buffer(Direction::Write, buffer, index, &bytes);
                let events = [format!("write {name} = {bytes:?}")];
                self.uncut(
                    &format!("{handle}.write(&{bytes:?})"),
                    "result.unwrap()",
                    &transfers,
                    &events,
                );
            }
        }
    }

    pub(super) fn command(&mut self, command: &Command) {
        let name = &command.name.snake;
        let mut events = vec![name.clone()];
        let mut arguments = "&mut device".to_owned();
        let mut input = Vec::new();
        if let Some(register) = &command.input {
            input = self.payload(register, Direction::Write, &format!("{name}.input"), &mut events);
            arguments += &format!(", |r| *r = driver::Register::from_bytes({input:?})");
        }
        if command.wait_us > 0 {
            arguments += &format!(", {}", self.delay());
        }
        let call =
            format!("run(side::Device::{}({arguments})).unwrap()", command.name.device_method());
        let mut output = Vec::new();
        if let Some(register) = &command.output {
            output =
                self.payload(register, Direction::Read, &format!("{name}.output"), &mut events);
            self.lines.push(format!("chip.answer({name:?}, &{output:?});"));
            self.lines
                .push(format!("assert!({call} == driver::Register::from_bytes({output:?}));"));
        } else {
            self.lines.push(format!("{call};"));
        }
        let transfers = self.expected.command(command, &input, &output);
        self.check(&transfers, &events);
    }

    /// The bytes of a random input or output. Its event is added to `events`.
    fn payload(
        &mut self,
        register: &Register,
        direction: Direction,
        name: &str,
        events: &mut Vec<String>,
    ) -> Vec<u8> {
        let value = random_value(self.chip, register, direction, &mut self.rng);
        let digits = register.size as usize * 2;
        events.push(format!("{} {name} = {value:0digits$X}", direction.verb()));
        register.wire_bytes(&value)
    }
}
