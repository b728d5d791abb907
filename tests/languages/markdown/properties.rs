use crate::harness::batch::Batch;
use crate::harness::generate::{self, markdown};
use crate::harness::property::Property;

#[test]
fn any_document_can_be_formatted_and_fixed_in_a_quoted_list() {
    let property = Property::new(300, generate::motly::messy);
    property.needing(30, "fixed").needing(30, "findings remain").check_together(|cases| {
        let texts: Vec<String> =
            cases.iter().map(|case| markdown::in_a_quoted_list(&case.text)).collect();
        let batch = Batch::of("markdown", &texts);
        let remaining = batch.rules("--unsafe-fixes --target 0.9");
        for (index, fixed) in batch.texts().iter().enumerate() {
            cases[index].count_if(*fixed != texts[index], "fixed");
            cases[index].count_if(!remaining[index].is_empty(), "findings remain");
            let parses = motly::format(&cases[index].text, &Default::default()).is_ok();
            assert!(parses, "the code is not sound by itself");
            assert!(!remaining[index].iter().any(|rule| rule == "syntax-error"), "{fixed}");
        }
        batch.run("fmt").exits(0);
        batch.run("fmt --check").exits(0);
        assert!(batch.texts().iter().all(|text| text.ends_with(markdown::ENDING)));
    });
}
