//! What the rules about dashboards share: the names in a tag's text, and the givens of a page.

use rustc_hash::FxHashSet;

use super::{Context, Diagnostic, Span, Tag, code};
use crate::engine::Capped;
use crate::languages::malloy::dashboards::Artifact;
use crate::languages::malloy::dashboards::tiles::{Part, Tile};
use crate::languages::malloy::structure::{Address, Found, Role};
use crate::languages::malloy::vocabulary::near_miss;
use crate::languages::motly::syntax::literal::is_bare_character;

/// The tiles that name a query. Later versions of Publisher have others, which say their `kind`.
pub fn query_tiles(artifact: Artifact<'_>) -> Vec<Tag<'_>> {
    let mut tiles = artifact.tiles();
    tiles.retain(|it| it.get("kind").and_then(Tag::text).is_none_or(|kind| kind == "query"));
    tiles
}

/// The givens that a page surely uses, each once, with the first tile or query that does.
pub fn used_givens(context: &Context, page: Artifact) -> Vec<(Address, Span)> {
    let outline = context.outline;
    let mut users = vec![(outline.address_of(page.id), page.tag.span())];
    for tag in query_tiles(page) {
        let text = tag.text().unwrap_or_default();
        for part in Tile::parse(&text).iter().flat_map(|tile| tile.parts(outline, None)) {
            if let Found::Object(address) = part.found {
                users.push((address, tag.value_span()));
            }
        }
    }
    let mut seen = FxHashSet::default();
    let mut used = Vec::new();
    for (user, span) in users {
        let span = if outline.is_own(span) { span } else { page.on.object.head };
        let new = outline.givens_at(&user).into_iter().filter(|it| seen.insert(it.key()));
        used.extend(new.map(|given| (given, span)));
    }
    used
}

/// Whether the file has the given under some name. `None` if we cannot tell.
pub fn is_visible(context: &Context, given: &Address) -> Option<bool> {
    let is_it = |other: &Address| other.key() == given.key();
    let namesake = context.outline.find(&context.outline.at(given).name);
    if matches!(namesake, Found::Object(it) if is_it(&it)) {
        return Some(true);
    }
    let members = context.names.top_level(context.outline);
    let is_renamed = members.named.iter().any(|(_, address)| is_it(address));
    (is_renamed || !members.is_open).then_some(is_renamed)
}

/// The finding at the tag's value, if a part of it does not name what it must.
/// With `takes_fields`, a field may stand for a view of itself alone.
pub fn unresolved(
    context: &Context,
    tag: Tag,
    part: &Part,
    takes_fields: bool,
) -> Option<Diagnostic> {
    match &part.found {
        Found::Object(address) => of_wrong_sort(context, tag, part, address, takes_fields),
        Found::Absent => lacking(context, tag, part, false),
        Found::Column => lacking(context, tag, part, takes_fields),
        Found::Unknown(_) | Found::TooFar => None,
    }
}

fn finding_at(tag: Tag, part: &Part, message: String) -> Diagnostic {
    Diagnostic::new(tag.span_in_text(part.word.span).unwrap_or(tag.value_span()), message)
}

fn of_wrong_sort(
    context: &Context,
    tag: Tag,
    part: &Part,
    found: &Address,
    takes_fields: bool,
) -> Option<Diagnostic> {
    let object = context.outline.at(found);
    let compiles = match part.wanted {
        Role::Source => object.role == Role::Query,
        Role::View => object.is_field(),
        _ => false,
    };
    if [part.wanted, Role::Unknown].contains(&object.role) || (compiles && takes_fields) {
        return None;
    }
    let message =
        format!("a {} is needed here, and this is {}", part.wanted.noun(), object.described());
    Some(
        finding_at(tag, part, message)
            .with_related(context.outline.head_at(found), "it is defined here"),
    )
}

/// What `may_be_column` is reported only if it is very like a view's name.
fn lacking(context: &Context, tag: Tag, part: &Part, may_be_column: bool) -> Option<Diagnostic> {
    let (outline, name) = (context.outline, part.word.name);
    let names = context.names.of(outline, part.holder.as_ref(), part.wanted);
    let near = context.speller.nearest(name, names.iter());
    if may_be_column {
        near_miss(name, near.into_iter())?;
    }
    let lack = format!("has no {} {}", part.wanted.noun(), code(name));
    let finding = match &part.holder {
        Some(source) => finding_at(tag, part, format!("{} {lack}", outline.at(source).described()))
            .with_related(outline.head_at(source), "it is defined here"),
        None => finding_at(tag, part, format!("this file {lack}"))
            .with_help("define it here, or import it: the imports of an import do not count"),
    };
    Some(suggesting(finding.mild_if(may_be_column), tag.span_in_text(part.word.span), near))
}

/// A name that needs quotes or backticks gets no fix, since those depend on what surrounds it.
pub fn suggesting(finding: Diagnostic, typed: Option<Span>, near: Option<&str>) -> Diagnostic {
    let is_plain = near.is_some_and(|name| name.chars().all(is_bare_character));
    finding.did_you_mean_at(if is_plain { typed } else { None }, near)
}

/// Without a host, nothing is sure to fail.
pub fn for_hosts(
    context: &Context,
    findings: impl IntoIterator<Item = Diagnostic>,
) -> Vec<Diagnostic> {
    let has_host = context.options.apps.serves_dashboards();
    let findings = findings.into_iter().filter(|it| context.is_in_place(it));
    findings.map(|it| if has_host { it } else { it.mild_if(true) }).capped()
}
