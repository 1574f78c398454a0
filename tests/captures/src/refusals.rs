//! A cut or foreign file, or one past a limit, gets an error that says what to do.

use crate::files::{hex, i2c_table, spi_table, zip};
use crate::formats::SCRIPT;
use crate::report::{chip, run};
use crate::waves::Wave;

#[track_caller]
fn assert_refused_by(name: &str, capture: impl AsRef<[u8]>, flags: &str, words: &str) {
    let error = run(&chip(name), capture.as_ref(), flags).unwrap_err();
    assert!(error.starts_with("error: ") && error.contains(words), "no {words:?} in {error}");
    assert!(!error.replace('\n', "").contains(char::is_control), "{error:?}");
}

#[track_caller]
fn assert_refused(capture: impl AsRef<[u8]>, words: &str) {
    assert_refused_by("is31fl3746a", capture, "", words);
}

#[test]
fn a_foreign_file() {
    assert_refused("", "the file is empty");
    assert_refused(b"\x89PNG\r\n\x1A\n\0\0", "not a capture that regsmith can read");
    assert_refused("a,b\n1,2\n", "not a capture that regsmith can read");
    assert_refused(zip(&[("meta.json".to_owned(), Vec::new())]), "export the raw data as CSV");
    assert_refused("Time [s],Packet ID,Address,Data\n0.1,0,0x60,0xFE\n", "use `Export Table`");
}

#[test]
fn a_cut_file() {
    let wave = Wave::i2c(SCRIPT);
    let session = wave.session();
    assert_refused(&session[..session.len() - 30], "cut short or damaged");
    assert_refused(&wave.vcd()[..80], "it has no `$enddefinitions`");
    assert_refused(wave.vcd() + "1", "the file is cut short");
    assert_refused(wave.vcd() + "#1", "the time goes backwards, or the file is cut short");
    assert_refused(wave.raw_csv() + "1.0,1", "the row is cut short");
    assert_refused(i2c_table(SCRIPT, hex) + "\"I2C\",\"sta", "the row is cut short");
    assert_refused("[FE C5]\n[FD 0", "line 2: a `[` has no `]`");
}

#[test]
fn a_damaged_session() {
    let members = Wave::i2c(SCRIPT).session_members(1, 100);
    let with_metadata = |from: &str, to: &str| {
        let mut members = members.clone();
        members[1].1 = String::from_utf8_lossy(&members[1].1).replace(from, to).into_bytes();
        zip(&members)
    };
    assert_refused(with_metadata("unitsize=1", "unitsize=9"), "a sample has 1 to 8 bytes");
    assert_refused(with_metadata("unitsize", "size"), "no `unitsize`");
    assert_refused(with_metadata("capturefile", "file"), "no logic channels");
    assert_refused(with_metadata("1 MHz", "fast"), "`fast` is not a sample rate");

    let mut gap = members.clone();
    gap.remove(3);
    assert_refused(zip(&gap), "the samples in `logic-1-2` are missing");

    let mut flipped = Wave::i2c(SCRIPT).session();
    let name = flipped.windows(9).position(|window| window == b"logic-1-1").unwrap();
    flipped[name + 40] ^= 0xFF;
    assert_refused(flipped, "the samples are damaged");
}

#[test]
fn a_wrong_cell_or_word_is_named_with_its_line() {
    assert_refused("Time [s],SCL,SDA\n0,1,1\n1,1,3.3\n", "line 3: `3.3` is not a level");
    assert_refused("Time [s],SCL,SDA\n2,1,1\n1,1,0\n", "line 3: the time goes backwards");
    assert_refused("Time [s],SCL,SDA\nnoon,1,1\n", "line 2: `noon` is neither seconds nor");
    for time in ["Time [s]", "Time(s)"] {
        let capture = format!("{time},SCL,SDA\n0,1,1\n1,1,1,0\n");
        assert_refused(&capture, "line 3: the row has 4 cells, but there are 3 headings");
        assert_refused(&capture, "decimal comma");
    }
    let table = i2c_table(SCRIPT, hex);
    assert_refused(table.replace("0x60", "0xC0"), "line 3: there is no 7-bit address");
    assert_refused(table.replace("0xFE", "0xFE01"), "line 4: `data` is not one byte");
    assert_refused(table.replace("true", "maybe"), "`maybe` is neither true nor false");
    assert_refused(table.replace("stop", "halt"), "line 6: `halt` is not a frame");
    assert_refused(table.replace("duration", "length"), "no column `duration`");
    let vcd = Wave::i2c(SCRIPT).vcd();
    assert_refused(vcd.replace("#0", "?0"), "line 8: this is not valid VCD");
    assert_refused(vcd.replace("#0", "#-1.5"), "line 8: this is not valid VCD: `#-1.5`");
    assert_refused(vcd.replace("100 ns", "1 day"), "line 2: `1day` is not a timescale");
    assert_refused("[FE C]", "`C` is not a byte of two hex digits");
    assert_refused("[FE C5×]", "has no count");
    assert_refused("[FE C5] then [FD 01]", "`then` is neither a transfer nor a wait");
    for text in ["[FE C5] then: [FD 01]", "[FE C5] then[FD 01]", "[FE C5] then { a: 1 } [01]"] {
        assert_refused(text, "is neither a transfer nor a wait");
    }
    for script in ["[48w 10 C4]", "[48w 10 07]"] {
        assert_refused(i2c_table(script, |byte| format!("{byte:02X}")), "without `0x`");
    }
    assert_refused("[FE C5] 10", "`10` is neither a transfer nor a wait");
}

#[test]
fn a_file_past_a_limit() {
    assert_refused("[01 00×2000000]", "longer than the limit of 131072 bytes");
    let endless = "0".repeat(5 << 20);
    for start in ["[01 ", "Time [s],SCL,SDA\n"] {
        assert_refused(format!("{start}{endless}"), "longer than the limit of 4 MiB");
    }
    let channels: String = (0..5000).map(|it| format!("$var wire 1 ! c{it} $end\n")).collect();
    assert_refused(channels, "more channels than the limit of 4096");
    assert_refused(format!("$var wire 1 ! {} $end\n", &endless[..2000]), "limit of 1024 bytes");

    // The directory at the end of an archive says what each member unpacks to.
    let mut session = zip(&Wave::i2c(SCRIPT).session_members(1, 10));
    for at in 0..session.len() - 55 {
        if session[at..].starts_with(b"PK\x01\x02") && session[at + 46..].starts_with(b"logic") {
            session[at + 27] = 0xF0;
        }
    }
    assert_refused(session, "more than the limit of 64 GiB");
}

#[test]
fn pins_that_cannot_be_found_list_the_channels_and_the_flag() {
    let capture = Wave::i2c(SCRIPT).named(&["D0", "\x1B[2Jclear"]).session();
    assert_refused(&capture, r"the channels are `D0`, `\u{1b}[2Jclear`");
    assert_refused(&capture, "`--pins scl=CHANNEL,sda=CHANNEL`");
    assert_refused_by("is32fl3761", &capture, "", "or `--pins clk=CHANNEL,mosi=CHANNEL,");
    assert_refused_by("is31fl3746a", &capture, "--pins scl=D0,sda=D7", "no channel `D7`");
    assert_refused_by("is32fl3761", &capture, "--pins scl=D0,sda=D7", "no channel `D7`");
    assert_refused_by("is31fl3746a", &capture, "--pins scl=D0,sda=D0", "would be two pins");
    let twice = Wave::i2c(SCRIPT).named(&["SCL1", "SDA", "SCL2"]);
    assert_refused(twice.vcd(), "several channels could be `scl`");
}

#[test]
fn a_table_must_have_one_analyzer_that_knows_where_transfers_end() {
    let max7219 = "examples/max7219";
    let table = spi_table("A", "[0A 01]", hex);
    let two = table.clone() + "\"B\",\"enable\",1,0,,\n";
    assert_refused(&table, "no columns of an I2C analyzer");
    assert_refused_by(max7219, &two, "", "give `--analyzer` one of `A`, `B`");
    assert_refused_by(max7219, &two, "--analyzer C", "no SPI analyzer `C`");
    assert_refused_by(max7219, spi_table("A", "0A 01", hex), "", "its `Enable` channel");
}

#[test]
fn flags_must_suit_the_chip() {
    for (name, flags, words) in [
        ("is31fl3746a", "--bus spi", "IS31FL3746A has no SPI"),
        ("is31fl3746a", "--chain 2", "cannot be chained"),
        ("is31fl3746a", "--spi-mode 1", "`--spi-mode` does not apply to I2C"),
        ("is31fl3746a", "--no-miso", "`--no-miso` does not apply to I2C"),
        ("is31fl3746b", "--no-miso --pins miso=2", "`--pins` names MISO"),
        ("is31fl3746a", "--pins clk=0", "a pin that I2C does not have"),
        ("is31fl3746b", "--address 0x60", "has no address on SPI"),
        ("is32fl3761", "", "give `--bus i2c` or `--bus spi`"),
    ] {
        assert_refused_by(name, "[00 00]", flags, words);
    }
}
