//! `Board` and `Buffered`, which are made of matrices.

test_support::on_both_sides! {
    is31fl3746a,

    use side::layout::{Board, Buffered};
    use side::{Address, Device, LedMatrix, Matrix, OutOfRange, Picture, Progress};
    use is31fl3746a::sim;

    type Outcome = Result<(), Box<dyn std::error::Error>>;

    #[test]
    fn a_board_puts_matrices_side_by_side() -> Outcome {
        let address = Address::default();
        let chips = [(); 3].map(|()| sim::i2c(address));
        let [left, middle, right] =
            chips.clone().map(|chip| Matrix::new(Device::i2c(chip, address)));
        let mut board = Board::new((Board::new([left, middle]), right));
        // Time passes for a simulator only while it is the delay.
        run(board.matrices().0.matrices()[0].init(&mut chips[0].clone()))?;
        run(board.matrices().0.matrices()[1].init(&mut chips[1].clone()))?;
        run(board.matrices().1.init(&mut chips[2].clone()))?;
        assert_eq!((board.width(), board.height()), (54, 4));

        run(board.set_global_current(0x60))?;
        board.set(18, 1, 0xB5)?;
        while run(board.flush_step(16))? == Progress::Pending {}
        board.set(53, 3, 0x11)?;
        run(board.flush())?;
        let lit = chips.each_ref().map(|chip| chip.picture().lit());
        assert_eq!(lit, [vec![], vec![(0, 1, 0xB5)], vec![(17, 3, 0x11)]]);
        assert_eq!(chips[2].peek("global_current.level"), 0x60);
        assert_eq!(board.release().1.get(17, 3), Ok(0x11));
        Ok(())
    }

    #[test]
    fn a_buffered_matrix_sends_only_what_differs() -> Outcome {
        let mut chip = sim::i2c(Address::default());
        let matrix = Matrix::new(Device::i2c(chip.clone(), Address::default()));
        let screen: Result<_, OutOfRange> = Buffered::<_, 18, 4>::new(matrix);
        let mut screen = screen?;
        run(screen.init(&mut chip))?;
        screen.set(2, 1, 0xB5)?;
        run(screen.flush())?;
        assert_eq!(chip.picture().lit(), [(2, 1, 0xB5)]);

        chip.clear_history();
        screen.clear();
        screen.set(2, 1, 0xB5)?;
        run(screen.flush())?;
        assert_eq!(chip.traffic().transfers(), 0);
        assert_eq!(screen.matrix().get(2, 1), Ok(0xB5));
        assert_eq!(screen.release().get(0, 0), Ok(0));
        Ok(())
    }
}
