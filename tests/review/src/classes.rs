//! The class, the place and the bytes of single edits. The bytes are worked out by hand.

use regsmith::diff::{Change, Format, Pair, Report};
use test_support::edited;

use crate::support::{SAMPLE, described, load};

type Replacements<'a> = &'a [(&'a str, &'a str)];

const NEW_FIELD: (&str, &str) = ("fields.enable", "fields.extra = { bits = \"0\" }\nfields.enable");

fn report(text: &str, replacements: Replacements) -> Report {
    Report::of_chips(&load(text), &load(&edited(text, replacements)))
}

fn heading(change: &Change) -> String {
    format!("{} {}: {}", change.class, change.place, change.what)
}

#[track_caller]
fn expect(text: &str, replacements: Replacements, headings: &[&str]) -> Vec<Change> {
    let report = report(text, replacements);
    let found: Vec<String> = report.changes.iter().map(heading).collect();
    assert_eq!(found, headings, "\n{}", report.render(Format::Text));
    report.changes
}

/// The bytes of a change's first example.
fn bytes_of(change: &Change) -> Pair<&str> {
    Pair::new(&change.wire[0].before, &change.wire[0].after)
}

/// The edit is one change, and the first of its examples has these bytes.
#[track_caller]
fn expect_bytes(text: &str, edits: Replacements, heading: &str, bytes: Pair<&str>) -> Change {
    let change = expect(text, edits, &[heading]).remove(0);
    assert_eq!(bytes_of(&change), bytes);
    change
}

#[test]
fn a_rename_is_one_change_and_does_not_ripple() {
    for (from, to, heading) in [
        ("config", "setup", "breaking registers.setup: renamed"),
        ("speed", "pace", "breaking registers.config.fields.pace: renamed"),
        ("limit_low", "floor", "breaking registers.floor: renamed"),
        ("medium", "middle", "breaking enums.range.values.middle: renamed"),
        ("commands.start", "commands.go", "breaking commands.go: renamed"),
        ("splits.limit", "splits.ceiling", "breaking splits.ceiling: renamed"),
        ("straps.pin", "straps.a0", "breaking bus.i2c.straps.a0: renamed"),
        ("rules.fast_needs", "rules.quick", "behaviour rules.quick_small_range: renamed"),
        ("main", "first", "additive pages.first: renamed"),
        ("SAMPLE1", "DEMO2", "breaking device: renamed"),
    ] {
        expect(SAMPLE, &[(from, to)], &[heading]);
    }
    let names = [("\"range\"", "\"span\""), ("enums.range", "enums.span")];
    expect(SAMPLE, &names, &["breaking enums.span: renamed"]);

    // Rules, sequences and the matrix name these.
    let chip = described("is31fl3749");
    let but_not_in_prose = [("features", "options"), ("Set options.", "Set features.")];
    expect(&chip, &but_not_in_prose, &["breaking registers.options: renamed"]);
    let heading = "breaking registers.config.fields.red: renamed";
    expect(&chip, &[("red_current", "red")], &[heading]);
    let heading = "breaking enums.oscillator.values.fastest: renamed";
    expect(&chip, &[("mhz_32", "fastest")], &[heading]);
    expect(&chip, &[("clear_faults", "forget")], &["breaking commands.forget: renamed"]);
}

#[test]
fn a_rename_carries_the_prose_that_changed_with_it() {
    let edits = [("config", "setup"), ("Operating mode.", "Settings.")];
    let change = expect(SAMPLE, &edits, &["breaking registers.setup: renamed"]).remove(0);
    assert_eq!(change.notes[0].after.as_deref(), Some("Settings."));
}

#[test]
fn a_rename_does_not_hide_a_move() {
    let headings = ["breaking registers.setup: renamed", "behaviour registers.setup: address"];
    let changes = expect(SAMPLE, &[("config", "setup"), ("0x01", "0x09")], &headings);
    assert_eq!(changes[1].wire[0].after, "[09 80]");
}

#[test]
fn swapped_names_are_behaviour() {
    let swap = [("address = 0x05", "address = 6"), ("address = 0x06", "address = 5")];
    let headings =
        ["behaviour registers.limit_low: address", "behaviour registers.limit_high: address"];
    expect(SAMPLE, &swap, &headings);

    let headings =
        ["behaviour enums.range.values.large: code", "behaviour enums.range.values.medium: code"];
    let changes = expect(SAMPLE, &[("medium = 1, large = 2", "large = 1, medium = 2")], &headings);
    assert_eq!(bytes_of(&changes[0]), Pair::new("[04 02]", "[04 01]"));
}

#[test]
fn behaviour_shows_the_bytes() {
    for (from, to, heading, bytes) in [
        ("0x01", "0x09", "registers.config: address", Pair::new("[01 80]", "[09 80]")),
        (
            "reset = 0x80",
            "reset = 0x82",
            "registers.config: reset value",
            Pair::new("[01 80]", "[01 82]"),
        ),
        (
            "\"big\"",
            "\"little\"",
            "registers.level: byte order",
            Pair::new("[02 < 12 34]", "[02 < 34 12]"),
        ),
        (
            "15:4",
            "11:0",
            "registers.level.fields.value: bits",
            Pair::new("[02 < FF F0]", "[02 < 0F FF]"),
        ),
        (
            "[2, 3]",
            "[3, 2]",
            "enums.config_speed.values.fast: code",
            Pair::new("[01 84]", "[01 86]"),
        ),
        (
            "number = 0",
            "number = 1",
            "pages.main: number",
            Pair::new("[7F 00] [10 00]", "[7F 01] [10 00]"),
        ),
        (
            "count = 4",
            "count = 3",
            "registers.table: length",
            Pair::new("[7F 00] [13 00]", "nothing"),
        ),
        ("0x5A", "0xA5", "commands.start: bytes", Pair::new("[7F 00] [20 5A]", "[7F 00] [20 A5]")),
        ("0x40", "0x44", "bus.i2c: address", Pair::new("[80]", "[88]")),
        ("high = 1", "high = 2", "enums.pin.values.high: code", Pair::new("[82]", "[84]")),
        (
            "parts =",
            "low_first = true\nparts =",
            "splits.limit: low part first",
            Pair::new("[05 12 35]", "[06 35] [05 12]"),
        ),
        (
            "[device]",
            "[device]\nauto_increment = \"read\"",
            "device: auto-increment",
            Pair::new("[10 00 00]", "[10 00] [11 00]"),
        ),
    ] {
        expect_bytes(SAMPLE, &[(from, to)], &format!("behaviour {heading}"), bytes);
    }
}

#[test]
fn matrix_changes_show_the_bytes() {
    let chip = described("is31fl3746b");
    let bytes = Pair::new("[41 01 00]", "[42 01 00]");
    let heading = "behaviour bus.spi: command byte";
    expect_bytes(
        &chip,
        &[("write = 64", "write = 96")],
        heading,
        Pair::new("[40 01 00]", "[60 01 00]"),
    );
    expect_bytes(&chip, &[("number = 1", "number = 2")], "behaviour pages.function: number", bytes);
    let heading = "behaviour matrix.initial.global_current.level: value after init";
    expect_bytes(
        &chip,
        &[("level = 64", "level = 65")],
        heading,
        Pair::new("[41 51 40]", "[41 51 41]"),
    );
    let heading = "behaviour matrix.detection.prepare: steps";
    expect_bytes(
        &chip,
        &[("level = 15", "level = 1")],
        heading,
        Pair::new("[41 51 0F]", "[41 51 01]"),
    );
    let fills = [("fill = \"levels\"", "fill = \"scaling\"")];
    expect_bytes(&chip, &fills, heading, Pair::new("[40 01 FF×72]", "[41 01 FF×72]"));
    let dots = [("[matrix.levels]", "[matrix.levels]\ndots = [{ x_step = 4, y_step = 1 }]")];
    expect_bytes(
        &chip,
        &dots,
        "behaviour matrix.levels: dot map",
        Pair::new("[40 02 FF]", "[40 05 FF]"),
    );
}

#[test]
fn a_new_setting_of_a_matrix_is_sent_by_init() {
    let added =
        "[registers.extra]\npage = \"function\"\naddress = 0x70\nreset = 7\n[registers.pull]";
    let headings = [
        "behaviour registers.extra: written by init and restore",
        "additive registers.extra: added",
    ];
    let changes = expect(&described("is31fl3746b"), &[("[registers.pull]", added)], &headings);
    assert_eq!(bytes_of(&changes[0]), Pair::new("nothing", "[41 70 07]"));
}

#[test]
fn a_field_that_is_retyped_and_moved_shows_its_bytes_and_layout() {
    let heading = "breaking registers.config.fields.trim: type";
    let change = expect_bytes(SAMPLE, &[("6:3", "6:4")], heading, Pair::new("[01 B8]", "[01 F0]"));
    let layout = ["bit    7 6 5 4 3 2 1 0", "before - # # # # - - .", "after  - # # # . - - ."];
    assert_eq!(change.layout, layout);
}

#[test]
fn what_is_added_is_classed_by_its_effect() {
    expect(SAMPLE, &[NEW_FIELD], &["additive registers.config.fields.extra: added"]);
    let flag =
        [("fields.enable", "fields.extra = { bits = \"0\", access = \"w1c\" }\nfields.enable")];
    let heading = "behaviour registers.config.fields.extra: added";
    expect_bytes(SAMPLE, &flag, heading, Pair::new("[01 < FF] [01 FF]", "[01 < FF] [01 FE]"));
    expect(
        SAMPLE,
        &[("high = 1", "high = 1, open = 2")],
        &["behaviour enums.pin.values.open: added"],
    );
    let headings = [
        "breaking enums.range: the type that getters return",
        "behaviour enums.range.values.huge: added",
    ];
    expect(SAMPLE, &[("large = 2", "large = 2, huge = 3")], &headings);
    expect(SAMPLE, &[("0x5A", "0x5A\nwait_us = 5")], &["breaking commands.start: wait"]);
}

#[test]
fn access_is_one_change_for_a_register_and_its_fields() {
    let narrowed = [("address = 0x01", "address = 0x01\naccess = \"w\"")];
    let headings =
        ["breaking registers.config: access", "behaviour registers.config: modify starts from"];
    let changes = expect(SAMPLE, &narrowed, &headings);
    assert_eq!(bytes_of(&changes[1]), Pair::new("[01 < 80] [01 80]", "[01 80]"));
    expect(SAMPLE, &[("16\naccess = \"r\"", "16")], &["additive registers.level: access"]);
}

#[test]
fn a_command_byte_without_page_bits_does_not_take_the_page() {
    let chip = "format = 1
        device.name = 'PAGED'
        bus.spi = { command_byte = { write = 0x02, read = 0x03 }, paging.register = 0x7F }
        pages.second.number = 1
        registers.mode = { page = 'second', address = 0x10 }";
    let bytes = Pair::new("[02 7F 01] [02 10 00]", "[02 7F 01] [02 11 00]");
    expect_bytes(chip, &[("0x10", "0x11")], "behaviour registers.mode: address", bytes);
}

#[test]
fn a_step_that_writes_an_array_shows_every_element() {
    let chip = include_str!("../../chips/pieces.toml");
    let bytes = Pair::new("[7F 01] [18 1F 1F]", "[7F 01] [18 00 00]");
    expect_bytes(chip, &[("on = true", "on = false")], "behaviour matrix.load: steps", bytes);
}

#[test]
fn a_two_step_read_is_two_transfers() {
    let edit = ("read_flag = 0x80", "read_flag = 0x80\ntwo_step_read = true");
    let chip = "format = 1
        device.name = 'SLOW'
        registers.status = { address = 0x10, access = 'r' }
        [bus.spi]
        read_flag = 0x80";
    let bytes = Pair::new("[90 < ??]", "[90] [< ??]");
    expect_bytes(chip, &[edit], "behaviour bus.spi: two-step read", bytes);
}

#[test]
fn the_bump_follows_cargo() {
    let breaking = ("trim", "tune");
    let behaviour = ("0x01", "0x09");
    let docs = ("mode", "state");
    for (edit, bump, old, needed) in [
        (breaking, "major", "1.2.3", "2.0.0"),
        (behaviour, "major", "1.2.3", "2.0.0"),
        (NEW_FIELD, "minor", "1.2.3", "1.3.0"),
        (docs, "patch", "1.2.3", "1.2.4"),
        (breaking, "major", "0.2.3", "0.3.0"),
        (behaviour, "major", "0.2.3", "0.3.0"),
        (NEW_FIELD, "minor", "0.2.3", "0.2.4"),
        (docs, "patch", "0.2.3", "0.2.4"),
        (breaking, "major", "0.0.3", "0.0.4"),
        (NEW_FIELD, "minor", "0.0.3", "0.0.4"),
        (docs, "patch", "0.0.3", "0.0.4"),
    ] {
        let chip = edited(SAMPLE, &[("[device]", &format!("[device]\nversion = \"{old}\""))]);
        let line = format!("sample1 needs a {bump} version bump, from {old} to {needed}.");
        assert!(report(&chip, &[edit]).render(Format::Text).ends_with(&format!("{line}\n")));
        let covered = report(&chip, &[edit, (old, needed)]).render(Format::Text);
        assert!(covered.ends_with(&format!("{line} Its version, {needed}, covers that.\n")));
    }
    let too_small = report(SAMPLE, &[breaking, ("[device]", "[device]\nversion = \"0.1.10\"")]);
    assert!(too_small.render(Format::Text).ends_with("Its version, 0.1.10, is not enough.\n"));
}
