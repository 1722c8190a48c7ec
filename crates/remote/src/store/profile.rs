//! Reads a profile from the shared AWS files, `~/.aws/credentials` and `~/.aws/config`.

use std::{collections::BTreeMap, fs, io::ErrorKind, path::PathBuf};

use crate::{Error, environment::Environment, options::Keys};

/// Settings with which a profile obtains temporary keys from a program or a service.
const INDIRECT: [&str; 4] = ["role_arn", "sso_session", "sso_start_url", "credential_process"];

/// A nested setting has a name such as `s3.endpoint_url`.
type Settings = BTreeMap<String, String>;

#[derive(Default)]
pub(super) struct Profile {
    name: String,
    /// Whether the environment names it. If not, it is `default`, and need not exist.
    is_named: bool,
    /// `None` if neither file has the profile.
    settings: Option<Settings>,
    /// The `services` section that it refers to.
    services: Settings,
    files: Vec<PathBuf>,
}

impl Profile {
    pub fn load(environment: &Environment) -> Result<Self, Error> {
        let named = environment.first_of(["AWS_PROFILE", "AWS_DEFAULT_PROFILE"]);
        let mut profile = Self { is_named: named.is_some(), ..Self::default() };
        profile.name = named.unwrap_or_else(|| "default".into());
        let config = profile.read(environment, "AWS_CONFIG_FILE", "config")?;
        let credentials =
            profile.read(environment, "AWS_SHARED_CREDENTIALS_FILE", "credentials")?;

        let name = &profile.name;
        // Later sections override earlier ones.
        let sections = [
            section(&config, "default").filter(|_| name == "default"),
            section(&config, &format!("profile {name}")),
            section(&credentials, name),
        ];
        profile.settings = sections.into_iter().flatten().reduce(|mut all, mut more| {
            all.append(&mut more);
            all
        });
        let services = profile.get("services").map(|name| format!("services {name}"));
        profile.services = services.and_then(|it| section(&config, &it)).unwrap_or_default();
        Ok(profile)
    }

    /// A missing file counts as empty. So does an unreadable one, unless a profile is named.
    fn read(
        &mut self,
        environment: &Environment,
        variable: &str,
        name: &str,
    ) -> Result<String, Error> {
        let path =
            environment.path(variable).unwrap_or_else(|| ["~", ".aws", name].iter().collect());
        let path = match (path.strip_prefix("~"), environment.home()) {
            (Ok(rest), Some(home)) => home.join(rest),
            _ => path,
        };
        let bytes = match fs::read(&path) {
            Err(cause) if self.is_named && cause.kind() != ErrorKind::NotFound => {
                return Err(Error::invalid(format!("cannot read '{}': {cause}", path.display())));
            }
            read => read.unwrap_or_default(),
        };
        self.files.push(path);
        Ok(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned())
    }

    fn get(&self, name: &str) -> Option<String> {
        self.settings.as_ref()?.get(name).cloned()
    }

    pub fn region(&self) -> Option<String> {
        self.get("region")
    }

    pub fn endpoint(&self) -> Option<String> {
        self.services.get("s3.endpoint_url").cloned().or_else(|| self.get("endpoint_url"))
    }

    /// A named profile must supply keys, unless the caller `may_use_role` instead. The default
    /// profile need not, and is passed over in favour of the role.
    pub fn keys(&self, may_use_role: bool) -> Result<Option<Keys>, Error> {
        // With `role_arn`, the profile's own keys belong to a different identity.
        let id = self.get("aws_access_key_id").filter(|_| self.get("role_arn").is_none());
        match (id, self.get("aws_secret_access_key")) {
            _ if may_use_role && !self.is_named => Ok(None),
            (Some(id), Some(secret)) => {
                Ok(Some(Keys { id, secret, token: self.get("aws_session_token") }))
            }
            _ if may_use_role || !self.is_named => Ok(None),
            _ => Err(Error::invalid(self.why_no_keys())),
        }
    }

    pub fn why_no_keys(&self) -> String {
        let name = &self.name;
        if self.settings.is_none() {
            let files = Vec::from_iter(self.files.iter().map(|it| format!("'{}'", it.display())));
            return format!("there is no AWS profile '{name}' in {}", files.join(" or "));
        }
        match INDIRECT.into_iter().find(|setting| self.get(setting).is_some()) {
            Some(setting) => format!(
                "the AWS profile '{name}' uses {setting}, which linprobe does not support; put its \
                 keys in the environment with `aws configure export-credentials --profile {name} \
                 --format env`"
            ),
            None => format!(
                "the AWS profile '{name}' does not have both aws_access_key_id and \
                 aws_secret_access_key"
            ),
        }
    }
}

/// The settings under every heading `[title]` of an INI file, or `None` if there is no such heading.
fn section(text: &str, title: &str) -> Option<Settings> {
    let (mut settings, mut is_inside) = (None, false);
    // The setting that has no value of its own but introduces nested ones, and its indentation.
    let mut parent: Option<(String, usize)> = None;
    for line in text.lines() {
        let (indent, line) = (line.len() - line.trim_start().len(), without_comment(line).trim());
        if let Some((heading, _)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            let heading = heading.replace(['"', '\''], "");
            is_inside = heading.split_whitespace().eq(title.split_whitespace());
            parent = None;
            settings = settings.or(is_inside.then(Settings::new));
        } else if let Some((name, value)) = line.split_once(['=', ':'])
            && let Some(settings) = settings.as_mut().filter(|_| is_inside)
        {
            let (name, value) = (name.trim().to_lowercase(), value.trim());
            parent = parent.filter(|&(_, parents_indent)| indent > parents_indent);
            match &parent {
                Some((parent, _)) => {
                    drop(settings.insert(format!("{parent}.{name}"), value.into()))
                }
                None if value.is_empty() => parent = Some((name, indent)),
                None => drop(settings.insert(name, value.into())),
            }
        }
    }
    settings
}

/// A comment starts with `#` or `;`, at the start of a line or after white space.
fn without_comment(line: &str) -> &str {
    let mut starts = line.match_indices(['#', ';']).map(|(start, _)| start);
    let start = starts.find(|&start| start == 0 || line[..start].ends_with([' ', '\t']));
    &line[..start.unwrap_or(line.len())]
}
