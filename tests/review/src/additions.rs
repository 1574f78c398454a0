//! Additions to a description, each with the class that it must get.
//!
//! `compiler` shows that each class is true, by building and running a program for the old crate.

use regsmith::Chip;
use regsmith::diff::Class::{self, Additive, Behaviour, Breaking};
use regsmith::diff::{Format, Report};

use crate::support::{load, merged, worst_class};

const PLAIN: &str = r#"
format = 1
device = { name = "PLAIN", byte_order = "big" }
bus.i2c.address = 0x40

[registers.config]
address = 1
reset = 0
fields.mode = { bits = "2:0", values = "mode" }

[enums.mode]
values = { off = 0, on = 1 }
"#;

const WRITE_ONLY: &str = r#"registers.config.access = "w""#;
const BY_REGISTER: &str = r#"device.addressing = "register""#;
const STRAPPED: &str = r#"bus.i2c.straps.pin = { bits = "1:0", values = { low = 0, high = 1 } }"#;
const LONG_ARRAY: &str = "
bus.i2c.register_address_width = 16
registers.table = { address = 0x100, count = 300 }";
const SPI_WITH_A_COMMAND_BYTE: &str =
    "bus.spi = { register_address_width = 16, command_byte = { write = 2, read = 3 } }";
const SHUTDOWN: &str = "matrix.shutdown = { field = 'config.asleep', off = true, running = false }";
const PAGED: &str = r#"
bus.i2c.paging.register = 0x7F
pages.channel = { number = 0, count = 2 }
registers.gain = { page = "channel", address = 0x10 }"#;
const MATRIX: &str = r#"
registers.config.fields.asleep.bits = "7"
registers.pwm = { address = 0x10, count = 4 }
registers.current = { address = 2, reset = 0x10 }
matrix = { width = 2, height = 2, levels.register = "pwm" }"#;

const MODE: &str = "registers.extra = { address = 5, when.config.mode = 'on' }";
const GUARDED: &str = "registers.locked = { address = 8, write_when.config.mode = 'off' }";
const SLOW: &str = "registers.slow = { address = 8, write_wait_us = 5000 }";
const TWO_STEP_TABLE: &str = "
bus.spi = { read_flag = 0x80, two_step_read = true }
registers.wide = { address = 0x10, width = 64 }";

/// A decimal field, a quantity, a field in pieces, two meanings, a buffer and a group.
const OTHER_KINDS: &str = r#"
registers.seconds = { address = 2, fields.count = { bits = "6:0", encoding = "bcd", max = 59 } }
registers.level = { address = 3, fields.value = { bits = ["7", "2:0"], step = "2.5 mV" } }
groups.both.registers = ["seconds", "level"]
buffers.fifo = { address = 4, max_bytes = 8 }

[registers.hours]
address = 6
fields.twelve = { bits = "6" }
fields.afternoon = { bits = "5", when.twelve = true }
fields.of_day = { bits = "5:0", when.twelve = false }"#;

pub struct Addition {
    /// What the old description has besides `PLAIN`.
    base: &'static str,
    pub added: String,
    pub class: Class,
    /// The short form of the tests builds a program for it too.
    pub is_always_built: bool,
}

impl Addition {
    fn new(class: Class, base: &'static str, added: &str) -> Self {
        Self { base, added: added.to_owned(), class, is_always_built: false }
    }

    fn always_built(self) -> Self {
        Self { is_always_built: true, ..self }
    }

    pub fn old_chip(&self) -> Chip {
        load(&merged(&[PLAIN, self.base]))
    }

    pub fn new_chip(&self) -> Chip {
        load(&merged(&[PLAIN, self.base, &self.added]))
    }
}

fn field_called(name: &str) -> String {
    format!("registers.config.fields.{name}.bits = '6'")
}

fn register_called(name: &str) -> String {
    format!("registers.{name}.address = 9")
}

/// One addition of each kind.
pub fn all() -> Vec<Addition> {
    let new = Addition::new;
    vec![
        // A method that hides one of a trait.
        new(Breaking, "", &field_called("default")).always_built(),
        new(Breaking, "", &field_called("clone")),
        new(Breaking, "", &register_called("into")),
        new(Breaking, "", "commands.borrow.address = 9"),
        new(Breaking, MATRIX, "matrix.settings.try_into = 'config.mode'"),
        // `Device` has no `clone` to hide.
        new(Additive, "", "commands.clone.address = 9"),
        // A type that glob imports get twice, or that hides one of the prelude.
        new(Breaking, "", &register_called("mode")).always_built(),
        new(Breaking, "", &register_called("error")),
        new(Breaking, "", &register_called("option")),
        new(Breaking, "registers.level.address = 9", MATRIX),
        // More addresses in `Address::ALL`.
        new(Behaviour, "", STRAPPED),
        new(Behaviour, STRAPPED, "bus.i2c.straps.pin.values.open = 2"),
        new(Breaking, STRAPPED, "bus.i2c.straps.other = { bits = '2', values = { a = 0, b = 1 } }"),
        // A code that was read as `Err`, unless it is never read.
        new(Behaviour, "", "enums.mode.values.auto = 2").always_built(),
        new(Additive, WRITE_ONLY, "enums.mode.values.auto = 2"),
        // Bits that `modify` wrote back.
        new(Behaviour, "", "registers.config.fields.start = { bits = '6', access = 'w' }"),
        new(Behaviour, "", "registers.config.fields.done = { bits = '6', access = 'w1c' }"),
        new(Additive, "", "registers.config.fields.busy = { bits = '6', access = 'r' }"),
        // The first register of which the driver keeps a copy. A matrix sends it in `init`.
        new(Additive, "", "registers.output = { address = 9, access = 'w', reset = 0 }"),
        new(Behaviour, MATRIX, "registers.output = { address = 9, access = 'w', reset = 0 }"),
        // A longer header shortens the bursts on a custom bus. Nothing else here changes a burst.
        new(Behaviour, LONG_ARRAY, SPI_WITH_A_COMMAND_BYTE),
        new(Additive, LONG_ARRAY, "bus.spi = { register_address_width = 16, read_flag = 0x8000 }"),
        new(Additive, LONG_ARRAY, "registers.wide = { address = 0x400, width = 4096 }"),
        new(Additive, "", "registers.table = { address = 0x10, count = 100 }"),
        // `with_transfer_limit` needs room for the widest register.
        new(Behaviour, BY_REGISTER, "registers.wide = { address = 9, width = 32 }"),
        new(Additive, "", "registers.wide = { address = 9, width = 32 }"),
        // A call that was refused now sends bytes.
        new(Behaviour, PAGED, "pages.channel.count = 3"),
        new(Behaviour, MATRIX, "matrix.global_current = 'current.value'"),
        new(Behaviour, MATRIX, SHUTDOWN),
        new(Additive, MATRIX, "matrix.settings.mode = 'config.mode'"),
        new(Additive, "", MATRIX).always_built(),
        // Items and getters that old programs do not call.
        new(Additive, "", OTHER_KINDS).always_built(),
        new(Additive, OTHER_KINDS, "registers.late.address = 0x0F").always_built(),
        new(Additive, "", MODE).always_built(),
        new(Additive, MODE, "registers.late = { address = 9, when.config.mode = 'off' }"),
        new(Additive, GUARDED, "registers.late = { address = 9, write_when.config.mode = 'on' }"),
        new(Additive, "", "registers.table = { address = 0x10, count = 8, write_row = 4 }"),
        // The handle of an old register gets a guard.
        new(Breaking, "", GUARDED).always_built(),
        new(Breaking, "", "device.auto_increment_when.config.mode = 'on'"),
        new(
            Breaking,
            "commands.save.address = 7",
            "registers.late = { address = 9, after_write = [{ command = 'save' }] }",
        ),
        new(Breaking, SLOW, "registers.config.write_wait_us = 10"),
        // After an error the driver makes up for the longest wait, and drains the longest answer.
        new(Behaviour, SLOW, "registers.slower = { address = 9, write_wait_us = 900_000 }")
            .always_built(),
        new(Behaviour, SLOW, "commands.erase = { address = 9, wait_us = 900_000 }"),
        new(Additive, SLOW, "registers.faster = { address = 9, write_wait_us = 10 }"),
        new(Additive, "", "commands.erase = { address = 9, wait_us = 900_000 }"),
        new(Behaviour, TWO_STEP_TABLE, "commands.start.opcode = 0x70"),
        new(Breaking, "", "buffers.into = { address = 9, max_bytes = 4 }"),
        new(Breaking, "", "commands.raw_write.address = 9"),
        new(
            Breaking,
            "registers.buffer.address = 9",
            "buffers.fifo = { address = 8, max_bytes = 4 }",
        ),
        new(Breaking, OTHER_KINDS, "groups.mode.registers = ['seconds', 'level']"),
        // Bits that every write now sends in one way.
        new(Behaviour, "", "registers.config.fields.one = { bits = '6', write_as = 1 }")
            .always_built(),
        new(Behaviour, "", "registers.config.fields.seen = { bits = '6', access = 'w0c' }"),
        // A transfer that cannot be cut, and is longer than all others.
        new(Behaviour, "", "commands.measure = { opcode = 9, output.width = 32 }").always_built(),
        // Another signature.
        new(Breaking, "", "registers.slow = { address = 9, write_wait_us = 10 }").always_built(),
        new(Breaking, "commands.start.opcode = 9", "commands.start.input.width = 8"),
        new(Breaking, "commands.start.opcode = 9", "commands.start.output.width = 8"),
    ]
}

#[track_caller]
fn expect(addition: &Addition) {
    let report = Report::of_chips(&addition.old_chip(), &addition.new_chip());
    let text = report.render(Format::Text);
    assert_eq!(worst_class(&report), Some(addition.class), "{}\n{text}", addition.added);
}

#[test]
fn each_addition_gets_its_class() {
    for addition in all() {
        expect(&addition);
    }
}

#[test]
fn a_method_of_any_standard_trait_is_noticed() {
    let of_every_type = ["from", "into", "try_from", "try_into", "borrow", "borrow_mut", "type_id"];
    let of_values = ["default", "clone", "clone_from", "to_owned", "eq", "ne", "fmt", "format"];
    for name in of_every_type {
        expect(&Addition::new(Breaking, "", &field_called(name)));
        expect(&Addition::new(Breaking, "", &format!("commands.{name}.address = 9")));
    }
    for name in of_values {
        expect(&Addition::new(Breaking, "", &field_called(name)));
        expect(&Addition::new(Additive, "", &format!("commands.{name}.address = 9")));
    }
    for name in ["bounding_box", "fill_solid"] {
        let setting = format!("matrix.settings.{name} = 'config.mode'");
        expect(&Addition::new(Breaking, MATRIX, &setting));
    }
}

#[test]
fn what_changes_the_recovery_from_a_failed_transfer_is_behaviour() {
    const SPI: &str = "bus.spi.read_flag = 0x80";
    const TWO_STEP_SPI: &str = "bus.spi = { read_flag = 0x80, two_step_read = true }";
    const SHIFT_REGISTER: &str = "bus.spi = { read_flag = 0x80, two_step_read = true }
        device = { addressing = 'register', auto_increment = 'none' }";
    expect(&Addition::new(Behaviour, SHIFT_REGISTER, "bus.spi.chain = true"));
    let wider = "registers.wide = { address = 9, width = 16 }";
    expect(&Addition::new(Behaviour, TWO_STEP_SPI, wider));
    expect(&Addition::new(Additive, SPI, wider));
}

#[test]
fn a_longer_wait_is_behaviour_where_a_dropped_future_is_made_up_for() {
    let base = "commands.start = { address = 8, wait_us = 5000 }";
    expect(&Addition::new(Behaviour, base, "commands.erase = { address = 9, wait_us = 5001 }"));
    expect(&Addition::new(Additive, base, "commands.erase = { address = 9, wait_us = 5000 }"));
}

#[test]
fn a_new_register_may_have_any_field() {
    let register = "registers.other = { address = 9, fields.default.bits = '0' }";
    expect(&Addition::new(Additive, "", register));
}

#[test]
fn a_new_enum_can_collide_with_a_register() {
    let added = "registers.config.fields.extra = { bits = '6', values = 'config' }\n\
                 enums.config.values = { a = 0, b = 1 }";
    expect(&Addition::new(Breaking, "", added));
}
