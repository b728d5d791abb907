//! Models of hostile shape: each limit that is met is named, and the rest is still checked.

use crate::harness::batch::Batch;
use crate::harness::table::findings;

fn repeated(count: usize, part: impl Fn(usize) -> String) -> String {
    (1..count).map(part).collect()
}

fn fields(count: usize) -> String {
    repeated(count, |n| format!("f{n} "))
}

fn extensions(count: usize) -> String {
    repeated(count, |n| format!("source: s{n} is s{} extend {{ dimension: a{n} is a }}\n", n - 1))
}

#[test]
fn a_limit_is_named_and_leaves_the_rest_of_a_model_checked() {
    let doubling =
        |n| format!("# label=a{n}\nview: v{n} is v{0} + v{0} + {{ select: a }}\n", n - 1);
    let rows: [(String, &[&str]); 7] = [
        (
            format!("run: s -> {}{}", "{ nest: a is ".repeat(50_000), "}".repeat(50_000)),
            &["64 levels"],
        ),
        (format!("run: {}s{}", "(".repeat(50_000), ")".repeat(50_000)), &["64 levels"]),
        (extensions(3000), &["sources extend one another"]),
        (repeated(3000, doubling), &["256 views", "1000 fields", "4 MiB", "fields in all"]),
        (
            format!("run: s -> {{ select: {} }}{}", fields(3000), " -> { select: * }".repeat(500)),
            &["1000 fields"],
        ),
        (
            format!(
                "{}dimension: {}",
                repeated(3000, |n| format!("#(a{n}) b\n")),
                repeated(3000, |n| format!("f{n} is 1 "))
            ),
            &["4 MiB"],
        ),
        (
            format!("#@ a.x {}\nsource: s is t", repeated(12, |n| format!("a.k{n}:=$a "))),
            &["clones"],
        ),
    ];
    let models = rows.iter().map(|(model, _)| format!("{model}\n# bar_chrat\nrun: s -> v"));
    for ((_, limits), found) in rows.iter().zip(Batch::of("malloy", models).findings("")) {
        let (last, unchecked) = found.split_last().unwrap();
        assert_eq!(last.rule, "misspelt-tag");
        assert_eq!(unchecked.len(), limits.len(), "{found:?}");
        for limit in *limits {
            let mut naming = unchecked.iter().filter(|it| it.message.contains(limit));
            assert!(naming.any(|it| it.rule == "unchecked-tags"), "{limit}: {found:?}");
        }
    }
}

#[test]
fn a_large_model_within_the_limits_or_without_tags_is_not_said_to_be_unchecked() {
    let wide = format!("# bar_chart {{ x=f1 y=none }}\nrun: s -> {{ select: {} }}", fields(900));
    let extended = format!("# label=a\n{}", extensions(50));
    findings("malloy", &[(&wide, "unknown-field"), (&extended, ""), (&extensions(100), "")]);
}

#[test]
fn a_misspelling_of_any_of_many_own_tags_is_found() {
    let settings = format!("malloy.tags = [{}warehouse]", repeated(900, |n| format!("a{n}, ")));
    let batch = Batch::of("malloy", ["# warehuose\nsource: s is t"]).configured(&settings);
    assert_eq!(batch.rules(""), [["misspelt-tag"]]);
}
