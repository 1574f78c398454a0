//! Commands and buffers.

use super::draft::Draft;

impl Draft {
    /// It comes first, so that it can be at address 0, which idle clocks would name.
    pub fn buffer(&mut self) {
        if self.is_chain || self.has_checksum || !self.chance(35) {
            return;
        }
        self.table("buffers.fifo");
        self.line("max_bytes = 4");
        if self.chance(75) {
            self.place(1);
        } else {
            self.opcode("opcode");
            self.opcode("read_opcode");
        }
    }

    pub fn commands(&mut self) {
        for name in ["arm", "commit"] {
            self.plain_command(name);
            self.maybe(20, "wait_us = 200");
        }
        if self.has_lock {
            self.plain_command("lock");
            self.line("clears = [\"gate\"]");
        }
        if self.has_reset {
            self.plain_command("reset");
            let wait = self.pick(&[0, 1000]);
            self.line(&format!("resets = true\nwait_us = {wait}"));
            if self.text.contains("paging.register") {
                self.maybe(25, "keeps_page = true");
            }
        }
        if !self.is_chain && self.chance(45) {
            self.table("commands.measure");
            self.opcode("opcode");
            self.maybe(40, "input = { width = 8 }");
            self.maybe(85, "output = { width = 16 }");
            self.maybe(65, "wait_us = 100");
        }
    }

    /// Begins a command that a step can send.
    pub fn plain_command(&mut self, name: &str) {
        self.table(&format!("commands.{name}"));
        if !self.is_chain && self.chance(40) {
            self.opcode("opcode");
        } else if !self.is_chain && !self.has_checksum && self.chance(12) {
            self.place(1);
            self.line("by_reading = true");
        } else {
            self.place(1);
            self.line("value = 0xA5");
        }
    }
}
