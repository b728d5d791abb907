//! Files that are linted as the layers of stacks.

use serde_json::json;

use crate::harness::generate::{motly, motly_collisions, stack};
use crate::harness::property::Property;
use crate::harness::sandbox::{Run, Sandbox};

const CONFIG: &str = "motly-config.motly";
const STACKS: &str = r#"stacks {
  production { layers = ["base.motly", "conf.d/*.motly", "production.motly"] }
  tenants { layers = ["base.motly"]  each = "tenants/*.motly" }
}"#;
const BASE: &str = "#! url=\"schema.motly\"\ndebug\nserver { host = a  port = 80 }\n";
const SCHEMA: &str = "TYPES.Server.REQUIRED { host = string  port = integer }\n\
    REQUIRED.server = Server\nOPTIONAL { debug = flag  backup = any }\n";

fn project(changes: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::with(&[
        (CONFIG, STACKS),
        ("base.motly", BASE),
        ("schema.motly", SCHEMA),
        ("production.motly", "server.port = 443\n-debug\nbackup := $server\nbackup.host = b\n"),
        ("tenants/a.motly", "server.host = a1\n"),
        ("tenants/b.motly", "server.host = b1\n"),
    ]);
    changes.iter().for_each(|(name, text)| sandbox.write(name, text));
    sandbox
}

/// Each finding as its file, line, rule and stacks.
pub fn found(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let report = sandbox.run(&format!("lint --output-format json {arguments}")).json();
    let line = |it: &serde_json::Value| {
        let (path, stacks) =
            (it["path"].as_str().unwrap(), it["stacks"].as_array().into_iter().flatten());
        let words = [&it["rule"]].into_iter().chain(stacks).map(|it| it.as_str().unwrap());
        format!("{path}:{} {}", it["start"]["line"], Vec::from_iter(words).join(" "))
    };
    report.as_array().unwrap().iter().map(line).collect()
}

#[test]
fn a_layer_sees_the_layers_below_it() {
    let sandbox = project(&[]);
    sandbox.run("lint --deny-warnings --target 0.9 production.motly").exits(0);
    sandbox.run("lint --deny-warnings").exits(0).says("6 files checked");
    sandbox.write(CONFIG, "");
    assert_eq!(found(&sandbox, "production.motly"), ["production.motly:2 delete-of-missing-key"]);
    assert_eq!(found(&sandbox, "--layers base.motly production.motly"), [""; 0]);
    assert_eq!(
        found(&sandbox, "--layers production.motly base.motly"),
        ["production.motly:2 delete-of-missing-key"]
    );
    sandbox.run("lint --layers base.motly gone.motly").exits(2).says("gone.motly");
    sandbox.run("lint --layers base.motly tenants").exits(2).says("takes files");
}

#[test]
fn a_finding_is_at_its_statement_once_and_names_its_stacks() {
    for (file, text, expected) in [
        ("tenants/b.motly", "\nserver.port = high", "tenants/b.motly:2 wrong-type tenants/b"),
        ("tenants/b.motly", "\n-server.port", "tenants/b.motly:2 missing-required tenants/b"),
        (
            "tenants/b.motly",
            "server.port = 1\nserver.port = 2",
            "tenants/b.motly:2 duplicate-key tenants/b",
        ),
        ("conf.d/1.motly", "\nserver.prot = 1", "conf.d/1.motly:2 unknown-property production"),
        ("base.motly", &BASE.replace("80", "high"), "base.motly:3 wrong-type tenants/a tenants/b"),
        ("base.motly", &format!("{BASE}server.host {{ }}  x = ["), "base.motly:4 syntax-error"),
        ("schema.motly", &format!("{SCHEMA}OPTIONAL.a = nothing"), "schema.motly:4 invalid-schema"),
    ] {
        assert_eq!(found(&project(&[(file, text)]), ""), [expected], "{text}");
    }
    let sandbox = project(&[("base.motly", "a = 1\nb = $a\nc = true"), ("production.motly", "-a")]);
    let expected =
        ["base.motly:3 bare-boolean", "production.motly:1 unresolved-reference production"];
    assert_eq!(found(&sandbox, "production.motly"), expected);
    sandbox.run("lint").exits(1).says("= in the stack `production`").says("base.motly:2:5");
    sandbox.run("lint --output-format github").says("(in the stack `production`)");
}

#[test]
fn the_stack_or_else_its_topmost_layer_chooses_the_schema() {
    let other = ("tenants/other.txt", "REQUIRED.name = string\nADDITIONAL = accept");
    let sandbox = project(&[other, ("tenants/a.motly", "#! url=\"other.txt\"\n")]);
    assert_eq!(found(&sandbox, ""), ["tenants/a.motly:1 missing-required tenants/a"]);
    sandbox.write("tenants/a.motly", "#! url=\"gone.motly\"\n");
    assert_eq!(found(&sandbox, ""), ["tenants/a.motly:1 schema-not-found tenants/a"]);
    sandbox.write(CONFIG, STACKS.replace("each", "schema = \"schema.motly\"  each"));
    assert_eq!(found(&sandbox, ""), [""; 0]);
    assert_eq!(found(&sandbox, "tenants/b.motly --schema tenants/other.txt").len(), 1);
}

#[test]
fn the_comments_and_settings_of_the_file_that_has_the_finding_count() {
    let base = BASE.replace("port = 80 }", "port = high }  # motly: ignore[wrong-type]");
    let sandbox = project(&[("base.motly", &base)]);
    for paths in ["", "base.motly", "production.motly"] {
        assert_eq!(found(&sandbox, paths), [""; 0], "{paths}");
    }
    sandbox.write("base.motly", base.replace("high", "80"));
    assert_eq!(found(&sandbox, ""), ["base.motly:3 unused-suppression"]);
    sandbox.write("tenants/a.motly", "broken = [");
    assert_eq!(found(&sandbox, ""), ["tenants/a.motly:1 syntax-error"]);

    let sandbox = project(&[("tenants/a.motly", "-nope"), ("tenants/b.motly", "-nope")]);
    let lenient = "rules.delete_of_missing_key = off\n\
        overrides = [{ files = [\"b.motly\"]  rules.delete_of_missing_key = error }]";
    sandbox.write(CONFIG, format!("{STACKS}\n{lenient}"));
    assert_eq!(found(&sandbox, ""), ["tenants/b.motly:1 delete-of-missing-key tenants/b"]);
    sandbox.run("lint").exits(1);
}

#[test]
fn an_excluded_layer_is_loaded_and_shows_only_errors() {
    let config = format!("{STACKS}\nexclude = [\"base.motly\"]");
    let sandbox = project(&[(CONFIG, &config), ("base.motly", "debug = true\nserver.a = $debug")]);
    assert_eq!(found(&sandbox, "tenants"), [""; 0]);
    assert_eq!(found(&sandbox, "")[0], "production.motly:2 unresolved-reference production");
    sandbox.write("base.motly", "debug = true\nserver.a = $nowhere");
    assert_eq!(
        found(&sandbox, "tenants"),
        ["base.motly:2 unresolved-reference tenants/a tenants/b"]
    );
}

#[test]
fn fixes_cross_layers_and_touch_only_the_files_that_were_named() {
    let sandbox = project(&[
        ("base.motly", "debug = true\nserver.port = 1\n"),
        ("tenants/a.motly", "server.prot = 2\n"),
    ]);
    sandbox.run("lint --unsafe-fixes tenants").exits(0).says("1 fix applied");
    assert_eq!(sandbox.read("tenants/a.motly"), "server.port = 2\n");
    sandbox.write("tenants/b.motly", "sever: { prot = 3 }\n");
    let diff = sandbox.run("lint --unsafe-fixes --diff").exits(1).stdout;
    assert!(diff.contains("+debug = @true") && diff.contains("+server { port = 3 }"), "{diff}");
    let piped = sandbox.pipe("lint --unsafe-fixes --stdin-filename tenants/a.motly", "-debgu\n");
    assert_eq!(piped.exits(0).stdout, "-debug\n");
    assert_eq!(sandbox.read("base.motly"), "debug = true\nserver.port = 1\n");
}

#[test]
fn a_fix_that_one_stack_needs_and_another_would_feel_is_unsafe() {
    let stacks = "target = \"0.9\"\nstacks.a.layers = [\"deletes.motly\", \"top.motly\"]\n";
    let files =
        [("deletes.motly", "k\n-k\n"), ("keeps.motly", "k.inner = 1\n"), ("top.motly", "k = 2\n")];
    let sandbox = Sandbox::with(&files);
    sandbox.write(CONFIG, format!("{stacks}stacks.b.layers = [\"keeps.motly\", \"top.motly\"]"));
    sandbox.run("lint --fix").exits(1).says("1 fixable with --unsafe-fixes");
    assert_eq!(sandbox.read("top.motly"), "k = 2\n");
    sandbox.write(CONFIG, stacks);
    sandbox.run("lint --fix").exits(0);
    assert_eq!(sandbox.read("top.motly"), "k := 2\n");
}

#[test]
fn the_cache_follows_every_layer_and_the_schema() {
    let sandbox = project(&[]);
    for (file, text) in [
        ("base.motly", "#! url=\"schema.motly\"\ndebug"),
        ("schema.motly", "OPTIONAL.debug = flag"),
        ("conf.d/new.motly", "-server"),
    ] {
        sandbox.run("lint production.motly").exits(0);
        let before = std::fs::read(sandbox.path(file)).unwrap_or_default();
        sandbox.write(file, text);
        sandbox.run("lint production.motly").exits(1);
        sandbox.write(file, before);
    }
}

#[test]
fn eval_and_why_take_a_stack_whose_patterns_are_sorted() {
    let layers = [
        ("conf.d/20.motly", "server.host = z"),
        ("conf.d/10.motly", "server.host = y"),
        ("conf.d/.#lock.motly", "["),
    ];
    let sandbox = project(&layers);
    let server = sandbox.run("eval --stack production --get server").exits(0).json();
    assert_eq!(server, json!({ "host": "z", "port": 443 }));
    sandbox
        .run("why --stack tenants/b --path server.host")
        .exits(0)
        .says("tenants/b.motly:1")
        .says("\"b1\"");
    sandbox.run("eval --stack tenants").exits(2).says("did you mean `tenants/a`?");
    sandbox.run("eval --stack production base.motly").exits(2);

    let config = "stacks.t { layers = []  each = \"t/**/app.*\" }";
    let sandbox = Sandbox::with(&[
        ("ci/c.motly", config),
        ("ci/t/a/app.conf", "n = 1"),
        ("ci/t/b/app.conf", "n = 2"),
    ]);
    assert_eq!(sandbox.run("eval --config ci/c.motly --stack t/b/app").json(), json!({ "n": 2 }));
}

#[test]
fn a_wrong_stack_is_a_configuration_error() {
    for (stack, message) in [
        ("layers = [\"bsae.motly\"]", "did you mean `base.motly`?"),
        ("layers = [\"tenants\"]", "is a folder"),
        ("layers = []", "has no layers"),
        ("layers = [\"[a.motly\"]", "pattern is not valid"),
        ("layers = [\"base.motly\"]  each = \"gone.motly\"", "does not exist"),
        ("layers = [\"a.moon\"]", "a layer must be MOTLY"),
        ("each = \"tenants/*\"", "missing-required"),
    ] {
        let sandbox = project(&[(CONFIG, &format!("stacks.s {{ {stack} }}")), ("a.moon", "a: 1")]);
        sandbox.run("lint base.motly").exits(2).says(message);
    }
}

/// The loader joins a session's layers, so a stack must be judged as their joined text is.
#[test]
fn a_stack_gets_the_findings_of_its_layers_joined_each_in_its_own_file() {
    let flags = "--target 0.9 --ignore duplicate-key,discarded-properties,wiped-keys,none-keeps-keys,misspelt-override,mixed-reference-spelling";
    let stacks = Property::new(150, |seed| stack::of(motly_collisions::document, seed));
    stacks.needing(15, "has a finding in an upper layer").check_together(|cases| {
        let sandbox = stack::project(cases);
        let mut starts = Vec::new();
        for (number, case) in cases.iter().enumerate() {
            let layers = stack::layers(&case.text);
            sandbox.write(format!("joined/{number}"), layers.join("\n"));
            starts.push(Vec::from_iter(layers.iter().scan(0, |line, text| {
                Some(std::mem::replace(line, *line + text.matches('\n').count() as u64 + 1))
            })));
        }
        sandbox.write("joined/motly-config.motly", "languages.motly = [\"[0-9]*\"]");
        let report = sandbox.run(&format!("lint --output-format json {flags}")).json();
        let mut places = vec![[Vec::new(), Vec::new()]; cases.len()];
        for finding in report.as_array().unwrap() {
            let place = |it: &serde_json::Value| {
                let (path, line) =
                    (it["path"].as_str().unwrap(), it["start"]["line"].as_u64().unwrap());
                let (number, layer) = stack::numbers_in(path);
                (
                    number,
                    layer,
                    line + layer.map_or(0, |it| starts[number][it]),
                    it["start"]["column"].as_u64(),
                )
            };
            let (number, layer, line, column) = place(finding);
            let related = finding["related"].as_array().unwrap().iter().map(place);
            let related = Vec::from_iter(related.map(|(_, _, line, column)| (line, column)));
            cases[number]
                .count_if(layer.is_some_and(|it| it > 0), "has a finding in an upper layer");
            places[number][usize::from(layer.is_some())].push((
                line,
                column,
                finding["rule"].to_string(),
                related,
            ));
        }
        for (case, mut both) in cases.iter().zip(places) {
            both.iter_mut().for_each(|found| found.sort());
            both.iter_mut().for_each(Vec::dedup);
            if case.assumes(both[1].iter().all(|it| !it.2.contains("syntax")), "a layer is broken")
            {
                assert_eq!(both[0], both[1], "{}", case.text);
            }
        }
    });
}

#[test]
fn safe_fixes_keep_the_value_of_every_stack() {
    let stacks = Property::new(40, |seed| stack::of(motly_collisions::document, seed));
    stacks.needing(5, "fixed").check_together(|cases| {
        let sandbox = stack::project(cases);
        let value =
            |number: usize| sandbox.run(&format!("eval --to tree --stack s{number}")).stdout;
        let before = Vec::from_iter((0..cases.len()).map(value));
        let run = sandbox.run("lint --fix --target 0.9");
        assert!(run.code < 2, "{}", run.stdout);
        for (number, case) in cases.iter().enumerate() {
            let layers = stack::layers(&case.text);
            let is_fixed = |(layer, text): (usize, &&str)| {
                sandbox.read(format!("{number}/{layer}.motly")) != *text
            };
            case.count_if(layers.iter().enumerate().any(is_fixed), "fixed");
            let [before, after] = [&before[number], &value(number)]
                .map(|it| serde_json::from_str::<serde_json::Value>(it).ok());
            assert_eq!(before, after, "{}", case.text);
        }
    });
}

#[test]
fn one_run_of_fixes_or_comments_leaves_nothing_for_a_second() {
    for flag in ["--unsafe-fixes", "--add-ignores"] {
        let generators = [motly_collisions::document, motly::tangled, motly::damaged];
        let stacks = Property::new(300, |seed| stack::of(generators[seed as usize % 3], seed));
        stacks.needing(20, "changed").check_together(|cases| {
            let sandbox = stack::project(cases);
            let rewrite = || {
                let run = sandbox.run(&format!("lint {flag} --target 0.9 --output-format concise"));
                assert!(run.code < 2, "{}", run.stdout);
                Vec::from_iter(cases.iter().enumerate().map(|(number, case)| {
                    let layers = 0..stack::layers(&case.text).len();
                    Vec::from_iter(layers.map(|it| sandbox.read(format!("{number}/{it}.motly"))))
                }))
            };
            for ((case, first), second) in cases.iter().zip(rewrite()).zip(rewrite()) {
                case.count_if(first != stack::layers(&case.text), "changed");
                assert_eq!(first, second);
            }
        });
    }
}

#[test]
fn fixes_that_undo_each_other_for_a_while_still_end_in_one_run() {
    let config = "stacks.s { layers = [\"0.motly\", \"1.motly\"]  each = \"[23].motly\" }";
    let idle = "  # motly: ignore[duplicate-key]";
    let sandbox = Sandbox::with(&[
        (CONFIG, config),
        ("0.motly", "port: { port = 1 }\n"),
        (
            "1.motly",
            &format!("server = 1\npory = 1{idle}\nsever = 1{idle}\nprot: {{ prot = 1 }}\n"),
        ),
        ("2.motly", "port.prot = a-sever\n"),
        ("3.motly", "-servre\nserver = x servre\npory.pory = true\n"),
    ]);
    sandbox.run("lint --unsafe-fixes --target 0.9").says("fixes applied");
    assert_eq!(sandbox.read("2.motly"), "port.port = \"a-sever\"\n");
}

#[test]
fn a_misspelt_override_is_found_among_thousands_of_keys() {
    let keys = |word: &str| String::from_iter((0..6000).map(|it| format!("{word}_{it} = 1\n")));
    let sandbox = Sandbox::with(&[
        ("base.motly", &(keys("old") + "timeout = 1")),
        ("top.motly", &(keys("fresh") + "timeuot = 2")),
    ]);
    assert_eq!(
        found(&sandbox, "--layers base.motly top.motly"),
        ["top.motly:6001 misspelt-override"]
    );
}

#[test]
fn a_block_that_replaces_a_link_is_one_loader_error() {
    let sandbox = Sandbox::with(&[
        ("base.motly", "r.x = 1\nn = $r\n"),
        ("top.motly", "n: {\n  x = 2\n}\nn.y = 3\nn = $r\nn.z = 4\n"),
    ]);
    let lines = [1, 5, 6].map(|line| format!("top.motly:{line} loader-link-properties"));
    assert_eq!(found(&sandbox, "--target 0.9 --layers base.motly top.motly"), lines);
}

#[test]
fn a_stack_that_matches_no_file_gets_a_warning() {
    let sandbox = project(&[]);
    assert!(!sandbox.run("lint").exits(0).stderr.contains("warning"));
    sandbox.write(CONFIG, STACKS.replace("tenants/*", "tennants/*"));
    let warning =
        "warning: motly-config.motly:3: `tennants/*.motly` matches no layer for `tenants`";
    // The second run has the cache.
    for command in ["lint base.motly", "lint base.motly --deny-warnings", "config base.motly"] {
        sandbox.run(command).exits(0).says(warning);
    }
    sandbox.run("eval --stack tenants/a").exits(2).says(warning);
    sandbox.write(CONFIG, "stacks.s.layers = [\"gone/*.motly\"]");
    sandbox.run("lint base.motly").exits(0).says("no file matches a layer of `s`");
}

#[test]
fn standard_input_with_a_new_name_joins_the_stacks_that_would_hold_it() {
    let deep = "stacks.deep { layers = [\"base.motly\"]  each = \"./regions/**/app.motly\" }";
    let sandbox = project(&[(CONFIG, &format!("{STACKS}\n{deep}"))]);
    for (name, stack) in [
        ("tenants/new.motly", "tenants/new"),
        ("conf.d/new.motly", "production"),
        ("regions/eu/west/app.motly", "deep/app"),
    ] {
        let run = sandbox.pipe(&format!("lint --stdin-filename {name}"), "server.prot = 1\n");
        run.exits(1).says("unknown-property").says(&format!("in the stack `{stack}`"));
    }
    sandbox.pipe("lint --stdin-filename other/new.motly", "server.prot = 1\n").exits(0);
}

#[test]
fn a_file_above_the_current_folder_has_a_relative_path() {
    let sandbox = project(&[("base.motly", &BASE.replace("80", "high"))]);
    for format in ["junit", "json", "text", "concise"] {
        let mut command = sandbox.command(&format!("lint a.motly --output-format {format}"));
        let run = Run::of(command.current_dir(sandbox.path("tenants")), "");
        let run = run.exits(1).says("../base.motly");
        assert_eq!(run.stdout.contains("../schema.motly"), format != "concise", "{}", run.stdout);
    }
}
