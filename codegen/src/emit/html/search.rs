//! The data for search.js. It is a script, since a page opened as a file may not fetch JSON.

use super::catalog::Entry;
use super::headings::{self, Heading};
use super::remarks::{self, Remarks};
use super::view::json;
use crate::model::Notes;
use crate::plan::Plan;
use crate::wording::text::{self, Severity};

pub fn script(plan: &Plan<'_>, entries: &[Entry<'_>]) -> String {
    let chip = plan.chip;
    let page = format!("{}.html", chip.crate_name);
    let mut script = format!("addToSearch({}, {}, [\n", json(&chip.name), json(page));
    script.extend(entries.iter().map(row));

    let no_notes = Notes::default();
    let groups = remarks::groups(entries);
    for Heading { link, aliases } in headings::of(plan).into_iter().chain(remark_headings(&groups))
    {
        script += &row(&Entry { aliases, ..Entry::new("section", link.id, &link.text, &no_notes) });
    }
    for Remarks { severity, list, .. } in &groups {
        for remark in list.iter().filter(|remark| remark.is_only_here) {
            let mut entry = Entry::new("note", remark.target.clone(), "On the chip", &no_notes);
            entry.facts.push(labelled(*severity, remark.text));
            script += &row(&entry);
        }
    }
    script + "]);\n"
}

fn remark_headings(groups: &[Remarks<'_>]) -> Vec<Heading> {
    let mut headings = Vec::new();
    for group in groups {
        let (title, aliases): (&str, &[&str]) = match group.severity {
            Severity::Warning => ("Warnings", &[]),
            Severity::Erratum => ("Errata", &["erratum"]),
            Severity::Assumed => ("Assumptions", &["assumed"]),
        };
        headings.push(Heading::new(&remarks::group_id(group.severity), title, aliases));
    }
    if !groups.is_empty() {
        headings.push(Heading::new("notes", "Errata and notes", &[]));
    }
    headings
}

fn labelled(severity: Severity, remark: &str) -> String {
    format!("{severity}: {remark}")
}

fn row(entry: &Entry<'_>) -> String {
    let Entry { kind, id, name, aliases, location, notes, facts, addresses } = entry;
    let mut prose = notes.doc.as_slice().to_vec();
    for (severity, remark) in text::remarks(notes) {
        if !remarks::is_only_listed(entry, severity) {
            prose.push(labelled(severity, remark));
        }
    }
    prose.extend_from_slice(notes.source.as_slice());
    prose.extend_from_slice(facts);
    let mnemonic = notes.mnemonic.as_deref().unwrap_or_default();
    // An array, because keys would double the size of what the index loads for every chip.
    json((kind, id, name, mnemonic, location, addresses, prose, aliases)) + ",\n"
}
