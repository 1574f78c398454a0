use test_support::{Recorder, block_on, drop_when_stalled};

test_support::on_both_sides! {
    rows,

    use side::{Address, Device};
    use test_support::Recorder;

    #[test]
    fn a_write_stops_at_the_end_of_a_row_and_a_read_does_not() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default(), bus.clone());
        run(device.memory().write_burst(0x3E, &[1, 2, 3, 4])).unwrap();
        assert_eq!(bus.take(), "[00 3E 01 02] 5ms [00 40 03 04] 5ms");

        bus.answer(&[1, 2, 3, 4]);
        run(device.memory().read_burst(0x3E, &mut [Default::default(); 4])).unwrap();
        assert_eq!(bus.take(), "[00 3E read 01 02 03 04]");

        run(device.memory().fill(0)).unwrap();
        assert_eq!(bus.take().matches("] 5ms").count(), 4);
    }

    #[test]
    fn steps_keep_the_other_fields_of_the_register_that_they_write() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default(), bus.clone());
        bus.answer(&[0x05]);
        run(device.serial().write(|r| r.set_value(0x42))).unwrap();
        assert_eq!(bus.take(), "[01 00 read 05] [01 00 85] [01 01 42] 100us [01 00 05]");
    }

    #[test]
    fn the_next_access_closes_a_lock_that_an_error_left_open() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default(), bus.clone());
        bus.answer(&[0x05]);
        bus.fail_after(2);
        run(device.serial().write(|_| {})).unwrap_err();
        assert_eq!(bus.take(), "[01 00 read 05] [01 00 85] failed");

        run(device.memory().write_burst(0, &[1])).unwrap();
        assert_eq!(bus.take(), "100us 5ms [01 00 05] [00 00 01] 5ms");
    }
}

#[test]
fn a_dropped_wait_is_made_up_for() {
    let bus = Recorder::default();
    let mut device = rows::asynch::Device::i2c(bus.clone(), Default::default(), bus.clone());
    bus.stall_after(1);
    drop_when_stalled(device.memory().write_burst(0, &[1]));
    block_on(device.lock().write(|_| {})).unwrap();
    block_on(device.lock().write(|_| {})).unwrap();
    assert_eq!(bus.take(), "[00 00 01] stalled 5ms [01 00 00] [01 00 00]");
}
