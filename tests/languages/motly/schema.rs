use crate::harness::batch::Batch;
use crate::harness::generate;
use crate::harness::property::Property;
use crate::harness::sandbox::Sandbox;

const PORT: &str = "OPTIONAL { port = integer }";

fn findings(schema: &str, text: &str, flags: &str) -> String {
    let sandbox = Sandbox::with(&[("s.motly", schema)]);
    sandbox
        .pipe(&format!("lint - --schema s.motly --output-format json {flags}"), text)
        .each("rule")
        .join(" ")
}

#[test]
fn where_we_do_better_than_the_loader() {
    for (schema, text, under_spec, under_loader) in [
        (
            "REQUIRED { p = integer { MIN = 1 } }",
            "p = 0",
            "out-of-range schema-ignored-by-loader",
            "",
        ),
        (
            "# motly: ignore-file[schema-ignored-by-loader]\nREQUIRED { p = integer { MIN = 1 } }",
            "p = 1",
            "",
            "",
        ),
        (
            "TYPES { P { VALUE = integer { MIN = 1 } } }  REQUIRED { p { VALUE = P { MAX = 2 } } }",
            "p = 0",
            "out-of-range schema-ignored-by-loader",
            "",
        ),
        (
            "TYPES { S = string }  REQUIRED { p = S }",
            "p = 1",
            "wrong-type schema-ignored-by-loader",
            "",
        ),
        ("Required { p = string }  Types { T }", "p = 1", "invalid-schema", ""),
        ("OPTIONAL { p = flag { DEPRECATED } }", "p", "deprecated-property", ""),
        ("ADDITIONAL = integer", "a = 1  b = $a", "", "loader-schema-mismatch"),
        ("ADDITIONAL", "a = 1  b = $a", "", ""),
        ("OPTIONAL { a = string  b = integer }", "a = x  b = $a", "wrong-type", ""),
        ("ADDITIONAL = string", "a = @env.A", "", "loader-schema-mismatch"),
        ("ADDITIONAL = integer", "a = @env.A", "wrong-type", ""),
        ("", "a  -a", "", "loader-schema-mismatch"),
        ("REQUIRED { a = any }", "a  -a", "missing-required", ""),
        (
            "ADDITIONAL { VALUE = string { MAX_LENGTH = 1 } }",
            "a = \"😀\"",
            "",
            "loader-schema-mismatch",
        ),
        ("ADDITIONAL { VALUE = \"string[]\" }", "a = [x]", "", "loader-schema-mismatch"),
        (
            "ADDITIONAL { VALUE = date { ENUM = [@2024-01-15] } }",
            "a = @2024-01-15T01:00+0100",
            "",
            "",
        ),
        (
            "ADDITIONAL = integer",
            "a = $gone  b := $gone",
            "unresolved-reference unresolved-clone-reference",
            "",
        ),
    ] {
        assert_eq!(findings(schema, text, ""), under_spec, "{schema} | {text}");
        let expected = if under_loader.is_empty() { under_spec } else { under_loader };
        assert_eq!(findings(schema, text, "--target 0.9"), expected, "{schema} | {text}");
    }
}

#[test]
fn each_mistake_in_a_schema_is_one_finding() {
    for (schema, message) in [
        ("REQIURED { a }", "did you mean `REQUIRED`?"),
        ("REQUIRED { a = \"strnig[]\" }", "did you mean `\\\"string[]\\\"`?"),
        ("REQUIRED { a { MIN = 1 } }", "VALUE = type { MIN"),
        ("REQUIRED { a = string { MIN = 1 } }", "does not apply to a string"),
        ("REQUIRED { a = string { REQUIRED { b } } }", "as a block"),
        ("REQUIRED { a = [string, number] }", "only in `TYPES`"),
        ("REQUIRED { a { VALUE = string { MATCHES = '(' } } }", "pattern is not valid"),
        ("REQUIRED { a { VALUE = number { ENUM = [1, x] } } }", "a number is expected"),
        ("REQUIRED { a { VALUE = number { MIN = 2  MAX = 1 } } }", "below the minimum"),
        ("REQUIRED { a { ONEOF = [flag]  VALUE = string } }", "stands alone"),
        ("REQUIRED { a }  OPTIONAL { a }", "both required and optional"),
        ("OPTIONAL { key  a = flag { REQUIRES = [kye] } }", "did you mean `key`?"),
        ("REQUIRED { a = string  b = $REQUIRED.a }", "cannot hold a link"),
        ("TYPES { U = [A]  A = [B, string]  B = [A] }", "in terms of itself"),
        ("TYPES { A { VALUE = A } }", "in terms of itself"),
    ] {
        let sandbox = Sandbox::with(&[("s.motly", schema)]);
        let run = sandbox
            .pipe("lint - --schema s.motly --output-format json", "x")
            .exits(1)
            .says(message);
        assert_eq!(
            (run.each("rule"), run.each("path")),
            (vec!["invalid-schema".into()], vec!["s.motly".into()]),
            "{schema}"
        );
    }
}

#[test]
fn a_broken_schema_is_reported_once() {
    for schema in [
        "#! schema=motly-schema\nREQIURED { a }",
        "REQUIRED { a = string",
        "REQUIRED { a := $gone }",
    ] {
        let sandbox = Sandbox::with(&[
            ("s.motly", schema),
            ("a.motly", "#! url=\"s.motly\""),
            ("sub/b.motly", "#! url=\"../s.motly\""),
        ]);
        for paths in [".", "a.motly sub"] {
            assert_eq!(
                sandbox.run(&format!("lint --output-format json {paths}")).exits(1).each("path"),
                ["s.motly"]
            );
        }
    }
}

#[test]
fn fixes_use_the_schemas_names() {
    let sandbox = Sandbox::with(&[(
        "s.motly",
        "REQUIRED { port = integer  level { VALUE = string { ENUM = [debug] } } }",
    )]);
    assert_eq!(
        sandbox
            .pipe("lint - --schema s.motly --unsafe-fixes", "prot = \"80\"  level = Debug")
            .exits(0)
            .stdout,
        "port = 80  level = debug"
    );
}

#[test]
fn costly_schemas_end_quickly() {
    let doubling: String =
        (0..60).map(|level| format!("T{level} = [T{0}, T{0}]\n", level + 1)).collect();
    assert_eq!(
        findings(&format!("TYPES {{ {doubling} T60 = [flag] }}  ADDITIONAL = T0"), "a { b }", ""),
        "wrong-type"
    );
    let nested = format!("{}x = 1{}", "a { ".repeat(100), " }".repeat(100));
    assert_eq!(
        findings(
            "TYPES { A { OPTIONAL { a = U } }  B { OPTIONAL { a = U  b } }  U = [A, B] }  ADDITIONAL = U",
            &nested,
            ""
        ),
        "wrong-type"
    );
    assert_eq!(
        findings(
            "TYPES { T { ADDITIONAL = U }  U = [T] }  ADDITIONAL = T",
            "a { up = $^  self = $a }",
            ""
        ),
        ""
    );
    let chain: String = (0..3000).map(|level| format!("T{level} = [T{}]\n", level + 1)).collect();
    assert_eq!(
        findings(&format!("TYPES {{ {chain} T3000 }}  ADDITIONAL = T0"), "a", ""),
        "limit-exceeded"
    );
    let text = format!("a = {0}b  c = {0}b", "a".repeat(60));
    assert_eq!(
        findings("ADDITIONAL { VALUE = string { MATCHES = '^(a+)+\\1$' } }", &text, ""),
        "limit-exceeded limit-exceeded"
    );
}

#[test]
fn a_limit_that_only_the_loaders_reading_meets_is_reported() {
    // The loader also checks deleted keys.
    let chain: String = (0..3000).map(|level| format!("T{level} = [T{}]\n", level + 1)).collect();
    let schema = format!("TYPES {{ {chain} T3000 }}  ADDITIONAL = T0");
    assert_eq!(findings(&schema, "a  -a", "--target spec"), "");
    assert_eq!(findings(&schema, "a  -a", "--target 0.9"), "limit-exceeded");
}

#[test]
fn the_meta_schema_works_as_an_ordinary_schema() {
    let meta = include_str!("../../../src/languages/motly/schema/motly-schema.motly");
    for schema in [
        meta,
        include_str!("../../../src/languages/motly/schema/motly-config.schema.motly"),
        include_str!("../../../examples/shop/app.schema.motly"),
    ] {
        assert_eq!(findings(meta, schema, ""), "");
        Sandbox::with(&[]).pipe("lint - --deny-warnings", schema).exits(0);
    }
    assert_eq!(findings(meta, "REQIURED { a }", ""), "unknown-property");
    assert_eq!(findings(PORT, "port = 1", ""), "");
}

#[test]
fn infer_describes_the_files() {
    let sandbox = Sandbox::with(&[
        ("a.motly", "n = 1  f = x { size = 1 }  users = [{ id = 1 }]  u = 1  tags = []"),
        ("b.motly", "n = 1.5  u = x  users = [{ id = 2  admin }]"),
    ]);
    insta::assert_snapshot!(sandbox.run("schema infer a.motly b.motly").exits(0).stdout);
}

#[test]
fn files_pass_the_schema_inferred_from_them() {
    let generate = |seed| {
        if seed % 3 == 0 { generate::motly::messy(seed) } else { generate::motly::tangled(seed) }
    };
    let evaluates = |text: &str| {
        motly::evaluate(text).map_or_else(|errors| errors[0].message.contains("no end"), |_| true)
    };
    // A schema for many files would allow nearly anything.
    Property::new(900, generate).in_batches_of(12).skipping_at_most(60).check_together(|cases| {
        let sound =
            cases.iter().filter(|case| case.assumes(evaluates(&case.text), "does not evaluate"));
        let batch = Batch::of("motly", sound);
        if !batch.names.is_empty() {
            batch.sandbox.write("s.motly", batch.run("schema infer").exits(0).stdout);
            let rules = "wrong-type,missing-required,unknown-property,invalid-schema";
            batch.run(&format!("lint --schema s.motly --select {rules}")).exits(0);
        }
    });
}
