//! Errors that lie in whole files, or between several. `diagnostics/` has all the others.

use crate::support::{Folder, HEAD, assert_snapshot};

fn refusal_of(contents: impl AsRef<[u8]>) -> String {
    Folder::new().write("chip.toml", contents).refusal("chip.toml")
}

/// A folder whose `chip.toml` includes `a.toml`.
fn including() -> Folder {
    let folder = Folder::new();
    folder.write("chip.toml", format!("include = \"a.toml\"\n{HEAD}"));
    folder
}

fn empty_registers(count: usize) -> String {
    (0..count).map(|index| format!("[registers.r{index}]\n")).collect()
}

/// What the system says of a missing file differs from one system to the next.
fn without_system_text(complaint: String) -> String {
    let system_text = std::fs::read("absent.toml").unwrap_err().to_string();
    complaint.replace(&system_text, "(not found)")
}

#[test]
fn an_error_in_the_device_table_gives_none_about_the_width_of_opcodes() {
    for keys in ["opcode_width = 16\nbyte_order = 'BIG'", "opcode_width = 2"] {
        let head = HEAD.replace("[bus", &format!("{keys}\n[bus"));
        let refusal = refusal_of(head + "[commands.measure]\nopcode = 0x2400\n");
        assert_eq!(refusal.matches("error: ").count(), 1, "{refusal}");
    }
}

#[test]
fn a_file_of_the_wrong_kind_is_refused_with_the_cause() {
    let utf16: Vec<u8> = HEAD.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let refusals = [
        refusal_of(""),
        refusal_of("format = 1\n"),
        refusal_of("format = 2\nnew_key = 1\n"),
        refusal_of("format = \"1\"\n"),
        refusal_of([HEAD.as_bytes(), b"doc = \"5 \xB5A\"\n"].concat()),
        refusal_of(utf16),
        refusal_of(b"\xFF\xFEa\x00b"),
        refusal_of(b"\xFF\xFE\x00\x00"),
        without_system_text(Folder::new().refusal("absent.toml")),
    ];
    assert_snapshot("whole_files", &refusals.join("\n"));
}

#[test]
fn a_bad_include_is_refused_with_the_cause() {
    let refusals = [
        without_system_text(including().refusal("chip.toml")),
        including().write("a.toml", "include = \"chip.toml\"\n").refusal("chip.toml"),
        including().write("a.toml", "[bus.i2c]\naddress = 0x41\n").refusal("chip.toml"),
    ];
    assert_snapshot("includes", &refusals.join("\n"));
}

#[test]
fn a_description_past_a_limit_is_refused() {
    let nested = including();
    nested.write("a.toml", "include = \"0.toml\"\n");
    for depth in 0..40 {
        nested.write(&format!("{depth}.toml"), format!("include = \"{}.toml\"\n", depth + 1));
    }
    let mut full_pages = format!("{HEAD}register_address_width = 16\npaging.register = 0xFFFF\n");
    for page in 0..17 {
        full_pages += &format!("[pages.p{page}]\nnumber = {page}\n");
        full_pages += &format!("[registers.r{page}]\npage = \"p{page}\"\naccess = \"r\"\n");
        full_pages += "address = 0\ncount = 65535\n";
    }
    let ranges = "{ from = 1, to = 1 },\n".repeat(257);
    let many_holes = format!("{HEAD}[registers.a]\naddress = 0\ncount = 2\nholes = [\n{ranges}]\n");
    let refusals = [
        refusal_of(format!("{HEAD}#{}", " ".repeat(16 << 20))),
        nested.refusal("chip.toml"),
        refusal_of(format!("{HEAD}{}", empty_registers(65_537))),
        refusal_of(full_pages),
        refusal_of(many_holes),
    ];
    assert_snapshot("limits", &refusals.join("\n"));
}

#[test]
fn an_error_in_an_include_names_that_file_once() {
    let folder = Folder::new();
    let include = "include = \"shared/map.toml\"\n";
    folder.write("shared/map.toml", "[registers.a]\naddress = 1\nreset = 0x100\n");
    folder.write("a.toml", format!("{include}{HEAD}"));
    folder.write("b.toml", format!("{include}{}", HEAD.replace("DEMO", "OTHER")));
    let outcome = folder.run(&["check", "a.toml", "b.toml"]);
    assert_eq!(outcome.status, 1);
    assert_eq!(outcome.complaint.matches("shared/map.toml:3:9").count(), 1, "{outcome:?}");
}

#[test]
fn two_descriptions_of_one_crate_are_refused() {
    let folder = Folder::new();
    folder.write("a.toml", HEAD).write("b.toml", HEAD);
    let outcome = folder.run(&["check", "a.toml", "b.toml"]);
    assert_eq!(outcome.status, 1);
    assert_snapshot("one_crate_twice", &outcome.complaint);
}

#[test]
fn a_flood_of_errors_is_counted() {
    let complaint = refusal_of(format!("{HEAD}{}", empty_registers(1200)));
    assert_eq!(complaint.matches("`address` is missing").count(), 1000);
    assert_snapshot("flood", complaint.rsplit("\n\n").next().unwrap());
}

#[test]
fn of_many_names_the_nearest_are_listed() {
    let mut text = format!("{HEAD}[commands.clear]\naddress = 0xFF\nclears = [\"r30\"]\n");
    for index in 0..30 {
        text += &format!("[registers.r{index}]\naddress = {index}\n");
    }
    assert_snapshot("many_names", &refusal_of(text));
}
