//! The transfers of an access, as text: `[FD 01] [50 < ??]`. The chip sends what follows `<`.

use std::ops::Range;

use num_bigint::BigUint;

use crate::emit::text::transfer;
use crate::model::{Bus, Chip, Register};

#[derive(Clone, Copy)]
pub enum Data<'a> {
    Write(&'a BigUint),
    /// A write of what the program has drawn.
    Drawn,
    /// With the chip's answer, if that matters.
    Read(Option<&'a BigUint>),
}

pub fn join(transfers: impl IntoIterator<Item = String>) -> Option<String> {
    transfers.into_iter().reduce(|all, next| all + " " + &next)
}

/// An access to one element when the page is unknown. `None` if there is no such element.
pub fn element(
    chip: &Chip,
    bus: &Bus,
    register: &Register,
    index: usize,
    data: Data<'_>,
) -> Option<String> {
    on_page(chip, bus, register, index..index + 1, data)
}

/// An access to every element, page by page.
pub fn whole(chip: &Chip, bus: &Bus, register: &Register, data: Data<'_>) -> Option<String> {
    let mut end = 0;
    join(register.runs.chunk_by(|a, b| a.page == b.page).filter_map(|runs| {
        let start = end;
        end += runs.iter().map(|run| run.count as usize).sum::<usize>();
        on_page(chip, bus, register, start..end, data)
    }))
}

fn on_page(
    chip: &Chip,
    bus: &Bus,
    register: &Register,
    range: Range<usize>,
    data: Data<'_>,
) -> Option<String> {
    let (page, _) = register.places().nth(range.start)?;
    let selection = bus.page_selection(chip.page_number(page));
    let selection = selection.iter().map(|bytes| transfer(bytes));
    join(selection.chain(elements(chip, bus, register, range, data)))
}

/// An access to elements that all hold the same, with their page selected already.
pub fn elements(
    chip: &Chip,
    bus: &Bus,
    register: &Register,
    range: Range<usize>,
    data: Data<'_>,
) -> Option<String> {
    let (is_read, value) = match data {
        Data::Write(value) => (false, Some(value)),
        Data::Drawn => (false, None),
        Data::Read(value) => (true, value),
    };
    let bytes = match value {
        Some(value) => spelt(&register.wire_bytes(value)),
        None => vec!["??".to_owned(); register.size as usize],
    };
    let span = chip.addresses_per_element(register);
    let steps = if is_read { chip.burst_reads } else { chip.burst_writes };

    let mut bursts: Vec<(Option<u8>, u16, Vec<String>)> = Vec::new();
    let mut next = None;
    for (page, address) in register.places().skip(range.start).take(range.len()) {
        let page = chip.page_number(page);
        let first = register.read_address.filter(|_| is_read).unwrap_or(address);
        for (offset, unit) in (0..).zip(bytes.chunks((register.size / span) as usize)) {
            let address = first.wrapping_add(offset);
            match bursts.last_mut().filter(|_| steps && next == Some((page, address))) {
                Some((.., data)) => data.extend_from_slice(unit),
                None => bursts.push((page, address, unit.to_vec())),
            }
            next = Some((page, address.wrapping_add(1)));
        }
    }
    join(bursts.into_iter().map(|(page, address, data)| {
        let (header, data) = (spelt(&bus.header(page, address, is_read)).join(" "), brief(&data));
        match is_read {
            false => format!("[{header} {data}]"),
            true if bus.two_step_read => format!("[{header}] [< {data}]"),
            true => format!("[{header} < {data}]"),
        }
    }))
}

fn spelt(bytes: &[u8]) -> Vec<String> {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

/// Long runs of one byte as `00×46`.
fn brief(bytes: &[String]) -> String {
    let runs = bytes.chunk_by(|a, b| a == b).map(|run| match run.len() {
        ..=6 => run.join(" "),
        length => format!("{}×{length}", run[0]),
    });
    join(runs).unwrap_or_default()
}
