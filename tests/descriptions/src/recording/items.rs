//! The calls on groups, splits, buffers and commands, and raw transfers.

use regsmith::model::{Buffer, BusKind, Command, Group, Register, Split};

use super::Calls;
use super::registers::echoes_differently;
use super::samples::{self, PATTERN};
use crate::literals::integer;

impl Calls<'_> {
    pub(super) fn items(&mut self) {
        let chip = self.chip;
        chip.groups.iter().for_each(|group| self.group(group));
        chip.splits.iter().for_each(|split| self.split(split));
        chip.buffers.iter().for_each(|buffer| self.buffer(buffer));
        chip.commands.iter().for_each(|command| self.command(command));
        self.raw_transfers();
    }

    fn group(&mut self, group: &Group) {
        let chip = self.chip;
        let members: Vec<_> = group.registers.iter().map(|&id| &chip.registers[id]).collect();
        let name = &group.name.snake;
        let handle = self.method(&group.name.device_method(), "");
        self.enter_mode(members[0]);
        if group.readable {
            self.full(&format!("{name}.read"), &format!("run({handle}.read())"));
        }
        if group.writable {
            let mut all = String::new();
            for register in &members {
                let change = samples::function_name(register);
                all += &format!("{change}({}, false);", member(register));
            }
            self.full(&format!("{name}.write"), &format!("run({handle}.write(|g| {{ {all} }}))"));
        }
        let set =
            format!("let r = {}; {}", member(members[0]), samples::change_one(chip, members[0]));
        if group.modifiable {
            self.full(&format!("{name}.modify"), &format!("run({handle}.modify(|g| {{ {set} }}))"));
        }
        if group.readable && group.writable && members.into_iter().any(echoes_differently) {
            for (label, change) in [("", ""), (" set in the first,", set.as_str())] {
                let write = format!("{change} run({handle}.write_value(g))");
                let body =
                    format!("run({handle}.read()).unwrap().ok().and_then(|mut g| {{ {write} }})");
                self.brief(&format!("{name}.read,{label} write_value"), &body);
            }
        }
        self.after = None;
    }

    fn split(&mut self, split: &Split) {
        for part in &split.parts {
            self.enter_mode(&self.chip.registers[part.register]);
        }
        if split.readable {
            let name = format!("read_{}", split.name.snake);
            self.full(&name, &format!("run({})", self.method(&name, "")));
        }
        if let Some(scale) = &split.scale {
            self.brief(&scale.getter, &format!("run({})", self.method(&scale.getter, "")));
        }
        if split.writable {
            let name = format!("write_{}", split.name.snake);
            let number = integer(PATTERN, split.width, split.signed);
            self.full(&name, &format!("run({})", self.method(&name, &number)));
        }
        self.after = None;
    }

    fn buffer(&mut self, buffer: &Buffer) {
        let mut name = buffer.name.snake.clone();
        let method = buffer.name.device_method();
        let mut handle = self.method(&method, "");
        if let Some(count) = buffer.count {
            let beyond = self.method(&method, &count.to_string());
            self.brief(&format!("{name}({count})"), &format!("Some({beyond}.map(drop))"));
            name += &format!("({})", count - 1);
            handle = self.method(&method, &(count - 1).to_string()) + ".unwrap()";
        }
        let most = buffer.max_bytes;
        for len in [most.min(3), 0, most, most + 1] {
            let add = if (1..=most).contains(&len) { Self::full } else { Self::brief };
            let bytes = format!("Vec::from_iter((1..={len}_u32).map(|at| at as u8))");
            if buffer.access.writable() {
                add(
                    self,
                    &format!("{name}.write({len})"),
                    &format!("run({handle}.write(&{bytes}))"),
                );
            }
            if buffer.access.readable() {
                let body = read_into(&bytes, &format!("{handle}.read(&mut bytes)"));
                add(self, &format!("{name}.read({len})"), &body);
            }
        }
    }

    pub(super) fn command(&mut self, command: &Command) {
        let mut arguments = Vec::from_iter(command.input.as_ref().map(samples::change_all));
        if command.wait_us > 0 {
            arguments.push("bus".to_owned());
        }
        let name = &command.name.snake;
        let call =
            format!("run({})", self.method(&command.name.device_method(), &arguments.join(", ")));
        self.full(name, &call);
        if let Some(output) = &command.output {
            self.quantities(name, &call, output);
        }
    }

    fn raw_transfers(&mut self) {
        let device = self.device;
        let write = |bytes| format!("run(RawTransfers::raw_write({device}, &{bytes}))");
        self.full("raw_write(2)", &write("[0x12, 0x34]"));
        // On I2C that asks for an empty operation, which the strict bus refuses.
        if self.setup.bus.kind != BusKind::I2c {
            self.brief("raw_write(0)", &write("[]"));
        }
        for (sent, answer) in [(1, 2), (0, 2), (1, 0), (0, 0)] {
            let call = format!("RawTransfers::raw_read({device}, &[0x56; {sent}], &mut bytes)");
            let body = read_into(&format!("[0xFF; {answer}]"), &call);
            let depth = if sent > 0 && answer > 0 { "Full" } else { "Brief" };
            self.add(&format!("raw_read({sent}, {answer})"), depth, &body);
        }
        if self.chip.buses.iter().any(|bus| bus.status.is_some()) {
            let status = format!("Some({})", self.method("last_status", ""));
            self.add("last_status", "Brief", &status);
            self.after = Some("raw_write(2)".to_owned());
            self.add("last_status", "Brief", &status);
            self.after = None;
        }
    }
}

/// A register's value within the group's value `g`, or the first of an array's values.
fn member(register: &Register) -> String {
    format!("&mut g.{}{}", register.name.method(), if register.is_array { "[0]" } else { "" })
}

/// The body for a `call` that fills `bytes`, whose result shows them.
fn read_into(bytes: &str, call: &str) -> String {
    format!("let mut bytes = {bytes}; run({call}).map(|result| result.map(|()| bytes))")
}
