use super::page_parts::{for_hosts, query_tiles, unresolved};
use super::{Context, Diagnostic, Rule, rule};
use crate::languages::malloy::dashboards::tiles::Tile;
use crate::languages::malloy::structure::Role;

rule! {
    /// A dashboard's tile names a query, source or view that the file does not have.
    ///
    /// A tile is the name of a query, or `source -> view`. What it names must be defined or imported in
    /// the dashboard's own file. Malloyyo also takes a field for the view, so there a name that may be
    /// a column is reported only if it is a near miss of a view, and as a warning.
    ///
    /// In a project that has neither Publisher nor Malloyyo, it checks only a `dashboards` folder, and
    /// gives warnings. The unsafe fix uses a near name, if there is one.
    "invalid-tile": Error, Lint,
    companions: &[("malloyyo.json", "{}")],
    bad: "\
## artifact { tiles=[\"sale -> by_brand\"] }
source: sales is duckdb.table('sales.csv') extend {
  view: by_brand is { group_by: brand }
}",
    good: "\
## artifact { tiles=[\"sales -> by_brand\"] }
source: sales is duckdb.table('sales.csv') extend {
  view: by_brand is { group_by: brand }
}",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let apps = context.options.apps;
    if context.artifacts.is_empty() || !(apps.serves_dashboards() || context.is_among_dashboards())
    {
        return Vec::new();
    }
    let is_strict = apps.follows_publisher();
    let mut findings = Vec::new();
    for &artifact in &context.artifacts {
        let host = match artifact.role() {
            Role::Model => None,
            Role::Source if !is_strict => Some(context.outline.address_of(artifact.id)),
            _ => continue,
        };
        for tag in query_tiles(artifact) {
            let text = tag.text().unwrap_or_default();
            let Some(tile) = Tile::parse(&text) else { continue };
            // Publisher leaves a longer tile to the compiler.
            let takes_fields = !is_strict || !tile.is_plain;
            let parts = tile.parts(context.outline, host.as_ref());
            findings.extend(parts.iter().find_map(|it| unresolved(context, tag, it, takes_fields)));
        }
    }
    for_hosts(context, findings)
}
