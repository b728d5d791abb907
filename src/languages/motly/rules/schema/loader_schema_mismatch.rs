use rustc_hash::FxHashSet;

use super::{Context, Diagnostic, Fault, FlawKind, Rule, Violation, Worded, code, rule};
use crate::languages::motly::schema::LoaderFlaw;

rule! {
    /// The loader's schema check refuses what motly's accepts.
    ///
    /// It takes no link and no `@env` for a value, counts a deleted key as present, measures
    /// strings in UTF-16 units, and refuses an array type as a `VALUE`. It allows no properties
    /// where the type is an alias, and still lists a property whose definition the schema deletes.
    "loader-schema-mismatch": Error, Loader,
    companions: &[("schema.motly", "REQUIRED { password = string }")],
    bad: "#! url=\"schema.motly\"\npassword = @env.PASSWORD",
    good: "#! url=\"schema.motly\"\npassword = secret",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let faulty: FxHashSet<_> =
        context.violations.iter().filter(|it| it.fails()).map(|it| it.node).collect();
    let extra =
        context.loader_violations.iter().filter(|it| it.fails() && !faulty.contains(&it.node));
    let mut findings = context.cite(extra.filter_map(|violation| {
        let (finding, role) = super::word(context, violation)?;
        let message = format!("the loader's schema check refuses this: {}", finding.message);
        let finding = finding.with_help(cause(context, violation));
        Some((violation, (Diagnostic { message, fix: None, ..finding }, role)))
    }));
    findings.extend(context.each_flaw(|flaw| {
        let FlawKind::Loader(LoaderFlaw::RefusesArrayValue) = flaw.kind else { return None };
        let finding = context.at_flaw(flaw, "the loader refuses an array type as a `VALUE`");
        Some(finding.with_help("write `name = \"Type[]\"`"))
    }));
    findings
}

/// The faults that only the loader's reading has.
pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let (message, role) = match fault {
        Fault::UnderAlias => {
            (format!("{} is a property of an alias type", context.model.path(node)), "the alias")
        }
        Fault::DeletedDefinition(name) => {
            (format!("the definition of {} is only marked as deleted", code(name)), "deleted here")
        }
        _ => return None,
    };
    Some((context.at_name(node, message), role))
}

fn cause(context: &Context, violation: &Violation) -> &'static str {
    match violation.fault {
        Fault::Link => "it does not follow links: clone with `:=`, or write the value itself",
        Fault::UnderAlias => "it does not follow an alias in `TYPES`: write `Name = [Type]`",
        Fault::DeletedDefinition(_) => {
            "it takes a deleted definition for an empty one: leave it out of the schema instead"
        }
        _ if context.model.tree[violation.node].is_deleted => {
            "it counts a deleted key as present: replace the parent's properties with `:` instead"
        }
        _ => {
            "it takes no link or `@env` for a value, counts a deleted key as present, and measures strings in UTF-16 units"
        }
    }
}
