//! Frames and enables.

use banks::asynch::{Address, Device, Matrix, OutOfRange, Progress, bus::I2c};
use test_support::{Interruption, Memory, Recorder, block_on};

fn ready() -> (Matrix<I2c<Recorder>>, Recorder) {
    let bus = Recorder::default();
    let mut matrix = Matrix::new(Device::i2c(bus.clone(), Address::default()));
    block_on(matrix.init(&mut bus.clone())).unwrap();
    (matrix, bus)
}

fn in_each_frame(transfer: &str) -> String {
    format!("[FD 00] {transfer} [FD 01] {transfer} [FD 02] {transfer}")
}

#[test]
fn init_blanks_and_enables_every_frame_and_an_enable_goes_to_each() {
    let bus = Recorder::default();
    let mut matrix = banks::Matrix::new(banks::Device::i2c(bus.clone(), Address::default()));
    matrix.init(&mut bus.clone()).unwrap();
    let steps = ["[01 00 00]", "[10 00 00 00 00 00 00]", "[00 3F]"].map(in_each_frame);
    assert_eq!(bus.take(), format!("{} [FD 08] [00 00]", steps.join(" ")));

    matrix.set_enabled(1, 0, false).unwrap();
    matrix.set_enabled(1, 0, false).unwrap();
    assert_eq!(bus.take(), in_each_frame("[00 3D]"));
    assert_eq!(matrix.is_enabled(1, 0), Ok(false));
    assert_eq!(matrix.is_enabled(6, 0), Err(OutOfRange::Dot));
}

#[test]
fn a_swap_sends_only_what_the_hidden_frame_lacks() {
    let (mut matrix, bus) = ready();
    bus.take();
    for (x, expected) in [
        (0, "[FD 01] [10 09] [FD 08] [00 01]"),
        (5, "[FD 00] [15 09] [FD 08] [00 00]"),
        (0, "[00 01]"),
        (4, "[FD 00] [14 09 00] [FD 08] [00 00]"),
    ] {
        matrix.clear();
        matrix.set(x, 0, 9).unwrap();
        block_on(matrix.swap_frames()).unwrap();
        assert_eq!(bus.take(), expected);
    }
    block_on(matrix.flush()).unwrap();
    assert_eq!(bus.take(), "");
}

#[test]
fn a_frame_can_be_drawn_and_shown_later() {
    let (mut matrix, bus) = ready();
    bus.take();
    assert_eq!(matrix.draw_into(3), Err(OutOfRange::Index));
    assert_eq!(block_on(matrix.show_frame(3)), Err(OutOfRange::Index.into()));
    matrix.draw_into(2).unwrap();
    matrix.load(&[1, 2, 3, 0, 0, 0]).unwrap();
    while block_on(matrix.flush_step(2)) == Ok(Progress::Pending) {}
    assert_eq!(matrix.shown_frame(), 0);
    block_on(matrix.show_frame(2)).unwrap();
    assert_eq!(bus.take(), "[FD 02] [10 01 02] [12 03] [FD 08] [00 02]");
    assert_eq!(matrix.shown_frame(), 2);
}

/// The levels and the enables of the frame that shows.
fn shown(chip: &Memory) -> (Vec<u8>, u8) {
    let frame = chip.byte(8, 0x00);
    ((0x10..0x16).map(|address| chip.byte(frame, address)).collect(), chip.byte(frame, 0x00))
}

#[test]
fn no_interruption_tears_a_swap_or_loses_an_enable() {
    const OLD: [u8; 6] = [0; 6];
    const NEW: [u8; 6] = [1, 0, 0, 0, 0, 2];
    for interruption in Interruption::at_each_of(11) {
        for swaps_again in [false, true] {
            let (mut matrix, bus) = ready();
            let mut chip = Memory::with_page_register(0xFD);
            chip.replay(&bus.take(), |_| {});
            matrix.load(&NEW).unwrap();
            interruption.during(&bus, async {
                matrix.set_enabled(2, 0, false).await?;
                matrix.swap_frames().await
            });
            if swaps_again {
                block_on(matrix.swap_frames()).unwrap();
            } else {
                block_on(matrix.flush()).unwrap();
            }
            chip.replay(&bus.take(), |chip| {
                let (levels, _) = shown(chip);
                assert!(!swaps_again || levels == OLD || levels == NEW, "{interruption:?}");
            });
            assert_eq!(shown(&chip), (NEW.to_vec(), 0x3B), "{interruption:?}");
        }
    }
}
