//! The class, the place and the bytes of single edits. The bytes are worked out by hand.

use regsmith::diff::{Change, Format, Report};

use crate::support::{DEMO, load, real};
use test_support::edited;

type Replacements<'a> = &'a [(&'a str, &'a str)];

fn report(text: &str, replacements: Replacements) -> Report {
    let [old, new] = [text.to_owned(), edited(text, replacements)]
        .map(|text| load(&text).unwrap_or_else(|errors| panic!("{errors}")));
    Report::of_chips(&old, &new)
}

#[track_caller]
fn expect(text: &str, replacements: Replacements, headings: &[&str]) -> Vec<Change> {
    let report = report(text, replacements);
    let found = report.changes.iter().map(|c| format!("{} {}: {}", c.class, c.place, c.what));
    assert_eq!(found.collect::<Vec<_>>(), headings, "\n{}", report.render(Format::Text));
    report.changes
}

/// The edit is one change, and the first of its examples has these bytes.
#[track_caller]
fn expect_bytes(text: &str, replacements: Replacements, heading: &str, bytes: [&str; 2]) -> Change {
    let change = expect(text, replacements, &[heading]).remove(0);
    assert_eq!([&change.wire[0].before, &change.wire[0].after], bytes);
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
        expect(DEMO, &[(from, to)], &[heading]);
    }
    let names = [("\"range\"", "\"span\""), ("enums.range", "enums.span")];
    expect(DEMO, &names, &["breaking enums.span: renamed"]);

    // Rules, sequences and the matrix name these.
    let chip = real("is31fl3749");
    expect(&chip, &[("features", "options")], &["breaking registers.options: renamed"]);
    let heading = "breaking registers.config.fields.red: renamed";
    expect(&chip, &[("red_current", "red")], &[heading]);
    let heading = "breaking enums.oscillator.values.fastest: renamed";
    expect(&chip, &[("mhz_32", "fastest")], &[heading]);
    expect(&chip, &[("clear_faults", "forget")], &["breaking commands.forget: renamed"]);
}

#[test]
fn a_rename_carries_the_prose_that_changed_with_it() {
    let edits = [("config", "setup"), ("Operating mode.", "Settings.")];
    let change = expect(DEMO, &edits, &["breaking registers.setup: renamed"]).remove(0);
    assert_eq!(change.notes[0].after.as_deref(), Some("Settings."));
}

#[test]
fn a_rename_does_not_hide_a_move() {
    let headings = ["breaking registers.setup: renamed", "behaviour registers.setup: address"];
    let changes = expect(DEMO, &[("config", "setup"), ("0x01", "0x09")], &headings);
    assert_eq!(changes[1].wire[0].after, "[09 80]");
}

#[test]
fn swapped_names_are_behaviour() {
    let swap = [("address = 0x05", "address = 6"), ("address = 0x06", "address = 5")];
    let headings =
        ["behaviour registers.limit_low: address", "behaviour registers.limit_high: address"];
    expect(DEMO, &swap, &headings);

    let headings =
        ["behaviour enums.range.values.large: code", "behaviour enums.range.values.medium: code"];
    let changes = expect(DEMO, &[("medium = 1, large = 2", "large = 1, medium = 2")], &headings);
    assert_eq!([&changes[0].wire[0].before, &changes[0].wire[0].after], ["[04 02]", "[04 01]"]);
}

#[test]
fn behaviour_shows_the_bytes() {
    for (from, to, heading, bytes) in [
        ("0x01", "0x09", "registers.config: address", ["[01 80]", "[09 80]"]),
        ("reset = 0x80", "reset = 0x82", "registers.config: reset value", ["[01 80]", "[01 82]"]),
        ("\"big\"", "\"little\"", "registers.level: byte order", ["[02 < 12 34]", "[02 < 34 12]"]),
        ("15:4", "11:0", "registers.level.fields.value: bits", ["[02 < FF F0]", "[02 < 0F FF]"]),
        ("[2, 3]", "[3, 2]", "enums.config_speed.values.fast: code", ["[01 84]", "[01 86]"]),
        ("number = 0", "number = 1", "pages.main: number", ["[7F 00] [10 00]", "[7F 01] [10 00]"]),
        ("count = 4", "count = 3", "registers.table: length", ["[7F 00] [13 00]", "nothing"]),
        ("0x5A", "0xA5", "commands.start: bytes", ["[7F 00] [20 5A]", "[7F 00] [20 A5]"]),
        ("0x40", "0x44", "bus.i2c: address", ["[80]", "[88]"]),
        ("high = 1", "high = 2", "enums.pin.values.high: code", ["[82]", "[84]"]),
        (
            "parts =",
            "low_first = true\nparts =",
            "splits.limit: low part first",
            ["[05 12] [06 35]", "[06 35] [05 12]"],
        ),
        (
            "[device]",
            "[device]\nauto_increment = \"read\"",
            "device: auto-increment",
            ["[10 00 00]", "[10 00] [11 00]"],
        ),
    ] {
        expect_bytes(DEMO, &[(from, to)], &format!("behaviour {heading}"), bytes);
    }
}

#[test]
fn matrix_changes_show_the_bytes() {
    let chip = real("is31fl3746b");
    let bytes = ["[41 01 00]", "[42 01 00]"];
    let heading = "behaviour bus.spi: command byte";
    expect_bytes(&chip, &[("write = 64", "write = 96")], heading, ["[40 01 00]", "[60 01 00]"]);
    expect_bytes(&chip, &[("number = 1", "number = 2")], "behaviour pages.function: number", bytes);
    let heading = "behaviour matrix.initial.global_current.level: value after init";
    expect_bytes(&chip, &[("level = 64", "level = 65")], heading, ["[41 51 40]", "[41 51 41]"]);
    let heading = "behaviour matrix.detection.prepare: steps";
    expect_bytes(&chip, &[("level = 15", "level = 1")], heading, ["[41 51 0F]", "[41 51 01]"]);
    let fills = [("fill = \"levels\"", "fill = \"scaling\"")];
    expect_bytes(&chip, &fills, heading, ["[40 01 FF×72]", "[41 01 FF×72]"]);
    let dots = [("[matrix.levels]", "[matrix.levels]\ndots = [{ x_step = 4, y_step = 1 }]")];
    expect_bytes(&chip, &dots, "behaviour matrix.levels: dot map", ["[40 02 FF]", "[40 05 FF]"]);
}

#[test]
fn a_new_setting_of_a_matrix_is_sent_by_init() {
    let added =
        "[registers.extra]\npage = \"function\"\naddress = 0x70\nreset = 7\n[registers.pull]";
    let headings = [
        "behaviour registers.extra: written by init and restore",
        "additive registers.extra: added",
    ];
    let changes = expect(&real("is31fl3746b"), &[("[registers.pull]", added)], &headings);
    assert_eq!([&changes[0].wire[0].before, &changes[0].wire[0].after], ["nothing", "[41 70 07]"]);
}

#[test]
fn a_field_that_is_retyped_and_moved_shows_its_bytes_and_layout() {
    let heading = "breaking registers.config.fields.trim: type";
    let change = expect_bytes(DEMO, &[("6:3", "6:4")], heading, ["[01 B8]", "[01 F0]"]);
    let layout = ["bit    7 6 5 4 3 2 1 0", "before - # # # # - - .", "after  - # # # . - - ."];
    assert_eq!(change.layout, layout);
}

#[test]
fn what_is_added_is_classed_by_its_effect() {
    let field = [("fields.enable", "fields.extra = { bits = \"0\" }\nfields.enable")];
    expect(DEMO, &field, &["additive registers.config.fields.extra: added"]);
    let flag =
        [("fields.enable", "fields.extra = { bits = \"0\", access = \"w1c\" }\nfields.enable")];
    let heading = "behaviour registers.config.fields.extra: added";
    expect_bytes(DEMO, &flag, heading, ["[01 < FF] [01 FF]", "[01 < FF] [01 FE]"]);
    expect(DEMO, &[("high = 1", "high = 1, open = 2")], &["additive enums.pin.values.open: added"]);
    let headings = [
        "breaking enums.range: the type that getters return",
        "additive enums.range.values.huge: added",
    ];
    expect(DEMO, &[("large = 2", "large = 2, huge = 3")], &headings);
    expect(DEMO, &[("0x5A", "0x5A\nwait_us = 5")], &["breaking commands.start: wait"]);
}

#[test]
fn access_is_one_change_for_a_register_and_its_fields() {
    let narrowed = [("address = 0x01", "address = 0x01\naccess = \"w\"")];
    let headings =
        ["breaking registers.config: access", "behaviour registers.config: modify starts from"];
    let changes = expect(DEMO, &narrowed, &headings);
    let wire = &changes[1].wire[0];
    assert_eq!([&wire.before, &wire.after], ["[01 < 80] [01 80]", "[01 80]"]);
    expect(DEMO, &[("16\naccess = \"r\"", "16")], &["additive registers.level: access"]);
}

#[test]
fn the_bump_follows_cargo() {
    let edits =
        [("trim", "tune"), ("0x01", "0x09"), ("high = 1", "high = 1, open = 2"), ("mode", "state")];
    for (old, needed) in [
        ("1.2.3", ["2.0.0", "2.0.0", "1.3.0", "1.2.4"]),
        ("0.2.3", ["0.3.0", "0.3.0", "0.2.4", "0.2.4"]),
        ("0.0.3", ["0.0.4"; 4]),
    ] {
        let chip = edited(DEMO, &[("[device]", &format!("[device]\nversion = \"{old}\""))]);
        for ((edit, needed), bump) in
            edits.iter().zip(needed).zip(["major", "major", "minor", "patch"])
        {
            let line = format!("sample1 needs a {bump} version bump, from {old} to {needed}.");
            assert!(report(&chip, &[*edit]).render(Format::Text).ends_with(&format!("{line}\n")));
            let covered = report(&chip, &[*edit, (old, needed)]).render(Format::Text);
            assert!(covered.ends_with(&format!("{line} Its version, {needed}, covers that.\n")));
        }
    }
    let too_small = report(DEMO, &[edits[0], ("[device]", "[device]\nversion = \"0.1.10\"")]);
    assert!(too_small.render(Format::Text).ends_with("Its version, 0.1.10, is not enough.\n"));
}
