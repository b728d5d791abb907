use crate::harness::table::findings;

#[test]
fn a_comment_covers_its_statement_its_element_or_the_file() {
    findings(
        "motly",
        &[
            ("# motly: ignore[bare-boolean] because\n# more\na = true\nb = true", "bare-boolean"),
            ("a = [\n  true,  # motly: ignore[bare-boolean]\n  true\n]", "bare-boolean"),
            ("h = staging-db  # motly: ignore[unquoted-string]", ""),
            ("a = true\n# motly: ignore-file[bare-boolean]", ""),
        ],
    );
}
