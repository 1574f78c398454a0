//! However a description is saved or spelt, the output is the same.

use crate::support::{Folder, HEAD};

const CLEAN: &str = r#"
[registers.pull]
address = 0x50
reset = 0x33
doc = """Two lines
of 5 µA."""
fields.high = { bits = "7:4", values = { off = 0, on = 3 } }
fields.low = { bits = "0" }

[registers.other]
address = 0x51
"#;

/// The file `name` with `contents` must give what `CLEAN` gives, even in an awkward locale.
fn assert_same_output(name: &str, contents: impl AsRef<[u8]>) {
    let clean = Folder::new();
    clean.write("chip.toml", format!("{HEAD}{CLEAN}"));
    assert_eq!(clean.generate("chip.toml").status, 0);

    let other = Folder::new();
    other.write(name, contents);
    other.write("parts/other.toml", "[registers.other]\naddress = 0x51\n");
    let environment = [("LC_ALL", "tr_TR.UTF-8"), ("TZ", "Asia/Tokyo")];
    let outcome = other.run_with(&["generate", name, "--out", "out"], &environment);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    assert!(clean.output() == other.output());
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    assert_same_output("chip.toml", format!("\u{FEFF}{HEAD}{CLEAN}").replace('\n', "\r\n"));
}

#[test]
fn utf16_with_a_byte_order_mark_is_read() {
    let text = format!("\u{FEFF}{HEAD}{CLEAN}");
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_same_output("chip.toml", text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>());
    }
}

#[test]
fn the_path_and_the_locale_change_nothing() {
    assert_same_output("mes données/puce n° 1.toml", format!("{HEAD}{CLEAN}"));
}

#[test]
fn numbers_can_be_copied_from_a_datasheet() {
    let spellings = [
        ("0x50", "\"50h\""),
        ("0x33", "\"0011 0011\""),
        ("7:4", "D7:D4"),
        ("on = 3", "on = \"0011\""),
        ("\"0\"", "0"),
    ];
    let mut text = CLEAN.to_owned();
    for (clean, copied) in spellings {
        text = text.replace(clean, copied);
    }
    assert_same_output("chip.toml", format!("{HEAD}{text}"));
}

#[test]
fn a_part_can_move_into_an_include_that_is_named_twice() {
    let (first, _) = CLEAN.split_once("[registers.other]").unwrap();
    assert_same_output(
        "chip.toml",
        format!("include = ['parts/other.toml', 'parts\\other.toml']\n{HEAD}{first}"),
    );
}

#[test]
fn serdes_other_spellings_of_a_word_or_a_table_are_read() {
    let usual = "paging = { register = 0xFD, unlock = { register = 0xFE, value = 0xC5 } }\n\
                 [registers.id]\naddress = 1\naccess = \"r\"\n";
    let unusual = "paging = { register = 0xFD, unlock = [0xFE, 0xC5] }\n\
                   [registers.id]\naddress = 1\naccess = { r = {} }\n";
    let folder = Folder::new();
    let load = |text: &str| {
        folder.write("chip.toml", format!("{HEAD}{text}"));
        regsmith::load(folder.path().join("chip.toml")).unwrap()
    };
    assert_eq!(load(unusual), load(usual));
}

#[test]
fn a_folder_stands_for_its_descriptions() {
    let folder = Folder::new();
    folder.write("empty/notes.txt", "");
    let outcome = folder.run(&["check", "empty"]);
    assert_eq!(outcome.status, 1);
    outcome.assert_says("error: empty has no .toml file");

    folder.write("chips/a.toml", HEAD);
    assert_eq!(folder.generate("chips").status, 0);
    assert!(folder.output().contains_key("demo/Cargo.toml"));
}
