//! Bytes to text, however an editor saved them.

pub struct Decoded {
    /// With LF line ends and no byte-order mark. What cannot be decoded is U+FFFD.
    pub text: String,
    /// Why the bytes are not text, if they are not.
    pub fault: Option<&'static str>,
}

pub fn decode(bytes: &[u8]) -> Decoded {
    let Decoded { text, fault } = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] => no_text("the file is UTF-32 or binary, not UTF-8"),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [_, 0, ..] | [0, _, ..] => no_text("the file looks like UTF-16 without a byte-order mark"),
        _ => utf8(bytes),
    };
    let text = text.trim_start_matches('\u{FEFF}');
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Decoded { text, fault }
}

fn no_text(cause: &'static str) -> Decoded {
    Decoded { text: String::new(), fault: Some(cause) }
}

fn utf8(bytes: &[u8]) -> Decoded {
    match str::from_utf8(bytes) {
        Ok(text) => Decoded { text: text.to_owned(), fault: None },
        Err(_) => Decoded {
            text: String::from_utf8_lossy(bytes).into_owned(),
            fault: Some("this is not UTF-8: the file is probably in a legacy code page"),
        },
    }
}

fn utf16(bytes: &[u8], to_unit: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(to_unit).collect();
    match String::from_utf16(&units) {
        Ok(text) if odd_byte.is_empty() => Decoded { text, fault: None },
        _ => Decoded {
            text: String::from_utf16_lossy(&units),
            fault: Some("the file is broken UTF-16"),
        },
    }
}
