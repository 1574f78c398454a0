//! embedded-graphics and smart-leds, straight on a matrix and through const layouts.

use embedded_graphics_core::pixelcolor::{BinaryColor, Gray8, Rgb888};
use embedded_graphics_core::prelude::{
    DrawTarget, OriginDimensions, Pixel, PixelColor, Point, Size,
};
use is31fl3746a::layout::{Canvas, Dot, Rgb};
use is31fl3746a::{Error, OutOfRange};
use smart_leds_trait::{RGB8, SmartLedsWrite, SmartLedsWriteAsync};
use test_support::block_on;

use crate::bench::{Bus, Cut};
use crate::model::{Kind, Wiring};
use crate::parts;

/// Two rows of keys, one of them missing, and wired in no order.
const KEYS: [[Option<Rgb>; 2]; 2] = [
    [Some(Rgb(Dot(2, 0), Dot(1, 0), Dot(0, 0))), None],
    [Some(Rgb(Dot(5, 1), Dot(5, 2), Dot(5, 3))), Some(Rgb(Dot(15, 3), Dot(16, 3), Dot(17, 3)))],
];

/// The `x`, `y` and level of each lit LED, line after line.
pub fn lit(bus: &Bus) -> Vec<(usize, usize, u16)> {
    let board = bus.board();
    let across = board.kind.grid().0 * board.chips.len();
    let dots = board.shown().into_iter().enumerate().filter(|dot| dot.1 != 0);
    dots.map(|(at, level)| (at % across, at / across, level)).collect()
}

/// One pixel at `x`, `y`, among some that are outside a target of this size.
fn pixels<C: PixelColor>(size: Size, (x, y): (i32, i32), color: C) -> [Pixel<C>; 6] {
    let right = size.width as i32;
    let below = size.height as i32;
    [(-1, 0), (0, -1), (right, 0), (x, y), (0, below), (i32::MAX, i32::MAX)]
        .map(|(x, y)| Pixel(Point::new(x, y), color))
}

#[test]
fn the_3728_is_a_binary_target_of_its_present_geometry() {
    let (mut matrix, bus) = parts::is31fl3728();
    assert_eq!(matrix.size(), Size::new(8, 8));
    matrix.set_geometry(is31fl3728::values::Geometry::Rows5Columns11).unwrap();
    assert_eq!(matrix.size(), Size::new(11, 5));
    matrix.draw_iter(pixels(matrix.size(), (10, 4), BinaryColor::On)).unwrap();
    matrix.flush().unwrap();
    assert_eq!(lit(&bus), [(10, 4, 1)]);
    matrix.draw_iter(pixels(matrix.size(), (10, 4), BinaryColor::Off)).unwrap();
    matrix.flush().unwrap();
    assert_eq!(lit(&bus), []);
}

#[test]
fn the_others_are_gray_targets_whose_white_is_the_highest_level() {
    fn check<M>((mut matrix, bus): (M, Bus), size: (u32, u32), gray: u16, white: u16)
    where
        M: is31fl3746a::LedMatrix + OriginDimensions,
        M: DrawTarget<Color = Gray8, Error = std::convert::Infallible>,
    {
        assert_eq!(matrix.size(), size.into());
        let right = size.0 as usize - 1;
        matrix.draw_iter(pixels(matrix.size(), (right as i32, 3), Gray8::new(0xA5))).unwrap();
        assert_eq!(bus.take().text(), "");
        matrix.flush().unwrap();
        assert_eq!(lit(&bus), [(right, 3, gray)]);

        DrawTarget::clear(&mut matrix, Gray8::new(0xFF)).unwrap();
        matrix.flush().unwrap();
        assert!(bus.board().shown().iter().all(|&level| level == white));
    }
    check(parts::is31fl3746a(), (18, 4), 0xA5, 0xFF);
    check(parts::is32fl3761(), (33, 12), 0xA5A, 0xFFF);
    check(parts::is31fl3749_pair(), (48, 4), 0xA5A5, 0xFFFF);
}

#[test]
fn a_layout_of_single_leds_is_a_gray_target() {
    const STRIP: [[Dot; 3]; 1] = [[Dot(47, 3), Dot(0, 0), Dot(24, 1)]];
    let (mut matrix, bus) = parts::is31fl3749_pair();
    let mut canvas = Canvas::new(&mut matrix, &STRIP).unwrap();
    assert_eq!(canvas.size(), Size::new(3, 1));
    canvas.draw_iter(pixels(canvas.size(), (2, 0), Gray8::new(0x12))).unwrap();
    canvas.set(0, 0, [7]).unwrap();
    canvas.matrix().flush().unwrap();
    assert_eq!(lit(&bus), [(24, 1, 0x1212), (47, 3, 7)]);
}

#[test]
fn a_layout_of_rgb_leds_is_a_colour_target_with_gaps() {
    let (mut matrix, bus) = parts::is31fl3746a();
    let mut canvas = Canvas::new(&mut matrix, &KEYS).unwrap();
    for place in [(0, 0), (1, 0)] {
        canvas.draw_iter(pixels(canvas.size(), place, Rgb888::new(1, 2, 3))).unwrap();
    }
    matrix.flush().unwrap();
    assert_eq!(lit(&bus), [(0, 0, 3), (1, 0, 2), (2, 0, 1)]);
}

#[test]
fn bad_layouts_pixels_and_levels_are_errors_that_change_nothing() {
    let (mut matrix, bus) = parts::is32fl3761();
    assert_eq!(Canvas::new(&mut matrix, &[[Dot(0, 0), Dot(33, 0)]]).err(), Some(OutOfRange::Dot));
    let mut canvas = Canvas::new(&mut matrix, &KEYS).unwrap();
    for (x, y) in [(2, 0), (0, 2), (usize::MAX, usize::MAX)] {
        assert_eq!(canvas.set(x, y, [1, 1, 1]), Err(OutOfRange::Index));
    }
    assert_eq!(canvas.set(0, 0, [1, 1, 0x1000]), Err(OutOfRange::Level));
    matrix.flush().unwrap();
    assert_eq!(bus.take().text(), "");
}

#[test]
fn a_pixel_that_is_no_longer_scanned_whole_changes_nothing() {
    let (mut matrix, bus) = parts::is31fl3746a();
    let mut canvas = Canvas::new(&mut matrix, &KEYS).unwrap();
    // The red of the pixel at (0, 1) is on the second line, and its green on the third.
    canvas.matrix().set_scan_lines(is31fl3746a::values::ScanLines::Two).unwrap();
    bus.take();

    assert_eq!(canvas.set(0, 1, [1, 2, 3]), Err(OutOfRange::Dot));
    canvas.draw_iter([Pixel(Point::new(0, 1), Rgb888::new(1, 2, 3))]).unwrap();
    assert_eq!(SmartLedsWrite::write(&mut canvas, COLORS), Err(OutOfRange::Dot.into()));
    canvas.matrix().flush().unwrap();
    assert_eq!(bus.take().text(), "");

    // The first LED is still scanned.
    SmartLedsWrite::write(&mut canvas, [(0, 0, 5)]).unwrap();
    assert_eq!(lit(&bus), [(0, 0, 5)]);
}

/// One more than `KEYS` has LEDs.
const COLORS: [RGB8; 4] =
    [RGB8::new(0xFF, 0, 0), RGB8::new(0, 0x80, 0), RGB8::new(0, 0, 0x01), RGB8::new(9, 9, 9)];

#[test]
fn a_strip_skips_gaps_and_flushes() {
    let (mut matrix, bus) = parts::is31fl3746a();
    let mut strip = Canvas::new(&mut matrix, &KEYS).unwrap();
    SmartLedsWrite::write(&mut strip, COLORS).unwrap();
    assert_eq!(lit(&bus), [(2, 0, 0xFF), (5, 2, 0x80), (17, 3, 0x01)]);

    // A short list leaves the other LEDs alone. An error is passed on, and the next write mends it.
    bus.set_cut(Some(Cut { after: 0, eighths: 0, hangs: false }));
    assert!(matches!(SmartLedsWrite::write(&mut strip, [(0, 0, 5)]), Err(Error::Bus(_))));
    SmartLedsWrite::write(&mut strip, [(0, 0, 5)]).unwrap();
    assert_eq!(lit(&bus), [(0, 0, 5), (5, 2, 0x80), (17, 3, 0x01)]);
}

#[test]
fn an_async_matrix_is_a_strip_and_a_target() {
    use is32fl3761::asynch::{Device, Matrix};
    let mut bus = Bus::new(Kind::Fl3761, Wiring::Spi);
    let mut matrix = Matrix::new(Device::spi(bus.clone()));
    block_on(matrix.init(&mut bus)).unwrap();
    matrix.draw_iter(pixels(matrix.size(), (32, 11), Gray8::new(0x12))).unwrap();
    let mut strip = Canvas::new(&mut matrix, &KEYS).unwrap();
    block_on(SmartLedsWriteAsync::write(&mut strip, COLORS)).unwrap();
    assert_eq!(lit(&bus), [(2, 0, 0xFFF), (5, 2, 0x808), (17, 3, 0x010), (32, 11, 0x121)]);
}
