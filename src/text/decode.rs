//! From bytes to clean text.

/// Decodes UTF-8, UTF-16 or Latin-1, with or without a byte-order mark, and ends lines with LF.
///
/// Guessing Latin-1 is safe because every format that we read keeps accents in comments and prose.
pub fn decode(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        // Nearly all that IMITATOR writes.
        Ok(text) if text.is_ascii() && memchr::memchr3(0, b'\r', 0x1A, bytes).is_none() => text.to_owned(),
        _ => characters(bytes).replace("\r\n", "\n").replace('\r', "\n"),
    }
}

/// Like [`decode`], with the line ends as they are.
pub(crate) fn characters(bytes: &[u8]) -> String {
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(bytes, u16::from_be_bytes),
        _ => bytes.utf8_chunks().fold(String::new(), |mut text, chunk| {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().copied().map(char::from));
            text
        }),
    };
    // DOS editors end a file with Ctrl-Z.
    text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').replace('\u{A0}', " ")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units: Vec<u16> = bytes.as_chunks::<2>().0.iter().copied().map(unit).collect();
    String::from_utf16_lossy(&units)
}

/// Drops colour codes and every character that a terminal would obey or XML forbids.
pub fn printable(text: &str) -> String {
    let mut clean = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        if c == '\u{1B}' && chars.next_if_eq(&'[').is_some() {
            chars.find(|c| ('@'..='~').contains(c));
        } else if matches!(c, '\n' | '\t') || !(c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}')) {
            clean.push(c);
        }
    }
    clean
}

/// At most `limit` characters, the last of them an ellipsis if any were cut.
pub fn truncate(text: &str, limit: usize) -> String {
    if text.chars().nth(limit).is_none() {
        return text.to_owned();
    }
    text.chars().take(limit.saturating_sub(1)).chain(['…']).collect()
}
