//! The table that the benchmarks print.

/// One measure. A cell may be empty.
#[derive(Default)]
pub struct Row {
    pub measure: String,
    pub regsmith: String,
    pub baseline: String,
    pub remark: String,
}

impl Row {
    pub fn new(measure: impl Into<String>, regsmith: impl ToString) -> Self {
        Self { measure: measure.into(), regsmith: regsmith.to_string(), ..Self::default() }
    }

    pub fn beside(self, baseline: impl Into<String>) -> Self {
        Self { baseline: baseline.into(), ..self }
    }

    pub fn remark(self, remark: impl Into<String>) -> Self {
        Self { remark: remark.into(), ..self }
    }
}

/// Prints Markdown.
pub fn print(rows: &[Row]) {
    println!("| Measure | regsmith | Baseline | Remark |\n|---|---|---|---|");
    for Row { measure, regsmith, baseline, remark } in rows {
        println!("| {measure} | {regsmith} | {baseline} | {remark} |");
    }
}
