//! What every call of the released crates sends and returns, held to a recorded transcript.
//!
//! The transcripts in `snapshots/` were recorded from the release. They may change only to correct
//! a wrong result, in a commit that says why, or to add calls:
//! `INSTA_UPDATE=always cargo test -p test-compat transcript`.

#![allow(clippy::duplicate_mod, reason = "calls/ is compiled once for each side")]

mod fields;
mod tape;

use tape::Tape;

#[path = "calls"]
mod blocking {
    use ::{is31fl3728, is31fl3746a, is31fl3746b, is31fl3749, is32fl3761};
    use std::convert::identity as run;

    pub mod chips;
    mod matrix;
    mod registers;
}

#[path = "calls"]
mod asynch {
    use ::is31fl3728::asynch as is31fl3728;
    use ::is31fl3746a::asynch as is31fl3746a;
    use ::is31fl3746b::asynch as is31fl3746b;
    use ::is31fl3749::asynch as is31fl3749;
    use ::is32fl3761::asynch as is32fl3761;
    use test_support::block_on as run;

    pub mod chips;
    mod matrix;
    mod registers;
}

fn record(calls: fn(&Tape)) -> String {
    let tape = Tape::default();
    calls(&tape);
    tape.transcript()
}

macro_rules! transcripts {
    ($($chip:ident),*) => {$(
        #[test]
        fn $chip() {
            let blocking = record(blocking::chips::$chip);
            let asynch = record(asynch::chips::$chip);
            for (blocking, asynch) in blocking.lines().zip(asynch.lines()) {
                assert_eq!(blocking, asynch, "blocking and async differ");
            }
            assert_eq!(blocking.len(), asynch.len());
            insta::with_settings!({ prepend_module_to_snapshot => false }, {
                insta::assert_snapshot!(stringify!($chip), blocking);
            });
        }
    )*};
}

transcripts!(is31fl3728, is31fl3746a, is31fl3746b, is31fl3749, is32fl3761);
