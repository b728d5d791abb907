//! The hosts that a configuration allows.

use url::Url;

/// The host, with its port if that is not the usual one.
pub fn host_of(url: &Url) -> String {
    let host = url.host_str().unwrap_or_default();
    url.port().map_or_else(|| host.to_owned(), |port| format!("{host}:{port}"))
}

/// `allowed` is `host`, `host:port` or `*.domain`.
pub fn admits(allowed: &str, url: &Url) -> bool {
    let (allowed, host) = (allowed.to_lowercase(), url.host_str().unwrap_or_default());
    let with_port = format!("{host}:{}", url.port_or_known_default().unwrap_or_default());
    allowed == host
        || allowed == with_port
        || allowed
            .strip_prefix('*')
            .is_some_and(|domain| domain.starts_with('.') && host.ends_with(domain))
}
