//! Hints for a name that does not exist.
//!
//! "Did you mean" is kept for slips of spelling. Names that are merely alike, such as `rx_level`
//! and `tx_level` or `mhz_8` and `mhz_6`, mean different things, so they are only listed.

const MOST_LISTED: usize = 24;
const NEAREST_LISTED: usize = 5;

/// A hint that gives the right spelling of `wrong`, or else lists the names in `known`.
pub fn suggest(wrong: &str, known: &[&str]) -> String {
    if let Some(name) = likely_spelling(wrong, known) {
        return format!("did you mean `{name}`?");
    }
    if known.len() <= MOST_LISTED {
        return list(known);
    }
    let mut nearest = known.to_vec();
    nearest.sort_by_cached_key(|name| strsim::osa_distance(wrong, name));
    nearest.truncate(NEAREST_LISTED);
    format!("the nearest of the {} names are `{}`", known.len(), nearest.join("`, `"))
}

pub fn list(known: &[&str]) -> String {
    if known.is_empty() {
        return "none is declared; declare it first".to_owned();
    }
    format!("use one of `{}`", known.join("`, `"))
}

/// The one name in `known` of which `wrong` is a misspelling. There is none if two could be meant.
pub fn likely_spelling<'a>(wrong: &str, known: &[&'a str]) -> Option<&'a str> {
    let wrong = letters_and_digits(wrong);
    let mut candidates = Vec::new();
    for &name in known {
        let right = letters_and_digits(name);
        if wrong == right {
            return Some(name);
        }
        if is_slip(&wrong, &right) {
            candidates.push(name);
        }
    }
    match candidates[..] {
        [only] => Some(only),
        _ => None,
    }
}

fn letters_and_digits(name: &str) -> String {
    name.to_lowercase().replace(['_', '-', ' '], "")
}

fn is_slip(wrong: &str, right: &str) -> bool {
    // In a name with a number, one character can be another quantity or another unit.
    let has_digit = |name: &str| name.contains(|ch: char| ch.is_ascii_digit());
    if has_digit(wrong) || has_digit(right) || right.len() <= 2 {
        return false;
    }
    // The first letter often tells a pair apart: `rx` and `tx`, `x_step` and `y_step`.
    if wrong.chars().next() != right.chars().next() {
        return false;
    }
    strsim::osa_distance(wrong, right) == 1 || is_abbreviation(wrong, right)
}

/// Whether `short` is `long` with at most half of its letters left out.
fn is_abbreviation(short: &str, long: &str) -> bool {
    let mut rest = long.chars();
    let is_in_order = short.chars().all(|wanted| rest.any(|ch| ch == wanted));
    is_in_order && short.len() * 2 >= long.len()
}

#[cfg(test)]
mod tests {
    use super::likely_spelling;

    #[test]
    fn slips_of_spelling_are_corrected() {
        let known = ["address", "read_address", "width", "byte_order"];
        for (wrong, right) in [
            ("adress", "address"),
            ("adres", "address"),
            ("addr", "address"),
            ("widht", "width"),
            ("byteOrder", "byte_order"),
        ] {
            assert_eq!(likely_spelling(wrong, &known), Some(right));
        }
    }

    #[test]
    fn a_name_with_another_meaning_is_not_offered() {
        for (wrong, other) in [
            ("write_address", "read_address"),
            ("write_clears", "read_clears"),
            ("high_first", "low_first"),
            ("burst_flag", "read_flag"),
            ("disable", "enable"),
            ("inactive", "active"),
            ("min_level", "max_level"),
            ("rx_level", "tx_level"),
            ("khz_16", "mhz_16"),
            ("ma_46", "ma_45"),
        ] {
            assert_eq!(likely_spelling(wrong, &[other]), None, "{wrong}");
        }
    }
}
