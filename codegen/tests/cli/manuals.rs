//! The bytes and the wording of both manuals. The bytes are worked out by hand.

use regsmith::{Emit, Options};
use test_support::repository;

struct Manuals {
    markdown: String,
    /// The page without its tags.
    html: String,
}

impl Manuals {
    fn of_file(path: &std::path::Path) -> Self {
        let chip = regsmith::load(path).unwrap_or_else(|errors| panic!("{errors}"));
        let page = format!("manual/{}.html", chip.crate_name());
        let readme = format!("{}/README.md", chip.crate_name());
        let mut options = Options::default();
        options.emit = vec![Emit::Markdown, Emit::Html];
        let output = regsmith::generate(&[chip], &options);
        let file = |name: &str| output.files().find(|(path, _)| *path == name).unwrap().1;
        Self { markdown: file(&readme).to_owned(), html: without_tags(file(&page)) }
    }

    fn of_text(description: &str) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, description).unwrap();
        Self::of_file(file.path())
    }

    fn of(path: &str) -> Self {
        Self::of_file(&repository().join(path))
    }

    #[track_caller]
    fn expect_in_both(&self, text: &str) {
        assert!(self.markdown.replace('\\', "").contains(text), "{text}\n{}", self.markdown);
        assert!(self.html.contains(text), "{text}\n{}", self.html);
    }
}

fn without_tags(html: &str) -> String {
    let pieces = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_, text)| text));
    pieces.collect::<String>().replace("&lt;", "<")
}

#[test]
fn a_command_byte_without_page_bits_does_not_take_the_page() {
    let description = "format = 1
        device.name = 'PAGED'
        bus.spi = { command_byte = { write = 0x02, read = 0x03 }, paging.register = 0x7F }
        pages.second.number = 1
        commands.start = { page = 'second', address = 0x10, value = 0 }
        registers.mode = { page = 'second', address = 0x11 }";
    let manuals = Manuals::of_text(description);
    manuals.expect_in_both("[02 7F 01] [02 10 00]");
    assert!(manuals.html.contains("[02 7F 01] [02 11 ??]"));
    assert!(manuals.html.contains("[02 7F 01] [03 11 < ??]"));
}

#[test]
fn both_ends_of_a_range_have_as_many_digits() {
    let description = "format = 1
        device.name = 'RANGES'
        bus.i2c = { address = 0x50, register_address_width = 16 }
        buffers.block = { opcode = 0x0E00, opcode_width = 16, count = 256, max_bytes = 4 }
        buffers.slot = { address = 0xFE, count = 4, max_bytes = 4 }
        registers.table = { address = 0x0FFE, count = 4 }";
    let manuals = Manuals::of_text(description);
    manuals.expect_in_both("opcode 0x0E00 to 0x0EFF");
    manuals.expect_in_both("0x0FE to 0x101");
    manuals.expect_in_both("0x0FFE to 0x1001");
}

#[test]
fn init_is_listed_with_every_element_of_an_array_step() {
    let manuals = Manuals::of("tests/chips/pieces.toml");
    manuals.expect_in_both("What init sends on SPI");
    // The scaling, the enables, and the settings: `run` is 2 in bits 7:6, and the current is 8.
    manuals.expect_in_both("[10 3F 3F 3F 3F 3F]\n[18 1F 1F]\n[20 88]");
}

#[test]
fn a_two_step_read_is_two_transfers() {
    let manuals = Manuals::of("devices/is31fl3749.toml");
    assert!(manuals.html.contains("[A0] [< ?? ?? ?? ?? ?? ??]"));
}

#[test]
fn a_dot_map_has_a_formula_and_a_drawing() {
    let manuals = Manuals::of("devices/is31fl3746a.toml");
    manuals.expect_in_both("Dot (x, y) is in bits 7:0 of pwm[x + 18y].");
    let drawing = [
        "        x = 0   x = 1   x = 2   ...   x = 17",
        "y = 0   01      02      03            12",
        "y = 1   13      14      15            24",
        "y = 2   25      26      27            36",
        "y = 3   37      38      39            48",
    ];
    assert!(manuals.markdown.contains(&drawing.join("\n")), "{}", manuals.markdown);

    let manuals = Manuals::of("tests/chips/pieces.toml");
    let backwards = "For x from 3 to 4 and y from 0 to 1, dot (x, y) is in bits 9:0 of pwm";
    manuals.expect_in_both(&format!("{backwards}[15 - 2x - y]."));
}

#[test]
fn no_size_or_page_is_claimed_that_the_chip_lacks() {
    let manuals = Manuals::of("devices/is31fl3728.toml");
    manuals.expect_in_both("Rows5Columns11: 11 by 5.");
    for text in [&manuals.markdown, &manuals.html] {
        assert!(!text.contains("11 by 8") && !text.contains("11 dots wide"), "{text}");
        assert!(!text.contains("page"), "{text}");
    }
}

#[test]
fn the_errata_of_a_chip_come_after_its_registers() {
    let manuals = Manuals::of("devices/is31fl3746a.toml");
    for text in [&manuals.markdown, &manuals.html] {
        let erratum = text.find("The formula text puts GCC").unwrap();
        assert!(erratum > text.rfind("device.pull().modify").unwrap());
    }
}
