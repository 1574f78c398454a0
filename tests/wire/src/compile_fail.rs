//! What the access rules keep from compiling. `TRYBUILD=overwrite` renews the expected messages.

#[rustversion::attr(not(stable(1.95)), ignore = "the expected messages are those of Rust 1.95")]
#[test]
fn access_rules() {
    trybuild::TestCases::new().compile_fail("compile_fail/*.rs");
}
