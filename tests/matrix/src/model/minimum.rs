//! The fewest wire bytes that can bring a chip up to date, found by search.

use std::collections::BTreeSet;

use super::{Board, Cell, Kind, Wiring};

/// `limit` is the longest transfer, without an I2C address.
pub fn least_bytes(board: &Board, changed: &BTreeSet<Cell>, limit: Option<usize>) -> usize {
    if changed.is_empty() {
        return 0;
    }
    let pages: BTreeSet<usize> = changed.iter().map(|cell| cell.0).collect();
    let header = board.wiring.header();
    if board.kind == Kind::Fl3749 {
        return pages.len() * (header + board.wiring.unit()) + header;
    }
    let overhead = header + usize::from(board.wiring == Wiring::I2c);
    let longest = match board.kind {
        Kind::Fl3728 => 1,
        _ => limit.map_or(usize::MAX, |limit| limit - header),
    };
    let data = pages.iter().map(|&page| {
        let on_page = changed.iter().filter(|cell| cell.0 == page).map(|cell| cell.1);
        cheapest_cover(&on_page.collect::<Vec<_>>(), overhead, longest)
    });
    // An unlock, a page write and a latch are each a transfer of one data byte.
    let has_page_register = board.wiring == Wiring::I2c && board.kind != Kind::Fl3728;
    let turns = if has_page_register { fewest_turns(board.chips[0].page, &pages) } else { 0 };
    data.sum::<usize>() + (2 * turns + usize::from(board.kind.has_latch())) * (overhead + 1)
}

/// The shortest path from node 0 to the last, where node `n` has the first `n` addresses sent and
/// every burst that fits is an edge.
fn cheapest_cover(addresses: &[usize], overhead: usize, longest: usize) -> usize {
    let mut distance = vec![usize::MAX; addresses.len() + 1];
    distance[0] = 0;
    for from in 0..addresses.len() {
        for to in from..addresses.len() {
            let burst = addresses[to] - addresses[from] + 1;
            if burst > longest {
                break;
            }
            distance[to + 1] = distance[to + 1].min(distance[from] + overhead + burst);
        }
    }
    distance[addresses.len()]
}

/// Tries every order of the pages.
fn fewest_turns(selected: usize, pages: &BTreeSet<usize>) -> usize {
    let turns = |&next: &usize| {
        usize::from(next != selected) + fewest_turns(next, &(pages - &BTreeSet::from([next])))
    };
    pages.iter().map(turns).min().unwrap_or(0)
}
