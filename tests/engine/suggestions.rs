//! "Did you mean" has one wording, and a fix wherever an edit is known.

use crate::harness::batch::Batch;
use crate::harness::sandbox::run;

#[test]
fn each_language_offers_the_near_name_and_writes_it() {
    // The text holds the slip in place of the `%`.
    for (language, text, slip, near) in [
        ("motly", "port = 1  a = $%", "prot", "port"),
        ("motly", "port = 1  -%", "prot", "port"),
        ("motly", "a = %", "@ture", "@true"),
        ("motly", "#! %=motly-config", "shema", "schema"),
        ("motly", "#! schema=%", "motly-confg", "motly-config"),
        ("motly", "#! schema=motly-schema\nOPTIONAL { a = % }", "strng", "string"),
        (
            "motly",
            "#! schema=motly-schema\nOPTIONAL { port, a { REQUIRES = [%] } }",
            "prot",
            "port",
        ),
        ("motly", "# motly: %\na", "fmt-skp", "fmt-skip"),
        ("motly", "a = @2023-02-29  # motly: ignore[%]", "invalid-dat", "invalid-date"),
        ("malloy", "# %\nview: a is {}", "bar_chrat", "bar_chart"),
        ("lacl", "port = 1\na := %", "prot", "port"),
        ("lacl", "% t\n@end", "@templte", "@template"),
        ("moon", "port: 1\na: %", "@prot", "@port"),
        ("motion", "(print %)", "\\spcae", "\\space"),
        ("meld", "@text name = \"a\"\n{{%}}", "nmae", "name"),
        ("meld", "@define list(file) = @run [ls {{file}} {{%}}]", "flie", "file"),
        ("meld", "@define today = @run [date]\n@run [$%]", "tody", "today"),
        ("meld", "% a = \"b\"", "@txet", "@text"),
    ] {
        let batch = Batch::of(language, [text.replace('%', slip)]).configured("");
        let report = batch.run("lint --output-format json").json();
        let mut findings = report.as_array().unwrap().iter();
        let finding = findings.find(|it| it["help"] == format!("did you mean `{near}`?"));
        let fix = &finding.unwrap_or_else(|| panic!("{text}: {report:#}"))["fix"];
        assert_eq!(fix["message"], format!("write `{near}`"));
        assert_eq!(fix["applicability"], "unsafe");

        batch.run("lint --unsafe-fixes --deny-warnings").exits(0);
        assert_eq!(batch.texts(), [text.replace('%', near)]);
    }
}

#[test]
fn the_search_for_near_names_ends_in_a_file_that_is_full_of_unknown_ones() {
    let names: String = (0..500).map(|index| format!("{}{index}: 1\n", "n".repeat(30))).collect();
    let uses: String = (0..2500).map(|index| format!("k{index}: @prot\n")).collect();
    let helps =
        run("moon", "lint --output-format json", &format!("port: 1\n{names}{uses}")).each("help");
    let suggested = helps.iter().take_while(|help| *help == "did you mean `@port`?").count();
    assert_eq!((suggested, helps.len()), (2000, 2500));
}
