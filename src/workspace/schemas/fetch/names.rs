//! Looks up a server's address, also when no thread can start.

use ureq::config::Config;
use ureq::http::Uri;
use ureq::unversioned::resolver::{DefaultResolver, ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{NextTimeout, time};

use crate::workspace::run::guard;

#[derive(Debug)]
pub struct NameLookup;

impl Resolver for NameLookup {
    fn resolve(
        &self,
        uri: &Uri,
        config: &Config,
        timeout: NextTimeout,
    ) -> Result<ResolvedSocketAddrs, ureq::Error> {
        let resolve = |timeout| DefaultResolver::default().resolve(uri, config, timeout);
        // To keep to a timeout, ureq starts a thread, and panics if it cannot.
        guard(|| resolve(timeout)).unwrap_or_else(|_| {
            resolve(NextTimeout { after: time::Duration::NotHappening, ..timeout })
        })
    }
}
