use super::page_parts::{for_hosts, is_visible, suggesting, unresolved, used_givens};
use super::{Context, Diagnostic, Rule, Span, Tag, code, rule};
use crate::languages::malloy::dashboards::tiles::{Part, Tile, Word};
use crate::languages::malloy::structure::{Address, Found, Outline, Role};
use crate::languages::malloy::tags::{TagSet, with_tags};

rule! {
    /// A dashboard's control cannot get its options.
    ///
    /// A `suggest` needs a `query`, or a `source` and a `dimension`. It runs in each dashboard that uses
    /// its given, so that file must define or import what it names, wherever the given is declared.
    ///
    /// In a project that has neither Publisher nor Malloyyo, this is a warning. The unsafe fix uses a
    /// near name, if there is one and the given is in the same file.
    "invalid-suggest": Error, Lint,
    companions: &[("malloyyo.json", "{}")],
    bad: "\
## artifact { tiles=[page] }
# control=select suggest { query=brand dimension=brand }
given: BRAND :: filter<string> is f''
query: brands is sales -> { group_by: brand }
query: page is sales -> { where: brand ~ $BRAND aggregate: total }",
    good: "\
## artifact { tiles=[page] }
# control=select suggest { query=brands dimension=brand }
given: BRAND :: filter<string> is f''
query: brands is sales -> { group_by: brand }
query: page is sales -> { where: brand ~ $BRAND aggregate: total }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let Some(page) = context.page() else { return Vec::new() };
    let mut controls = used_givens(context, page);
    controls.retain(|(given, _)| is_visible(context, given) == Some(true));
    let findings = controls.iter().filter_map(|(given, user)| match given {
        Address::Own(id) => fault(context, context.tagged(*id)?.tags),
        Address::Imported(home) => {
            let (apart, id) = Outline::of_import(home);
            let finding = with_tags(&apart, &[], |tags| fault(context, tags.rendered[id]?))?;
            Some(moved_to(*user, finding, &apart, &apart.objects[id].name))
        }
    });
    for_hosts(context, findings)
}

/// The `suggest` may be right for other dashboards, so the finding is on this one.
fn moved_to(user: Span, finding: Diagnostic, apart: &Outline, given: &str) -> Diagnostic {
    let message = format!("the control for {} gets no options: {}", code(given), finding.message);
    let suggest = apart.place_of(finding.span());
    Diagnostic { message, place: user.into(), fix: None, ..finding }
        .with_related(suggest, "its options are named here")
}

fn fault<'a>(context: &Context, given: &'a TagSet<'a>) -> Option<Diagnostic> {
    let suggest = given.get("suggest")?;
    let takes_fields = !context.options.apps.follows_publisher();
    if let Some(query) = suggest.get("query") {
        let text = query.text()?;
        let parts = Tile::parse(&text)?.parts(context.outline, None);
        return parts.iter().find_map(|part| unresolved(context, query, part, takes_fields));
    }
    // A `source` without a `dimension` is left to `ignored-tag`.
    let Some(source) = suggest.get("source") else {
        let finding =
            Diagnostic::new(suggest.span(), "`suggest` names neither a query nor a source");
        return (!given.is_open)
            .then(|| finding.with_help("write `query=…`, or `source=… dimension=…`"));
    };
    let name = source.text()?;
    let word = Word { name: &name, span: Span::sized(0, name.len()) };
    let part =
        Part { word, wanted: Role::Source, holder: None, found: context.outline.find(&name) };
    unresolved(context, source, &part, takes_fields).or_else(|| match &part.found {
        Found::Object(address) => lacking_dimension(context, address, suggest.get("dimension")?),
        _ => None,
    })
}

fn lacking_dimension(context: &Context, source: &Address, dimension: Tag) -> Option<Diagnostic> {
    let (outline, name) = (context.outline, dimension.text()?);
    let path = Vec::from_iter(name.split('.'));
    if !matches!(outline.follow(Found::Object(source.clone()), &path), Found::Absent) {
        return None;
    }
    let fields = context.names.of(outline, Some(source), Role::Dimension);
    let near = context.speller.nearest(&name, fields.iter());
    let message = format!("{} has no field {}", outline.at(source).described(), code(&name));
    let finding = Diagnostic::new(dimension.value_span(), message)
        .with_related(outline.head_at(source), "it is defined here");
    Some(suggesting(finding, Some(dimension.value_span()), near))
}
