//! `regsmith decode` as a process. What it makes of captures is tested in `tests/captures`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::{Folder, HEAD};

fn folder_with(capture: &str) -> Folder {
    let folder = Folder::new();
    folder.write("chip.toml", format!("{HEAD}[registers.level]\naddress = 1\n"));
    folder.write("capture.txt", capture);
    folder
}

#[test]
fn a_violation_fails_only_on_request() {
    let folder = folder_with("[01 05] [02 00]");
    let quiet = folder.run(&["decode", "chip.toml", "capture.txt"]);
    assert_eq!(quiet.status, 0);
    assert_eq!(quiet.complaint, "");

    let strict = ["decode", "chip.toml", "capture.txt", "--fail-on-violation"];
    let failed = folder.run(&strict);
    assert_eq!(failed.status, 1);
    failed.assert_says("error: the capture has 1 violation");
    assert_eq!(folder_with("[01 05]").run(&strict).status, 0);
}

#[test]
fn a_bad_file_has_status_1_and_a_wrong_call_status_2() {
    let folder = folder_with("[01 05]");
    for (arguments, status, words) in [
        ("chip.toml missing.sr", 1, "error: missing.sr: "),
        ("chip.toml .", 1, "not a regular file"),
        ("chip.toml chip.toml", 1, "not a capture"),
        ("capture.txt capture.txt", 1, "capture.txt:1:"),
        ("chip.toml", 2, "<CAPTURE>"),
        ("chip.toml capture.txt --bus spi", 2, "has no SPI"),
        ("chip.toml capture.txt --address 0xC0", 2, "which is 0x60"),
        ("chip.toml capture.txt --chain 0", 2, "--chain"),
        ("chip.toml capture.txt --spi-mode 4", 2, "--spi-mode"),
        ("chip.toml capture.txt --pins data=1", 2, "`data` is not a pin"),
        ("chip.toml capture.txt --pins scl=0,sda=1", 0, "warning: `--pins` has no effect"),
        ("chip.toml capture.txt --analyzer I2C", 0, "warning: `--analyzer` has no effect"),
        ("chip.toml capture.txt --address 0x41", 0, "warning: DEMO cannot have the address 0x41"),
    ] {
        let call: Vec<&str> = ["decode"].into_iter().chain(arguments.split(' ')).collect();
        let outcome = folder.run(&call);
        assert_eq!(outcome.status, status, "{arguments}: {outcome:?}");
        outcome.assert_says(words);
    }
}

#[test]
fn a_closed_pipe_ends_quietly_and_hides_no_violation() {
    let folder = folder_with(&("[01 05]\n".repeat(10_000) + "[02 00]"));
    for (flag, status, complaint) in [
        ("--format=text", 0, ""),
        ("--format=json", 0, ""),
        ("--fail-on-violation", 1, "error: the capture has 1 violation\n"),
    ] {
        let mut child = Command::new(env!("CARGO_BIN_EXE_regsmith"))
            .args(["decode", "chip.toml", "capture.txt", flag])
            .current_dir(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), complaint);
        assert_eq!(output.status.code(), Some(status));
    }
}
