//! `cargo xtask demo`. One test runs them all, because runs for one chip share a folder.

use std::process::Command;

/// The exit status, and all that was printed with runs of spaces made one.
fn demo(arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO"))
        .current_dir(test_support::repository())
        .args(["xtask", "demo"])
        .args(arguments)
        .output()
        .unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let words: Vec<_> = text.split(' ').filter(|word| !word.is_empty()).collect();
    (output.status.code().unwrap(), words.join(" "))
}

#[track_caller]
fn expect(arguments: &[&str], status: i32, parts: &[&str]) {
    let (code, text) = demo(arguments);
    assert_eq!(code, status, "{text}");
    assert!(!text.contains('\x1B'), "a pipe gets plain text");
    for part in parts {
        assert!(text.contains(part), "no `{part}` in\n{text}");
    }
}

#[test]
fn the_command_runs_each_kind_of_chip_and_explains_each_mistake() {
    let costs = ["every dot changed 9 27\n", "one dot changed 2 6\n", "no change 0 0\n"];
    expect(&["is31fl3728"], 0, &[&["nothing to read", "Frame 48", "@"], &costs[..]].concat());
    expect(&["IS31FL3746A"], 0, &["pull 33 ok", "every dot changed 1 74\n"]);
    // 72 levels go as 60 and 12, each behind the chip's address and a register's.
    expect(&["is31fl3746a", "--transfer-limit", "61"], 0, &["every dot changed 2 76\n"]);
    expect(&["is31fl3746a", "--i2c", "\x1B[2J"], 2, &["has a control character"]);
    expect(&["is31fl3749", "--chain", "2"], 0, &["config 00 3B FF FF FE 02 (x2) ok"]);

    expect(&["nonesuch"], 2, &["is31fl3728, is31fl3746a, is31fl3746b, is31fl3749, is32fl3761"]);
    expect(&["is31fl3728", "--chain", "2"], 2, &["cannot be chained"]);
    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("no \"such\" bus");
    let missing = missing.to_str().unwrap();
    expect(&["is31fl3728", "--spi", missing], 2, &["has no SPI"]);
    expect(&["is31fl3728", "--i2c", missing, "--address", "0xC0"], 2, &["8-bit form of 0x60"]);
    if cfg!(target_os = "linux") {
        let message = format!("error: cannot open {missing} as an");
        expect(&["is32fl3761", "--i2c", missing, "--address", "0x31"], 1, &[&message, "i2c-dev"]);
        expect(&["is31fl3749", "--spi", missing, "--chain", "3"], 1, &[&message, "spidev"]);
    }
    expect(&["--chain", "9", "is31fl3749"], 0, &["config 00 3B FF FF FE 02 (x9) ok"]);
}
