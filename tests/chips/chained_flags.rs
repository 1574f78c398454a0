use chained_flags::Device;
use chained_flags::bus::Framing;
use chained_flags::registers::Status;
use test_support::Recorder;

#[test]
fn each_chip_of_a_chain_clears_its_own_flags() {
    let bus = Recorder::default();
    let mut device = Device::spi_chain::<2>(bus.clone(), Framing::CommandPerChip);
    let acknowledge = |_chip, status: &mut Status| {
        if status.done() {
            status.clear_done();
        }
    };
    // The far chip's bytes come first.
    bus.answer(&[0xC0, 0x80]);
    device.status().modify_each(acknowledge).unwrap();
    assert_eq!(bus.take(), "[81 81] [read C0 80] [01 40 01 00]");

    bus.answer(&[0xC0, 0xC0]);
    let mut seen = device.status().read_each().unwrap();
    bus.take();
    seen[0].clear_failed();
    seen[1].clear_done();
    device.status().write_each(|chip, status| *status = seen[chip]).unwrap();
    assert_eq!(bus.take(), "[01 40 01 80]");
}
