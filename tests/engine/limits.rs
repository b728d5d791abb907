//! Input that is too large, too deep or not text at all.

use crate::harness::sandbox::{Run, Sandbox, data, run};

#[test]
fn past_a_limit_the_message_names_it() {
    let sandbox = Sandbox::with(&[]);
    let doubling = |operator: &str| {
        (0..40)
            .map(|level| {
                format!("k{} {{ a {operator} $k{level}  b {operator} $k{level} }}\n", level + 1)
            })
            .fold("k0\n".to_owned(), |text, line| text + &line)
    };
    let deepening: String =
        (0..6).map(|level| format!("k{}{} := $k{level}\n", level + 1, ".a".repeat(250))).collect();
    for (command, text, message) in [
        ("lint", format!("a = {}", "[".repeat(1_000_000)), "limit of 256 levels"),
        ("fmt", format!("{}{}", "a {".repeat(257), "}".repeat(257)), "limit of 256 levels"),
        ("lint", format!("a{} = 1", ".a".repeat(1_000_000)), "limit of 256 parts"),
        ("lint", format!("a = $a{}", ".a".repeat(300)), "limit of 256 parts"),
        ("lint --language motion", "(".repeat(1_000_000), "limit of 256 levels"),
        ("lint --language moon", format!("a: {}", "[".repeat(1_000_000)), "limit of 256 levels"),
        ("lint", "a = <<<\n".repeat(30_000), "heredoc is never closed"),
        ("lint", doubling(":="), "limit of 5 million nodes"),
        ("eval", doubling("="), "limit of 5 million nodes"),
        ("lint", format!("k0\n{deepening}"), "limit of 1024 levels"),
        ("lint --language malloy", "# a\n".repeat(300_001), "limit of 300000 annotations"),
        ("lint", "a;\n".repeat(1000), "limit of 100 syntax errors"),
    ] {
        assert_ne!(sandbox.pipe(&format!("{command} -"), text).says(message).code, 0);
    }
    std::fs::File::create(sandbox.path("huge.motly")).unwrap().set_len((32 << 20) + 1).unwrap();
    sandbox.run("lint").exits(2).says("limit of 32 MiB");
}

#[test]
fn up_to_the_limits_everything_works_even_on_a_small_stack() {
    let nested = format!(
        "{}z{}\nl = {}{}\n",
        "a.a.a { ".repeat(256),
        " }".repeat(256),
        "[".repeat(256),
        "]".repeat(256)
    );
    let text = format!("{nested}p{} := $a\n", ".p".repeat(250));
    let sandbox = Sandbox::with(&[("a.motly", &text), ("b.motly", &text)]);
    for command in [
        "fmt",
        "lint --target 0.9",
        "eval a.motly",
        "eval --to tree a.motly",
        "why a.motly --path p.p",
        "schema infer a.motly",
    ] {
        sandbox.run(command).exits(0);
    }
    // Test threads have Rust's default stack of 2 MiB, as a library user's would.
    assert!(
        motly::format(&text, &Default::default()).is_ok()
            && motly::lint(&text, &Default::default()).is_empty()
    );
    assert!(motly::evaluate(&text).is_ok());
}

#[test]
fn long_chains_do_not_recurse() {
    for operator in ["=", ":="] {
        let chain: String =
            (0..30_000).map(|index| format!("k{index} {operator} $k{}\n", index + 1)).collect();
        assert_eq!(motly::evaluate(&format!("{chain}k30000 = 7")).unwrap()["k0"], 7);
        assert_eq!(motly::evaluate(&format!("{chain}k30000 {operator} $k0")).unwrap_err().len(), 1);
    }
}

#[test]
fn random_bytes_and_characters_are_refused() {
    let sandbox = Sandbox::with(&[]);
    let mut rng = fastrand::Rng::with_seed(3);
    let bytes: Vec<u8> = (0..1 << 20).map(|_| rng.u8(..)).collect();
    sandbox.pipe("fmt -", &bytes).exits(2).says("not UTF-8");
    let printable: Vec<u8> =
        bytes.iter().map(|byte| if byte % 40 == 0 { b'\n' } else { b' ' + byte % 95 }).collect();
    sandbox.pipe("lint -", printable).exits(1).says("syntax-error");
}

#[test]
fn text_output_stays_small_for_a_huge_line() {
    let run =
        Sandbox::with(&[]).pipe("lint -", "a = 1  ".repeat(50_000)).exits(1).says("and 49799 more");
    assert!(
        run.stdout.len() < 300_000 && run.stdout.lines().all(|line| line.chars().count() < 400)
    );
}

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| line(index, index + 1)).collect()
}

#[test]
fn in_lacl_and_moon_doubling_and_depth_stop_at_a_limit() {
    for (language, text) in [
        ("moon", format!("a0: 1\n{}", lines(60, |a, b| format!("a{b}: [@a{a} @a{a}]\n")))),
        ("moon", format!("a0: 1\n{}", lines(2000, |a, b| format!("a{b}: [@a{a}]\n")))),
        ("moon", format!("a: {}", "[".repeat(5000))),
        ("lacl", format!("a0 = x\n{}", lines(60, |a, b| format!("a{b} := a{a} + a{a}\n")))),
        ("lacl", lines(60, |a, b| format!("@template t{b}\n@insert t{a}\n@insert t{a}\n@end\n"))),
        ("lacl", lines(2000, |a, b| format!("@template t{a}\n@insert t{b}\n@end\n"))),
        ("lacl", lines(300, |_, b| format!("{} s\n", "#".repeat(b)))),
        ("lacl", format!("a := {}1{}", "(".repeat(5000), ")".repeat(5000))),
    ] {
        for command in ["lint", "eval"] {
            run(language, command, &text).exits(1).says("limit-exceeded");
        }
    }
}

#[test]
fn in_lacl_and_moon_long_chains_need_no_stack() {
    assert_eq!(data("lacl", &format!("x := 0{}", " + 1".repeat(30_000)))["x"], 30_000);
    let chain = lines(10_000, |a, b| format!("@a{b}: @a{a}\n"));
    assert_eq!(data("moon", &format!("@a0: 7\n{chain}x: @a10000"))["x"], 7);
}

#[test]
fn brackets_in_comments_and_prose_are_not_nesting() {
    let keys = lines(100_000, |index, _| format!("  k{index}.a.b.c = 1\n"));
    let block = format!("large {{\n  c = #fff {}\n  x\n{keys}}}\n", "a{".repeat(300));
    assert_eq!(data("motly", &block)["large"]["c"], "x");
    let brackets = "([{ ".repeat(100_000);
    for (language, marker) in
        [("motly", "#"), ("lacl", "//"), ("moon", "#"), ("motion", ";"), ("meld", "prose")]
    {
        run(language, "lint --deny-warnings", &format!("{marker} {brackets}\n")).exits(0);
    }
}

#[test]
fn hopeless_nesting_is_reported_at_the_first_bracket_past_the_limit() {
    for (language, head, unit, line, column) in [
        ("motly", "a = ", "[", 1, 261),
        ("motly", "a = ", "[ #]\n", 257, 1),
        ("lacl", "a := ", "(", 1, 262),
        ("moon", "a: ", "[", 1, 260),
        ("motion", "", "(", 1, 257),
        ("meld", "@data a = ", "[", 1, 267),
    ] {
        let text = format!("{head}{}", unit.repeat(300_000));
        run(language, "lint --output-format concise", &text)
            .exits(1)
            .says(&format!(":{line}:{column}: error[limit-exceeded]: brackets nest deeper"));
    }
}

#[test]
fn every_language_stops_at_the_same_number_of_syntax_errors() {
    for (language, line) in [
        ("motly", "a;\n"),
        ("lacl", "a\n"),
        ("lacl", "@end\n"),
        ("moon", ";\n"),
        ("motion", ")\n"),
        ("meld", "@text\n"),
    ] {
        for (count, limits) in [(100, 0), (101, 1), (1000, 1)] {
            let expected = [vec!["syntax-error"; 100], vec!["limit-exceeded"; limits]].concat();
            let rules =
                run(language, "lint --output-format json", &line.repeat(count)).each("rule");
            assert_eq!(rules, expected, "{language}: {count} times {line:?}");
        }
    }
}

#[test]
fn a_default_that_clones_make_huge_is_left_out() {
    let clones: String = (0..12)
        .map(|level| format!("k{} {{ a := $^k{level}  b := $^k{level} }}\n", level + 1))
        .collect();
    let huge = format!("{{ k0 = \"{}\"\n{clones} }}", "x".repeat(1000));
    let schema =
        format!("OPTIONAL {{ huge = tag {{ DEFAULT {huge} }}  small = number {{ DEFAULT = 7 }} }}");
    let exported =
        Sandbox::with(&[("s.motly", &schema)]).run("schema export s.motly").exits(0).json();
    assert_eq!(exported["properties"]["small"]["default"], 7);
    assert!(exported["properties"]["huge"].get("default").is_none());
}

#[test]
fn a_large_text_is_parsed_on_one_thread_too() {
    let text = lines(40_000, |index, _| format!("k{index} = {index}\n"));
    let sandbox = Sandbox::with(&[]);
    let mut command = sandbox.command("eval - --get k39999");
    let run = Run::of(command.env("MOTLY_THREADS", "1"), text);
    assert_eq!(run.exits(0).json(), 39_999);
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_is_an_error_and_no_crash() {
    let doubling = lines(40, |a, b| format!("k{b} {{ a := $k{a}  b := $k{a} }}\n"));
    // The first fills our own memory, and the second that of tree-sitter.
    let sandbox = Sandbox::with(&[
        ("a.motly", &format!("k0\n{doubling}")),
        ("a.lacl", &format!("a := 1{}", "+1".repeat(5_000_000))),
    ]);
    for file in ["a.motly", "a.lacl"] {
        let mut command = std::process::Command::new("sh");
        command.args(["-c", "ulimit -v 250000 && exec \"$0\" eval \"$1\""]);
        command.arg(crate::harness::sandbox::MOTLY).arg(sandbox.path(file));
        Run::of(&mut command, "").exits(2).says("motly has run out of memory");
    }
}

#[test]
fn a_large_file_of_each_language_is_read_to_its_end() {
    // Each line is short enough to stay as it is.
    let padding = "x".repeat(50);
    let moon = lines(6000, |index, _| format!("k{index}: [{index} \"{padding}\"]\n"));
    let lacl = lines(6000, |index, _| format!("k{index} = {padding}\n"));
    for (language, text) in [("moon", &moon), ("lacl", &lacl)] {
        assert_eq!(data(language, text).as_object().unwrap().len(), 6000);
    }
    let motion = lines(6000, |index, _| format!("(f {index} \"{padding}\")\n"));
    let meld = lines(6000, |index, _| format!("@text k{index} = \"{padding}\"\n"));
    for (language, text, mistake) in
        [("moon", moon, "]"), ("lacl", lacl, "a"), ("motion", motion, ")"), ("meld", meld, "@text")]
    {
        assert!(run(language, "fmt", &text).exits(0).stdout == text, "{language}");
        run(language, "lint --output-format concise", &format!("{text}{mistake}\n{text}"))
            .exits(1)
            .says(":6001:");
    }
}
