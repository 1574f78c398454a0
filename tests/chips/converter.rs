use test_support::{Recorder, block_on, drop_when_stalled};

test_support::on_both_sides! {
    converter,

    use side::Device;
    use test_support::Recorder;

    #[test]
    fn the_answer_is_a_transfer_of_its_own() {
        let bus = Recorder::default();
        let mut device = Device::spi(bus.clone());
        bus.answer(&[0x12, 0x34]);
        assert_eq!(run(device.convert(&mut bus.clone())).unwrap().value(), 0x1234);
        run(device.stop()).unwrap();
        assert_eq!(bus.take(), "[48] 2ms [read 12 34] [0A]");
    }
}

#[test]
fn an_answer_that_nobody_waited_for_is_not_given_to_the_next_command() {
    let bus = Recorder::default();
    let mut device = converter::asynch::Device::spi(bus.clone());
    bus.stall_after(1);
    drop_when_stalled(device.convert(&mut bus.clone()));
    bus.answer(&[0x11, 0x11, 0x12, 0x34]);
    assert_eq!(block_on(device.convert(&mut bus.clone())).unwrap().value(), 0x1234);
    assert_eq!(bus.take(), "[48] stalled 2ms [read 11 11] [48] 2ms [read 12 34]");
}
