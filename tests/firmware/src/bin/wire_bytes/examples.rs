//! One line of bytes for each example.

use firmware::console::print;
use firmware::recorder::Recorder;

use crate::*;

fn line(label: &str) {
    print("- ");
    print(label);
    print("\n");
}

#[twin]
pub async fn run(mut bus: Recorder<'_>) -> Option<()> {
    let prints = &bus.0.prints;

    let mut matrix = Matrix3728::new(Device3728::i2c(bus, Default::default()));
    matrix.init(&mut bus).await.ok()?;
    prints.set(true);
    matrix.set(2, 1, true).ok()?;
    matrix.flush().await.ok()?;
    line("3728 lights C3/R2");

    let mut device = Device3746A::i2c(bus, Default::default());
    device.global_current().write(|r| r.set_level(0x80)).await.ok()?;
    line("3746A sets the global current");
    let pull = device.pull().read().await.ok()?;
    (pull == Default::default()).then(|| line("3746A reads the pull register"))?;
    let mut matrix = Matrix3746A::new(device);
    matrix.set(2, 1, 0xB5).ok()?;
    matrix.flush().await.ok()?;
    line("3746A lights SW2/CS3");

    let mut matrix = Matrix3746B::new(Device3746B::spi(bus));
    matrix.set(2, 1, 0xB5).ok()?;
    matrix.flush().await.ok()?;
    matrix.device().reset(&mut bus).await.ok()?;
    line("3746B lights SW2/CS3 and resets");

    prints.set(false);
    let mut matrix = Matrix3761::new(Device3761::i2c(bus, Default::default()));
    matrix.init(&mut bus).await.ok()?;
    prints.set(true);
    matrix.set(14, 0, 0xABC).ok()?;
    matrix.set(14, 1, 0x123).ok()?;
    matrix.flush().await.ok()?;
    line("3761 lights CS15");

    let mut matrix = Matrix3749::new(Device3749::vsb(bus, bus, bus));
    matrix.device().config().write(|_| {}).await.ok()?;
    line("3749 writes FC0's power-on value");
    matrix.set(0, 2, 0x1234).ok()?;
    matrix.flush().await.ok()?;
    line("3749 lights PSW2/CS0");
    matrix.device().faults().read().await.ok()?;
    line("3749 reads the fault flags");
    Some(())
}
