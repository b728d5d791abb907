//! Which schema applies to a document, and the built-in ones.

use std::sync::{Arc, LazyLock};

use crate::engine::{Resolver, SchemaFailure, SchemaFile, SchemaRequest};
use crate::languages::motly::directive::{Directive, Setting};
use crate::text::{Source, Span};

pub const META_SCHEMA: &str = "motly-schema";
pub const CONFIG_SCHEMA: &str = "motly-config";

/// Why a document that asks for a schema is checked against none.
pub enum Miss<'d> {
    Unreadable {
        span: Span,
        name: String,
        cause: String,
        is_relative: bool,
    },
    NotFetched {
        span: Span,
        host: String,
    },
    UnknownCode(&'d Setting),
    /// Nothing of its content may be shown: it could be any file on the machine.
    NotASchema {
        span: Span,
        name: String,
        verdict: &'static str,
    },
}

pub fn built_in(code: &str) -> Option<Arc<SchemaFile>> {
    fn file(code: &str, text: &str) -> Arc<SchemaFile> {
        Arc::new(SchemaFile::new(Source::new(format!("<{code}>"), text), true))
    }
    static META: LazyLock<Arc<SchemaFile>> =
        LazyLock::new(|| file(META_SCHEMA, include_str!("motly-schema.motly")));
    static CONFIG: LazyLock<Arc<SchemaFile>> =
        LazyLock::new(|| file(CONFIG_SCHEMA, include_str!("motly-config.schema.motly")));
    match code {
        META_SCHEMA => Some(Arc::clone(&META)),
        CONFIG_SCHEMA => Some(Arc::clone(&CONFIG)),
        _ => None,
    }
}

/// The schema that applies, with the place that asks for it.
pub fn find<'d>(
    directive: Option<&'d Directive>,
    resolver: &dyn Resolver,
) -> Result<Option<(Arc<SchemaFile>, Span)>, Miss<'d>> {
    let url = directive.and_then(|directive| directive.url.as_ref());
    let code = directive.and_then(|directive| directive.schema.as_ref());
    let requests = [
        Some((SchemaRequest::Imposed, Span::default())),
        url.map(|url| (SchemaRequest::Url(&url.text), url.span)),
        code.map(|code| (SchemaRequest::Code(&code.text), code.span)),
        Some((SchemaRequest::ByPath, Span::default())),
    ];
    let mut miss = None;
    for (request, span) in requests.into_iter().flatten() {
        let built_in =
            || if let SchemaRequest::Code(name) = request { built_in(name).map(Ok) } else { None };
        match resolver.schema(request).or_else(built_in) {
            Some(Ok(file)) => return Ok(Some((file, span))),
            Some(Err(SchemaFailure::Unreadable { name, cause })) => {
                let is_relative = matches!(request, SchemaRequest::Url(url) if !url.contains(':'));
                return Err(Miss::Unreadable { span, name, cause, is_relative });
            }
            Some(Err(SchemaFailure::NotAllowed { host })) => {
                miss = url.map(|url| Miss::NotFetched { span: url.span, host })
            }
            // The `schema` code may still lead to one.
            Some(Err(ref failure @ SchemaFailure::NotSupplied { ref name })) => {
                let (name, cause) = (name.clone(), failure.to_string());
                miss = miss.or(Some(Miss::Unreadable { span, name, cause, is_relative: false }));
            }
            None => {}
        }
    }
    let unknown = || code.filter(|_| url.is_none() && resolver.has_configuration());
    miss.or_else(|| unknown().map(Miss::UnknownCode)).map_or(Ok(None), Err)
}
