//! However a description is saved or spelt, the output is the same.

use crate::{Folder, HEAD};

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

fn assert_same_output(name: &str, contents: impl AsRef<[u8]>) {
    let (clean, other) = (Folder::new(), Folder::new());
    assert_eq!(clean.write("chip.toml", format!("{HEAD}{CLEAN}")).generate("chip.toml").status, 0);
    other.write("parts/other.toml", "[registers.other]\naddress = 0x51\n");
    let outcome = other.write(name, contents).run_with(
        &["generate", name, "--out", "out"],
        &[("LC_ALL", "tr_TR.UTF-8"), ("TZ", "Asia/Tokyo")],
    );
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
    let text = spellings
        .iter()
        .fold(CLEAN.to_owned(), |text, (clean, copied)| text.replace(clean, copied));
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
fn a_folder_stands_for_its_descriptions() {
    assert_eq!(Folder::new().write("empty/notes.txt", "").run(&["check", "empty"]).status, 1);
    let folder = Folder::new();
    assert_eq!(folder.write("chips/a.toml", HEAD).generate("chips").status, 0);
    assert!(folder.output().contains_key("demo/Cargo.toml"));
}
