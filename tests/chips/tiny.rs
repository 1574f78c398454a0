use test_support::Recorder;
use tiny::{Device, Error, LedMatrix, Matrix};

#[test]
fn uneven_slots_are_packed() {
    let bus = Recorder::default();
    let mut matrix = Matrix::new(Device::vsb(bus.clone(), bus.clone(), bus.clone()));
    matrix.load(&[0b101, 0b011, 0b101]).unwrap();
    matrix.flush().unwrap();
    assert_eq!(bus.take(), "[01 A1 92]");
    assert_eq!(matrix.get(2, 0), Ok(0b101));
    assert_eq!(LedMatrix::shutdown(&mut matrix), Err(Error::Unsupported));
}
