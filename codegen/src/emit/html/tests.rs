use std::collections::BTreeSet;

use crate::output::MARKER;

/// Every kind of item, with `NOTES` wherever it can have prose.
const DESCRIPTION: &str = r#"
format = 1
device = { name = "Demo-1", NOTES }
pages.main = { number = 1, NOTES }
pages.empty = { number = 2, NOTES }
enums.pin = { values = { "</script>" = 0, "a&b" = { code = 1, NOTES } }, NOTES }
enums.mode = {
    values = { off = 0, open = 1, short = { code = 2, NOTES } },
    forbidden = [3],
    NOTES
}
commands.show = { address = 9, value = 0, clears = ["faults"], NOTES }
commands.ask = {
    opcode = 0x2A,
    input.fields.gain = { bits = "3:0", step = "2 mV", NOTES },
    output.fields.result = { bits = "1:0", values = "mode", NOTES },
    NOTES
}
buffers.fifo = { address = 8, max_bytes = 4, NOTES }
groups.pair = { registers = ["high", "low"], NOTES }
splits.both = { parts = ["high.value", "low.value"], NOTES }
rules.never = { forbid.config.mode = "short", forbid.config.other = "short", NOTES }

[bus]
spi = {
    command_byte = { write = 0x40, read = 0xC0, page_bits = "1:0" },
    straps.pin = { bits = "2", values = "pin", NOTES },
    NOTES
}

[bus.i2c]
address = 0x40
straps.pin = { bits = "0", values = "pin", NOTES }
paging = { register = 0xFD, NOTES }

[registers]
high = { address = 1, reset = 0 }
low = { address = 2, reset = 0 }
levels = { page = "main", address = 0x10, count = 4, NOTES }
scaling = { page = "main", address = 0x20, count = 4 }
enables = { address = 5, fields.dot = { bits = "0", count = 4 } }
faults = { address = 4, access = "r", fields.dot = { bits = "0", count = 4 } }

[registers.config]
address = 3
reset = 0
fields.mode = { bits = "1:0", values = "mode", NOTES }
fields.other = { bits = "3:2", values = "mode" }
fields."<img onerror>" = { bits = "7" }

[matrix]
width = 2
height = 2
doc = "The matrix."
levels = { register = "levels", NOTES }
scaling = { register = "scaling", NOTES }
enables = { register = "enables", NOTES }
detection = {
    trigger = "config.mode",
    open = "open",
    short = "short",
    results = { register = "faults", NOTES },
    test = [{ write.config = { mode = "$fault" } }],
    NOTES
}
"#;

const MARKUP: &str = "</script><img onerror=x> & {{ 1 }} {% if %} <!--";
const ESCAPED: &str = "&lt;/script&gt;&lt;img onerror=x&gt; &amp; {{ 1 }} {% if %} &lt;!--";
const KEYS: [&str; 6] = ["doc", "mnemonic", "source", "warnings", "errata", "assumptions"];
const REMARKS: [&str; 3] = ["warnings", "errata", "assumptions"];

/// Every key of prose, with the key and `number` before the markup.
fn notes(number: usize) -> String {
    let mut entries = Vec::new();
    for key in KEYS {
        let text = format!("'{key}{number} {MARKUP}'");
        if REMARKS.contains(&key) {
            entries.push(format!("{key} = [{text}]"));
        } else {
            entries.push(format!("{key} = {text}"));
        }
    }
    entries.join(", ")
}

fn manual() -> crate::output::Files {
    let mut text = DESCRIPTION.to_owned();
    for number in 0..DESCRIPTION.matches("NOTES").count() {
        text = text.replacen("NOTES", &notes(number), 1);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("demo.toml");
    std::fs::write(&path, text).unwrap();
    super::files(&[crate::load(path).unwrap_or_else(|errors| panic!("{errors}"))])
}

fn file(name: &str) -> String {
    let (_, text) = manual().into_iter().find(|(path, _)| path == name).unwrap();
    text
}

/// The text between each `start` and the next quotation mark.
fn attribute_values<'a>(page: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    page.split(start).skip(1).map(|rest| rest.split('"').next().unwrap())
}

#[test]
fn every_note_is_shown_and_can_be_searched() {
    let page = file("demo-1.html");
    let search = file("demo-1.search.js");
    let (items, list) = page.split_once("<h2 id=\"notes\">").unwrap();
    for number in 0..DESCRIPTION.matches("NOTES").count() {
        for key in KEYS {
            let note = format!("{key}{number} {ESCAPED}");
            // The errata of the whole chip wait until the reader knows it.
            let is_only_in_the_list = number == 0 && ["errata", "assumptions"].contains(&key);
            assert_eq!(items.contains(&note), !is_only_in_the_list, "{note}");
            assert_eq!(list.contains(&note), REMARKS.contains(&key), "{note}");
            assert!(search.contains(&format!("{key}{number} {MARKUP}")), "{note}");
        }
    }
}

#[test]
fn the_map_shows_the_gravest_remark() {
    let page = file("demo-1.html");
    let row = page.lines().find(|line| line.contains(">levels[0..4]<")).unwrap();
    assert!(row.contains("badge Warning"), "{row}");
}

#[test]
fn text_from_a_description_stays_text() {
    for page in [file("demo-1.html"), file("index.html")] {
        assert!(page.contains(ESCAPED) && !page.contains("<img"));
        assert_eq!(page.matches("</script>").count(), page.matches("<script defer").count());
        assert_eq!(page.matches("<!--").count(), 1);
    }
}

#[test]
fn every_link_has_one_target() {
    let page = file("demo-1.html");
    let search = file("demo-1.search.js");
    let mut ids = BTreeSet::new();
    for id in attribute_values(&page, " id=\"") {
        assert!(ids.insert(id), "{id} is there twice");
    }
    let found = search.lines().filter_map(|line| line.strip_prefix('[')?.split('"').nth(3));
    for target in attribute_values(&page, "href=\"#").chain(found) {
        assert!(ids.contains(target), "{target}");
    }
}

#[test]
fn every_file_is_marked_as_generated() {
    for (path, text) in manual() {
        assert!(text.lines().take(2).any(|line| line.contains(MARKER)), "{path}");
    }
}
