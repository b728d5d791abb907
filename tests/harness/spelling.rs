//! Visible spellings of characters that cannot be seen.

/// Reads `⏎` as a line feed, `␍` as a carriage return, and each `<U+XXXX>`.
pub fn decode(text: &str) -> String {
    decode_code_points(&text.replace('⏎', "\n").replace('␍', "\r"))
}

/// Reads each `<U+XXXX>`, which is how motly itself shows such a character.
pub fn decode_code_points(text: &str) -> String {
    let mut parts = text.split("<U+");
    let mut decoded = parts.next().unwrap().to_owned();
    for part in parts {
        let (digits, rest) = part.split_once('>').unwrap();
        decoded.push(char::from_u32(u32::from_str_radix(digits, 16).unwrap()).unwrap());
        decoded += rest;
    }
    decoded
}
