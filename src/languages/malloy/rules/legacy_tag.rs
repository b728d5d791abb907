use super::fixed_shapes::Shape;
use super::{Context, Diagnostic, Edit, Flaw, FlawKind, Rule, Tagged, code, rule, trailing_tag};
use crate::languages::malloy::structure::{Object, ObjectId, Role};
use crate::languages::malloy::tags::{Level, forms};
use crate::languages::malloy::vocabulary::RENDERER;

rule! {
    /// A tag, or the ending of a view's name, worked only in an older version.
    ///
    /// Today's renderer shows a plain table for `# point_map`, and for a view that is only named
    /// `sales_bar_chart`. `## renderer_legacy` asks for the older renderer. In such a file motly checks
    /// the names of tags, and not their values or places.
    ///
    /// The unsafe fix writes today's tag for a name's ending, for `sparkline` and for `url`. There is
    /// none if the view's fields do not fit today's chart.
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
        let finding = Diagnostic::new(flaw.tag.span(), message).with_help(help);
        Some(match successor(context, flaw) {
            Some(tag) => {
                let edit = Edit::replace(flaw.tag.span(), tag);
                finding.with_unsafe_fix(&format!("write {}", code(tag)), [edit])
            }
            None => finding,
        })
    });
    if !may_be_legacy {
        let ids = 0..context.outline.objects.len();
        findings.extend(ids.filter_map(|id| named_as_chart(context, id)));
    }
    findings
}

/// The tag that does the same today.
fn successor(context: &Context, &Flaw { on, tag, .. }: &Flaw) -> Option<&'static str> {
    if tag.value().is_some() || tag.keys().next().is_some() || tag.level() != Level::Own {
        return None;
    }
    // The older renderer chose the sort of sparkline by the view's name.
    let has_bars = ["_bar", "_column"].iter().any(|ending| on.object.name.ends_with(ending));
    let is_plain = forms::forms(on.tags).is_empty() && forms::formats(on.tags).is_empty();
    match tag.name() {
        "sparkline" if is_plain && fits(context, on.object, "line_chart") => {
            Some(if has_bars { "bar_chart { size=spark }" } else { "line_chart { size=spark }" })
        }
        "url" if is_plain && on.object.is_field() && on.object.value.may_be_text() => Some("link"),
        _ => None,
    }
}

/// The older renderer took any fields by position. Today's shows an error unless they fit.
fn fits(context: &Context, view: &Object, chart: &str) -> bool {
    let Some(output) = &view.output else { return false };
    let fields = Vec::from_iter(output.fields.iter().map(|&id| context.object(id)));
    let dimensions = fields.iter().filter(|it| it.role == Role::Dimension).count();
    let has_measure = fields.iter().any(|it| it.role == Role::Measure && it.value.may_be_number());
    let suits = match Shape::of(chart) {
        Some(shape) => shape.fault(&fields, true).is_none(),
        None => dimensions <= 2 && has_measure,
    };
    !output.is_open && dimensions > 0 && suits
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
    if !(object.is_table() && is_named_here && is_plain) {
        return None;
    }
    let message = format!("the name {} no longer makes a chart", code(&object.name));
    let (finding, line) = (Diagnostic::new(object.head, message), format!("# {chart}"));
    let advice = format!("write `{line}` above it");
    Some(match fits(context, object, chart) {
        true => finding
            .with_unsafe_fix(&advice, [trailing_tag::insert_above(context.text, object, &line)])
            .with_help(advice),
        false => finding.with_help(advice),
    })
}
