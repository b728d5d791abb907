//! Decides between a schema's server and the copy that was last fetched from it.

mod copies;
mod download;
mod names;
mod proxy;

use std::time::Duration;

use url::Url;

use super::text::schema_file;
use crate::engine::SchemaLookup;
use crate::languages::motly::schema_file::{Loaded, compiled};
use crate::text::plural;
use download::{Downloader, Failure};

/// How long a copy is used without asking the server.
pub const FRESH_FOR: Duration = Duration::from_secs(10 * 60);

/// Calls `warn` if an old copy stands in for the server's answer.
pub fn fetch(
    url: &Url,
    is_allowed: &dyn Fn(&Url) -> bool,
    ignores_fresh_copy: bool,
    warn: impl FnOnce(String),
) -> SchemaLookup {
    let read = |body| schema_file(url.to_string(), body, false);
    let copy = copies::load(url)
        .map(|(body, age)| (read(Ok(body)), age))
        .filter(|(schema, _)| is_sound(schema));
    if let Some((schema, Some(age))) = &copy
        && *age < FRESH_FOR
        && !ignores_fresh_copy
    {
        return schema.clone();
    }
    let (cause, without_copy) = match Downloader::default().download(url.clone(), is_allowed) {
        Ok(body) => {
            let reply = read(Ok(body.clone()));
            if is_sound(&reply) {
                copies::save(url, &body);
            }
            // A schema with errors is the server's real answer, unlike a login page.
            if loaded(&reply).is_some() {
                return reply;
            }
            ("the reply is not a MOTLY schema".to_owned(), reply)
        }
        Err(Failure::Refused(cause)) => return read(Err(cause)),
        Err(Failure::Unreachable(cause)) => {
            let failure = read(Err(format!("{cause}, and no copy is cached")));
            (cause, failure)
        }
    };
    let Some((schema, age)) = copy else { return without_copy };
    let when = age.map_or_else(|| "earlier".to_owned(), |age| format!("{} ago", in_words(age)));
    warn(format!("{url}: {cause}, so the copy fetched {when} is used"));
    schema
}

fn loaded(lookup: &SchemaLookup) -> Option<&Loaded> {
    compiled(lookup.as_ref().ok()?)
}

fn is_sound(lookup: &SchemaLookup) -> bool {
    loaded(lookup).is_some_and(|loaded| loaded.schema.is_some())
}

fn in_words(age: Duration) -> String {
    match age.as_secs() as usize / 60 {
        minutes @ ..60 => plural(minutes, "minute"),
        minutes @ ..1440 => plural(minutes / 60, "hour"),
        minutes => plural(minutes / 1440, "day"),
    }
}
