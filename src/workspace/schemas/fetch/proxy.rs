//! Chooses the proxy for a URL from the environment, by curl's rules.

use std::net::IpAddr;

use url::{Host, Url};

/// Looks up an environment variable.
pub type Environment = fn(&str) -> Option<String>;

pub struct Proxy {
    /// The variable that names it. Messages show this, because the value may hold a password.
    pub variable: String,
    pub server: ureq::Proxy,
}

/// `None` for a direct connection.
pub fn choose(
    url: &Url,
    environment: impl Fn(&str) -> Option<String>,
) -> Result<Option<Proxy>, String> {
    let setting = |name: &str| {
        [name.to_owned(), name.to_uppercase()].into_iter().find_map(|name| {
            let value = environment(&name).filter(|value| !value.is_empty())?;
            Some((name, value))
        })
    };
    let is_exempt = setting("no_proxy")
        .is_some_and(|(_, list)| list.split([',', ' ', '\t']).any(|entry| exempts(entry, url)));
    if is_exempt {
        return Ok(None);
    }
    let named = setting(&format!("{}_proxy", url.scheme())).or_else(|| setting("all_proxy"));
    let Some((variable, address)) = named else { return Ok(None) };
    match server_at(address.trim()) {
        Ok(server) => Ok(Some(Proxy { variable, server })),
        Err(cause) => Err(format!("the proxy in `{variable}` cannot be used: {cause}")),
    }
}

fn server_at(address: &str) -> Result<ureq::Proxy, String> {
    let scheme = if address.contains("://") { "" } else { "http://" };
    let url = Url::parse(&format!("{scheme}{address}")).map_err(|error| error.to_string())?;
    if !["http", "https"].contains(&url.scheme()) {
        return Err(format!("motly supports `http` and `https` proxies, not `{}`", url.scheme()));
    }
    ureq::Proxy::new(url.as_str()).map_err(|_| "it is not a valid address".to_owned())
}

/// `entry` is `*`, or else a domain, an address or a range of addresses, perhaps with a port.
fn exempts(entry: &str, url: &Url) -> bool {
    let (pattern, port) = match entry.rsplit_once(':') {
        Some((host, port)) if host.ends_with(']') || !host.contains(':') => (host, Some(port)),
        _ => (entry, None),
    };
    let is_its_host = match url.host() {
        _ if pattern == "*" => true,
        Some(Host::Domain(name)) => is_in_domain(name, pattern),
        Some(Host::Ipv4(address)) => is_in_range(address.into(), pattern),
        Some(Host::Ipv6(address)) => is_in_range(address.into(), pattern),
        None => false,
    };
    is_its_host && port.is_none_or(|port| port.parse().ok() == url.port_or_known_default())
}

fn is_in_domain(name: &str, domain: &str) -> bool {
    let domain = domain.trim_start_matches("*.").trim_matches('.').to_lowercase();
    let below = name.trim_end_matches('.').strip_suffix(&domain);
    !domain.is_empty() && below.is_some_and(|below| below.is_empty() || below.ends_with('.'))
}

fn is_in_range(address: IpAddr, range: &str) -> bool {
    let (base, length) = range.split_once('/').map_or((range, None), |(a, b)| (a, Some(b)));
    let (shared_bits, all_bits) = match (address, base.trim_matches(['[', ']']).parse()) {
        (IpAddr::V4(a), Ok(IpAddr::V4(b))) => ((a.to_bits() ^ b.to_bits()).leading_zeros(), 32),
        (IpAddr::V6(a), Ok(IpAddr::V6(b))) => ((a.to_bits() ^ b.to_bits()).leading_zeros(), 128),
        _ => return false,
    };
    length.map_or(Ok(all_bits), str::parse).is_ok_and(|length| length <= shared_bits)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The variable that is obeyed. Nothing is resolved or contacted.
    fn chosen(url: &str, variables: &[(&str, &str)]) -> Result<Option<String>, String> {
        let environment =
            |name: &str| variables.iter().find(|it| it.0 == name).map(|it| it.1.to_owned());
        Ok(choose(&Url::parse(url).unwrap(), environment)?.map(|proxy| proxy.variable))
    }

    #[test]
    fn the_scheme_picks_the_variable() {
        for (scheme, set, expected) in [
            ("http", &["HTTPS_PROXY"][..], None),
            ("https", &["http_proxy"], None),
            ("https", &["ALL_PROXY", "HTTPS_PROXY"], Some("HTTPS_PROXY")),
            ("https", &["HTTPS_PROXY", "https_proxy"], Some("https_proxy")),
            ("http", &["HTTPS_PROXY", "ALL_PROXY"], Some("ALL_PROXY")),
        ] {
            let variables = Vec::from_iter(set.iter().map(|&name| (name, "proxy.test:3128")));
            let variable = chosen(&format!("{scheme}://a.test"), &variables).unwrap();
            assert_eq!(variable.as_deref(), expected, "{scheme} {set:?}");
        }
        assert_eq!(chosen("http://a.test", &[("http_proxy", "")]), Ok(None));
    }

    #[test]
    fn no_proxy_takes_names_ports_and_ranges() {
        for (list, host, is_direct) in [
            ("*", "a.test", true),
            ("x.test , A.test", "b.a.test", true),
            ("x.test a.test", "a.test.", true),
            (".a.test", "a.test", true),
            ("*.a.test", "b.a.test", true),
            ("a.test", "ba.test", false),
            (",.", "a.test.", false),
            ("a.test:443", "a.test", true),
            ("a.test:443", "a.test:8443", false),
            ("a.test:x", "a.test", false),
            ("192.0.2.1:8443", "192.0.2.1:8443", true),
            ("192.0.2.1", "192.0.2.10", false),
            ("2.1", "192.0.2.1", false),
            ("192.0.2.0/25", "192.0.2.127", true),
            ("192.0.2.0/25", "192.0.2.128", false),
            ("192.0.2.1/33", "192.0.2.1", false),
            ("2001:db8::1", "[2001:db8::1]", true),
            ("[2001:db8::1]:443", "[2001:db8::1]", true),
            ("2001:db8::/64", "[2001:db8::5]", true),
            ("2001:db8::/64", "[2001:db8:1::5]", false),
        ] {
            let variables = [("ALL_PROXY", "proxy.test:3128"), ("NO_PROXY", list)];
            let variable = chosen(&format!("https://{host}"), &variables).unwrap();
            assert_eq!(variable.is_none(), is_direct, "{list} {host}");
        }
    }

    #[test]
    fn a_malformed_proxy_is_an_error() {
        for address in ["http://", "proxy.test:99999", "two words", " "] {
            let error = chosen("http://a.test", &[("http_proxy", address)]).unwrap_err();
            assert!(error.contains("`http_proxy` cannot be used"), "{error}");
        }
    }
}
