//! What the manuals say about an item, as plain sentences that each manual escapes for itself.

use super::text::{duration, frequency, hex, transfer};
use crate::model::{
    Bus, BusKind, Chip, Command, DotMap, Operand, PageId, Piece, Plane, Register, Rule, Run, Step,
};

/// `addresses`, after the page if there is one.
pub fn place(chip: &Chip, page: Option<PageId>, addresses: &str) -> String {
    match page.map(|id| &chip.pages[id]) {
        Some(page) if page.count > 1 => format!(
            "pages {} to {}, {addresses}",
            page.number,
            u32::from(page.number) + page.count - 1
        ),
        Some(page) => format!("page {}, {addresses}", page.number),
        None => addresses.to_owned(),
    }
}

/// Such as `0x01 to 0x48`.
pub fn addresses(chip: &Chip, register: &Register, run: &Run) -> String {
    let span = chip.addresses_per_element(register);
    let (first, last) =
        (u32::from(run.address), u32::from(run.address) + (run.count - 1) * run.stride);
    match (run.count * span, run.stride == span) {
        (1, _) => hex(first, 8),
        (_, true) => format!("{} to {}", hex(first, 8), hex(last + span - 1, 8)),
        (_, false) => format!("{} to {} in steps of {}", hex(first, 8), hex(last, 8), run.stride),
    }
}

/// Such as `page 1, 0x01 to 0x48`.
pub fn location(chip: &Chip, register: &Register) -> String {
    let runs =
        register.runs.iter().map(|run| place(chip, run.page, &addresses(chip, register, run)));
    let read = register.read_address.map(|address| format!("read at {}", hex(address, 8)));
    runs.chain(read).collect::<Vec<_>>().join("; ")
}

/// Such as `72 × 8 bits, read/write`.
pub fn shape(register: &Register) -> String {
    let count = if register.is_array { format!("{} × ", register.count()) } else { String::new() };
    let order = match (register.size, register.byte_order) {
        (1, _) => "",
        (_, crate::model::ByteOrder::Big) => ", big-endian",
        (_, crate::model::ByteOrder::Little) => ", little-endian",
    };
    let clears = if register.read_clears { ", cleared by a read" } else { "" };
    format!("{count}{} bits{order}, {}{clears}", register.width(), register.access.label())
}

/// How a transfer is framed, a sentence for each fact.
pub fn framing(chip: &Chip, bus: &Bus) -> Vec<String> {
    let mut facts = Vec::new();
    facts.extend(
        bus.max_clock_hz.map(|clock| format!("The clock is at most {}.", frequency(clock))),
    );
    facts.extend((bus.kind != BusKind::I2c).then(|| format!("SPI mode {}.", bus.mode)));
    facts.extend((bus.kind == BusKind::Vsb).then(|| {
        format!("A latch pulse of at least {} ns ends each transfer.", bus.latch_pulse_ns)
    }));
    if let Some(command) = &bus.command_byte {
        let page = match command.page_width {
            0 => String::new(),
            width => format!(
                ", with the page in bits {}:{}",
                command.page_lsb + width - 1,
                command.page_lsb
            ),
        };
        facts.push(format!(
            "A command byte comes first: {} to write and {} to read{page}.",
            hex(command.write, 8),
            hex(command.read, 8)
        ));
    }
    facts.push(format!(
        "The register address has {} bits, and the data follows it.",
        bus.address_bytes * 8
    ));
    for (direction, flag) in [("read", bus.read_flag), ("write", bus.write_flag)] {
        facts.extend(
            (flag != 0).then(|| format!("A {direction} sets {} in the address.", hex(flag, 8))),
        );
    }
    facts.push(
        match (chip.burst_reads, chip.burst_writes) {
            (true, true) => "Reads and writes step to the next address by themselves.",
            (true, false) => "Reads step to the next address by themselves; writes do not.",
            (false, true) => "Writes step to the next address by themselves; reads do not.",
            (false, false) => "Each transfer reaches one address.",
        }
        .to_owned(),
    );
    facts.extend(
        bus.two_step_read
            .then(|| "A read is two transfers: the address, then the data.".to_owned()),
    );
    if let (Some(paging), Some(page)) = (&bus.paging, chip.pages.last()) {
        let transfers: Vec<String> =
            bus.page_selection(Some(page.number)).iter().map(|bytes| transfer(bytes)).collect();
        facts.push(format!("{} selects page {}.", transfers.join(" "), page.number));
        facts.extend(paging.reset.map(|page| format!("Page {page} is selected at power-on.")));
    }
    facts.extend(bus.chain.then(|| "Chips can be daisy-chained.".to_owned()));
    facts
}

/// The transfers of a command when the page is unknown.
pub fn command_bytes(chip: &Chip, bus: &Bus, command: &Command) -> String {
    let page = chip.page_number(command.page);
    let mut transfers = bus.page_selection(page);
    transfers
        .push(bus.header(page, command.address, false).into_iter().chain(command.value).collect());
    transfers.iter().map(|bytes| transfer(bytes)).collect::<Vec<_>>().join(" ")
}

/// What a command does besides what its prose says.
pub fn command_effects(chip: &Chip, command: &Command) -> Vec<String> {
    let cleared: Vec<&str> =
        command.clears.iter().map(|&id| chip.registers[id].name.snake.as_str()).collect();
    let effects = [
        command.resets.then(|| "Resets the chip.".to_owned()),
        (!cleared.is_empty()).then(|| format!("Clears {}.", cleared.join(", "))),
        command.any_value.then(|| "The chip takes any value.".to_owned()),
        command.needs_running.then(|| "Ignored in shutdown.".to_owned()),
        (command.wait_us > 0).then(|| format!("Then wait {}.", duration(command.wait_us))),
    ];
    effects.into_iter().flatten().collect()
}

/// The combination that a rule forbids.
pub fn forbidden(chip: &Chip, rule: &Rule) -> String {
    let conditions = rule.conditions.iter().map(|condition| {
        let mut values: Vec<String> =
            condition.codes.iter().map(|&code| chip.code_label(condition.field, code)).collect();
        values.dedup();
        format!("{} is {}", chip.field_path(condition.field), values.join(" or "))
    });
    let bus = rule.bus.map(|bus| format!("the bus is {}", bus.label()));
    conditions.chain(bus).collect::<Vec<_>>().join(", and ")
}

pub fn step(chip: &Chip, step: &Step) -> String {
    let plane = |plane: &Plane| if *plane == Plane::Levels { "levels" } else { "scaling" };
    match step {
        Step::WaitUs(time) => format!("wait {}", duration(*time)),
        Step::Command(id) => format!("send the command {}", chip.commands[*id].name.snake),
        Step::Write(register, fields) => {
            let changes = fields.iter().map(|&(field, operand)| {
                let value = match operand {
                    Operand::Code(code) => chip.code_label(field, code),
                    Operand::Fault => "the fault".to_owned(),
                    Operand::Line => "the line".to_owned(),
                };
                format!("{} = {value}", chip.field(field).name.snake)
            });
            format!(
                "write {} with {}",
                chip.registers[*register].name.snake,
                changes.collect::<Vec<_>>().join(", ")
            )
        }
        Step::Fill(part) => format!("set all {} to the maximum", plane(part)),
        Step::Send(part) => format!("send the {}", plane(part)),
        Step::SendSettings => "send the settings".to_owned(),
    }
}

/// A sentence for the slots of a dot map, and one for each piece.
pub fn dot_map(chip: &Chip, map: &DotMap) -> Vec<String> {
    let slots = map.slots.iter().map(|slot| {
        let ranges: Vec<String> = slot.iter().map(|bits| bits.label()).collect();
        ranges.join(" + ")
    });
    let mut slots: Vec<String> = slots.collect();
    if slots.len() > 4 {
        slots.splice(2..slots.len() - 1, ["…".to_owned()]);
    }
    let name = &chip.registers[map.register].name.snake;
    let pieces = map.pieces.iter().map(|&Piece { x, y, width, height, first, x_step, y_step }| {
        format!("x {x} to {}, y {y} to {}: from slot {first}, {x_step} on for each x and {y_step} for each y.", x + width - 1, y + height - 1)
    });
    [format!("The slots of each element of {name} are bits {}.", slots.join(", "))]
        .into_iter()
        .chain(pieces)
        .collect()
}

/// The size and the controls of a matrix, a sentence for each.
pub fn matrix(chip: &Chip, matrix: &crate::model::Matrix) -> Vec<String> {
    let mut facts = vec![format!(
        "Up to {} by {} dots, with a level of up to {}.",
        matrix.width,
        matrix.height,
        (1 << matrix.levels.depth) - 1
    )];
    for sizes in matrix.sizes.iter() {
        facts.extend(sizes.by_code.iter().map(|&(code, size)| {
            let dark = if size.first_line > 0 {
                format!(", dark below y = {}", size.first_line)
            } else {
                String::new()
            };
            format!(
                "{} = {}: {} by {}{dark}.",
                chip.field_path(sizes.field),
                chip.code_label(sizes.field, code),
                size.width,
                size.height
            )
        }));
    }
    facts.extend(
        matrix
            .latch
            .map(|id| format!("The command {} shows new levels.", chip.commands[id].name.snake)),
    );
    facts.extend(matrix.shutdown.map(|shutdown| {
        let [off, running] =
            [shutdown.off, shutdown.running].map(|code| chip.code_label(shutdown.field, code));
        format!(
            "{} is {off} in shutdown and {running} in normal operation.",
            chip.field_path(shutdown.field)
        )
    }));
    facts.extend(
        matrix
            .global_current
            .iter()
            .map(|&field| format!("set_global_current sets {}.", chip.field_path(field))),
    );
    facts.extend(
        matrix
            .settings
            .iter()
            .map(|(name, field)| format!("set_{} sets {}.", name.snake, chip.field_path(*field))),
    );
    facts.extend(matrix.iset_millivolts.map(|millivolts| {
        format!(
            "The full peak current is {} V over the ISET resistance.",
            f64::from(millivolts) / 1000.0
        )
    }));
    facts.extend(matrix.initial.iter().map(|&(field, code)| {
        format!("init sets {} to {}.", chip.field_path(field), chip.code_label(field, code))
    }));
    facts.extend(
        matrix
            .scaling
            .iter()
            .map(|scaling| format!("init sets all scaling to {}.", hex(scaling.initial, 8))),
    );
    facts
}
