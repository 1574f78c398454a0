//! The same traffic reads alike in every format, however the file was saved.

use crate::files::{ascii, hex, i2c_table, spi_table, zip};
use crate::report::{Report, chip, decode};
use crate::waves::Wave;

pub const SCRIPT: &str = "[60w FE C5] [60w FD 01] [60w 51 80] [60w 52 [60r 33!]";

#[track_caller]
pub fn assert_is_the_script(capture: impl AsRef<[u8]>, flags: &str) -> Report {
    let report = decode(&chip("is31fl3746a"), capture, flags);
    assert_eq!(report.column("sent"), ["FE C5", "FD 01", "51 80", "52"]);
    assert_eq!(report.column("received"), ["", "", "", "33"]);
    report.assert_means(2, "global_current = { level: 0x80 }");
    report.assert_no_violation();
    report
}

#[test]
fn each_format_gives_the_bytes_and_the_time() {
    let wave = Wave::i2c(SCRIPT);
    for capture in [
        wave.session(),
        wave.vcd().into_bytes(),
        wave.raw_csv().into_bytes(),
        i2c_table(SCRIPT, hex).into_bytes(),
    ] {
        let report = assert_is_the_script(capture, "");
        assert_eq!(report.transfers()[0]["time_ns"], 5000);
        assert_eq!(report.warnings, [""; 0]);
    }
}

#[test]
fn the_notation_may_have_comments_waits_and_remarks() {
    for text in [
        "[FE C5] [FD 01] [51 80] [52 < 33]",
        "# init\n[fe c5][0xFD, 0x01] 10 ms\nwait 1.5µs\n[51 80×1] # current\n[52 read 33]\n",
        "[FE C5] unlock\n[FD 01] page function\n[51 80] x = { a: [0, 1] }\n[52 < 33] read pull[0]",
    ] {
        let report = assert_is_the_script(text, "");
        assert!(report.transfers()[0]["time_ns"].is_null());
    }
}

#[test]
fn chunks_are_taken_in_numeric_order_and_may_cut_a_sample() {
    for sample_bytes in [1, 2, 3, 8] {
        let mut members = Wave::i2c(SCRIPT).session_members(sample_bytes, 25);
        assert!(members.len() > 14);
        members.push(("analog-1-3-1".to_owned(), vec![0xAA; 64]));
        members.sort();
        assert_is_the_script(zip(&members), "");
    }
}

#[test]
fn a_change_is_found_wherever_it_falls_in_a_long_pause() {
    for pause in [58, 59, 60, 4090, 4091, 4092, 131_066, 131_067, 131_068] {
        let wave = Wave::i2c(&format!("{pause}us {SCRIPT}"));
        let report = assert_is_the_script(wave.session(), "");
        assert_eq!(report.transfers()[0]["time_ns"], (pause + 5) * 1000);
    }
}

#[test]
fn the_old_layout_of_a_session_has_one_member_and_may_have_no_rate() {
    let keys = "[device 1]\ncapturefile = logic-1\nunitsize = 1\nprobe1 = SCL\nprobe2 = SDA\n";
    for (rate, time_ns) in [("", None), ("samplerate = 2 mHz\n", Some(2500))] {
        let metadata = ("metadata".to_owned(), format!("{keys}{rate}").into_bytes());
        let capture = zip(&[metadata, ("logic-1".to_owned(), Wave::i2c(SCRIPT).samples)]);
        let report = assert_is_the_script(capture, "");
        assert_eq!(report.transfers()[0]["time_ns"].as_i64(), time_ns);
    }
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(bytes_of).collect()
}

#[test]
fn text_reads_alike_in_any_encoding_and_with_any_line_ending() {
    let wave = Wave::i2c(SCRIPT);
    let notation = "[FE C5]\n[FD 01]\n[51 80]\n[52 < 33]\n".to_owned();
    for text in [wave.vcd(), wave.raw_csv(), i2c_table(SCRIPT, hex), notation] {
        assert_is_the_script(format!("\u{FEFF}{text}"), "");
        assert_is_the_script(text.replace('\n', "\r\n"), "");
        assert_is_the_script(text.replace('\n', "\r"), "");
        assert_is_the_script(text.trim_end(), "");
        assert_is_the_script(utf16(&text, u16::to_le_bytes), "");
        assert_is_the_script(utf16(&text, u16::to_be_bytes), "");
    }
}

#[test]
fn csv_reads_alike_as_a_spreadsheet_saves_it() {
    for text in [Wave::i2c(SCRIPT).raw_csv(), i2c_table(SCRIPT, hex)] {
        for saved in [
            text.replace(',', "\t"),
            text.replace(',', ";"),
            text.replace(',', ";").replace('.', ",").replace("true", "TRUE").replace('"', ""),
            format!("sep=,\n{text},,\n\n"),
        ] {
            let report = assert_is_the_script(saved, "");
            assert_eq!(report.transfers()[0]["time_ns"], 5000);
        }
    }
}

#[test]
fn columns_go_by_their_headings() {
    for text in [Wave::i2c(SCRIPT).raw_csv(), i2c_table(SCRIPT, hex)] {
        let mirrored = |line: &str| line.rsplit(',').collect::<Vec<_>>().join(",") + "\n";
        assert_is_the_script(text.lines().map(mirrored).collect::<String>(), "");
    }
}

#[test]
fn a_table_may_be_decimal_or_binary_and_have_times_of_day() {
    assert_is_the_script(i2c_table(SCRIPT, |byte| byte.to_string()), "");
    assert_is_the_script(i2c_table(SCRIPT, |byte| format!("0b{byte:08b}")), "");
    let with_dates = i2c_table(SCRIPT, hex)
        .replace("\",0.", "\",2024-02-29T23:59:59.")
        .replace("000,0.000008", "000+01:00,0.000008");
    let report = assert_is_the_script(with_dates, "");
    assert_eq!(report.transfers()[1]["time_ns"], 50_000);
}

#[test]
fn a_dot_in_an_ascii_table_is_unknown_and_is_warned_of_once() {
    let script = "[60w FE C5] [60w FD 01] [60w 51 22] [60w 51 05]";
    let report = decode(&chip("is31fl3746a"), i2c_table(script, ascii), "");
    assert_eq!(report.column("sent"), ["FE C5", "FD ??", "51 22", "51 ??"]);
    assert_eq!(report.warnings.len(), 1);
    assert!(report.warnings[0].contains("dot"));
    report.assert_means(1, "unknown");
    report.assert_means(2, "unknown page");
    report.assert_no_violation();
}

#[test]
fn one_of_several_analyzers_is_chosen_by_name() {
    let first = spi_table("left", "[0A 03]", hex);
    let second = spi_table("right", "[0A 09]", hex);
    let mut text = String::new();
    for (left, right) in first.lines().zip(second.lines()) {
        text += &if left == right { format!("{left}\n") } else { format!("{left}\n{right}\n") };
    }
    let max7219 = chip("examples/max7219");
    assert_eq!(decode(&max7219, &text, "--analyzer left").column("sent"), ["0A 03"]);
    assert_eq!(decode(&max7219, &text, "--analyzer right").column("sent"), ["0A 09"]);
}

#[test]
fn pins_are_found_by_their_usual_names_or_by_a_flag() {
    for (channels, flags) in [
        (["I2C1_SCL", "i2c1_sda"], ""),
        (["Channel 0", "Channel 1"], "--pins scl=0,sda=1"),
        (["D4", "D5"], "--pins sda=d5,scl=4"),
        (["SDA", "SCL"], "--pins scl=SDA,sda=SCL"),
    ] {
        let wave = Wave::i2c(SCRIPT).named(&channels);
        assert_is_the_script(wave.session(), flags);
        assert_is_the_script(wave.vcd(), flags);
        assert_is_the_script(wave.raw_csv(), flags);
    }
}

#[test]
fn a_vcd_from_a_logic_simulator_has_scopes_vectors_and_undriven_pins() {
    let definitions = "$var reg 8 % count [7:0] $end\n$scope module dut $end\n\
                       $var logic 1 ! SCL $end\n$var logic 1 & SDA $end\n$upscope $end\n\
                       $attrbegin misc 07 $end\n$upscope $end";
    let text = Wave::i2c(SCRIPT)
        .vcd()
        .replace("$upscope $end", definitions)
        .replace("#0\n", "#0\n$dumpvars bxxxx % x& $end\n")
        .replace("\n1\"", "\nz\"")
        .replace("\n0!", "\nb0 !");
    assert_is_the_script(text, "--pins sda=top.SDA");
}
