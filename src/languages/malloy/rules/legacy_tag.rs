use super::{Context, Diagnostic, FlawKind, Rule, Tagged, code, rule};
use crate::languages::malloy::structure::ObjectId;
use crate::languages::malloy::tags::forms;
use crate::languages::malloy::vocabulary::RENDERER;

rule! {
    /// A tag, or the ending of a view's name, worked only in an older version.
    ///
    /// Today's renderer shows a plain table for `# point_map`, and for a view that is only named
    /// `sales_bar_chart`. `## renderer_legacy` asks for the older renderer. In such a file motly checks
    /// the names of tags, and not their values or places.
    "legacy-tag": Warning, Lint,
    bad: "\
# sparkline
run: sales -> { group_by: brand aggregate: total }",
    good: "\
# line_chart { size=spark }
run: sales -> { group_by: brand aggregate: total }",
}

/// The older renderer also went by `_list`, `_url` and others, which are everyday words.
const ENDINGS: [&str; 5] = ["bar_chart", "line_chart", "scatter_chart", "shape_map", "segment_map"];
const OPT_IN: &str = "add `## renderer_legacy` to the model";

fn check(context: &Context) -> Vec<Diagnostic> {
    // An import that we cannot see may ask for the older renderer.
    let may_be_legacy = context.has_unseen_import;
    let mut findings = context.each_flaw(|flaw| {
        let FlawKind::Retired(advice) = flaw.kind else { return None };
        if may_be_legacy && flaw.reader == RENDERER {
            return None;
        }
        let help = match advice {
            Some(advice) => format!("{advice}, or {OPT_IN}"),
            None if flaw.reader == RENDERER => format!("remove it, or {OPT_IN}"),
            None => "remove it".to_owned(),
        };
        let message = format!("{} no longer reads {}", flaw.reader, flaw.tag.shown());
        Some(Diagnostic::new(flaw.tag.span(), message).with_help(help))
    });
    if !may_be_legacy {
        let ids = 0..context.outline.objects.len();
        findings.extend(ids.filter_map(|id| named_as_chart(context, id)));
    }
    findings
}

fn named_as_chart(context: &Context, id: ObjectId) -> Option<Diagnostic> {
    let Tagged { object, tags } = context.tagged(id).filter(|it| !it.object.is_imported)?;
    let ends_name =
        |it: &&&str| object.name.strip_suffix(**it).is_some_and(|stem| stem.ends_with('_'));
    let chart = ENDINGS.iter().find(ends_name)?;
    // A nest that only names a view would repeat that view's finding.
    let is_named_here =
        object.extent.end() > object.head.end() && &*object.name == object.head.of(context.text);
    let is_plain = !context.is_legacy && !tags.is_open && forms::forms(tags).is_empty();
    (object.is_table() && is_named_here && is_plain).then(|| {
        let message = format!("the name {} no longer makes a chart", code(&object.name));
        Diagnostic::new(object.head, message).with_help(format!("write `# {chart}` above it"))
    })
}
