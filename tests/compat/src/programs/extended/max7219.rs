//! A chain whose framing the description states.

test_support::on_both_sides! {
    max7219_registers,

    use max7219_registers::sim;
    use side::{Device, Matrix};

    #[test]
    fn the_constructors_take_no_framing() -> Result<(), Box<dyn std::error::Error>> {
        let mut chips = sim::spi_chain(3);
        let mut matrix = Matrix::new(Device::spi_chain::<3>(chips.clone()));
        run(matrix.init(&mut chips))?;
        run(matrix.set_global_current(0))?;
        matrix.set(17, 2, true)?;
        run(matrix.flush())?;
        assert_eq!(chips.picture().lit(), [(17, 2, 1)]);
        Ok(())
    }
}
