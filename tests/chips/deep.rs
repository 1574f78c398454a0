use deep::Device;
use test_support::Recorder;

#[test]
fn a_register_that_cannot_be_cut_goes_whole_and_so_does_the_end_of_its_read() {
    let bus = Recorder::default();
    let mut device = Device::spi(bus.clone());
    bus.fail_after(1);
    device.table().read().unwrap_err();
    assert_eq!(bus.take(), "[81] failed");

    bus.answer(&[0; 300]);
    device.table().write(|_| {}).unwrap();
    let zeros = ["00"; 300].join(" ");
    assert_eq!(bus.take(), format!("[] [read {zeros}] [01 {zeros}]"));
}
