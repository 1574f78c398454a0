//! A description while it is being written, and the choices that its tables share.

use fastrand::Rng;

/// The registers whose fields the conditions and steps name. Both have the same fields.
pub const CONTROLS: [&str; 2] = ["control", "gate"];

pub struct Draft {
    pub rng: Rng,
    pub text: String,
    pub is_spi: bool,
    pub is_chain: bool,
    pub is_byte_addressed: bool,
    pub has_checksum: bool,
    pub has_matrix: bool,
    pub has_frames: bool,
    pub has_pages: bool,
    pub has_reset: bool,
    /// Each of the next three is the control whose field has that role.
    pub shutdown_in: Option<&'static str>,
    pub mode_in: Option<&'static str>,
    pub bursts_in: Option<&'static str>,
    /// The command `lock` clears the register `gate`.
    pub has_lock: bool,
    /// The fields that can be settings of a matrix, as `register.field`.
    pub settings: Vec<String>,
    /// No two items share an address, so an access on the wrong page is a violation.
    next_address: u32,
    next_opcode: u32,
}

impl Draft {
    pub fn new(mut rng: Rng) -> Self {
        let mut chance = |percent| rng.u8(..100) < percent;
        let is_chain = chance(8);
        let has_matrix = chance(55);
        let has_pages = !is_chain && chance(45);
        let mut control_if = |is_possible: bool, percent| {
            let control = CONTROLS[usize::from(chance(25))];
            (is_possible && chance(percent)).then_some(control)
        };
        let shutdown_in = control_if(has_matrix, 85);
        let mode_in = control_if(!has_matrix && !is_chain, 45);
        let bursts_in = control_if(!is_chain, 25);
        let gate_is_free = ![shutdown_in, mode_in, bursts_in].contains(&Some("gate"));
        Self {
            text: "format = 1\n".to_owned(),
            is_spi: is_chain || chance(45),
            is_chain,
            is_byte_addressed: !is_chain && chance(70),
            has_checksum: !has_matrix && !is_chain && chance(25),
            has_matrix,
            has_frames: has_matrix && has_pages && chance(35),
            has_pages,
            has_reset: chance(60),
            shutdown_in,
            mode_in,
            bursts_in,
            has_lock: gate_is_free && chance(45),
            settings: Vec::new(),
            next_address: u32::from(is_chain || chance(50)),
            next_opcode: 0x70,
            rng,
        }
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    pub fn table(&mut self, name: &str) {
        self.text += &format!("\n[{name}]\n");
    }

    pub fn line(&mut self, line: &str) {
        self.text += line;
        self.text += "\n";
    }

    /// Writes the line this often, and returns whether it did.
    pub fn maybe(&mut self, percent: u8, line: &str) -> bool {
        let is_written = self.chance(percent);
        if is_written {
            self.line(line);
        }
        is_written
    }

    /// Writes a list of steps, unless it is empty.
    pub fn steps(&mut self, key: &str, steps: &[String]) {
        if !steps.is_empty() {
            let steps: Vec<_> = steps.iter().map(|step| format!("{{ {step} }}")).collect();
            self.line(&format!("{key} = [{}]", steps.join(", ")));
        }
    }

    /// The addresses that an element of so many bytes covers.
    pub fn span(&self, bytes: u32) -> u32 {
        if self.is_byte_addressed { bytes } else { 1 }
    }

    /// Gives the present table the next free addresses.
    pub fn address(&mut self, count: u32) {
        let address = self.take_addresses(count);
        self.line(&format!("address = {address:#04X}"));
    }

    /// The first of so many free addresses.
    pub fn take_addresses(&mut self, count: u32) -> u32 {
        self.next_address += count;
        self.next_address - count
    }

    pub fn align(&mut self, addresses: u32) {
        self.next_address = self.next_address.next_multiple_of(addresses);
    }

    pub fn opcode(&mut self, key: &str) {
        self.line(&format!("{key} = {:#04X}", self.next_opcode));
        self.next_opcode += 1;
    }

    /// The line that puts an item on some page, or an empty one.
    pub fn some_page(&mut self) -> &'static str {
        if self.has_pages { self.pick(&["", "page = \"one\"\n", "page = \"two\"\n"]) } else { "" }
    }

    pub fn place(&mut self, addresses: u32) {
        let page = self.some_page();
        self.text += page;
        self.address(addresses);
    }
}
