//! Makes a failing input small.

/// Each attempt may start the binary several times, so a long text is left partly shrunk.
const MAX_ATTEMPTS: usize = 2000;
/// Runs up to this long are tried at every offset, because tokens and pairs of brackets are short.
const SHORT_RUN: usize = 4;

/// Drops runs of `items` for as long as what is left `still_fails`.
pub fn shrink<T: Clone>(mut items: Vec<T>, mut still_fails: impl FnMut(&[T]) -> bool) -> Vec<T> {
    let mut attempts = 0;
    loop {
        let length_before = items.len();
        let mut run = items.len();
        while run > 0 {
            let mut start = 0;
            while start + run <= items.len() && attempts < MAX_ATTEMPTS {
                attempts += 1;
                let rest = [&items[..start], &items[start + run..]].concat();
                if still_fails(&rest) {
                    items = rest;
                } else {
                    start += if run > SHORT_RUN { run } else { 1 };
                }
            }
            run = if run > SHORT_RUN { SHORT_RUN.max(run / 2) } else { run - 1 };
        }
        if items.len() == length_before {
            return items;
        }
    }
}

/// Drops whole lines first, since the rest then tends to parse, and then characters.
pub fn shrink_text(text: &str, mut still_fails: impl FnMut(&str) -> bool) -> String {
    let lines = shrink(text.split_inclusive('\n').collect(), |lines| still_fails(&lines.concat()));
    let characters = lines.concat().chars().collect();
    String::from_iter(shrink(characters, |characters| still_fails(&String::from_iter(characters))))
}
