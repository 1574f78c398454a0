//! `cargo xtask firmware`.

use std::fs;

use regsmith::commands::Failure;

use crate::{budgets, cortex_m, process};

const PROGRAM: &str = "wire_bytes";
const EXPECTED: &str = "tests/firmware/src/bin/wire_bytes/expected.txt";
/// The undefined symbol that the panic handler calls.
const PANIC_SYMBOL: &str = "a_panic_path_is_left";

pub fn run() -> Result<(), Failure> {
    let build = |program: &str, features: &str| -> Result<_, Failure> {
        let mut cargo = cortex_m::build()?;
        cargo.args(["--bin", program, "--features", features]);
        Ok(cargo)
    };
    let planted = build("flash_empty", "no-panic,planted-panic")?.output()?;
    let complaint = String::from_utf8_lossy(&planted.stderr);
    if !complaint.contains(PANIC_SYMBOL) {
        return Err(anyhow::anyhow!(
            "{complaint}error: a planted panic did not stop the link, so a link proves nothing"
        ));
    }
    println!("a planted panic stops the link");

    let expected = fs::read_to_string(EXPECTED)?.replace("\r\n", "\n");
    // The compiler puts a panic into every `async fn`, for a poll after its end.
    for (features, built) in
        [("no-panic", "blocking: links with no panic path"), ("async", "async: links")]
    {
        process::output(&mut build(PROGRAM, features)?)?;
        let printed = cortex_m::run(PROGRAM)?;
        if printed != expected {
            return Err(anyhow::anyhow!("{printed}\nerror: these bytes differ from {EXPECTED}"));
        }
        println!("{built}, and sends the expected bytes under QEMU");
    }
    budgets::check()
}
