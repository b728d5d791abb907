//! Short MOTLY documents over three keys, so that operators collide, and schemas over the same keys.

use fastrand::Rng;

use super::pick;

/// Names that JavaScript, or a reader that joins paths into strings, may take for something else.
const ODD_KEYS: &[&str] = &[
    "``",
    "``",
    "``",
    "0",
    "`[0]`",
    "`a.b`",
    "`\\u0000`",
    "`a\\u0000b`",
    "`\\u0061`",
    "`\\``",
    "`\\n`",
    "`z\u{200b}`",
    "__proto__",
    "constructor",
    "deleted",
    "linkTo",
];
const PLAIN_VALUES: &[&str] = &["1", "2.5", "x", "\"😀\"", "@true", "@none", "@env.HOME"];
const STRING_PIECES: &[&str] = &[
    "a", " ", "\\\\", "\\\"", "\\'", "\\/", "\\b", "\\f", "\\0", "\\x41", "\\u0000", "\\u00E9",
    "\\ud83d", "\\ude00", "\\😀", "\\\n", "\\\r\n", "\t", "\u{200b}", "\u{2028}", "\u{feff}",
];
const TYPES: &[&str] = &[
    "string",
    "number",
    "integer",
    "date",
    "flag",
    "tag",
    "any",
    "any",
    "T",
    "T",
    "U",
    "U",
    "\"any[]\"",
    "\"T[]\"",
];
const VALUE_RULES: &[&str] = &[
    "number { MIN = 2 }",
    "string { MAX_LENGTH = 1 }",
    "string { MATCHES = '^.$' }",
    "integer { ENUM = [1] }",
    "string",
];

pub fn document(seed: u64) -> String {
    let mut generator = Generator::new(seed);
    if generator.rng.u8(..3) == 0 {
        generator.keys[2] = pick(&mut generator.rng, ODD_KEYS);
    }
    let count = generator.rng.usize(2..6);
    generator.several(count, "\n", |it| it.statement(0))
}

/// A document of one or two statements, which has a fair chance of passing a `schema`.
pub fn schema_subject(seed: u64) -> String {
    let mut generator = Generator::new(seed);
    let count = generator.rng.usize(1..3);
    generator.several(count, "\n", |it| it.statement(0))
}

pub fn schema(seed: u64) -> String {
    // Not the subject's seed, or the same draws would choose both.
    let mut generator = Generator::new(!seed);
    let (t, u) = (generator.definition(1), generator.definition(1));
    let root = generator.constraint(0);
    let afterthought = match generator.rng.u8(..12) {
        0 => format!("-REQUIRED.{}", generator.key()),
        1 => format!("-OPTIONAL.{}", generator.key()),
        2 => "TYPES.U := $TYPES.T".to_owned(),
        _ => String::new(),
    };
    format!("#! schema=motly-schema\nTYPES {{ T {t}  U {u} }}\n{root}\n{afterthought}")
}

struct Generator {
    rng: Rng,
    keys: [&'static str; 3],
}

impl Generator {
    fn new(seed: u64) -> Self {
        Generator { rng: Rng::with_seed(seed), keys: ["a", "b", "c"] }
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        pick(&mut self.rng, choices)
    }

    fn several(&mut self, count: usize, gap: &str, make: impl Fn(&mut Self) -> String) -> String {
        (0..count).map(|_| make(self)).collect::<Vec<_>>().join(gap)
    }

    fn up_to(&mut self, most: usize, gap: &str, make: impl Fn(&mut Self) -> String) -> String {
        let count = self.rng.usize(..=most);
        self.several(count, gap, make)
    }

    fn key(&mut self) -> String {
        pick(&mut self.rng, &self.keys).to_owned()
    }

    fn path(&mut self) -> String {
        let count = [1, 1, 1, 1, 1, 2, 2, 3][self.rng.usize(..8)];
        self.several(count, ".", Self::key)
    }

    fn statement(&mut self, depth: usize) -> String {
        let path = self.path();
        match self.rng.u8(..if depth < 2 { 20 } else { 15 }) {
            0..=1 => "-...".to_owned(),
            2 => format!("-{path}"),
            3..=4 => path,
            5..=7 => format!("{path} = {}", self.reference()),
            8..=9 => format!("{path} := {}", self.reference()),
            10..=13 => format!("{path} = {}", self.value(depth)),
            14 => format!("{path} := {}", self.value(depth)),
            15 => format!("{path}: {}", self.block(depth)),
            16 if self.rng.u8(..3) == 0 => {
                let operator = self.pick(&["=", ":=", ":="]);
                format!("{path} {operator} {} {}", self.reference(), self.block(depth))
            }
            _ => format!("{path} {}", self.block(depth)),
        }
    }

    fn block(&mut self, depth: usize) -> String {
        format!("{{ {} }}", self.up_to(2, "  ", |it| it.statement(depth + 1)))
    }

    fn reference(&mut self) -> String {
        let carets = self.pick(&["^", "^", "^", "^", "^^", "^^^"]);
        let path = if self.rng.u8(..4) == 0 { self.path() } else { self.key() };
        match self.rng.u8(..32) {
            0 => format!("${carets}"),
            1 => format!("${carets}{path}"),
            2..=3 => format!("${path}[0]"),
            4..=11 => format!("${carets}.{path}"),
            _ => format!("${path}"),
        }
    }

    fn value(&mut self, depth: usize) -> String {
        match self.rng.u8(..12) {
            0..=1 => self.date(),
            2..=3 => self.string(),
            4..=5 if depth < 2 => format!("[{}]", self.up_to(2, ", ", |it| it.element(depth + 1))),
            6 if depth < 2 => format!("{} {}", self.pick(PLAIN_VALUES), self.block(depth)),
            _ => self.pick(PLAIN_VALUES).to_owned(),
        }
    }

    fn element(&mut self, depth: usize) -> String {
        match self.rng.u8(..4) {
            0 => self.reference(),
            1 => self.block(depth - 1),
            _ => self.value(depth),
        }
    }

    fn string(&mut self) -> String {
        let inside = self.up_to(3, "", |it| it.pick(STRING_PIECES).to_owned());
        match self.pick(&["\"", "\"", "\"", "\"\"\"", "'''", "<<<"]) {
            "<<<" => format!("<<<x{inside}>>>"),
            quote => format!("{quote}{inside}{quote}"),
        }
    }

    fn date(&mut self) -> String {
        let year = self.pick(&["0000", "0099", "1969", "2024", "9998"]);
        let day = format!("@{year}-{:02}-{:02}", self.rng.u8(1..=12), self.rng.u8(1..=29));
        let time = format!("T{:02}:{:02}", self.rng.u8(..24), self.rng.u8(..60));
        let digits = self.up_to(3, "", |it| it.pick(&["0", "1", "9"]).to_owned());
        let tail = self.pick(&["0", "0", "000", "456", "000000", "0000000000"]);
        let zone = self.pick(&["", "Z", "+05:30", "-08:00", "-0330", "-00:00", "-23:59"]);
        match self.rng.u8(..5) {
            0 => day,
            1 => format!("{day}{time}{zone}"),
            2 => format!("{day}{time}:59{zone}"),
            _ => format!("{day}{time}:07.{digits}{tail}{zone}"),
        }
    }

    /// What follows the name of a type.
    fn definition(&mut self, depth: usize) -> String {
        match self.rng.u8(..8) {
            0 => format!("= {}", self.pick(&["string", "any", "tag", "\"any[]\""])),
            1..=2 => format!("= [{}, {}]", self.pick(&TYPES[..8]), self.pick(&TYPES[..8])),
            _ => format!("{{ {} }}", self.constraint(depth)),
        }
    }

    fn constraint(&mut self, depth: usize) -> String {
        let mut parts = Vec::new();
        if depth > 0 && self.rng.u8(..4) == 0 {
            parts.push(format!("VALUE = {}", self.pick(VALUE_RULES)));
        }
        for key in self.keys {
            let list = match self.rng.u8(..12) {
                0 => "REQUIRED",
                1..=5 => "OPTIONAL",
                _ => continue,
            };
            let extra = self.pick(&["", "", "", "", "{ EXCLUSIVE = g }", "{ DEPRECATED }"]);
            parts.push(match depth == 0 && self.rng.u8(..4) == 0 {
                true => format!("{list}.{key} {{ {} }}", self.constraint(depth + 1)),
                false => format!("{list}.{key} = {} {extra}", self.pick(TYPES)),
            });
        }
        parts.push(match self.rng.u8(..6) {
            0 => String::new(),
            1..=2 => format!("ADDITIONAL = {}", self.pick(TYPES)),
            3 => "ADDITIONAL { ADDITIONAL }".to_owned(),
            _ => "ADDITIONAL".to_owned(),
        });
        parts.join("  ")
    }
}
