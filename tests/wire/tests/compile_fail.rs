//! What the access rules keep from compiling. `TRYBUILD=overwrite` renews the expected messages.

#[test]
fn access_rules() {
    trybuild::TestCases::new().compile_fail("tests/compile_fail/*.rs");
}
