//! Uses all five crates, and prints the bytes that `expected.txt` lists.

#![no_std]
#![no_main]

/// A name of a chip's crate, from the side that is being built.
macro_rules! side {
    ($chip:ident::$name:ident as $alias:ident) => {
        #[cfg(feature = "async")]
        use $chip::asynch::$name as $alias;
        #[cfg(not(feature = "async"))]
        use $chip::$name as $alias;
    };
}

mod every_call;
mod examples;

use firmware::console::{exit, print};
use firmware::recorder::{Record, Recorder};
#[cfg(feature = "async")]
use regsmith_twin::asynch as twin;
#[cfg(not(feature = "async"))]
use regsmith_twin::blocking as twin;

side!(is31fl3728::Device as Device3728);
side!(is31fl3728::Matrix as Matrix3728);
side!(is31fl3746a::Device as Device3746A);
side!(is31fl3746a::Matrix as Matrix3746A);
side!(is31fl3746b::Device as Device3746B);
side!(is31fl3746b::Matrix as Matrix3746B);
side!(is31fl3749::Device as Device3749);
side!(is31fl3749::Matrix as Matrix3749);
side!(is32fl3761::Device as Device3761);
side!(is32fl3761::Matrix as Matrix3761);

#[cortex_m_rt::entry]
fn main() -> ! {
    let record = Record::default();
    let outcome = run(Recorder(&record));
    #[cfg(feature = "async")]
    let outcome = embassy_futures::block_on(outcome);
    exit(outcome.is_some())
}

#[twin]
async fn run(bus: Recorder<'_>) -> Option<()> {
    examples::run(bus).await?;
    bus.0.prints.set(false);
    every_call::run(bus).await?;
    print("every call succeeded\n");
    Some(())
}
