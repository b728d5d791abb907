use super::{Context, Diagnostic, Miss, Rule, code, rule};

rule! {
    /// A file's schema cannot be read.
    ///
    /// A relative `url` is taken from the folder of the file that holds it. A folder, a device, a
    /// FIFO and a file over 4 MiB are refused, and so is a download that fails with no copy in the
    /// cache.
    "schema-not-found": Error, Lint,
    companions: &[("schema.motly", "OPTIONAL { port = integer }")],
    bad: "#! url=\"shema.motly\"\nport = 8080",
    good: "#! url=\"schema.motly\"\nport = 8080",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let Some(Miss::Unreadable { span, name, cause, is_relative }) = &context.miss else {
        return Vec::new();
    };
    let message = format!("the schema {} cannot be read: {cause}", code(name));
    let help = is_relative.then(|| "the path is taken from this file's own folder".to_owned());
    vec![Diagnostic { help, ..Diagnostic::new(*span, message) }]
}
