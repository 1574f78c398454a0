use embedded_graphics_core::pixelcolor::BinaryColor;
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Point, Size};
use is31fl3728::values::{AudioGain, Geometry, RowCurrent, Strap};
use is31fl3728::{Address, Device, Error, LedMatrix, Matrix, Straps, asynch, bus, sim};
use test_support::{Recorder, block_on};

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[test]
fn registers() -> Outcome {
    let wire = Recorder::default();
    let address = Address::from_straps(Straps { ad: Strap::Sda });
    let mut device: Device<bus::I2c<Recorder>> = Device::i2c(wire.clone(), address);
    device.config().write(|r| r.set_shutdown(true))?;
    device.config().modify(|r| r.set_geometry(Geometry::Rows5Columns11))?;
    device.lighting_effect().write(|r| {
        r.set_audio_gain(AudioGain::DbMinus6);
        r.set_row_current(RowCurrent::Ma5);
    })?;
    device.equalizer().write(|r| r.set_enable(true))?;
    device.columns().write_burst(2, &[0x02_u8])?;
    device.update()?;
    assert_eq!(wire.take(), "[00 80] [00 83] [0D 78] [0F 40] [03 02] [0C 00]");
    assert_eq!(device.release().i2c_address(), Some(0x62));
    Ok(())
}

#[test]
fn matrix() -> Outcome {
    let mut chip = sim::i2c(Address::default());
    let mut matrix: Matrix<_> = Matrix::new(Device::i2c(chip.clone(), Address::new(0x60)?));
    matrix.init(&mut chip)?;
    assert_eq!(
        (matrix.geometry(), matrix.row_current()),
        (Geometry::Rows8Columns8, Ok(RowCurrent::Ma20))
    );
    matrix.set_geometry(Geometry::Rows7Columns9)?;
    matrix.set_row_current(RowCurrent::Ma10)?;
    assert_eq!(matrix.size(), Size::new(9, 7));
    matrix.set(8, 6, true)?;
    matrix.draw_iter([Pixel(Point::new(2, 1), BinaryColor::On)])?;
    matrix.flush()?;
    assert_eq!(chip.picture().lit(), [(2, 1, 1), (8, 6, 1)]);
    assert_eq!(LedMatrix::set_global_current(&mut matrix, 1), Err(Error::Unsupported));

    let mut matrix = asynch::Matrix::new(asynch::Device::i2c(chip.clone(), Address::default()));
    block_on(matrix.init(&mut chip))?;
    assert!(chip.picture().is_dark());
    Ok(())
}
