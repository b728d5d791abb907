//! What the rules about dashboards share: the names in a tag's text, and the givens of a page.

use super::{Context, Diagnostic, Span, Tag, code};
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
    let mut seen = rustc_hash::FxHashSet::default();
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
    let members = context.members();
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
    let (outline, name) = (context.outline, part.word.name);
    let holder = part.holder.as_ref().map(|it| outline.at(it).described());
    let lack = format!(
        "{} has no {} {}",
        holder.as_deref().unwrap_or("this file"),
        part.wanted.noun(),
        code(name)
    );
    let typed = tag.span_in_text(part.word.span);
    let finding = |message: String| Diagnostic::new(typed.unwrap_or(tag.value_span()), message);
    let (mut finding, may_be_column) = match &part.found {
        Found::Object(address) => {
            let object = outline.at(address);
            let suits = object.role == part.wanted
                || object.role == Role::Unknown
                || (takes_fields
                    && (object.is_field() || part.wanted == Role::Source && object.is_table()));
            let message = format!(
                "a {} is needed here, and this is {}",
                part.wanted.noun(),
                object.described()
            );
            return (!suits).then(|| {
                finding(message).with_related(outline.head_at(address), "it is defined here")
            });
        }
        Found::Absent => (finding(lack), false),
        Found::Column => (finding(lack), takes_fields),
        Found::Unknown(_) | Found::TooFar => return None,
    };
    let views = part.holder.iter().flat_map(|source| outline.members_of(source).named);
    let views = Vec::from_iter(views.filter(|(_, it)| outline.at(it).role == Role::View));
    let names = views.iter().map(|(name, _)| &**name);
    let near = match &part.holder {
        Some(_) if may_be_column => Some(near_miss(name, names)?),
        Some(_) => context.speller.nearest(name, names),
        None => context.speller.nearest(name, context.names_of(part.wanted)),
    };
    finding = match &part.holder {
        Some(source) => finding.with_related(outline.head_at(source), "it is defined here"),
        None => {
            finding.with_help("define it here, or import it: the imports of an import do not count")
        }
    };
    Some(suggesting(finding.mild_if(may_be_column), typed, near))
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
    crate::engine::Capped::capped(findings.map(|it| if has_host { it } else { it.mild_if(true) }))
}
