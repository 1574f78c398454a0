//! A chip with random buses, pages, arrays and commands.

use fastrand::Rng;

/// What a chip is sure to have. The seeds take these in turn, so that each run has all of them.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    /// SPI marks the direction in the address. Both buses have a page register.
    FlagsAndPageRegister,
    /// SPI has the direction and the page in a command byte, and I2C a page register.
    PageInCommandByte,
    /// SPI has the direction in a command byte, and a page register.
    CommandByteAndPageRegister,
    /// SPI and VSB read in two steps.
    TwoStepReads,
    /// SPI and VSB read in two steps, and can be chained.
    Chain,
}

pub const FAMILIES: [Family; 5] = [
    Family::FlagsAndPageRegister,
    Family::PageInCommandByte,
    Family::CommandByteAndPageRegister,
    Family::TwoStepReads,
    Family::Chain,
];

/// The names of the pages. The last one repeats.
const PAGES: [&str; 3] = ["first", "second", "repeated"];

struct Writer {
    rng: Rng,
    family: Family,
    byte_addressed: bool,
    address_width: u32,
    /// Addresses are not used twice, even on different pages. They stay below those of the flags.
    next_address: u32,
    lines: Vec<String>,
}

pub fn random_description(name: &str, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let family = FAMILIES[seed as usize % FAMILIES.len()];
    let address_width = if rng.u8(..3) == 0 { 16 } else { 8 };
    let mut writer = Writer {
        family,
        byte_addressed: family != Family::Chain && rng.bool(),
        address_width,
        // Address 0 must not be writable on a bus with two-step reads.
        next_address: if address_width == 16 { 0x01F8 } else { 0x01 },
        lines: Vec::new(),
        rng,
    };
    writer.device(name);
    writer.buses();
    writer.pages();
    writer.registers();
    writer.commands();
    writer.lines.join("\n")
}

impl Writer {
    fn line(&mut self, text: impl Into<String>) {
        self.lines.push(text.into());
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn has_pages(&self) -> bool {
        !matches!(self.family, Family::TwoStepReads | Family::Chain)
    }

    fn take_addresses(&mut self, count: u32) -> u32 {
        let first = self.next_address;
        self.next_address += count;
        first
    }

    fn device(&mut self, name: &str) {
        let addressing = if self.byte_addressed { "byte" } else { "register" };
        let auto_increment = match self.family {
            Family::Chain => "none",
            _ => self.pick(&["both", "both", "read", "write", "none"]),
        };
        self.line(format!("format = 1\n[device]\nname = \"{name}\""));
        self.line(format!("addressing = \"{addressing}\"\nauto_increment = \"{auto_increment}\""));
    }

    fn buses(&mut self) {
        if self.has_pages() {
            self.bus("i2c");
            self.line("address = 0x40");
            self.paging();
        }
        self.bus("spi");
        match self.family {
            Family::FlagsAndPageRegister => {
                self.flags();
                self.paging();
            }
            Family::PageInCommandByte => {
                let page = self.rng.u8(..4);
                let keys = format!("page_bits = \"3:1\", unpaged_page = {page}");
                self.line(format!("command_byte = {{ write = 0x40, read = 0xC1, {keys} }}"));
            }
            Family::CommandByteAndPageRegister => {
                self.line("command_byte = { write = 0x02, read = 0x03 }");
                self.paging();
            }
            Family::TwoStepReads | Family::Chain => {
                self.two_step_reads();
                self.bus("vsb");
                self.line("latch_pulse_ns = 50");
                self.two_step_reads();
            }
        }
    }

    fn bus(&mut self, kind: &str) {
        self.line(format!("[bus.{kind}]\nregister_address_width = {}", self.address_width));
    }

    /// A flag for reads, for writes, or one for each.
    fn flags(&mut self) {
        let top_bit = 1 << (self.address_width - 1);
        let flags = match self.rng.u8(..3) {
            0 => format!("read_flag = {top_bit}"),
            1 => format!("write_flag = {top_bit}"),
            _ => format!("read_flag = {top_bit}\nwrite_flag = {}", top_bit >> 1),
        };
        self.line(flags);
    }

    fn paging(&mut self) {
        let register = self.take_addresses(1);
        self.line(format!("paging.register = {register}"));
        if self.rng.bool() {
            let lock = self.take_addresses(1);
            self.line(format!("paging.unlock = {{ register = {lock}, value = 0xC5 }}"));
        }
    }

    fn two_step_reads(&mut self) {
        self.line(format!("two_step_read = true\nchain = {}", self.family == Family::Chain));
        self.line(format!("read_flag = {}", 1 << (self.address_width - 1)));
    }

    fn pages(&mut self) {
        if self.has_pages() {
            for (number, name) in PAGES.into_iter().enumerate() {
                self.line(format!("[pages.{name}]\nnumber = {number}"));
            }
            self.line("count = 3");
        }
    }

    fn registers(&mut self) {
        self.register("plain", "rw", 1);
        let access = self.pick(&["r", "w"]);
        self.register("one_way", access, 1);
        let count = self.rng.u32(2..5);
        self.register("array", "rw", count);
        let access = self.pick(&["rw", "r", "w"]);
        self.register("pair", access, 2);
    }

    fn register(&mut self, name: &str, access: &str, count: u32) {
        let size = self.rng.u32(1..4);
        let byte_order = self.pick(&["big", "little"]);
        self.line(format!("[registers.{name}]\naccess = \"{access}\"\nreset = 0"));
        self.line(format!("width = {}", size * 8));
        if size > 1 {
            self.line(format!("byte_order = \"{byte_order}\""));
        }
        let mut stride = if self.byte_addressed { size } else { 1 };
        if count > 1 {
            stride += u32::from(self.rng.u8(..3) == 0);
            self.line(format!("count = {count}\nstride = {stride}"));
        }
        let address = self.take_addresses(count * stride);
        self.line(format!("address = {address}"));
        self.choose_page(&PAGES);
    }

    fn choose_page(&mut self, pages: &[&'static str]) {
        if self.has_pages() && self.rng.u8(..4) > 0 {
            let page = self.pick(pages);
            self.line(format!("page = \"{page}\""));
        }
    }

    /// They are sent in the order of their names, so the second follows a reset and its wait.
    fn commands(&mut self) {
        self.command("restart");
        self.line("value = 0xAE\nresets = true\nwait_us = 300");
        self.command("trigger");
    }

    fn command(&mut self, name: &str) {
        let address = self.take_addresses(1);
        self.line(format!("[commands.{name}]\naddress = {address}"));
        self.choose_page(&PAGES[..2]);
    }
}
