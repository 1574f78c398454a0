//! Registers, and the rules around their writes.

use super::draft::{CONTROLS, Draft};

/// What a field of one bit can be, beside plain ones in a register that is read and written.
const SPECIAL_BITS: [&str; 7] = [
    "volatile = true",
    "access = \"w1c\"",
    "access = \"w0c\"",
    "access = \"r\"",
    "write_as = 1",
    "access = \"rc\"",
    "access = \"w\"",
];

impl Draft {
    pub fn controls(&mut self) {
        for name in CONTROLS {
            self.table(&format!("registers.{name}"));
            let bytes = if self.bursts_in != Some(name) && self.chance(15) { 2 } else { 1 };
            self.place(self.span(bytes));
            let reset = self.rng.u8(..0x80);
            self.line(&format!("width = {}\nreset = {reset:#04X}", bytes * 8));
            for (bit, field) in ["sleep", "open", "hold", "bursts", "mode"].iter().enumerate() {
                self.line(&format!("fields.{field} = {{ bits = \"{bit}\" }}"));
            }
            self.line("fields.spare = { bits = \"6:5\" }");
            self.settings.push(format!("{name}.spare"));
            if !self.maybe(30, "access = \"w\"") && self.chance(40) {
                // The driver reads a control on its own, and the manual says what that clears.
                let kind = self.pick(&SPECIAL_BITS[..5]);
                self.line(&format!("fields.special = {{ bits = \"7\", {kind} }}"));
            }
            if !self.is_chain {
                self.maybe(10, "write_wait_us = 300");
                self.maybe(8, "before_write = [{ command = \"arm\" }]");
                self.maybe(8, "after_write = [{ wait_us = 500 }]");
            }
        }
        self.table("registers.report");
        self.address(1);
        self.line("access = \"r\"");
        if !self.text.contains("status =") {
            self.maybe(40, "read_clears = true");
        }
    }

    pub fn data_registers(&mut self) {
        for index in 0..self.rng.u32(1..=3) {
            let name = format!("data{index}");
            self.table(&format!("registers.{name}"));
            let is_array = self.chance(35);
            let has_opcode = !is_array && !self.is_chain && self.chance(10);
            let bytes = if is_array { self.pick(&[1, 1, 2]) } else { self.pick(&[1, 1, 2, 3]) };
            if is_array {
                self.array(bytes);
            } else if has_opcode {
                self.opcode("opcode");
            } else {
                self.place(self.span(bytes));
            }
            let is_write_only = self.chance(20);
            if has_opcode && !is_write_only {
                self.opcode("read_opcode");
            } else if !is_array && !is_write_only && self.chance(10) {
                let address = self.take_addresses(self.span(bytes));
                self.line(&format!("read_address = {address:#04X}"));
            }
            self.contents(bytes, is_write_only);
            self.mode();
            self.write_rules();
            if !is_array {
                self.settings.push(format!("{name}.low"));
            }
        }
    }

    fn array(&mut self, bytes: u32) {
        let count = self.rng.u32(2..=4);
        let stride = self.span(bytes) * self.pick(&[1, 1, 1, 2]);
        if !self.is_chain && self.maybe(35, &format!("write_row = {}", 2 * self.span(bytes))) {
            self.align(self.span(bytes));
        }
        if self.has_pages && self.maybe(20, "page = \"repeated\"") {
            self.address(count * stride);
        } else {
            self.place(count * stride);
        }
        self.line(&format!("count = {count}\nstride = {stride}"));
        if stride == 1 && self.chance(20) {
            // The array steps over its second address, and so ends one later.
            let hole = self.take_addresses(1) - count + 1;
            self.line(&format!("holes = [{hole:#04X}]"));
            self.maybe(60, "writable_holes = true");
        }
    }

    /// The width, the access, the power-on value and the fields.
    fn contents(&mut self, bytes: u32, is_write_only: bool) {
        let width = bytes * 8;
        self.line(&format!("width = {width}"));
        if is_write_only || self.chance(80) {
            let reset = self.rng.u32(..1 << width) & !0x10;
            self.line(&format!("reset = {reset:#04X}"));
        }
        self.line("fields.low = { bits = \"3:0\" }");
        self.line(&format!("fields.high = {{ bits = \"{}:5\" }}", width - 1));
        if is_write_only {
            self.line("access = \"w\"");
        } else if self.chance(45) {
            let kind = self.pick(&SPECIAL_BITS);
            self.line(&format!("fields.special = {{ bits = \"4\", {kind} }}"));
        }
    }

    fn mode(&mut self) {
        if let Some(control) = self.mode_in {
            let mode = self.rng.bool();
            self.maybe(60, &format!("when.{control}.mode = {mode}"));
        }
    }

    pub fn write_rules(&mut self) {
        if self.is_chain {
            return;
        }
        self.maybe(20, "write_wait_us = 3000");
        if self.chance(45) {
            let condition = match self.shutdown_in.filter(|_| self.rng.bool()) {
                Some(control) => format!("{control}.sleep = true"),
                None if self.chance(25) => format!("{}.spare = [1, 3]", self.pick(&CONTROLS)),
                None => format!("{}.hold = {}", self.pick(&CONTROLS), self.chance(70)),
            };
            self.line(&format!("write_when.{condition}"));
        }
        let mut before = Vec::new();
        let mut after = Vec::new();
        for _ in 0..self.pick(&[0, 0, 1, 1, 1, 2]) {
            let (opening, closing) = self.pair_of_steps();
            before.extend(opening);
            after.splice(..0, closing);
        }
        self.steps("before_write", &before);
        self.steps("after_write", &after);
    }

    /// A step before a write and one after it, of which one may be missing.
    fn pair_of_steps(&mut self) -> (Option<String>, Option<String>) {
        let control = self.pick(&CONTROLS);
        let write =
            |control, field, value| Some(format!("write.{control} = {{ {field} = {value} }}"));
        let command = |name| Some(format!("command = \"{name}\""));
        let wait = Some("wait_us = 50".to_owned());
        match (self.rng.u8(..12), self.shutdown_in) {
            (0 | 1, Some(it)) => (write(it, "sleep", true), write(it, "sleep", false)),
            (0..=3, _) => (write(control, "open", true), write(control, "open", false)),
            (4, _) => (write(control, "open", true), None),
            (5, _) => (write(control, "hold", self.rng.bool()), None),
            (6, _) if self.has_lock => (write("gate", "open", true), command("lock")),
            (7, _) if self.has_lock => (command("lock"), None),
            (6..=8, _) => (command("arm"), None),
            (9, _) => (command("arm"), command("commit")),
            (10, _) => (wait, command("commit")),
            _ => (None, wait),
        }
    }

    /// Two registers side by side, for a group and a split.
    pub fn neighbours(&mut self) {
        if self.is_chain || !self.chance(40) {
            return;
        }
        let page = self.some_page();
        let is_write_only = self.chance(15);
        let mode = self.mode_in.filter(|_| self.rng.bool());
        for name in ["first", "second"] {
            self.table(&format!("registers.{name}"));
            self.text += page;
            let bytes = self.pick(&[1, 1, 2]);
            self.address(self.span(bytes));
            self.contents(bytes, is_write_only);
            if let Some(control) = mode {
                self.line(&format!("when.{control}.mode = true"));
            }
        }
        if !self.text.contains("auto_increment = ") {
            self.table("groups.pair");
            self.line("registers = [\"first\", \"second\"]");
        }
        if mode.is_none() {
            self.table("splits.number");
            self.line("parts = [\"first.high\", \"second.low\"]");
            self.maybe(30, "low_first = true");
        }
    }
}
