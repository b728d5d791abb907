use super::{Context, Diagnostic, Rule, code, rule};
use crate::languages::malloy::cells;
use crate::languages::malloy::dashboards::{Artifact, Package, page_of};
use crate::languages::malloy::structure::Role;

rule! {
    /// An `artifact` does not give the dashboard that it describes.
    ///
    /// A dashboard is a `.malloy` file directly in the package's `dashboards` folder. It needs a
    /// `## artifact` with `tiles`, or a named query with `# artifact`. Malloyyo also takes a view, and
    /// refuses two dashboards of one `name`.
    ///
    /// It is only a warning if the file stands elsewhere, or if Publisher's `explores` withholds it. In
    /// Malloyyo only a repeated name is an error, and `dashboard_columns` with one tile is a warning.
    /// This runs only in a Publisher or Malloyyo project.
    "invalid-artifact": Error, Lint,
    companions: &[("publisher.json", "{ \"name\": \"shop\" }")],
    bad: "\
## artifact { title=Sales }
query: page is sales -> by_brand",
    good: "\
# artifact { title=Sales }
query: page is sales -> by_brand",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let is_checked = context.options.apps.serves_dashboards()
        && !context.artifacts.is_empty()
        && !cells::of(context.text).is_notebook;
    let Some(package) = is_checked.then(|| context.package()).flatten() else { return Vec::new() };
    let page = page_of(&context.artifacts);
    let mut findings = Vec::new();
    match (package.own_file_name(), page) {
        (Some(file_name), Some(page)) => {
            findings.extend(withheld(package, page, file_name));
            findings.extend(repeated_name(context, package, page, file_name));
            findings.extend(idle_columns(context, page));
        }
        (Some(_), None) if context.outline.may_import_artifact => {}
        (Some(_), None) => findings.extend(context.artifacts.iter().filter_map(|&it| unread(it))),
        (None, _) => {
            findings.extend(context.artifacts.iter().filter_map(|&it| astray(context, it)))
        }
    }
    context.distinct(findings.into_iter())
}

/// For a file in the right place that makes no page.
fn unread(artifact: Artifact) -> Option<Diagnostic> {
    let on = artifact.on;
    let (fault, help) = match artifact.role() {
        // A broken annotation may hold the tiles, and a nest only inherits the tag.
        Role::Model if on.tags.is_open => return None,
        Role::Nest | Role::Unknown => return None,
        Role::Model if on.tags.has("tiles") => (
            "has no `tiles` in its braces".to_owned(),
            "move them inside: `artifact { tiles=[…] }`",
        ),
        Role::Model => (
            "has no tiles".to_owned(),
            "add `tiles=[\"source -> view\"]`, or write `# artifact` above a named query",
        ),
        Role::Query => ("is on a query without a name".to_owned(), "write `query: NAME is …`"),
        // Malloyyo reads it once `index.malloy` has the source.
        Role::Source if artifact.is_for_malloyyo() => return None,
        _ => (format!("is not read on {}", on.object.described()), "write it above a named query"),
    };
    let message = format!("this `artifact` {fault}, so the file makes no dashboard");
    // Malloyyo takes the file for one that others import, and publishes the rest.
    let finding = Diagnostic::new(artifact.tag.span(), message).with_help(help);
    Some(finding.mild_if(artifact.is_for_malloyyo()))
}

/// One on a query may be imported by a dashboard. Publisher's notebooks say their `kind`.
fn astray(context: &Context, artifact: Artifact) -> Option<Diagnostic> {
    let is_idle = context.options.apps.follows_publisher()
        && artifact.role() == Role::Model
        && artifact.key("kind").is_none();
    is_idle.then(|| {
        let message = "this makes no dashboard, because the file is not directly in `dashboards`";
        Diagnostic::new(artifact.tag.span(), message)
            .with_help("move the file to the `dashboards` folder beside publisher.json")
            .mild_if(true)
    })
}

fn withheld(package: &Package, page: Artifact, file_name: &str) -> Option<Diagnostic> {
    package.withholds(file_name).then(|| {
        Diagnostic::new(page.tag.span(), "Publisher withholds this dashboard")
            .with_help(format!(
                "add {} to `explores` in publisher.json",
                code(&format!("dashboards/{file_name}"))
            ))
            .mild_if(true)
    })
}

fn repeated_name(
    context: &Context,
    package: &Package,
    page: Artifact,
    file_name: &str,
) -> Option<Diagnostic> {
    let name = page.key("name")?;
    let slug = name.text()?;
    if !context.options.apps.malloyyo {
        return None;
    }
    let others = package.dashboards()?.iter().filter(|it| it.file_name != file_name);
    let twin = others.filter(|it| it.slug == slug).find_map(|it| it.place.clone())?;
    let finding =
        Diagnostic::new(name.value_span(), format!("another dashboard is named {}", code(&slug)));
    Some(finding.with_related(twin, "this one").with_help("give each its own `name`"))
}

fn idle_columns(context: &Context, page: Artifact) -> Option<Diagnostic> {
    let columns = page.key("dashboard_columns")?;
    (context.options.apps.malloyyo && page.tiles().len() == 1).then(|| {
        Diagnostic::new(columns.span(), "Malloyyo ignores `dashboard_columns` if there is one tile")
            .with_help("lay that tile out with its own `# dashboard { columns=N }`")
            .mild_if(true)
    })
}
