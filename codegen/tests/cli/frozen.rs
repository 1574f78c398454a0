//! Command lines of released versions, which must keep working. Add to them; never edit them.

use crate::{Folder, HEAD};

#[test]
fn released_command_lines_keep_their_exit_status() {
    let folder = Folder::new();
    folder.write("old.toml", format!("{HEAD}[registers.a]\naddress = 1\n"));
    folder.write("new.toml", format!("{HEAD}[registers.a]\naddress = 2\n"));
    for (line, status) in [
        ("check old.toml", 0),
        ("check absent.toml", 1),
        ("generate old.toml --out out --emit crate,markdown,html,schema", 0),
        ("generate old.toml --out out --check", 0),
        ("generate new.toml --out out --check", 1),
        ("diff old.toml new.toml --format text", 0),
        ("diff old.toml new.toml --format markdown --fail-on breaking", 0),
        ("diff old.toml new.toml --format json --fail-on behaviour", 1),
        ("diff old.toml new.toml --fail-on additive", 1),
        ("diff old.toml old.toml --fail-on docs", 0),
    ] {
        assert_eq!(folder.run(&line.split(' ').collect::<Vec<_>>()).status, status, "{line}");
    }
}

fn assert_statuses(folder: &Folder, lines: &[(&str, i32)]) {
    for (line, status) in lines {
        let outcome = folder.run(&line.split(' ').collect::<Vec<_>>());
        assert_eq!(outcome.status, *status, "{line}: {}", outcome.complaint);
    }
}

#[test]
fn a_warning_fails_only_when_denied() {
    let folder = Folder::new();
    folder.write("clean.toml", format!("{HEAD}[registers.a]\naddress = 1\n"));
    folder.write("slip.toml", format!("{HEAD}[enums.unused]\nvalues = {{ off = 0 }}\n"));
    let lines = [
        ("check clean.toml --deny-warnings", 0),
        ("check slip.toml", 0),
        ("check slip.toml --deny-warnings", 1),
        ("generate clean.toml --out clean --emit markdown --deny-warnings", 0),
        ("generate slip.toml --out warned --emit markdown", 0),
        ("generate slip.toml --out denied --deny-warnings", 1),
    ];
    assert_statuses(&folder, &lines);
    assert!(!folder.path().join("denied").exists());
}

#[test]
fn a_module_a_shared_runtime_and_a_bring_up_program_keep_their_places() {
    let folder = Folder::new();
    folder.write("chip.toml", format!("{HEAD}[registers.a]\naddress = 1\n"));
    let lines = [
        ("generate chip.toml --module --out src/chip --check", 1),
        ("generate chip.toml --module --out src/chip", 0),
        ("generate chip.toml --module --out src/chip --check", 0),
        ("generate chip.toml --out first --emit bring-up", 0),
        ("generate chip.toml --out second --runtime first/regsmith-runtime", 0),
        ("generate chip.toml --out third --runtime absent", 1),
    ];
    assert_statuses(&folder, &lines);
    for (path, exists) in [
        ("src/chip/mod.rs", true),
        ("first/demo/bring-up/Cargo.toml", true),
        ("second/demo/Cargo.toml", true),
        ("second/demo/bring-up", false),
        ("second/regsmith-runtime", false),
    ] {
        assert_eq!(folder.path().join(path).exists(), exists, "{path}");
    }
}

#[test]
fn a_module_can_be_without_its_simulator_and_its_async_side() {
    let folder = Folder::new();
    folder.write("chip.toml", HEAD);
    let lines = [
        ("generate chip.toml --module --out small --without sim,async", 0),
        ("generate chip.toml --module --out small --without async --without sim --check", 0),
        ("generate chip.toml --module --out small --without sim --check", 1),
        ("generate chip.toml --out crate --without sim", 2),
        ("generate chip.toml --out crate --emit crate --without sim", 2),
    ];
    assert_statuses(&folder, &lines);
}

/// Descriptions and captures for `decode`.
fn folder_with_captures() -> Folder {
    let register = "[registers.level]\naddress = 1\n";
    let serial = "read_flag = 0x80\n";
    let folder = Folder::new();
    folder.write(
        "chip.toml",
        format!("{HEAD}[bus.spi]\n{serial}[bus.vsb]\nlatch_pulse_ns = 20\n{serial}{register}"),
    );
    folder.write(
        "chain.toml",
        r#"format = 1
device = { name = "CHAIN", addressing = "register", auto_increment = "none" }
bus.spi = { chain = true, chain_framing = "command_per_chip" }
registers.dots = { address = 1, access = "w", fields.lit = { bits = "0", count = 8 } }
matrix = { width = 8, height = 1, levels = { register = "dots" } }
"#,
    );
    folder.write("good.txt", "[01 05] 10ms [01 < 05] # a comment");
    folder.write("bad.txt", "[01 0E] [01 < 1F]");
    folder.write("chain.txt", "[01 05 01 06]");
    folder.write("idle.csv", "Time [s],A,B,C,D\n0.0,1,1,1,1\n0.1,1,1,0,1\n");
    folder.write(
        "table.csv",
        "name,type,start_time,duration,mosi,miso\n\
         left,enable,0.1,0.01,,\n\
         left,result,0.2,0.01,0x81,0x00\n\
         left,result,0.3,0.01,0x00,0x1F\n\
         left,disable,0.4,0.01,,\n\
         right,enable,0.5,0.01,,\n\
         right,disable,0.6,0.01,,\n",
    );
    folder
}

#[test]
fn decode_keeps_its_flags() {
    let lines = [
        ("decode chip.toml good.txt --bus i2c --address 0x40 --fail-on-violation", 0),
        ("decode chip.toml bad.txt --bus i2c --format text", 0),
        ("decode chip.toml bad.txt --bus i2c --format json --fail-on-violation", 1),
        ("decode chip.toml good.txt --bus vsb", 0),
        ("decode chip.toml idle.csv --pins scl=A,sda=B", 0),
        ("decode chip.toml idle.csv --bus spi --pins clk=A,mosi=B,miso=C,cs=D --spi-mode 3", 0),
        ("decode chip.toml table.csv --bus spi --analyzer left --fail-on-violation", 0),
        ("decode chip.toml table.csv --bus spi --analyzer left --no-miso", 0),
        ("decode chain.toml chain.txt --chain 2 --fail-on-violation", 0),
        ("decode chip.toml absent.txt --bus i2c", 1),
        ("decode chip.toml", 2),
    ];
    assert_statuses(&folder_with_captures(), &lines);
}

fn decode_as_json(arguments: &str) -> serde_json::Value {
    let folder = folder_with_captures();
    let output = std::process::Command::new(env!("CARGO_BIN_EXE_regsmith"))
        .args(["decode", "--format", "json"])
        .args(arguments.split(' '))
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn decode_keeps_the_json_members_of_a_transfer() {
    let report = decode_as_json("chip.toml bad.txt --bus i2c");
    let [write, read] = &report["transfers"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!([&write["sent"], &write["received"]], ["01 0E", ""]);
    assert_eq!([&read["sent"], &read["received"]], ["01", "1F"]);
    assert!(write["text"].as_str().unwrap().contains("level"));
    assert_eq!(write["violations"].as_array().unwrap().len(), 0);
    assert_eq!(read["violations"].as_array().unwrap().len(), 1);

    let report = decode_as_json("chip.toml table.csv --bus spi --analyzer left");
    let read = &report["transfers"][0];
    assert_eq!([&read["sent"], &read["received"]], ["81 00", "00 1F"]);
}

#[test]
fn decode_keeps_the_other_json_members() {
    let report = decode_as_json("chip.toml bad.txt --bus i2c");
    assert_eq!(report["chip"], "DEMO");
    assert_eq!(report["violation_count"], 1);
    assert_eq!(report["chips"][0]["registers"][0]["name"], "level");

    let report = decode_as_json("chain.toml chain.txt --chain 2");
    for (object, members) in [
        ("", "bus other_addresses gap_count"),
        ("/transfers/0", "time_ns address"),
        ("/chips/1", "address position page picture dark_because"),
        ("/chips/1/registers/0", "value text"),
    ] {
        for member in members.split(' ') {
            let path = format!("{object}/{member}");
            assert!(report.pointer(&path).is_some(), "no {path} in {report}");
        }
    }
}
