//! `motly diff`.

mod causes;
#[cfg(unix)]
mod git;
mod languages;
mod projects;
mod properties;
mod reports;
mod values;

use serde_json::Value;

use crate::harness::sandbox::{Run, Sandbox};

type Files<'f> = &'f [(&'f str, &'f str)];

const STACKS: &str = "stacks.prod.layers = [\"base.motly\", \"prod.motly\"]\n\
    stacks.tenants { layers = [\"base.motly\"]  each = \"tenants/*.motly\" }\n";

/// The folder `old` has the files, and `new` has them with the edits. An empty edit deletes its file.
fn folders(files: Files, edits: Files) -> Sandbox {
    let sandbox = Sandbox::with(&[]);
    for (name, text) in files {
        sandbox.write(format!("old/{name}"), text);
        sandbox.write(format!("new/{name}"), text);
    }
    for (name, text) in edits {
        sandbox.write(format!("new/{name}"), text);
        if text.is_empty() {
            std::fs::remove_file(sandbox.path(format!("new/{name}"))).unwrap();
        }
    }
    sandbox
}

fn two_files(extension: &str, old: &str, new: &str, flags: &str) -> Run {
    let (old_name, new_name) = (format!("old.{extension}"), format!("new.{extension}"));
    let sandbox = Sandbox::with(&[(&old_name, old), (&new_name, new)]);
    sandbox.run(&format!("diff {old_name} {new_name} {flags}"))
}

fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// Each change in a JSON report, as `kind path old new`.
fn changes(run: &Run) -> Vec<String> {
    let line = |it: &Value| {
        format!("{} {} {} {}", text_of(&it["kind"]), text_of(&it["path"]), it["old"], it["new"])
    };
    run.json().as_array().unwrap().iter().map(line).collect()
}

/// Each change in a JSON report, as `kind path: stacks and files`.
fn reach(run: &Run) -> Vec<String> {
    let line = |it: &Value| {
        let names = ["stacks", "files"].into_iter().flat_map(|key| it[key].as_array().unwrap());
        let what = format!("{} {}", text_of(&it["kind"]), text_of(&it["path"]));
        format!("{}: {}", what.trim_end(), Vec::from_iter(names.map(text_of)).join(" "))
    };
    run.json().as_array().unwrap().iter().map(line).collect()
}
