//! `[device]`, the bus and the pages.

use super::draft::Draft;

impl Draft {
    pub fn device(&mut self, name: &str) {
        self.table("device");
        self.line(&format!("name = \"{name}\""));
        self.line("allow = [\"unused_page\", \"missing_shutdown\"]");
        let order = self.pick(&["big", "little"]);
        self.line(&format!("byte_order = \"{order}\""));
        if !self.is_byte_addressed {
            self.line("addressing = \"register\"");
        }
        if self.is_chain {
            self.line("auto_increment = \"none\"");
        } else if let Some(control) = self.bursts_in {
            self.line(&format!("auto_increment_when.{control}.bursts = true"));
        } else if self.chance(15) {
            let directions = self.pick(&["none", "read", "write"]);
            self.line(&format!("auto_increment = \"{directions}\""));
        }
    }

    pub fn bus(&mut self) {
        if self.is_chain {
            let framing = self.pick(&["command_per_chip", "one_command"]);
            self.table("bus.spi");
            self.line("read_flag = 0x80\ntwo_step_read = true\nchain = true");
            self.line(&format!("chain_framing = \"{framing}\""));
            return;
        }
        let mut has_page_bits = false;
        if self.is_spi {
            has_page_bits = self.spi();
        } else {
            self.table("bus.i2c");
            self.line("address = 0x40");
            self.maybe(15, "register_address_width = 16");
            self.maybe(15, "nacks_while_busy = true");
        }
        self.maybe(15, "dummy_bytes = 1");
        self.maybe(15, "two_step_read = true");
        if self.has_checksum {
            let words = self.pick(&["", ", word_bytes = 1", ", direction = \"read\""]);
            self.line(&format!("checksum = {{ polynomial = 0x07{words} }}"));
        }
        if self.has_pages && !has_page_bits {
            self.line("paging.register = 0x6D");
            self.maybe(50, "paging.unlock = { register = 0x6E, value = 0xC5 }");
            self.maybe(30, "paging.reset = 0");
        }
    }

    /// Returns whether each transfer names its page.
    fn spi(&mut self) -> bool {
        self.table("bus.spi");
        self.maybe(15, "status = \"report\"");
        let byte = self.pick(&["command_byte", "control_byte"]);
        if self.has_pages && self.chance(25) {
            self.line(&format!("{byte} = {{ write = 0x40, read = 0xC0, page_bits = \"2:0\" }}"));
            return true;
        }
        match self.rng.u8(..10) {
            0..4 => self.line("read_flag = 0x80"),
            4..8 => self.line("write_flag = 0x80"),
            8 => self.line(&format!("{byte} = {{ write = 0x02, read = 0x03 }}")),
            _ => self.line("register_address_width = 16\nread_flag = 0x8000\nburst_flag = 0x4000"),
        }
        false
    }

    pub fn pages(&mut self) {
        if !self.has_pages {
            return;
        }
        self.table("pages");
        self.line("one.number = 0\ntwo.number = 1");
        let count = self.pick(&[2, 2, 4]);
        self.line(&format!("repeated = {{ number = 2, count = {count} }}"));
    }
}
