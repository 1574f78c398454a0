//! What the checks work out, so that the later stages need not.

use num_bigint::BigUint;
use regsmith::Chip;
use regsmith::model::{Bcd, Field, FieldKind, Plane, Register, Run, Scale, Step};

use crate::support::{Folder, HEAD};

fn example(name: &str) -> Chip {
    let path = format!("devices/examples/{name}.toml");
    regsmith::load(test_support::repository().join(path)).unwrap()
}

fn described(items: &str) -> Chip {
    let folder = Folder::new();
    folder.write("chip.toml", format!("{HEAD}{items}"));
    regsmith::load(folder.path().join("chip.toml")).unwrap()
}

fn register<'a>(chip: &'a Chip, name: &str) -> &'a Register {
    chip.value_types().find(|register| register.name.snake == name).unwrap()
}

fn field<'a>(chip: &'a Chip, path: &str) -> &'a Field {
    let (register_name, name) = path.split_once('.').unwrap();
    register(chip, register_name).fields.iter().find(|field| field.name.snake == name).unwrap()
}

fn scale(keys: &str) -> Scale {
    let start = "[registers.a]\naddress = 0\nwidth = 32\nbyte_order = \"big\"\n";
    let chip = described(&format!("{start}fields.x = {{ {keys} }}\n"));
    field(&chip, "a.x").scale.clone().unwrap()
}

fn number(value: u32) -> BigUint {
    value.into()
}

#[test]
fn a_quantity_gets_the_largest_exact_prefix_and_the_smallest_type() {
    for (keys, getter, result) in [
        (r#"bits = "14:0", step = "1.25 mV""#, "x_microvolts", "u32"),
        (r#"bits = "15:0", signed = true, step = "2.5 µV""#, "x_nanovolts", "i32"),
        (r#"bits = "31:0", step = "2 V""#, "x_volts", "u64"),
        (r#"bits = "31:0", step = "1 V""#, "x_volts", "u32"),
        (r#"bits = "31:0", signed = true, step = "1 V""#, "x_volts", "i32"),
        (r#"bits = "6:0", step = "1 MHz", offset = "2.4 GHz""#, "x_hertz", "u32"),
        (r#"bits = "7:0", step = "1 °C", offset = "-40.5 °C""#, "x_millidegrees_celsius", "i32"),
        (r#"bits = "7:0", step = "15.6 mg""#, "x_micro_g", "u32"),
        (r#"bits = "7:0", step = "0.5 ppm""#, "x_milli_ppm", "u32"),
        (r#"bits = "7:0", step = "2 m/s²""#, "x_m_per_s2", "u32"),
        (r#"bits = "7:0", step = "1/3 µA""#, "x_nanoamperes", "u32"),
    ] {
        let scale = scale(keys);
        assert_eq!(scale.getter, getter, "{keys}");
        assert_eq!(scale.result.name(), result, "{keys}");
    }
}

#[test]
fn a_quantity_is_shown_in_the_unit_of_its_step() {
    for (keys, raw, label) in [
        (r#"bits = "14:0", step = "1.25 mV""#, 9601, "12001.25 mV"),
        (r#"bits = "9:0", signed = true, step = "0.25 °C""#, -1, "-0.25 °C"),
        (r#"bits = "9:0", signed = true, step = "0.25 °C""#, 400, "100 °C"),
        (r#"bits = "9:0", signed = true, step = "0.25 °C""#, 0, "0 °C"),
        (r#"bits = "6:0", step = "1 MHz", offset = "2400 MHz""#, 76, "2476 MHz"),
        (r#"bits = "7:0", step = "1000 mV""#, 3, "3000 mV"),
        (r#"bits = "7:0", step = "-0.5 dB""#, 3, "-1.5 dB"),
    ] {
        assert_eq!(scale(keys).label(raw), label);
    }
}

#[test]
fn an_inexact_quantity_is_rounded_to_nearest() {
    let chip = example("sht3x");
    let scale = field(&chip, "measure_output.temperature").scale.as_ref().unwrap();
    assert!(!scale.is_exact());
    assert_eq!(scale.result.name(), "i32");
    assert_eq!(scale.working.name(), "i64");
    for raw in 0..=65_535 {
        let degrees = -45.0 + 175.0 * f64::from(raw) / 65_535.0;
        assert_eq!(scale.apply(raw.into()), (degrees * 1e6).round() as i128, "{raw}");
    }
}

#[test]
fn pieces_are_one_number_with_the_first_most_significant() {
    let chip = example("bme280");
    let h4 = field(&chip, "humidity_calibration.h4");
    // The byte at E4 has bits 11:4, and the low half of E5 has bits 3:0.
    let bytes = BigUint::from_bytes_le(&[0, 0, 0, 0xAB, 0x0C]);
    assert_eq!(h4.extract(&bytes), number(0xABC));
    assert_eq!(h4.insert(&BigUint::ZERO, 0xABC), bytes);
    assert_eq!(h4.bits_label(), "31:24, 35:32");

    let with_bits =
        |bits| described(&format!("[registers.a]\naddress = 0\nfields.x.bits = {bits}"));
    assert_eq!(with_bits(r#"["7", "6:4"]"#), with_bits(r#""7:4""#));
}

#[test]
fn a_write_at_rest_clears_no_flag_and_starts_nothing() {
    let chip = example("ds3231");
    assert_eq!(register(&chip, "status").at_rest(&number(0x08)), number(0x8B));
    assert_eq!(register(&chip, "control").at_rest(&number(0x3C)), number(0x1C));
}

#[test]
fn a_bcd_field_starts_in_its_range() {
    let chip = example("ds3231");
    assert_eq!(register(&chip, "alarm1_day").initial, number(0x01));
    assert_eq!(field(&chip, "year.year").kind, FieldKind::Bcd(Bcd { min: 0, max: 99 }));

    let minutes = Bcd { min: 0, max: 59 };
    assert_eq!(Bcd::encode(45), 0x45);
    assert_eq!(minutes.decode(0x45), Some(45));
    assert_eq!(minutes.decode(0x4A), None);
    assert_eq!(minutes.decode(0x60), None);
}

#[test]
fn a_reset_field_is_sent_alone_and_has_no_setter() {
    let chip = example("ina226");
    assert_eq!(chip.commands[0].fixed_data(), [0x80, 0x00]);
    assert_eq!(field(&chip, "config.reset").setter(), None);
}

#[test]
fn each_element_starts_from_its_own_reset_value() {
    let chip = example("nrf24l01");
    assert_eq!(register(&chip, "rx_address_low").initial_of(2), number(0xC5));
    assert_eq!(register(&chip, "payload_size").reset_of(5), Some(&number(0)));
}

#[test]
fn ranges_of_holes_repeat_to_the_end_of_the_last_row() {
    let holes = "holes = [{ from = 6, to = 7, every = 8 }]\nwritable_holes = true\n";
    let chip = described(&format!("[registers.a]\naddress = 0\ncount = 12\n{holes}"));
    let run = |address, count| Run { page: None, address, count, stride: 1 };
    assert_eq!(chip.registers[0].runs, [run(0, 6), run(8, 6)]);
    assert_eq!(chip.registers[0].writable_holes, [run(6, 2), run(14, 2)]);
}

#[test]
fn init_turns_bursts_on_and_repeats_no_action() {
    let chip = example("pca9685");
    let initial = &chip.matrix.as_ref().unwrap().initial;
    let turns_on = |&(id, code)| chip.field_path(id) == "mode1.auto_increment" && code == 1;
    assert!(initial.iter().any(turns_on));
    assert!(!register(&chip, "all_channels").is_setting);
    assert!(chip.keeps_delay());
}

#[test]
fn the_default_load_sends_the_enables_before_the_settings() {
    let load = example("is31fl3733").matrix.unwrap().load;
    assert_eq!(load, [Step::Send(Plane::Levels), Step::Send(Plane::Enables), Step::SendSettings]);
}
