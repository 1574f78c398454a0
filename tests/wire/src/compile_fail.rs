//! What the access rules keep from compiling. `TRYBUILD=overwrite` renews the expected messages.

use std::io::{self, Write};

/// The expected messages are in the words of one compiler version.
const HAS_EXPECTED_COMPILER: bool = rustversion::cfg!(stable(1.95));

#[test]
fn access_rules() {
    if HAS_EXPECTED_COMPILER {
        trybuild::TestCases::new().compile_fail("compile_fail/*.rs");
        return;
    }
    let reason = "the compile-fail tests need Rust 1.95, whose messages they expect";
    assert!(std::env::var_os("CI").is_none(), "{reason}, and CI must not skip them");
    // The test harness hides what `eprintln!` prints in a test that passes.
    writeln!(io::stderr(), "\nwarning: SKIPPED: {reason}\n").unwrap();
}
