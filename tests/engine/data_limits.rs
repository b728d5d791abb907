use crate::harness::sandbox::Sandbox;
use crate::harness::table::{data, run};

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|index| line(index, index + 1)).collect()
}

#[test]
fn doubling_and_depth_stop_at_a_limit() {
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
fn conversion_stops_at_a_limit() {
    let aliases = lines(60, |a, b| format!("a{b}: &a{b} [*a{a}, *a{a}]\n"));
    for (format, text, message) in [
        ("yaml", format!("a0: &a0 1\n{aliases}"), "limit-exceeded"),
        ("yaml", "- ".repeat(5000), "limit-exceeded"),
        ("json", "[".repeat(300) + &"]".repeat(300), "limit-exceeded"),
        ("json", "[".repeat(50_000), "depth"),
        ("toml", format!("a = {}", "[".repeat(50_000)), "recurs"),
    ] {
        Sandbox::with(&[]).pipe(&format!("convert - --from {format}"), text).exits(1).says(message);
    }
}

#[test]
fn long_chains_need_no_stack() {
    assert_eq!(data("lacl", &format!("x := 0{}", " + 1".repeat(30_000)))["x"], 30_000);
    let chain = lines(10_000, |a, b| format!("@a{b}: @a{a}\n"));
    assert_eq!(data("moon", &format!("@a0: 7\n{chain}x: @a10000"))["x"], 7);
}
