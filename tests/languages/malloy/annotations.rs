use crate::harness::sandbox::Sandbox;
use crate::harness::table::findings;

#[test]
fn each_place_that_hides_a_hash() {
    let sandbox = Sandbox::with(&[]);
    for hiding in [
        "// # a=\n",
        "-- # a=\n",
        "/* \n# a=\n */",
        "'# a='",
        "\"# a=\"",
        "`# a=`",
        r"'\'# a='",
        "r'# a='",
        "/'# a='",
        "s'# a='",
        "s\"# a=\"",
        "f'# a='",
        "f'# a=",
        "s\"# a=",
        "f`# a=`",
        "f'''\n# a=\n'''",
        "f\"\"\"%{\n# a=\n\"\"\"",
        "F```\n# a=\n```",
        "\"\"\"\n# a=\n\"\"\"",
        "\"\"\" \\\"\"\" # a=\n\"\"\"",
        "\"\"\" %{ x -> { y } } # a=\n\"\"\"",
        "\"\"\" %{ \"\"\" # a=\n\"\"\" } \"\"\"",
        "#\" # a=\n",
        "#|\"\n  # a=\n|#\n",
    ] {
        let report = sandbox
            .pipe(
                "lint --stdin-filename a.malloy --output-format json",
                format!("{hiding}\n# b=\nrun: s -> v"),
            )
            .json();
        let lines: Vec<_> = report
            .as_array()
            .unwrap()
            .iter()
            .map(|finding| finding["start"]["line"].clone())
            .collect();
        assert_eq!(lines, [hiding.matches('\n').count() + 2], "{hiding}");
    }
    findings(
        "malloy",
        &[
            ("\"\"\" %{ x -> {\n# a=\ny } } \"\"\"", "syntax-error"),
            ("it's # a=", "syntax-error"),
            (
                ">>>markdown\n# Title, here.\n>>>sql\n# a=\n>>>malloy\n# b=\n>>>markdown\n# c=",
                "syntax-error",
            ),
        ],
    );
}

#[test]
fn routes_and_blocks() {
    findings(
        "malloy",
        &[
            (
                "## a=\n##! a=\n#@ a=\n#(docs) a=\n#<story> a=",
                "syntax-error syntax-error syntax-error syntax-error syntax-error",
            ),
            (
                "  #| bar_chart {\n    title = <<<\n      |#\n    >>>\n  }\n  |#\n##|\n a\n|#\n|##",
                "syntax-error",
            ),
            ("#|\n a\n |#", "syntax-error"),
            ("# a {\n# }", "syntax-error syntax-error"),
        ],
    );
}

#[test]
fn rules_suit_annotations() {
    findings(
        "malloy",
        &[
            (
                "# bar_chart { size=lg stack x=name y.independent=true } -table hidden\n# size=lg borderless break",
                "",
            ),
            (
                "# size=sm\n// why\n#(docs) size=2\n# size=md\nview: a is b\n## title=A\n# size=lg\nview: c is d",
                "duplicate-key",
            ),
            (
                "# label=schema.table\n# subtitle=a-b\n# description=@2024-02-30\n# image.width=3em",
                "unquoted-string unquoted-string invalid-date loader-exponent-string",
            ),
            (
                "# @bar_chart\n# bar_chart -- a remark on it\n# f=f'US'",
                "syntax-error syntax-error unquoted-string",
            ),
        ],
    );
}

#[test]
fn a_malloy_comment_suppresses() {
    findings(
        "malloy",
        &[
            (
                "// motly: ignore[misspelt-tag, syntax-error]\n# shape_mape\n# a=\nx\n# shape_mape\ny",
                "misspelt-tag",
            ),
            ("-- motly: ignore[misspelt-tag]\nview: # shape_mape\na is b", ""),
            ("# shape_mape\n// motly: ignore-file[misspelt-tag]", ""),
            (
                "// motly: ignore[misspelt-tag]\nview: a\n# shape_mape\nb",
                "unused-suppression misspelt-tag",
            ),
        ],
    );
}

#[test]
fn fixes_edit_the_annotation_alone_and_fmt_nothing() {
    let before = "\u{feff}view:    s   # m=3em  \r\n# Not MOTLY, this!\r\n#| b{x}\r\n   c:=$b {y}\r\n|#\r\n#shape_mape\r\n# q=\"\r\nis v";
    let own_tags = ("motly-config.motly", "malloy.tags = [m, b, c]\n");
    let sandbox = Sandbox::with(&[("a.malloy", before), own_tags]);
    sandbox.run("fmt . a.malloy").exits(0);
    assert_eq!(sandbox.pipe("fmt --stdin-filename a.malloy", before).stdout, before);
    let report = sandbox.run("lint --output-format json").json();
    assert_eq!(report[0]["start"], serde_json::json!({ "line": 1, "column": 18 }));
    sandbox.run("lint --fix").exits(1);
    let safe = before.replace("3em", "\"3em\"").replace("$b {y}", "$b  c {y}");
    assert_eq!(sandbox.read("a.malloy"), safe);
    sandbox.run("lint --unsafe-fixes").exits(1).says("1 error");
    assert_eq!(
        sandbox.read("a.malloy"),
        safe.replace("# Not", "// Not").replace("#shape_mape", "# shape_map")
    );
}

#[test]
fn further_routes_and_their_schemas() {
    let sandbox = Sandbox::with(&[
        ("motly-config.motly", "malloy.routes { plain  app { schema = \"app.motly\" } }"),
        ("app.motly", "REQUIRED { owner = string }  OPTIONAL { level = integer }"),
        (
            "sub/a.malloy",
            "#(plain) a=\n#(other) a=\n#(app) owner=me\n#(app) levle=1\nview: a\n#(app) level=1\nview: b",
        ),
    ]);
    let run = sandbox.run("lint sub --output-format concise").exits(1);
    let found: Vec<&str> =
        run.stdout.lines().map(|line| line.split("]:").next().unwrap()).collect();
    assert_eq!(
        found,
        [
            "sub/a.malloy:1:11: error[syntax-error",
            "sub/a.malloy:4:8: error[unknown-property",
            "sub/a.malloy:6:7: error[missing-required"
        ]
    );
}
