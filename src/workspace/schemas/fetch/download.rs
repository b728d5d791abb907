//! Downloads a schema, within limits of time, size and redirects.

use std::io::Read;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ureq::tls::{RootCerts, TlsConfig};
use ureq::unversioned::transport::DefaultConnector;
use url::Url;

use super::names::NameLookup;
use super::proxy::{self, Environment, Proxy};
use crate::limits::MAX_SCHEMA_BYTES;
use crate::workspace::schemas::hosts::host_of;
use crate::workspace::schemas::text::too_large;

const MAX_REDIRECTS: usize = 5;

pub struct Downloader {
    /// For the whole download, redirects included.
    timeout: Duration,
    environment: Environment,
}

pub enum Failure {
    /// The server could not give an answer, so an earlier one may stand in.
    Unreachable(String),
    Refused(String),
}

impl Default for Downloader {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(10),
            environment: |name| Some(std::env::var_os(name)?.to_string_lossy().into_owned()),
        }
    }
}

impl Downloader {
    pub fn download(
        &self,
        mut url: Url,
        is_allowed: &dyn Fn(&Url) -> bool,
    ) -> Result<Vec<u8>, Failure> {
        let start = Instant::now();
        for _ in 0..=MAX_REDIRECTS {
            let proxy = proxy::choose(&url, self.environment).map_err(Failure::Refused)?;
            // Redirects are followed here, so that each host is checked before it is contacted.
            let config = ureq::Agent::config_builder()
                .max_redirects(0)
                .proxy(proxy.as_ref().map(|proxy| proxy.server.clone()))
                .http_status_as_error(false)
                .timeout_global(Some(self.timeout.saturating_sub(start.elapsed())))
                .tls_config(tls_config())
                .user_agent(concat!("motly/", env!("CARGO_PKG_VERSION")))
                .build();
            let agent = ureq::Agent::with_parts(config, DefaultConnector::new(), NameLookup);
            let response =
                agent.get(url.as_str()).call().map_err(|error| self.unreachable(error, proxy))?;
            let status = response.status();
            if status.is_success() {
                return self.read(response.into_body());
            }
            let location = response
                .headers()
                .get("location")
                .and_then(|location| url.join(location.to_str().ok()?).ok());
            let (Some(next), true) = (location, status.is_redirection()) else {
                let cause = format!("the server answered {status}");
                let may_pass = status.is_server_error() || matches!(status.as_u16(), 408 | 429);
                return Err(if may_pass {
                    Failure::Unreachable(cause)
                } else {
                    Failure::Refused(cause)
                });
            };
            if next.scheme() != "https" && next.scheme() != url.scheme() {
                return Err(Failure::Refused(format!(
                    "it redirects from {} to {}",
                    url.scheme(),
                    next.scheme()
                )));
            }
            if !is_allowed(&next) {
                return Err(Failure::Refused(format!(
                    "it redirects to `{}`, which is not in `schema_hosts`",
                    host_of(&next)
                )));
            }
            url = next;
        }
        Err(Failure::Refused(format!("it redirects more than the limit of {MAX_REDIRECTS} times")))
    }

    fn read(&self, body: ureq::Body) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        body.into_reader()
            .take(MAX_SCHEMA_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| self.unreachable(error.into(), None))?;
        if bytes.len() as u64 > MAX_SCHEMA_BYTES {
            Err(Failure::Refused(too_large()))
        } else {
            Ok(bytes)
        }
    }

    fn unreachable(&self, error: ureq::Error, proxy: Option<Proxy>) -> Failure {
        let cause = match error {
            ureq::Error::Timeout(_) => format!("no full answer came within {:?}", self.timeout),
            ureq::Error::Io(error) => crate::workspace::error::describe(&error),
            other => other.to_string(),
        };
        let route = proxy.map(|proxy| format!(" (through the proxy in `{}`)", proxy.variable));
        Failure::Unreachable(cause + &route.unwrap_or_default())
    }
}

#[expect(deprecated, reason = "`ring` has no post-quantum key exchange, and a schema is no secret")]
fn tls_config() -> TlsConfig {
    TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(Arc::new(rustls::crypto::ring::default_provider()))
        .build()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_silent_server_is_given_up_on() {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let url =
            Url::parse(&format!("http://{}/s.motly", listener.local_addr().unwrap())).unwrap();
        let downloader = Downloader { timeout: Duration::from_millis(100), environment: |_| None };
        let Err(Failure::Unreachable(error)) = downloader.download(url, &|_| true) else {
            panic!("the server should count as unreachable");
        };
        assert!(error.contains("no full answer came within 100ms"), "{error}");
    }
}
