use crate::harness::sandbox::Sandbox;

#[test]
fn conversion_stops_at_a_limit() {
    let aliases: String =
        (0..60).map(|level| format!("a{0}: &a{0} [*a{level}, *a{level}]\n", level + 1)).collect();
    for (format, text, message) in [
        ("yaml", format!("a0: &a0 1\n{aliases}"), "limit-exceeded"),
        ("yaml", "- ".repeat(5000), "limit-exceeded"),
        ("yaml", "? ".repeat(26) + "a", "limit of 64 KiB"),
        ("json", "[".repeat(250) + &"1,".repeat(600_000) + &"]".repeat(250), "limit of 32 MiB"),
        ("json", "[".repeat(300) + &"]".repeat(300), "limit-exceeded"),
        ("json", "[".repeat(50_000), "depth"),
        ("toml", format!("a = {}", "[".repeat(50_000)), "recurs"),
    ] {
        Sandbox::with(&[]).pipe(&format!("convert - --from {format}"), text).exits(1).says(message);
    }
}

#[test]
fn links_are_checked_without_being_expanded() {
    let doubling: String =
        (0..19).map(|level| format!("k{}: {{a: @k{level} b: @k{level}}}\n", level + 1)).collect();
    let text = format!("k0: {{a: 1}}\n{doubling}z: @k19");
    let run = Sandbox::with(&[]).pipe("convert - --from moon", text).exits(0);
    assert!(run.stdout.ends_with("k19: { a = $k18  b = $k18 }\nz = $k19\n"), "{}", run.stdout);
}

#[test]
fn a_schema_is_inferred_from_millions_of_linked_paths_without_listing_them() {
    let doubling: String = (0..19)
        .map(|level| format!("k{} {{ a = $k{level} b = $k{level} }}\n", level + 1))
        .collect();
    let sandbox = Sandbox::with(&[("a.motly", &format!("k0.a = 1\n{doubling}"))]);
    let schema = sandbox.run("schema infer a.motly").exits(0).stdout;
    assert!(schema.contains("k19 = any") && schema.len() < 4 << 20, "{}", schema.len());
    sandbox.write("schema.motly", schema);
    sandbox.run("lint a.motly --schema schema.motly").exits(0);
}
