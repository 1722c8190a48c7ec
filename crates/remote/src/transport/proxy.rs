//! Chooses a proxy from `HTTPS_PROXY`, `HTTP_PROXY`, `ALL_PROXY` and `NO_PROXY`.

use hyper_util::client::proxy::matcher::{Intercept, Matcher};
use url::Host;

use crate::{address::Address, environment::Environment};

pub(super) struct Proxies(Matcher);

impl Proxies {
    pub fn new(environment: &Environment) -> Self {
        let variable =
            |name: &str| environment.first_of([name, &name.to_lowercase()]).unwrap_or_default();
        let exceptions = variable("NO_PROXY");
        // The matcher would apply `*` to host names only, and not to IP addresses.
        let excepts_all = exceptions.split(',').any(|entry| entry.trim() == "*");
        // In a CGI program, a visitor can set HTTP_PROXY by sending a `Proxy` header.
        if excepts_all || environment.get("REQUEST_METHOD").is_some() {
            return Self(Matcher::builder().build());
        }
        let builder = Matcher::builder().all(variable("ALL_PROXY")).no(exceptions);
        Self(builder.http(variable("HTTP_PROXY")).https(variable("HTTPS_PROXY")).build())
    }

    pub fn choose(&self, address: &Address) -> Option<Intercept> {
        // A proxy would take a loopback address to mean itself.
        let is_loopback = match address.url.host() {
            Some(Host::Ipv4(address)) => address.is_loopback(),
            Some(Host::Ipv6(address)) => address.is_loopback(),
            host => host == Some(Host::Domain("localhost")),
        };
        self.0.intercept(&address.uri).filter(|_| !is_loopback)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_proxy_applies_to_names_and_to_addresses() {
        let hosts = ["files.example", "192.0.2.7:9000", "[2001:db8::7]", "127.0.0.1"];
        for (exceptions, expected) in [
            ("", [true, true, true, false]),
            ("*", [false; 4]),
            ("other.example, * ", [false; 4]),
            (".example", [false, true, true, false]),
            ("192.0.2.0/24,2001:db8::7", [true, false, false, false]),
        ] {
            for name in ["NO_PROXY", "no_proxy"] {
                let variables = [("http_proxy", "127.0.0.1:1"), (name, exceptions)];
                let proxies = Proxies::new(&Environment::of(&variables));
                let address = |host| Address::parse(&format!("http://{host}/a"), "").unwrap();
                let is_proxied = hosts.map(|host| proxies.choose(&address(host)).is_some());
                assert_eq!(is_proxied, expected, "{exceptions}");
            }
        }
    }
}
