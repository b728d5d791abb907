use super::{Context, Diagnostic, Rule, Span, Tag, Tagged, code, rule};
use crate::languages::malloy::cuts::MAX_HOLDERS;
use crate::languages::malloy::structure::{ObjectId, Role};
use crate::languages::malloy::tags::{Level, TagSet, forms};

rule! {
    /// A field's tag needs a chart or a dashboard around it, and there is none.
    ///
    /// `x`, `y`, `series` and `tooltip` need a bar or line chart. `break`, `borderless` and `subtitle`
    /// need a dashboard, `colspan` one with enough `columns`, and `description` a `big_value`.
    ///
    /// A tag is reported only if no view in the file reads it. Since another file may, one in a
    /// named view that nothing draws is left alone. So is one on a field of a source, except for a
    /// `colspan` that a dashboard cannot follow.
    "orphan-tag": Warning, Lint,
    bad: "\
# dashboard
run: sales -> {
  # colspan=2
  aggregate: total
}",
    good: "\
# dashboard { columns=4 }
run: sales -> {
  # colspan=2
  aggregate: total
}",
}

const CHARTS: &[&str] = &["bar_chart", "line_chart", "combo_chart"];
const CHART: &str = "a bar or line chart";
/// Each tag, the forms that read it on their fields, and those in words.
const READERS: [(&str, &[&str], &str); 9] = [
    ("x", CHARTS, CHART),
    ("y", CHARTS, CHART),
    ("series", CHARTS, CHART),
    ("tooltip", CHARTS, CHART),
    ("break", &["dashboard"], "a `# dashboard`"),
    ("borderless", &["dashboard"], "a `# dashboard`"),
    ("subtitle", &["dashboard"], "a `# dashboard`"),
    ("colspan", &["dashboard"], "a `# dashboard { columns=N }`"),
    ("description", &["big_value"], "a `# big_value`"),
];

fn check(context: &Context) -> Vec<Diagnostic> {
    let has_flaw: rustc_hash::FxHashSet<_> = context.flaws.iter().map(|it| it.tag.span()).collect();
    context.each_rendered(|on| {
        let has_flaw = &has_flaw;
        READERS.into_iter().filter_map(move |(name, forms, needed)| {
            let tag = context.renderer_tag(on, name).filter(|it| !has_flaw.contains(&it.span()))?;
            orphan(context, on, tag, forms, needed)
        })
    })
}

fn orphan(
    context: &Context,
    on: Tagged,
    tag: Tag,
    forms: &[&str],
    needed: &str,
) -> Option<Diagnostic> {
    let is_read_here = match tag.name() {
        "tooltip" => {
            on.tags.is_open && on.object.is_table() || forms::drawn_as(on.tags, CHARTS).is_some()
        }
        // Hosts show a query's own, and a named one may be a tile of their dashboards.
        _ => {
            on.object.role == Role::Query
                && (on.tags.has("artifact") || context.options.apps.serves_dashboards())
        }
    };
    let holders = holders(context, on, tag)?.into_iter().map(|id| context.tagged(id));
    let holders: Vec<Tagged> = holders.collect::<Option<_>>()?;
    let is_settled = |it: &Tagged| it.object.is_final() || !forms::forms(it.tags).is_empty();
    let is_sure = match tag.level() {
        Level::Inherited => {
            tag.name() == "colspan" && holders.iter().any(|it| it.tags.has("dashboard"))
        }
        _ => on.object.role == Role::Query || holders.iter().any(is_settled),
    };
    if is_read_here || !is_sure || holders.iter().any(|holder| reads(holder.tags, tag, forms)) {
        return None;
    }
    let grid = holders.iter().find_map(|it| columns(it.tags)).filter(|_| tag.name() == "colspan");
    Some(match grid {
        Some(columns) => {
            let message = format!(
                "this tile asks for more columns than the {} of its dashboard",
                code(&columns.text()?)
            );
            Diagnostic::new(tag.value_span(), message)
                .with_related(columns.value_span(), "the columns are set here")
        }
        None => {
            let message = format!("{} has no effect on {}", tag.shown(), on.object.described());
            let sibling = forms::chart(on.tags).filter(|_| tag.name() == "subtitle");
            Diagnostic::new(tag.span(), message).with_help(match sibling {
                Some(chart) => format!("for the chart's own, write `{}.subtitle`", chart.name()),
                None => format!("it is read only on a field of {needed}"),
            })
        }
    })
}

/// The views that may read the tag. `None` if there are too many to search.
fn holders(context: &Context, on: Tagged, tag: Tag) -> Option<Vec<ObjectId>> {
    // A chart looks for its channels in nests too.
    let is_channel = matches!(tag.name(), "x" | "y" | "series");
    let mut ids: Vec<ObjectId> = on.object.holders.clone();
    let mut next = 0;
    while is_channel && next < ids.len() && ids.len() < MAX_HOLDERS {
        ids.extend(&context.object(ids[next]).holders);
        next += 1;
    }
    (ids.len() < MAX_HOLDERS).then_some(ids)
}

/// The first tag that has too many views above it to be judged.
pub fn first_unsearched(context: &Context) -> Option<Span> {
    context.rendered().find_map(|on| {
        let mut tags = READERS.iter().filter_map(|(name, ..)| context.renderer_tag(on, name));
        tags.find(|&tag| holders(context, on, tag).is_none()).map(Tag::span)
    })
}

fn columns<'a>(holder: &'a TagSet<'a>) -> Option<Tag<'a>> {
    holder.get("dashboard")?.get("columns")
}

fn reads<'a>(holder: &'a TagSet<'a>, tag: Tag, forms: &[&str]) -> bool {
    let form = forms::drawn_as(holder, forms);
    let is_turned_off = |form: Tag| {
        ["x", "y", "series"].contains(&tag.name()) && !forms::takes_embedded_channels(form)
    };
    match (tag.name(), columns(holder).and_then(Tag::number)) {
        // A wrong number on either side has its own finding.
        ("colspan", Some(columns)) => {
            columns < 1.0 || tag.number().is_none_or(|span| span <= columns)
        }
        _ if holder.is_open || (holder.has("artifact") && forms == ["dashboard"]) => true,
        ("colspan", None) => tag.number().is_none_or(|span| span < 1.0),
        _ => form.is_some_and(|form| !is_turned_off(form)),
    }
}
