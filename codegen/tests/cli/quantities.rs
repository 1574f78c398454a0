//! The unit and the values of a quantity's getter. The numbers are worked out from the steps.

use regsmith::model::Scale;

use crate::{Folder, HEAD};

/// That of an unsigned field `value` of `width` bits.
fn scale(width: u32, step: &str) -> Scale {
    let folder = Folder::new();
    let register = format!(
        "[registers.meter]\naddress = 1\nwidth = {width}\nbyte_order = 'big'\n\
         fields.value = {{ bits = '{}:0', step = '{step}' }}\n",
        width - 1
    );
    folder.write("chip.toml", format!("{HEAD}{register}"));
    let chip = regsmith::load(folder.path().join("chip.toml")).unwrap();
    chip.registers[0].fields[0].scale.clone().unwrap()
}

#[test]
fn a_quantity_that_is_whole_only_in_too_small_a_unit_is_rounded() {
    for step in ["0.9765625 mJ", "1/1024 J"] {
        let energy = scale(40, step);
        assert_eq!(energy.getter, "value_microjoules");
        assert_eq!(energy.result.name(), "u64");
        assert_eq!(energy.apply(0x400), 1_000_000);
        assert_eq!(energy.apply(0xFF_FFFF_FFFF), 1_073_741_823_999_023);
    }
}

#[test]
fn a_quantity_that_fits_stays_exact() {
    let energy = scale(32, "0.9765625 mJ");
    assert_eq!(energy.getter, "value_picojoules");
    assert_eq!(energy.apply(1), 976_562_500);
}

#[test]
fn a_quantity_that_is_too_large_in_micro_is_rounded_to_a_larger_unit() {
    let third = scale(48, "1/3 V");
    assert_eq!(third.getter, "value_millivolts");
    assert_eq!([third.apply(1), third.apply(2)], [333, 667]);
    let wide = scale(56, "4/3 V");
    assert_eq!(wide.getter, "value_volts");
    assert_eq!([wide.apply(1), wide.apply(2)], [1, 3]);
}

#[test]
fn the_sign_for_degrees_celsius_is_the_same_unit_as_its_two_characters() {
    assert_eq!(scale(8, "0.5 ℃"), scale(8, "0.5 °C"));
}
