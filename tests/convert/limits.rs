use crate::harness::sandbox::Sandbox;

#[test]
fn conversion_stops_at_a_limit() {
    let aliases: String =
        (0..60).map(|level| format!("a{0}: &a{0} [*a{level}, *a{level}]\n", level + 1)).collect();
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
