//! MOTLY documents. The figures in docs/loader.md depend on what each seed gives.

use fastrand::Rng;

const NAMES: &[&str] =
    &["a", "b", "c", "d", "`a`", "7", "`x y`", "é_long_name_that_takes_room", "`日本語`"];
const PLAIN_VALUES: &[&str] = &["1", "2", "3", "-4.5", "x", "y", "\"s\"", "@true", "@none"];
const ODD_VALUES: &[&str] = &[
    ".5e3",
    "007",
    "1e999",
    "9007199254740993",
    "3px",
    "3em",
    "5e",
    "1e5x",
    "true",
    "null",
    "@false",
    "@env.HOME",
    "@env.`A-B`",
    "@2024-02-29",
    "@2023-02-29",
    "@2024-01-15T10:30",
    "@2024-01-15T10:30:05.25+0530",
    "@2024-01-15T23:59:59Z",
    "\"\"",
    "''",
    "\"# no comment\"",
    "\"\\d\\n\\u00e9\"",
    "\"\\ud83d\\ude00\"",
    "\"\\ud83d\"",
    "\"a\\\nb\"",
    "\"a\\\r\nb\"",
    "'it\\'s \\d'",
    "\"ad\u{200b}min\"",
    "\"漢字漢字漢字漢字漢字漢字漢字漢字\"",
    "\"a string that is long enough to push a list over the edge\"",
    "\"\"\"one\n  \"two\" \r\n\"\"\"",
    "'''\n raw \\\n'''",
    "<<<inline>>>",
    "<<< two\n  lines >>>",
    "<<<\n>>>\n",
    "<<<\n    deep\n\n      deeper  \n  \n    >>> text\n>>>\n",
    "<<< \r\n\ttabbed\r\n\t>>>\r\n",
    "<<<\n    first\n  short\n>>>\n",
    "<<<\n  \u{a0}odd\n  next\n>>>\n",
    "<<<\n  a\n  \u{a0}b\n  >>>\n",
    "<<<\n a\r\r\n b\n>>>\n",
    "staging-db",
    "2024-01-15",
    "Total Sales",
    "1,000",
    "#fff\nx",
    "$a[ # in an index\n0 ]",
];
const COMMANDS: &[&str] = &[
    "# motly: ignore[duplicate-key]",
    "# motly: ignore[bare-boolean, unresolved-reference]",
    "# motly: fmt-skip",
    "# motly: fmt-off",
    "# motly: fmt-on",
    "#! schema=motly-config",
    "#",
];

/// Every kind of token, with comments and odd spacing in every gap.
pub fn messy(seed: u64) -> String {
    Generator::document(seed, [0, 5, 30, 100][seed as usize % 4], 35)
}

/// Few names and many references, so that statements act on each other.
pub fn tangled(seed: u64) -> String {
    Generator::document(seed, 2, [0, 0, 0, 8][seed as usize % 4])
}

/// A valid document with a few characters added, dropped or swapped.
pub fn damaged(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut characters: Vec<char> = Generator::document(seed, 5, 25).chars().collect();
    let alphabet: Vec<char> = "{}[]\"'`,.:=-$@^#\\/<>; \n\r\tae1T\u{a0}“😀".chars().collect();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=characters.len());
        let end = (at + rng.usize(..2)).min(characters.len());
        characters.splice(at..end, rng.choice(&alphabet).copied().filter(|_| rng.u8(..4) > 0));
    }
    characters.into_iter().collect()
}

struct Generator {
    rng: Rng,
    text: String,
    /// Out of 100: how often a gap holds a comment, and how often a token is an unusual one.
    comments: u8,
    oddities: u8,
    /// The paths written so far, so that most references have a target.
    written: Vec<String>,
    comment_count: usize,
}

impl Generator {
    fn document(seed: u64, comments: u8, oddities: u8) -> String {
        let rng = Rng::with_seed(seed);
        let mut generator = Generator {
            rng,
            text: String::new(),
            comments,
            oddities,
            written: Vec::new(),
            comment_count: 0,
        };
        generator.statements("", 0);
        generator.text
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn gap(&mut self) {
        let spaces: &[&str] = if self.oddities > 10 {
            &["", " ", " ", " ", "  ", "\t", "\n", "\n\n\n", "\r\n", "\r"]
        } else {
            &[" "]
        };
        let space = self.pick(spaces);
        self.text += space;
        if self.chance(self.comments) {
            self.comment_count += 1;
            let comment = if self.chance(self.oddities / 2) {
                self.pick(COMMANDS).to_owned()
            } else {
                format!("# note {} ", self.comment_count)
            };
            let after = self.pick(&["\n", "\n  ", "\n\n", "\n# more\n"]);
            self.text += &format!("{comment}{after}");
        }
    }

    fn token(&mut self, token: &str) {
        self.text += token;
        self.gap();
    }

    fn name(&mut self) -> &'static str {
        let count = if self.chance(self.oddities) { NAMES.len() } else { 6 };
        self.pick(&NAMES[..count])
    }

    fn path(&mut self) -> String {
        let first = self.name();
        if self.chance(25) { format!("{first}.{}", self.path()) } else { first.to_owned() }
    }

    fn reference(&mut self) -> String {
        let known = self.rng.choice(self.written.clone()).filter(|_| self.chance(70));
        let path = known.unwrap_or_else(|| self.path());
        let index = if self.chance(6) && !path.ends_with(']') { "[0]" } else { "" };
        let carets = "^".repeat(self.rng.usize(1..3));
        match self.rng.u8(..20) {
            0 => format!("${carets}"),
            1 if self.oddities > 0 => format!("${carets}{path}"),
            2..=5 => format!("${carets}.{path}{index}"),
            6..=7 => format!("${carets}.{}", self.name()),
            _ => format!("${path}{index}"),
        }
    }

    fn statements(&mut self, holder: &str, depth: usize) {
        self.gap();
        for _ in 0..self.rng.usize(usize::from(depth == 0)..if depth == 0 { 8 } else { 4 }) {
            self.statement(holder, depth);
            let separator = self.pick(&["\n", "\n", "  ", "  ", ", ", " ,, "]);
            self.token(separator);
        }
    }

    fn statement(&mut self, holder: &str, depth: usize) {
        let path = self.path();
        let full = if holder.is_empty() { path.clone() } else { format!("{holder}.{path}") };
        match self.rng.u8(..if depth > 2 { 28 } else { 40 }) {
            0 => return self.token("-..."),
            1..=2 => return self.token(&format!("-{path}")),
            3..=5 => self.token(&path),
            choice @ 6..=27 => {
                self.token(&path);
                self.token(if choice < 21 { "=" } else { ":=" });
                self.value(&full, depth, if choice < 21 { 25 } else { 75 });
            }
            choice => {
                self.token(&path);
                if choice < 32 {
                    self.token(":");
                }
                self.block(&full, depth);
            }
        }
        self.written.push(full);
    }

    fn block(&mut self, holder: &str, depth: usize) {
        self.text += "{";
        self.statements(holder, depth + 1);
        self.token("}");
    }

    fn value(&mut self, holder: &str, depth: usize, references: u8) {
        if self.chance(references) {
            let reference = self.reference();
            self.token(&reference);
        } else if depth < 3 && self.chance(20) {
            self.array(holder, depth + 1);
        } else {
            let choices = if self.chance(self.oddities) { ODD_VALUES } else { PLAIN_VALUES };
            let value = self.pick(choices);
            // These are several statements, so they cannot stand in an array or take a block.
            let is_several =
                value.contains(['-', ' ', ',']) && value.starts_with(char::is_alphanumeric);
            if is_several {
                return self.token(if holder.ends_with(']') { "x" } else { value });
            }
            self.token(value);
        }
        if depth < 3 && self.chance(10) {
            self.block(holder, depth);
        }
    }

    fn array(&mut self, holder: &str, depth: usize) {
        self.token("[");
        let count = self.rng.usize(..4);
        for index in 0..count {
            let element = if holder.ends_with(']') {
                holder.to_owned()
            } else {
                format!("{holder}[{index}]")
            };
            if self.chance(40) {
                self.block(&element, depth);
            } else {
                self.value(&element, depth, 15);
            }
            if index + 1 < count || self.chance(20) {
                self.token(",");
            }
        }
        self.token("]");
    }
}
