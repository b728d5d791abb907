//! The same made-up deployment settings as MOTLY, JSON and TOML.

use std::fmt::Write;
use std::path::Path;

use fastrand::Rng;
use serde_json::{Map, Value, json};

const NAMES: [&str; 10] = [
    "orders", "stock", "pricing", "login", "images", "reviews", "export", "alerts", "routing",
    "tax",
];

fn deployment(rng: &mut Rng) -> Value {
    let [name, first, second] = [(); 3].map(|()| NAMES[rng.usize(..NAMES.len())]);
    let listeners = ["web", "admin", "metrics"]
        .map(|role| json!({ "role": role, "port": rng.u16(1024..), "scheme": "tcp" }));
    json!({
        "artifact": format!("images.example.org/{name}:{}.{}", rng.u8(1..9), rng.u8(..50)),
        "copies": rng.u8(1..40),
        "active": rng.bool(),
        "trace_ratio": f64::from(rng.u8(1..100)) / 100.0,
        "teams": [name, first, second],
        "budget": {
            "usual": { "cores": rng.u8(1..8), "memory": format!("{} MiB", rng.u16(64..4096)) },
            "peak": { "cores": rng.u8(8..32), "memory": format!("{} MiB", rng.u16(4096..)) },
        },
        "health": { "route": format!("/{name}/ready"), "seconds": rng.u8(2..90), "method": "get" },
        "listeners": listeners,
        "upstreams": {
            "primary": format!("https://{first}.example.org/v1"),
            "fallback": format!("https://{second}.example.org/v1"),
            "audit": format!("https://audit.example.org/{name}"),
        },
    })
}

fn inline(value: &Value, is_motly: bool) -> String {
    match value {
        Value::Bool(truth) if is_motly => format!("@{truth}"),
        Value::String(word) if is_motly && word.chars().all(char::is_alphabetic) => word.clone(),
        Value::Array(items) => format!(
            "[{}]",
            items.iter().map(|item| inline(item, is_motly)).collect::<Vec<String>>().join(", ")
        ),
        Value::Object(entries) => format!(
            "{{ {} }}",
            entries
                .iter()
                .map(|(key, item)| format!("{key} = {}", inline(item, is_motly)))
                .collect::<Vec<String>>()
                .join(", ")
        ),
        other => other.to_string(),
    }
}

fn write_motly(text: &mut String, table: &Map<String, Value>, indent: &str) {
    for (key, value) in table {
        match value.as_object() {
            Some(inner) => {
                writeln!(text, "{indent}{key}: {{").unwrap();
                write_motly(text, inner, &format!("{indent}  "));
                writeln!(text, "{indent}}}").unwrap();
            }
            None => writeln!(text, "{indent}{key} = {}", inline(value, true)).unwrap(),
        }
    }
}

fn write_toml(text: &mut String, table: &Map<String, Value>, prefix: &str) {
    for (key, value) in table.iter().filter(|(_, value)| !value.is_object()) {
        writeln!(text, "{key} = {}", inline(value, false)).unwrap();
    }
    for (key, inner) in table.iter().filter_map(|(key, value)| Some((key, value.as_object()?))) {
        writeln!(text, "\n[{prefix}{key}]").unwrap();
        write_toml(text, inner, &format!("{prefix}{key}."));
    }
}

/// Writes `files` files into each of the folders `motly`, `json` and `toml`.
pub fn write(folder: &Path, files: usize, deployments: usize) {
    let mut rng = Rng::with_seed(1);
    for index in 0..files {
        let table: Map<String, Value> = (0..deployments)
            .map(|number| (format!("deployment_{number}"), deployment(&mut rng)))
            .collect();
        let (mut motly, mut toml) = (String::new(), String::new());
        write_motly(&mut motly, &table, "");
        write_toml(&mut toml, &table, "");
        for (kind, text) in [
            ("motly", motly),
            ("toml", toml),
            ("json", serde_json::to_string_pretty(&table).unwrap()),
        ] {
            let group = folder.join(kind).join(format!("group_{}", index / 50));
            std::fs::create_dir_all(&group).unwrap();
            std::fs::write(group.join(format!("{index}.{kind}")), text).unwrap();
        }
    }
}

pub fn bytes_in(folder: &Path) -> f64 {
    let entries = ignore::Walk::new(folder).map(|entry| entry.unwrap().metadata().unwrap());
    entries.filter(|entry| entry.is_file()).map(|file| file.len() as f64).sum()
}
