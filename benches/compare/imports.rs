//! Many small Malloy files that import one large model.

use std::path::Path;

use crate::measure::{Job, heading, medians};
use crate::{MOTLY, corpus};

const SOURCE: &str = include_str!("../samples/sample.malloy");
const CHART: &str =
    "# bar_chart { title=\"Brands_0\" }\nrun: orders_0 -> by_brand + { limit: 10 }\n";
const SOURCES_FOR_EACH_FILE: usize = 3;

fn copy(text: &str, number: usize) -> String {
    text.replace("_0", &format!("_{number}"))
}

/// Each file charts three sources. Without `imports`, it holds them itself.
fn write_project(folder: &Path, files: usize, imports: bool) {
    std::fs::create_dir(folder).unwrap();
    let mut model = String::new();
    for file in 0..files {
        let numbers = file * SOURCES_FOR_EACH_FILE..(file + 1) * SOURCES_FOR_EACH_FILE;
        let sources = String::from_iter(numbers.clone().map(|number| copy(SOURCE, number)));
        let charts = String::from_iter(numbers.map(|number| copy(CHART, number)));
        let start = if imports { "import \"model.malloy\"\n" } else { &sources };
        std::fs::write(folder.join(format!("{file}.malloy")), format!("{start}{charts}")).unwrap();
        model += &sources;
    }
    if imports {
        std::fs::write(folder.join("model.malloy"), model).unwrap();
    }
}

pub fn run(scratch: &Path) {
    let projects = [("small", 100, true), ("large", 1000, true), ("apart", 1000, false)];
    let [small, large, apart] = medians(
        projects.map(|(name, files, imports)| {
            write_project(&scratch.join(name), files, imports);
            Job::new(Path::new(MOTLY), "lint --deny-warnings --no-cache", &scratch.join(name))
        }),
        9,
    );
    let megabytes = corpus::bytes_in(&scratch.join("large")) / 1e6;
    heading(&[&format!("1,000 files and their model, {megabytes:.1} MB in all"), "Ratio"]);
    println!(
        "| Time, to that of a tenth of the files and of the model | {:.1} |",
        large.seconds / small.seconds
    );
    println!(
        "| Time, to that of the same text without imports | {:.1} |",
        large.seconds / apart.seconds
    );
}
