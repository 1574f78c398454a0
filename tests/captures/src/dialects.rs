//! What particular tools write, beyond the usual form of a format.

use crate::files::{ascii, hex, i2c_table, spi_table};
use crate::formats::{SCRIPT, assert_is_the_script};
use crate::report::{decode, memory_chip};
use crate::waves::Wave;

#[test]
fn a_vcd_may_have_the_levels_of_vhdl() {
    let others =
        "$var reg 1 # done $end\n$var reg 5 % state $end\n$var real 1 & volts $end\n$upscope";
    let text = Wave::i2c(SCRIPT)
        .vcd()
        .replace("$upscope", others)
        .replace("#0\n", "#0\nU#\nbUW-LH %\nr3.3 &\n$comment 0! $end\n")
        .replace("\n1", "\nH")
        .replace("\n0\"", "\nL\"");
    assert_is_the_script(text, "");

    let chip = memory_chip();
    for level in ["U#", "W#", "-#", "bx #"] {
        let text = Wave::spi(3, "[82 x04 00 x00]").vcd().replace("X#", level);
        decode(&chip, text, "").assert_says("[82 < ??]");
    }
}

#[test]
fn a_vcd_may_have_times_with_a_fraction() {
    let text = Wave::i2c(SCRIPT).vcd();
    for (tail, time_ns) in [("0.0\n", 5000), ("0.25\n", 5025), ("00e-1\n", 5000)] {
        let report = assert_is_the_script(text.replace("0\n", tail), "");
        assert_eq!(report.transfers()[0]["time_ns"], time_ns);
    }
}

#[test]
fn dsview_has_comments_and_a_heading_of_its_own() {
    let start = "; CSV, from DSView\n; Channels (2/16)\n; Sample rate: 1 MHz\nTime(s), SCL, SDA";
    let text = Wave::i2c(SCRIPT).raw_csv().replace("Time [s],SCL,SDA", start);
    let report = assert_is_the_script(text.replace("0.000005000", "5e-06"), "");
    assert_eq!(report.transfers()[0]["time_ns"], 5000);
}

#[test]
fn spaces_round_the_cells_of_a_table_are_no_bytes() {
    for separator in [", ", " , ", ",\t"] {
        assert_is_the_script(i2c_table(SCRIPT, hex).replace(',', separator), "");
        let decimal = i2c_table(SCRIPT, |byte| byte.to_string());
        assert_is_the_script(decimal.replace(',', separator), "");

        let quoted = spi_table("S", "[61/62 20/22]", ascii).replace(',', separator);
        let report = decode(&memory_chip(), quoted, "");
        assert_eq!([report.column("sent"), report.column("received")], [["61 20"], ["62 22"]]);
    }
    let bare = spi_table("S", "[61/62]", ascii).replace('"', "").replace(',', ", ");
    assert_eq!(decode(&memory_chip(), bare, "").column("sent"), ["61"]);
}

#[test]
fn a_space_is_a_byte_in_a_table_with_no_other_spaces() {
    let saved_again = spi_table("S", "[61/62 20/20]", ascii).replace('"', "");
    assert_eq!(decode(&memory_chip(), saved_again, "").column("sent"), ["61 20"]);
}
