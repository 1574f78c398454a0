use pieces::{Device, Error, Matrix, OutOfRange};
use test_support::Recorder;

#[test]
fn dots_go_to_their_pieces_and_pages() {
    let mut bus = Recorder::default();
    let mut matrix = Matrix::new(Device::spi(bus.clone()));
    matrix.init(&mut bus).unwrap();
    let (six, four) = (" 00 00".repeat(6), " 00 00".repeat(4));
    assert_eq!(
        bus.take(),
        format!("[7F 00] [00{six}] [7F 01] [00{four}] [10 3F 3F 3F 3F 3F] [18 1F 1F] [20 88]")
    );
    matrix.set(1, 1, 0x3FF).unwrap();
    matrix.set(3, 0, 0x102).unwrap();
    matrix.set(4, 1, 0x004).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take(), "[00 04] [06 02 01] [7F 00] [08 FF 03]");
}

#[test]
fn narrow_values_are_never_cut() {
    let mut matrix = Matrix::new(Device::spi(Recorder::default()));
    assert_eq!(matrix.set(0, 0, 0x400), Err(OutOfRange::Level));
    assert_eq!(matrix.set_global_current(32), Err(Error::OutOfRange(OutOfRange::Level)));
    assert_eq!(matrix.fill_scaling(64), Err(Error::OutOfRange(OutOfRange::Level)));
    // 1.2 V / 100 Ω × 16/32 × 32/64
    assert_eq!(pieces::peak_current_microamps(100, 16, 32), Some(3000));
}

#[test]
fn the_simulator_shows_every_dot_where_it_was_drawn() {
    let mut chip = pieces::sim::spi().with_garbage(1);
    let mut matrix = Matrix::new(Device::spi(chip.clone()));
    matrix.init(&mut chip).unwrap();
    matrix.load(&[100, 200, 300, 400, 500, 600, 700, 800, 900, 1000]).unwrap();
    matrix.flush().unwrap();
    for dot in 0..10 {
        assert_eq!(chip.picture().level(dot % 5, dot / 5), 100 * (dot as u16 + 1));
    }
}
