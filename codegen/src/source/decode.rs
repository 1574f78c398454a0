//! Bytes to text, however an editor saved them.

/// The text with LF line ends and no byte-order mark, and the offset and cause of the first fault.
pub fn decode(bytes: &[u8]) -> (String, Option<(usize, &'static str)>) {
    let (text, cause) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] => {
            return (String::new(), Some((0, "the file is UTF-32 or binary, not UTF-8")));
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [_, 0, ..] | [0, _, ..] => {
            let cause = "the file looks like UTF-16 without a byte-order mark";
            return (String::new(), Some((0, cause)));
        }
        _ => match str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), None),
            Err(_) => (
                String::from_utf8_lossy(bytes).into_owned(),
                Some("this is not UTF-8: the file is probably in a legacy code page"),
            ),
        },
    };
    let text = text.trim_start_matches('\u{FEFF}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let fault = cause.map(|cause| (text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0), cause));
    (text, fault)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<&'static str>) {
    let (pairs, odd) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    match String::from_utf16(&units) {
        Ok(text) if odd.is_empty() => (text, None),
        _ => (String::from_utf16_lossy(&units), Some("the file is broken UTF-16")),
    }
}
