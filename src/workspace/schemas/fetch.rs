//! Downloads a schema, and keeps a copy for when the network is down.

use std::io::Read;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use ureq::tls::{RootCerts, TlsConfig};
use url::Url;
use xxhash_rust::xxh3::xxh3_128;

use super::MAX_SCHEMA_BYTES;
use crate::workspace::cache_folder::{cache_folder, store};

const MAX_REDIRECTS: usize = 5;

pub struct Fetcher {
    /// For the whole download, redirects included.
    pub timeout: Duration,
    pub cache: Option<PathBuf>,
    pub proxy: Option<ureq::Proxy>,
}

enum Failure {
    /// The server could not give an answer, so an earlier one may stand in.
    Unreachable(String),
    Refused(String),
}

impl Default for Fetcher {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(10),
            proxy: ureq::Proxy::try_from_env(),
            cache: cache_folder().map(|folder| folder.join("schemas")),
        }
    }
}

impl Fetcher {
    pub fn fetch(&self, url: &Url, is_allowed: &dyn Fn(&Url) -> bool) -> Result<Vec<u8>, String> {
        let entry = self
            .cache
            .as_ref()
            .map(|folder| folder.join(format!("{:032x}", xxh3_128(url.as_str().as_bytes()))));
        match self.download(url.clone(), is_allowed) {
            Ok(body) => {
                entry.and_then(|entry| {
                    store(&entry, &[&xxh3_128(&body).to_le_bytes()[..], &body].concat())
                });
                Ok(body)
            }
            Err(Failure::Refused(cause)) => Err(cause),
            Err(Failure::Unreachable(cause)) => {
                let stored = entry
                    .and_then(|entry| crate::workspace::input::read_file(&entry).ok())
                    .unwrap_or_default();
                let intact = stored
                    .split_first_chunk::<16>()
                    .filter(|(sum, body)| **sum == xxh3_128(body).to_le_bytes());
                intact
                    .map(|(_, body)| body.to_vec())
                    .ok_or(format!("{cause}, and no copy is cached"))
            }
        }
    }

    fn download(
        &self,
        mut url: Url,
        is_allowed: &dyn Fn(&Url) -> bool,
    ) -> Result<Vec<u8>, Failure> {
        let start = Instant::now();
        for _ in 0..=MAX_REDIRECTS {
            // Redirects are followed here, so that each host is checked before it is contacted.
            let agent = ureq::Agent::config_builder()
                .max_redirects(0)
                .proxy(self.proxy.clone())
                .http_status_as_error(false)
                .timeout_global(Some(self.timeout.saturating_sub(start.elapsed())))
                .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build())
                .user_agent(concat!("motly/", env!("CARGO_PKG_VERSION")))
                .build()
                .new_agent();
            let response =
                agent.get(url.as_str()).call().map_err(|error| self.unreachable(error))?;
            let status = response.status();
            if status.is_success() {
                return self.read(response.into_body());
            }
            let location = response
                .headers()
                .get("location")
                .and_then(|location| url.join(location.to_str().ok()?).ok());
            let Some(next) = location.filter(|_| status.is_redirection()) else {
                let cause = format!("the server answered {status}");
                return Err(if status.is_server_error() {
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
                    super::host_of(&next)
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
            .map_err(|error| self.unreachable(error.into()))?;
        if bytes.len() as u64 > MAX_SCHEMA_BYTES {
            Err(Failure::Refused(super::too_large()))
        } else {
            Ok(bytes)
        }
    }

    fn unreachable(&self, error: ureq::Error) -> Failure {
        Failure::Unreachable(match error {
            ureq::Error::Timeout(_) => format!("no full answer came within {:?}", self.timeout),
            ureq::Error::Io(error) => crate::workspace::describe(&error),
            other => other.to_string(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_silent_server_is_given_up_on() {
        let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let url =
            Url::parse(&format!("http://{}/s.motly", listener.local_addr().unwrap())).unwrap();
        let error = Fetcher { timeout: Duration::from_millis(100), cache: None, proxy: None }
            .fetch(&url, &|_| true)
            .unwrap_err();
        assert!(error.contains("no full answer came within 100ms"), "{error}");
    }
}
