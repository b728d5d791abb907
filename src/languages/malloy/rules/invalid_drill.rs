use super::page_parts::suggesting;
use super::{Context, Diagnostic, Rule, Tag, Tagged, code, rule};
use crate::languages::malloy::cuts::MAX_GIVENS;
use crate::languages::malloy::dashboards::Package;
use crate::languages::malloy::structure::Role;
use crate::languages::motly::schema::Scalar;

rule! {
    /// A click on a `drill` leads nowhere.
    ///
    /// Each target must be a dashboard of the package: the name of its file, or in Malloyyo its `name`.
    /// One that Publisher's `explores` withholds gets a warning. In Publisher, `to=self` needs some file
    /// of the package to declare the `given`, or without that key one with the field's name.
    ///
    /// This runs only in a Publisher or Malloyyo project. The unsafe fix uses a near name, if there is
    /// one.
    "invalid-drill": Error, Lint,
    companions: &[
        ("publisher.json", "{ \"name\": \"shop\" }"),
        ("dashboards/brands.malloy", "# artifact\nquery: page is duckdb.table('sales.csv') -> { group_by: brand }"),
    ],
    bad: "\
source: sales is duckdb.table('sales.csv') extend {
  # drill { to=brand }
  dimension: maker is brand
}",
    good: "\
source: sales is duckdb.table('sales.csv') extend {
  # drill { to=brands }
  dimension: maker is brand
}",
}

const SELF: &str = "self";

fn check(context: &Context) -> Vec<Diagnostic> {
    if !context.options.apps.serves_dashboards() {
        return Vec::new();
    }
    context.each_rendered(|on| dead_ends(context, on).unwrap_or_default())
}

fn dead_ends<'c>(context: &Context<'c>, on: Tagged<'c>) -> Option<Vec<Diagnostic>> {
    let drill = context.renderer_tag(on, "drill").filter(|_| on.object.is_field())?;
    // An imported one is judged in its own package.
    let mut targets = drill.get("to")?.items();
    targets.retain(|target| context.outline.is_own(target.value_span()));
    let findings = targets.into_iter().filter_map(|target| match &*target.text()? {
        SELF => without_given(context, on, drill, target),
        slug => without_dashboard(context, context.package()?, target, slug),
    });
    Some(findings.collect())
}

fn without_dashboard(
    context: &Context,
    package: &Package,
    target: Tag,
    slug: &str,
) -> Option<Diagnostic> {
    if let Some(dashboard) = package.dashboard(slug) {
        let message =
            format!("Publisher withholds the dashboard {}, so this leads nowhere", code(slug));
        let finding = Diagnostic::new(target.value_span(), message).mild_if(true);
        let help = "add its file to `explores` in publisher.json";
        return package.withholds(&dashboard.file_name).then(|| finding.with_help(help));
    }
    let slugs = package.dashboards()?.iter().map(|it| it.slug.as_str());
    let near = context.speller.nearest(slug, slugs.chain([SELF]));
    let finding = Diagnostic::new(
        target.value_span(),
        format!("the package has no dashboard {}", code(slug)),
    );
    Some(
        finding
            .with_help("name a file in `dashboards` that has an `artifact`, or write `self`")
            .did_you_mean(near.map(|it| Scalar::String(it.to_owned()).spelt())),
    )
}

fn without_given(context: &Context, on: Tagged, drill: Tag, target: Tag) -> Option<Diagnostic> {
    let named = drill.get("given");
    let name = named.map_or(Some((*on.object.name).into()), Tag::text)?;
    let wanted = name.to_lowercase();
    let is_unsure =
        !context.options.apps.follows_publisher() || (on.tags.is_open && named.is_none());
    if is_unsure
        || context
            .names_of(Role::Given)
            .iter()
            .take(MAX_GIVENS)
            .any(|it| it.to_lowercase() == wanted)
        || context.package()?.givens()?.contains(&wanted)
    {
        return None;
    }
    let message =
        format!("no file of the package declares the given {}, which this sets", code(&name));
    let finding = Diagnostic::new(named.unwrap_or(target).value_span(), message)
        .with_help("declare it, or name another with `given=`");
    let near = context.nearest(&name, Role::Given);
    Some(match named {
        Some(named) => suggesting(finding, Some(named.value_span()), near.as_deref()),
        None => finding,
    })
}
