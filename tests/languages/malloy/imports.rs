//! What a file learns from those that it imports, and what it does when it cannot.

use crate::harness::sandbox::{Run, Sandbox};
use crate::harness::table::compare;

const LOANS: &str = "source: loans is duckdb.table('loans.csv') extend {
  measure: n is count()
  dimension: place is upper(branch)
  view: per_branch is { group_by: branch; aggregate: n }
  # bar_chart
  view: charted is { group_by: branch, shelf; aggregate: n }
  # line_chart
  view: part is { group_by: branch }
}
query: listed is loans -> per_branch
";
const WRONG_X: &str = "# bar_chart { x=brnch }\nrun: loans -> per_branch";

fn lint(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.run(&format!("lint --output-format json {arguments}"))
}

/// Each row is the text of `main.malloy`, and its rules.
fn check(files: &[(&str, &str)], rows: &[(&str, &str)]) {
    let sandbox = Sandbox::with(files);
    compare(
        rows,
        rows.iter().map(|&(text, _)| {
            sandbox.write("main.malloy", text.replace("WRONG_X", WRONG_X));
            lint(&sandbox, "main.malloy").each("rule").join(" ")
        }),
    );
}

#[test]
fn names_come_through_as_malloy_passes_them() {
    let files = [
        ("lib/loans.malloy", LOANS),
        ("lib/with space.malloy", LOANS),
        (
            "lib/hop.malloy",
            "import 'loans.malloy'\nsource: more is loans extend { view: v is per_branch }",
        ),
        ("lib/index.malloy", "import { loans } from '../lib/loans.malloy'\nexport { loans }"),
        ("lib/picky.malloy", &format!("{LOANS}export {{ listed }}")),
    ];
    check(
        &files,
        &[
            ("import \"lib/loans.malloy\"\nWRONG_X", "unknown-field"),
            ("IMPORT './lib/with%20space.malloy';\nWRONG_X", "unknown-field"),
            ("import { loans } from 'lib/loans.malloy'\nWRONG_X", "unknown-field"),
            ("import { listed } from 'lib/loans.malloy'\nWRONG_X", ""),
            (
                "import { loans is listed } from 'lib/loans.malloy'\n# viz=bar { y=m }\nrun: loans",
                "unknown-field",
            ),
            ("import { l is loans } from 'lib/loans.malloy'\nWRONG_X", ""),
            ("import 'lib/hop.malloy'\nWRONG_X", ""),
            ("import 'lib/hop.malloy'\n# bar_chart { x=a }\nrun: more -> v", "unknown-field"),
            ("import 'lib/index.malloy'\nWRONG_X", "unknown-field"),
            ("import 'lib/picky.malloy'\nWRONG_X", ""),
            ("import { loans } from 'lib/picky.malloy'\nWRONG_X", ""),
            ("import 'nowhere.malloy'\nimport 'lib/loans.malloy'\nWRONG_X", "unknown-field"),
            ("type: T is { a :: string }\nimport 'lib/loans.malloy'\nWRONG_X", "unknown-field"),
            (
                ">>>malloy\nimport 'lib/loans.malloy'\n>>>markdown\nText\n>>>malloy\nWRONG_X",
                "unknown-field",
            ),
        ],
    );
}

#[test]
fn fields_joins_and_tags_come_through() {
    let rows = [
        ("run: loans -> {\n# currency\ngroup_by: place }", "misplaced-tag"),
        (
            "source: s is t extend { join_one: loans on a }\nrun: s -> {\n# percent\ngroup_by: loans.place }",
            "misplaced-tag",
        ),
        (
            "run: loans extend { rename: spot is place } -> {\n# currency\ngroup_by: spot }",
            "misplaced-tag",
        ),
        (
            "run: loans include { public: place } -> {\n# currency\ngroup_by: place }",
            "misplaced-tag",
        ),
        ("run: loans include {\n# y\npublic: a } -> charted + { limit: 1 }", ""),
        ("# line_chart\nrun: loans include {\n# y\npublic: a } -> { group_by: a, b, c }", ""),
        ("# line_chart\nrun: loans include {\n# y\n* } -> { group_by: a, b, c }", ""),
        ("# line_chart\nrun: loans include { public: a } -> { group_by: a, b, c }", "chart-shape"),
        ("run: loans -> charted", ""),
        ("run: loans -> charted + { group_by: reader }", "chart-shape"),
        ("# -bar_chart\nrun: loans -> charted + { group_by: reader }", ""),
        ("run: loans -> part", "chart-shape"),
        ("run: loans -> part + n", ""),
        ("# stack\nrun: loans -> charted", "misplaced-key"),
        ("# dashboard\nrun: loans -> charted", "conflicting-tags"),
    ];
    let rows = rows.map(|(text, rules)| (format!("import 'loans.malloy'\n{text}"), rules));
    check(&[("loans.malloy", LOANS)], &Vec::from_iter(rows.iter().map(|(a, b)| (&**a, *b))));
}

#[test]
fn model_annotations_cross_every_import() {
    let files = [
        ("flags.malloy", "##! experimental.persistence\n## renderer_legacy\nsource: f is t"),
        ("hop.malloy", "import { f } from 'flags.malloy'\nsource: s is f"),
        ("plain.malloy", "##! experimental\nsource: s is t"),
    ];
    check(
        &files,
        &[
            ("import { s } from 'hop.malloy'\n#@ persist\nsource: p is s", ""),
            ("import 'hop.malloy'\n# flatten\nrun: s -> { aggregate: n }", ""),
            ("import 'hop.malloy'\n## -renderer_legacy\n# flatten\nrun: s -> v", "legacy-tag"),
            ("import 'plain.malloy'\n#@ persist\nsource: p is s", "invalid-persist"),
            ("import 'plain.malloy'\n# flatten\nrun: s -> v", "legacy-tag"),
            ("import 'plain.malloy'\n##! experimental.givens", ""),
            ("import 'gone.malloy'\n#@ persist\nsource: p is s\n# flatten\nrun: s -> v", ""),
        ],
    );
}

#[test]
fn an_import_that_cannot_be_followed_leaves_its_names_unknown() {
    let importing = |path: &str| format!("import '{path}.malloy'\n{LOANS}");
    let files = [
        ("cut.malloy", &LOANS[..LOANS.rfind('}').unwrap()]),
        ("junk.malloy", &format!("{LOANS} and so on")),
        ("quote.malloy", &format!("{LOANS}run: loans -> {{ where: a = 'b }}")),
        ("conflict.malloy", &format!("<<<<<<< ours\n{LOANS}=======\n>>>>>>> theirs\n")),
        ("half.malloy", &LOANS.replace("group_by: branch;", "group_by: ;")),
        ("book.malloy", &format!(">>>malloy\n{LOANS}")),
        ("folder.malloy/a.malloy", LOANS),
        ("self.malloy", &importing("self")),
        ("there.malloy", &importing("back")),
        ("back.malloy", "import 'there.malloy'"),
        ("round.malloy", &importing("main")),
        ("example.com/a.malloy", LOANS),
    ];
    let names = "gone cut junk quote conflict half book folder self there round main \
                 https://example.com/a //example.com/a";
    let texts = Vec::from_iter(names.split(' ').map(|it| format!("import '{it}.malloy'\nWRONG_X")));
    check(&files, &Vec::from_iter(texts.iter().map(|text| (&**text, ""))));
}

#[test]
fn a_finding_stands_in_the_file_that_causes_it_and_shows_the_other() {
    let sandbox = Sandbox::with(&[
        ("lib/loans.malloy", LOANS),
        ("a.malloy", &format!("import 'lib/loans.malloy'\n{WRONG_X}")),
        ("b.malloy", "import 'lib/loans.malloy'\n\nrun: loans -> part"),
    ]);
    let findings = lint(&sandbox, "").exits(1).json();
    let spot = |it: &serde_json::Value| format!("{}:{}", it["path"], it["start"]["line"]);
    let places = findings.as_array().unwrap().iter().map(|finding| {
        (spot(finding), spot(finding["related"].as_array().unwrap().last().unwrap()))
    });
    let expected = [
        ("\"a.malloy\":2", "\"lib/loans.malloy\":4"),
        ("\"b.malloy\":3", "\"lib/loans.malloy\":7"),
    ];
    assert_eq!(Vec::from_iter(places), expected.map(|(a, b)| (a.to_owned(), b.to_owned())));
}

#[test]
fn a_mistake_in_an_imported_file_is_reported_there_alone_and_never_fixed_from_outside() {
    let library = LOANS.replace("# bar_chart", "# bar_chart { x=brnch size=huge } lable=A");
    let user =
        "import 'loans.malloy'\n# label=B\nrun: loans -> charted\nrun: loans -> { nest: charted }";
    let sandbox = Sandbox::with(&[("loans.malloy", &library), ("user.malloy", user)]);
    assert_eq!(lint(&sandbox, "").each("path"), ["loans.malloy"; 3]);
    sandbox.run("lint --unsafe-fixes user.malloy").exits(0);
    assert_eq!([sandbox.read("loans.malloy"), sandbox.read("user.malloy")], [&*library, user]);
}

#[test]
fn no_pair_of_mistakes_in_two_files_breaks_a_rule_or_a_fix() {
    let tags = "bar_chart x=a|viz=bar { x=b stack=false size=huge }|hidden=false|number=2 format=\"0\"|\
                sparkline|line_chrat|dashboard columns=0|colspan=9 y|link.field=c percent currency|\
                some words|owner=1|a:=$b c=$d|pivot { dimensions=[a] }|-...|label=\"|big_value.sparkline=s|\
                drill { to=[self, x] }|artifact { tiles=[t] givens.G=1 } suggest.query=u";
    let tags = Vec::from_iter(tags.split('|'));
    let sandbox = Sandbox::with(&[
        ("publisher.json", "{}"),
        ("motly-config.motly", "malloy.tags = \"tags.motly\""),
        ("tags.motly", "OPTIONAL.owner { VALUE = string { ENUM = [me] } }"),
    ]);
    let mut users = Vec::new();
    for (index, theirs) in tags.iter().enumerate() {
        let library = "## T\n# T\ngiven: G :: string\n# T\nsource: s is duckdb.table('t') extend {\n# T\n\
                       dimension: d is $G\n# T\nview: v is { group_by: d } }\n# T\nquery: q is s -> v";
        sandbox.write(format!("{index}.malloy"), library.replace(" T\n", &format!(" {theirs}\n")));
        for ours in &tags {
            let user = "## T\n# T\nsource: t is s\n# T\nquery: r is q\nrun: t -> {\n# T\ngroup_by: d\n# T\nnest: v }";
            let text = format!(
                "import '../{index}.malloy'\n{}",
                user.replace(" T\n", &format!(" {ours}\n"))
            );
            users.push(format!("dashboards/{}.malloy", users.len()));
            sandbox.write(users.last().unwrap(), text);
        }
    }
    let run = lint(&sandbox, "--unsafe-fixes dashboards").exits(1);
    assert!(run.each("path").iter().all(|path| users.contains(path)));
    assert!(!run.each("rule").contains(&"internal-error".to_owned()));
}

#[test]
fn the_cache_and_the_hook_follow_imports() {
    let user = "import 'hop.malloy'\n# bar_chart { x=branch }\nrun: more -> per_branch";
    let sandbox = Sandbox::with(&[
        ("user.malloy", user),
        ("other.malloy", "# bar_chrat\nrun: s -> v"),
        ("hop.malloy", "import 'loans.malloy'\nsource: more is loans"),
    ]);
    let renamed = LOANS.replace("group_by: branch;", "group_by: site;");
    for (library, expected) in
        [(None, 0), (Some(&*renamed), 1), (Some(LOANS), 0), (Some(&*renamed), 1)]
    {
        library.inspect(|text| sandbox.write("loans.malloy", text));
        sandbox.run("lint user.malloy").exits(expected);
    }
    assert_eq!(lint(&sandbox, "--dependents loans.malloy").each("path"), ["user.malloy"]);
}

#[test]
fn an_imported_file_is_read_as_people_save_it() {
    let utf16: Vec<u8> =
        format!("\u{feff}{LOANS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let marked = format!("\u{feff}{}", LOANS.replace('\n', "\r\n").replace("  ", "\t"));
    let sandbox = Sandbox::with(&[("a.malloy", &format!("import 'loans.malloy'\n{WRONG_X}"))]);
    for bytes in [utf16, marked.into_bytes(), LOANS.replace('\n', "\r").into_bytes()] {
        sandbox.write("loans.malloy", bytes);
        sandbox.run("lint a.malloy").exits(1).says("loans.malloy:4:");
    }
}

#[test]
fn long_chains_and_deep_views_end_at_a_named_limit() {
    let sandbox = Sandbox::with(&[("0.malloy", LOANS)]);
    for n in 1..70 {
        let text = format!("import '{}.malloy'\nexport {{ loans }}", n - 1);
        sandbox.write(format!("{n}.malloy"), text);
    }
    let views = (1..20_000).map(|n| format!("view: v{n} is {{ nest: v{} }}\n", n - 1));
    let deep = format!(
        "source: s is t extend {{ view: v0 is {{ select: a }}\n{}}}",
        String::from_iter(views)
    );
    sandbox.write("deep.malloy", deep);
    let missing = String::from_iter((0..1100).map(|n| format!("import 'gone{n}.malloy'\n")));
    for (text, message) in [
        (format!("import '20.malloy'\n{WRONG_X}"), "no field `brnch`"),
        (format!("import '69.malloy'\n{WRONG_X}"), "imports chain past the limit of 64 files"),
        (format!("{missing}{WRONG_X}"), "the limit of 1000 files"),
        ("import 'deep.malloy'\n# bar_chart.x=b\nrun: s -> v19999".to_owned(), "no field `b`"),
    ] {
        sandbox.write("main.malloy", text);
        sandbox.run("lint main.malloy").says(message);
    }
}
