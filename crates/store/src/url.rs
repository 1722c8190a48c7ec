//! Recognises URLs, and removes their secrets before a message shows them.

/// Where the part after `SCHEME://` starts, if `text` is a URL.
pub fn past_scheme(text: &str) -> Option<usize> {
    let (scheme, _) = text.split_once("://")?;
    // One letter is a drive.
    let is_scheme = scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_scheme.then_some(scheme.len() + 3)
}

/// A URL without its user, its password and its query, which is where a signature goes. Any other
/// text stays as it is.
pub fn without_secrets(text: &str) -> String {
    let Some((scheme, rest)) = past_scheme(text).map(|start| text.split_at(start)) else {
        return text.to_owned();
    };
    let authority = rest.split(['/', '?', '#']).next().unwrap_or_default();
    // A password with one of those characters in it leaves the start of itself in place of a port.
    let is_sound = |port: &str| port.ends_with(']') || port.parse::<u16>().is_ok();
    let host = authority.rsplit('@').next().unwrap_or_default();
    let may_hold_user = match host.rsplit_once(':') {
        Some((_, port)) if !is_sound(port) => rest,
        _ if authority.contains('@') => rest.split('?').next().unwrap_or_default(),
        _ => authority,
    };
    let rest = &rest[may_hold_user.rfind('@').map_or(0, |at| at + 1)..];
    format!("{scheme}{}", rest.split(['?', '#']).next().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_secret_is_shown_even_in_a_url_that_is_not_valid() {
        for (url, shown) in [
            ("https://h/a.lp?X-Amz-Signature=secret#x", "https://h/a.lp"),
            ("https://h:8080/pkg@1.0/a.lp?mail=a@secret", "https://h:8080/pkg@1.0/a.lp"),
            ("http://[::1]/a@b", "http://[::1]/a@b"),
            ("https://secret@h/a.lp", "https://h/a.lp"),
            ("https://me:se@cret@h/a.lp?a@secret", "https://h/a.lp"),
            ("https://me:se/cr?et@h/a.lp", "https://h/a.lp"),
            ("https://me:se@cr/et@h/a.lp", "https://h/a.lp"),
            ("s3://key:se/cret@bucket/a.lp", "s3://bucket/a.lp"),
            ("what?/me@home.lp", "what?/me@home.lp"),
        ] {
            assert_eq!(without_secrets(url), shown);
        }
    }
}
