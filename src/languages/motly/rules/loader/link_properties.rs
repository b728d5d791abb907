use super::{Context, Diagnostic, Hazard, Rule, once_per_place, rule};
use crate::languages::motly::syntax::Kind;

rule! {
    /// The loader does not let a link have properties of its own.
    ///
    /// To the loader a node is either a link or data. It drops the block of `n = $r { x }`, refuses
    /// `n.x = 1` after the link, drops what was written or deleted before it, and drops the link at
    /// `n: { x }`. A clone can have both.
    "loader-link-properties": Error, Loader,
    bad: "base { size = 1 }\nlarge = $base { size = 9 }",
    good: "\
base { size = 1 }
large := $base
large { size = 9 }",
}

const HELP: &str =
    "clone with `:=` instead of linking, and write the properties in a separate statement";

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    let in_arrays = context.layers.iter().flat_map(|layer| {
        layer.check_values(|statement, value| {
            (statement.kind == Kind::Element
                && value.reference().is_some()
                && statement.block().is_some())
            .then(|| {
                Diagnostic::new(
                    layer.document.place(value.span),
                    "the loader refuses a block after a link in an array",
                )
                .with_help("remove the block, or write the element out")
            })
        })
    });
    let others = model.facts.hazards.iter().filter_map(|&(site, hazard)| {
        let finding = |message: &str| Diagnostic::new(model.name_place(site), message);
        let finding = match hazard {
            Hazard::WriteThroughLink(link)
                if link.file == site.file
                    && link.statement.span.contains(site.statement.span.start()) =>
            {
                Diagnostic::new(
                    model.value_place(link),
                    "the loader silently drops the block after this link",
                )
            }
            Hazard::WriteThroughLink(link) => finding("the loader refuses to write through a link")
                .with_related(model.value_place(link), "linked here"),
            Hazard::ReplaceOnLink(link) => {
                finding("the loader silently drops the link when its properties are replaced")
                    .with_related(model.value_place(link), "this link is lost")
            }
            Hazard::LinkOverProperty(property) => {
                finding("the loader silently drops the properties of a node that becomes a link")
                    .with_related(model.origin(property), "this is lost")
            }
            Hazard::LinkOverDeletion(file, deletion) => {
                finding("the loader forgets what was deleted in a node that becomes a link")
                    .with_related(
                        model.place(file, deletion),
                        "it reads this key from the link's target",
                    )
            }
            Hazard::WriteAfterDelete(..) | Hazard::ClearWithValue(_) => return None,
        };
        Some(finding.with_help(HELP))
    });
    once_per_place(in_arrays.chain(others))
}
