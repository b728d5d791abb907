//! Random YAML files whose keys collide, with aliases and merges, and their data.

use fastrand::Rng;
use serde_json::{Map, Value, json};

const KEYS: [&str; 5] = ["a", "b", "host", "hosts", "x-y"];

/// Every comment holds this, so that they can be counted.
pub const COMMENT_MARK: &str = "remark";

pub struct Yaml {
    pub text: String,
    pub data: Value,
}

/// A base, and one or two overlays.
pub fn stack(seed: u64) -> Vec<Yaml> {
    let mut rng = Rng::with_seed(seed);
    let base = file(&mut rng, 4);
    let overlays = (0..1 + seed % 2).map(|_| file(&mut rng, 1));
    std::iter::once(base).chain(overlays).collect()
}

fn file(rng: &mut Rng, least_keys: usize) -> Yaml {
    let count = rng.usize(least_keys..=KEYS.len());
    let mut generator = Generator { rng, anchors: Vec::new() };
    let mut data = Map::new();
    let text = generator.members(count, 0, &mut data);
    Yaml { text, data: Value::Object(data) }
}

struct Generator<'r> {
    rng: &'r mut Rng,
    /// The data of `&n0`, `&n1` and so on.
    anchors: Vec<Value>,
}

impl Generator<'_> {
    /// Lines at this depth.
    fn members(&mut self, count: usize, depth: usize, data: &mut Map<String, Value>) -> String {
        let indent = "  ".repeat(depth);
        let mut keys = KEYS;
        self.rng.shuffle(&mut keys);
        let mut text = String::new();
        for key in &keys[..count] {
            if self.rng.u8(..8) == 0 {
                text += &format!("{indent}# {COMMENT_MARK}\n");
            }
            let value = self.value(depth + 1);
            text += &format!("{indent}{key}: {}", value.text);
            data.insert((*key).to_owned(), value.data);
        }
        text
    }

    /// The rest of a line, and any lines below it.
    fn value(&mut self, depth: usize) -> Yaml {
        let comment = if self.rng.u8(..8) == 0 { format!(" # {COMMENT_MARK}") } else { "".into() };
        if !self.anchors.is_empty() && self.rng.u8(..4) == 0 {
            let number = self.rng.usize(..self.anchors.len());
            let data = self.anchors[number].clone();
            return Yaml { text: format!("*n{number}{comment}\n"), data };
        }
        let (head, Yaml { text: lines, data }) = match self.rng.usize(..4 + 2 * depth) {
            0..3 if depth < 4 => (String::new(), self.map(depth)),
            3 if depth < 4 => (String::new(), self.list(depth)),
            _ => {
                let scalars = [json!(1), json!(2), json!("s"), json!(true), json!({}), json!([])];
                let data = self.rng.choice(scalars).filter(|_| self.rng.u8(..4) > 0).into();
                (format!("{data}"), Yaml { text: String::new(), data })
            }
        };
        let mut anchor = String::new();
        if self.rng.bool() {
            anchor = format!("&n{} ", self.anchors.len());
            self.anchors.push(data.clone());
        }
        Yaml { text: format!("{anchor}{head}{comment}\n{lines}"), data }
    }

    fn map(&mut self, depth: usize) -> Yaml {
        let (mut text, mut data) = (String::new(), Map::new());
        let maps = Vec::from_iter(self.anchors.iter().enumerate().filter(|(_, it)| it.is_object()));
        if let Some((number, Value::Object(merged))) = self.rng.choice(maps)
            && self.rng.u8(..3) == 0
        {
            text = format!("{}<<: *n{number}\n", "  ".repeat(depth));
            data = merged.clone();
        }
        let count = self.rng.usize(1..4);
        text += &self.members(count, depth, &mut data);
        Yaml { text, data: Value::Object(data) }
    }

    fn list(&mut self, depth: usize) -> Yaml {
        let (mut text, mut items) = (String::new(), Vec::new());
        for _ in 0..self.rng.usize(1..3) {
            let item = self.value(depth + 1);
            text += &format!("{}- {}", "  ".repeat(depth), item.text);
            items.push(item.data);
        }
        Yaml { text, data: Value::Array(items) }
    }
}
