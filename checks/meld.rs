//! Holds Meld against the public corpus, and Meld and Motion against their specifications'
//! examples. The corpus is `../shared/corpus` or `MOTLY_CORPUS`, with `spec` beside it.

#[path = "../tests/harness/mod.rs"]
mod harness;

use harness::batch::Batch;
use harness::corpus::{corpus, specification};
use harness::sandbox::Sandbox;

/// Every file that gets a finding. The other files are labelled valid, and get none.
const VERDICTS: [(&str, &str); 12] = [
    ("invalid/circular-import-b.error", "misplaced-import circular-import"),
    ("invalid/circular-import.error", "misplaced-import circular-import"),
    ("invalid/embed-example.error", "missing-embed invalid-path missing-embed"),
    ("invalid/error.error", "syntax-error"),
    // A warning only: the specification has the line as prose, and the reader refuses it.
    ("invalid/invalid-directive.error", "unknown-directive"),
    ("invalid/invalid-variable.error", "syntax-error"),
    ("invalid/undefined-variable.error", "invalid-reference"),
    ("invalid/validation.error", "syntax-error syntax-error syntax-error"),
    // A warning: the specification forbids field access in an argument.
    ("valid/directives", "invalid-argument"),
    // A warning: the specification wants imports at the top.
    ("valid/import-example", "misplaced-import"),
    // An error: `@run` without brackets is newer than the specification and its reader.
    ("valid/run-multiline-basic", "syntax-error"),
    // Warnings: as above, and `//` starts no comment, so the name after it is looked up.
    ("valid/selective-import", "misplaced-import undefined-in-prose"),
];

#[test]
fn every_corpus_verdict_is_accounted_for() {
    let sandbox = Sandbox::with(&[]);
    let mut names = Vec::new();
    for label in ["invalid", "valid"] {
        for entry in std::fs::read_dir(corpus(&format!("meld/{label}"))).unwrap() {
            let path = entry.unwrap().path();
            let name = format!("{label}/{}", path.file_stem().unwrap().to_str().unwrap());
            // Where upstream keeps them, since they name each other from the project's top.
            sandbox.write(format!("tests/cases/{name}.mld"), std::fs::read(path).unwrap());
            names.push(name);
        }
    }
    assert_eq!(names.len(), 29);
    for name in names {
        let file = format!("tests/cases/{name}.mld");
        let verdict = || {
            let rules = sandbox.run(&format!("lint {file} --output-format json")).each("rule");
            rules.join(" ").replace("meld-", "")
        };
        let expected = VERDICTS.iter().find(|(known, _)| *known == name).map_or("", |it| it.1);
        assert!(name.starts_with("valid") || !expected.is_empty(), "{name}");
        assert_eq!(verdict(), expected, "{name}");
        if !expected.contains("syntax-error") {
            sandbox.run(&format!("fmt {file}")).exits(0);
            sandbox.run(&format!("fmt --check {file}")).exits(0);
            assert_eq!(verdict(), expected, "{name}, formatted");
        }
    }
}

struct Specification(Vec<String>);

impl Specification {
    fn of(language: &str) -> Self {
        let text = specification(language);
        Specification(text.lines().map(str::to_owned).collect())
    }

    /// The lines from `first` to `last`, counted from 1, without their `# remarks`.
    fn lines(&self, first: usize, last: usize) -> String {
        let code = |line: &String| line.split("  # ").next().unwrap().trim_end().to_owned() + "\n";
        self.0[first - 1..last].iter().map(code).collect()
    }
}

fn parse_and_format(language: &str, examples: &[String]) -> Vec<Vec<String>> {
    let batch = Batch::of(language, examples).configured("motion.parenthesisless = @true\n");
    let rules = batch.rules("");
    batch.run("fmt").exits(0);
    batch.run("fmt --check").exits(0);
    assert_eq!(batch.rules(""), rules);
    rules
}

#[test]
fn motions_examples_are_clean() {
    let text = Specification::of("motion").0.join("\n");
    let blocks = text.split("```lisp\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let mut examples: Vec<String> = Vec::new();
    for block in blocks {
        match block.starts_with("-> ") {
            true => examples
                .extend(block.lines().filter_map(|it| it.strip_prefix("-> ")).map(String::from)),
            false => examples.push(block.to_owned()),
        }
    }
    let characters = text.lines().filter(|line| line.contains(", evals to "));
    examples.extend(characters.map(|line| line.split('`').nth(1).unwrap().to_owned()));
    assert_eq!(examples.len(), 31);
    assert_eq!(parse_and_format("motion", &examples).concat(), [""; 0]);
}

#[test]
fn melds_valid_examples_parse() {
    let specification = Specification::of("meld");
    let ranges = [
        (30, 31),
        (65, 68),
        (112, 117),
        (127, 136),
        (182, 201),
        (213, 217),
        (229, 231),
        (245, 245),
        (253, 254),
        (266, 269),
        (281, 284),
        (331, 361),
        (397, 399),
        (421, 429),
        (525, 527),
        (540, 571),
        (589, 597),
    ];
    let mut examples = ranges.map(|(first, last)| specification.lines(first, last)).to_vec();
    // In these patterns the word `value` stands for any value.
    let patterns = [(297, 298), (314, 315), (366, 373)];
    examples.extend(
        patterns.map(|(first, last)| specification.lines(first, last).replace("value", "{}")),
    );
    // The templates that are shown without a directive.
    examples.extend(
        [584, 585, 586].map(|line| format!("@text t = {}", specification.lines(line, line))),
    );
    assert!(examples.iter().all(|example| example.contains(['@', '`', '>'])), "{examples:#?}");
    parse_and_format("meld", &examples);
}

#[test]
fn melds_invalid_examples_get_their_finding() {
    let specification = Specification::of("meld");
    let defined = "@text textvar = ''\n@data data = {}\n@data datavar = {}\n@path path = '$./p'\n@path var = '$./p'\n";
    // The example's line, what it stands in, and the rule. Line 480 has a variable in prose, which
    // Meld's reader substitutes and upstream's valid files use, so it is reported only if undefined.
    let cases = [
        (32, "_", "trailing-text"),
        (80, "_", "invalid-definition"),
        (81, "_", "invalid-definition"),
        (433, "@text t = `_`", "outdated-variable"),
        (434, "@text t = `_`", "invalid-reference"),
        (435, "@text t = `_`", "outdated-variable"),
        (436, "@text t = `_`", "invalid-reference"),
        (437, "_", "invalid-definition"),
        (438, "_", "invalid-definition"),
        (479, "@text t = _", "variable-in-string"),
        (481, "@text t = `_`", "invalid-reference"),
        (482, "@text t = `_`", "invalid-reference"),
        (483, "@run [e _]", "invalid-reference"),
        (484, "@run [e _]", "invalid-reference"),
        (504, "@run [e _]", "invalid-reference"),
        (505, "@text t = `_`", "invalid-reference"),
        (506, "@text t = `_`", "invalid-reference"),
        (507, "@text t = `_`", "invalid-reference"),
        (508, "@text t = `_`", "invalid-reference"),
        (532, "_", "invalid-concatenation"),
        (533, "_", "wrong-kind"),
        (534, "_", "syntax-error"),
    ];
    let text = |(line, frame, _): (usize, &str, &str)| {
        let example = specification.lines(line, line);
        defined.to_owned() + &frame.replace('_', example.split(" # ").next().unwrap().trim())
    };
    for (case, rules) in cases.iter().zip(Batch::of("meld", cases.map(text)).rules("")) {
        assert!(rules.iter().any(|rule| rule.ends_with(case.2)), "{}: {rules:?}", text(*case));
    }
}
