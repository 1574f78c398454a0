//! The prose that items carry.

use serde::Serialize;

use crate::description::AssumptionCheck;

/// The prose on any item. Each text is plain and on one line; it must be escaped for its output.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Notes {
    pub doc: Option<String>,
    pub mnemonic: Option<String>,
    pub source: Option<String>,
    pub warnings: Vec<String>,
    pub errata: Vec<String>,
    pub assumptions: Vec<Assumption>,
}

/// Something that the description takes for true without evidence.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Assumption {
    pub text: String,
    pub check: Option<AssumptionCheck>,
}
