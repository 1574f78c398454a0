use test_support::{Recorder, block_on, drop_when_stalled};

test_support::on_both_sides! {
    sleepy,

    use side::{Address, Device, RawTransfers};
    use test_support::Recorder;

    #[test]
    fn auto_increment_is_turned_on_before_the_first_burst_only() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default(), bus.clone());
        run(device.levels().write_burst(0, &[9])).unwrap();
        bus.answer(&[0x01]);
        run(device.levels().write_burst(0, &[1, 2])).unwrap();
        run(device.levels().write_burst(0, &[3, 4])).unwrap();
        assert_eq!(bus.take(), "[06 09] [00 read 01] [00 21] 500us [06 01 02] [06 03 04]");
    }

    #[test]
    fn auto_increment_is_turned_on_again_after_whatever_may_turn_it_off() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default(), bus.clone());
        for cause in 0..3 {
            run(device.mode().write(|r| r.set_auto_increment(true))).unwrap();
            match cause {
                0 => run(device.reset()).unwrap(),
                1 => run(device.mode().write(|_| {})).unwrap(),
                _ => run(device.raw_write(&[0x00, 0x11])).unwrap(),
            }
            bus.take();
            bus.answer(&[0x11, 1, 2]);
            run(device.levels().read_burst(0, &mut [Default::default(); 2])).unwrap();
            assert_eq!(bus.take(), "[00 read 11] [00 31] 500us [06 read 01 02]");
        }
    }

    #[test]
    fn a_burst_writes_zeros_to_holes_where_that_is_cheaper() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default(), bus.clone());
        run(device.mode().write(|r| r.set_auto_increment(true))).unwrap();
        bus.take();
        run(device.levels().write_burst(1, &[1, 2, 3, 4, 5])).unwrap();
        run(device.levels().write_burst(0, &[1, 2])).unwrap();
        assert_eq!(bus.take(), "[07 01 00 00 02 03] [10 04 05] [06 01 02]");
        run(device.levels().fill(7)).unwrap();
        assert_eq!(bus.take(), "[06 07 07 00 00 07 07] [10 07 07 07 07]");
    }

    #[test]
    fn the_chip_sleeps_for_the_write_and_is_put_back_as_it_was() {
        let bus = Recorder::default();
        let mut device = Device::i2c(bus.clone(), Address::default(), bus.clone());
        bus.answer(&[0x21, 0x31]);
        run(device.divider().write(|r| r.set_value(0x79))).unwrap();
        run(device.divider().write(|r| r.set_value(0x03))).unwrap();
        let awake = "[00 read 21] [00 31] 500us [FE 79] [00 21] 500us";
        assert_eq!(bus.take(), format!("{awake} [00 read 31] [FE 03]"));
    }

    #[test]
    fn the_next_access_wakes_a_chip_that_an_error_left_asleep() {
        for transfers in 1..=3 {
            let bus = Recorder::default();
            let mut device = Device::i2c(bus.clone(), Address::default(), bus.clone());
            bus.answer(&[0x21]);
            bus.fail_after(transfers);
            run(device.divider().write(|_| {})).unwrap_err();
            bus.take();
            run(device.levels().write_burst(0, &[1, 2])).unwrap();
            assert_eq!(bus.take(), "500us [00 21] 500us [06 01 02]");
        }
    }
}

#[test]
fn the_next_access_wakes_a_chip_that_a_dropped_write_left_asleep() {
    for steps in 1..=5 {
        let bus = Recorder::default();
        let mut device = sleepy::asynch::Device::i2c(bus.clone(), Default::default(), bus.clone());
        bus.answer(&[0x21]);
        bus.stall_after(steps);
        drop_when_stalled(device.divider().write(|_| {}));
        bus.take();
        block_on(device.reset()).unwrap();
        assert_eq!(bus.take(), "500us [00 21] 500us [F0 06]");
    }
}
