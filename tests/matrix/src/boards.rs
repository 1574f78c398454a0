//! Several matrices as one, and the second frame.

use embedded_graphics_core::pixelcolor::Gray8;
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Point, Size};
use is31fl3746a::layout::{Board, Buffered, Canvas, Dot, Rgb};
use is31fl3746a::{Error, Fault, LedMatrix, OutOfRange, Picture, Progress};
use smart_leds_trait::{RGB8, SmartLedsWriteAsync};
use test_support::block_on;

use crate::bench::{Bus, Cut};
use crate::graphics::lit;
use crate::model::{Kind, Wiring};
use crate::parts;

type Twin = is31fl3746a::Matrix<is31fl3746a::bus::I2c<Bus>>;

/// Two chips of 18 by 4 dots.
fn twins() -> (Board<[Twin; 2]>, [Bus; 2]) {
    let (left, left_bus) = parts::is31fl3746a();
    let (right, right_bus) = parts::is31fl3746a();
    (Board::new([left, right]), [left_bus, right_bus])
}

#[test]
fn an_array_is_one_picture() {
    let (mut board, [left, right]) = twins();
    assert_eq!(board.size(), Size::new(36, 4));
    board.set(17, 3, 1).unwrap();
    board.draw_iter([Pixel(Point::new(18, 0), Gray8::new(2))]).unwrap();
    assert_eq!(board.set(36, 0, 1), Err(OutOfRange::Dot));
    assert_eq!(board.get(18, 0), Ok(2));
    board.flush().unwrap();
    assert_eq!([lit(&left), lit(&right)], [[(17, 3, 1)], [(0, 0, 2)]]);

    let mut levels = [0; 36 * 4];
    levels[36 + 20] = 7;
    assert_eq!(board.load(&levels[1..]), Err(OutOfRange::Length));
    board.load(&levels).unwrap();
    board.flush().unwrap();
    assert_eq!([lit(&left), lit(&right)], [vec![], vec![(2, 1, 7)]]);
}

#[test]
fn a_pair_has_the_levels_of_its_first_matrix() {
    let (deep, deep_bus) = parts::is32fl3761();
    let (shallow, shallow_bus) = parts::is31fl3746a();
    let mut board = Board::new((deep, shallow));
    assert_eq!(board.size(), Size::new(33 + 18, 12));
    board.set(32, 11, 0xABC).unwrap();
    board.set(33, 0, 0xFFF).unwrap();
    board.set(34, 0, 0x800).unwrap();
    assert_eq!(board.set(33, 0, 0x1000), Err(OutOfRange::Level));
    assert_eq!(board.set(33, 4, 1), Err(OutOfRange::Dot));
    assert_eq!(board.get(33, 0), Ok(0xFFF));
    while board.flush_step(8).unwrap() == Progress::Pending {}
    assert_eq!(lit(&deep_bus), [(32, 11, 0xABC)]);
    assert_eq!(lit(&shallow_bus), [(0, 0, 0xFF), (1, 0, 0x80)]);
}

#[test]
fn a_chip_that_fails_does_not_hold_up_the_others() {
    let (mut board, [left, right]) = twins();
    board.fill(1).unwrap();
    left.set_cut(Some(Cut { after: 0, eighths: 0, hangs: false }));
    assert!(matches!(board.flush(), Err(Error::Bus(_))));
    assert_eq!([lit(&left).len(), lit(&right).len()], [0, 72]);
    board.flush().unwrap();
    assert_eq!(lit(&left).len(), 72);
}

/// Keeps changing every dot but one, and steps until `bus` shows that one.
fn assert_fair<M: LedMatrix<Level = u8>>(board: &mut M, buses: &[Bus], quiet_chip: usize) {
    for round in 1..=40 {
        board.fill(round).unwrap();
        board.set(18 * quiet_chip + 17, 3, 0xEE).unwrap();
        assert_eq!(board.flush_step(8).unwrap(), Progress::Pending);
        let traffic: Vec<_> = buses.iter().map(|bus| bus.take().lengths()).collect();
        let used: Vec<_> = traffic.iter().filter(|lengths| !lengths.is_empty()).collect();
        assert!(used.len() <= 1);
        assert!(used.iter().all(|lengths| matches!(lengths[..], [..=9] | [2, 2, ..=9])));
        if lit(&buses[quiet_chip]).contains(&(17, 3, 0xEE)) {
            return;
        }
    }
    panic!("chip {quiet_chip} was starved");
}

#[test]
fn a_step_is_one_transfer_and_starves_no_chip() {
    for quiet_chip in 0..3 {
        let (twins, [left, middle]) = twins();
        let (third, right) = parts::is31fl3746a();
        assert_fair(&mut Board::new((twins, third)), &[left, middle, right], quiet_chip);
    }
}

#[test]
fn steps_are_done_only_when_every_chip_has_its_picture() {
    let (mut board, [left, right]) = twins();
    assert_eq!(board.flush_step(8), Ok(Progress::Done));
    board.set(20, 0, 5).unwrap();
    assert_eq!(board.flush_step(8), Ok(Progress::Pending));
    board.set(0, 0, 6).unwrap();
    while board.flush_step(8).unwrap() == Progress::Pending {}
    assert_eq!([lit(&left), lit(&right)], [[(0, 0, 6)], [(2, 0, 5)]]);
}

#[test]
fn faults_and_settings_span_the_board() {
    let (twins, [left, middle]) = twins();
    let (third, right) = parts::is31fl3746a();
    let mut board = Board::new((twins, third));
    for bus in [&left, &middle, &right] {
        bus.board().chips[0].broken_leds.push((Fault::Open, 1, 2));
    }
    // Each model counts only the waits on its own bus.
    let mut delay = Delays([left.clone(), middle.clone(), right.clone()]);
    let faults: Vec<_> = board.detect(Fault::Open, &mut delay).unwrap().collect();
    assert_eq!(faults, [(1, 2), (19, 2), (37, 2)]);

    board.set_global_current(0x33).unwrap();
    board.shutdown().unwrap();
    for bus in [left, middle, right] {
        assert_eq!(bus.board().chips[0].current(0), 0x33);
        assert!(!bus.board().chips[0].running());
    }
}

struct Delays([Bus; 3]);

impl embedded_hal::delay::DelayNs for Delays {
    fn delay_ns(&mut self, ns: u32) {
        for bus in &mut self.0 {
            bus.delay_ns(ns);
        }
    }
}

#[test]
fn one_async_strip_spans_two_chips_and_survives_a_dropped_flush() {
    use is31fl3746a::asynch::{Address, Device, LedMatrix, Matrix};
    const KEY: [[Rgb; 1]; 1] = [[Rgb(Dot(17, 0), Dot(18, 0), Dot(19, 0))]];

    let buses = [(); 2].map(|()| Bus::new(Kind::Fl3746, Wiring::I2c));
    let matrices = buses.clone().map(|mut bus| {
        let mut matrix = Matrix::new(Device::i2c(bus.clone(), Address::new(0x60).unwrap()));
        block_on(matrix.init(&mut bus)).unwrap();
        matrix
    });
    let mut board = Buffered::<_, 36, 4>::new(Board::new(matrices)).unwrap();
    let mut keys = Canvas::new(&mut board, &KEY).unwrap();
    buses[1].set_cut(Some(Cut { after: 2, eighths: 4, hangs: true }));
    {
        let write = std::pin::pin!(keys.write([RGB8::new(1, 2, 3)]));
        assert!(
            write.poll(&mut std::task::Context::from_waker(std::task::Waker::noop())).is_pending()
        );
    }
    block_on(LedMatrix::flush(&mut board)).unwrap();
    assert_eq!(lit(&buses[0]), [(17, 0, 1)]);
    assert_eq!(lit(&buses[1]), [(0, 0, 2), (1, 0, 3)]);
}

#[test]
fn with_a_second_frame_only_the_difference_is_sent() {
    let (matrix, bus) = parts::is31fl3746a();
    let mut screen = Buffered::<_, 18, 4>::new(matrix).unwrap();
    for (x, expected) in
        [(2, "[FE C5] [FD 00] [03 09] [48 01]"), (2, ""), (3, "[03 00 09]"), (3, "")]
    {
        Picture::clear(&mut screen);
        screen.draw_iter([Pixel(Point::new(x, 0), Gray8::new(9))]).unwrap();
        screen.set(17, 3, 1).unwrap();
        screen.flush().unwrap();
        assert_eq!(bus.take().text(), expected);
    }
}

#[test]
fn a_second_frame_follows_the_size_of_its_matrix() {
    let (matrix, _) = parts::is32fl3761();
    assert_eq!(Buffered::<_, 33, 11>::new(matrix).err(), Some(OutOfRange::Dot));

    let (matrix, bus) = parts::is32fl3761();
    let mut screen = Buffered::<_, 33, 12>::new(matrix).unwrap();
    assert_eq!(screen.set(0, 0, 0x1000), Err(OutOfRange::Level));
    screen.set(0, 11, 5).unwrap();
    screen.flush().unwrap();
    screen.matrix().set_scan_lines(is32fl3761::values::ScanLines::Six).unwrap();
    assert_eq!(screen.set(0, 6, 1), Err(OutOfRange::Dot));
    Picture::clear(&mut screen);
    screen.flush().unwrap();
    screen.matrix().set_scan_lines(is32fl3761::values::ScanLines::Twelve).unwrap();
    screen.flush().unwrap();
    assert_eq!(lit(&bus), []);
}
