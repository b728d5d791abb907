//! Offsets as JavaScript counts them.

/// Turns offsets in bytes into offsets in UTF-16 code units.
pub struct Utf16Offsets {
    /// The end of each character that is not ASCII, and how many more bytes than units precede it.
    surpluses: Vec<(usize, usize)>,
}

impl Utf16Offsets {
    pub fn of(text: &str) -> Self {
        let wide = text.char_indices().filter(|(_, character)| !character.is_ascii());
        let surpluses = wide.scan(0, |surplus, (start, character)| {
            *surplus += character.len_utf8() - character.len_utf16();
            Some((start + character.len_utf8(), *surplus))
        });
        Self { surpluses: surpluses.collect() }
    }

    pub fn at(&self, offset: usize) -> usize {
        let passed = self.surpluses.partition_point(|&(end, _)| end <= offset);
        offset - self.surpluses[..passed].last().map_or(0, |&(_, surplus)| surplus)
    }
}

/// The start of the character that holds this code unit, or else the end of the text.
pub fn byte_offset(text: &str, units: usize) -> usize {
    let mut passed = 0;
    let holder = text.char_indices().find(|(_, character)| {
        passed += character.len_utf16();
        passed > units
    });
    holder.map_or(text.len(), |(start, _)| start)
}
