//! AWS profiles and roles. Each test has its own home folder and environment.

use std::fs;

use linprobe_remote::{Error, Options};
use tempfile::TempDir;

use crate::{
    assert_opens, refusal,
    s3::URL,
    server::{Reply, Server},
    small_file,
};

const CREDENTIALS: &str = "\u{feff}[default]
aws_access_key_id = DEFAULT
aws_secret_access_key = hush

; A comment.
[work]  # another\r
AWS_ACCESS_KEY_ID=WORK\r
aws_secret_access_key=hush\r
aws_session_token = a+b/c==  # expires daily\r
";

const CONFIG: &str = "[default]
region = default-1
[profile work]
aws_access_key_id = OVERRIDDEN
s3 =
  region = nested-1
region = work-1
[profile  \"in config\"]
aws_access_key_id = CONFIG
aws_secret_access_key = hush
[profile sso]
sso_session = company
[profile half]
aws_access_key_id = HALF
";

fn home(config: &str) -> TempDir {
    let home = tempfile::tempdir().unwrap();
    fs::create_dir(home.path().join(".aws")).unwrap();
    fs::write(home.path().join(".aws/credentials"), CREDENTIALS).unwrap();
    fs::write(home.path().join(".aws/config"), config).unwrap();
    home
}

fn options(home: &TempDir, variables: &[(&str, &str)]) -> Options {
    Options::new().environment(&[&[("HOME", home.path().to_str().unwrap())], variables].concat())
}

/// The key ID, the region and the session token of the last request.
fn signature(server: &Server) -> String {
    let request = server.log().requests.pop().unwrap();
    let Some(header) = request.header("authorization") else { return "unsigned".into() };
    let scope = Vec::from_iter(header.split_once("Credential=").unwrap().1.split('/'));
    format!("{} {} {}", scope[0], scope[2], request.header("x-amz-security-token").unwrap_or("-"))
}

#[test]
fn the_environment_comes_before_the_profile() {
    let (home, server) = (home(CONFIG), Server::of(small_file()));
    let keys = [("AWS_ACCESS_KEY_ID", "ENV"), ("AWS_SECRET_ACCESS_KEY", "hush")];
    for (variables, expected) in [
        (&[][..], "DEFAULT default-1 -"),
        (&[("AWS_PROFILE", "work")], "WORK work-1 a+b/c=="),
        (&[("AWS_PROFILE", "in config")], "CONFIG us-east-1 -"),
        (&[("AWS_PROFILE", "work"), ("AWS_REGION", "env-1")], "WORK env-1 a+b/c=="),
        (&[("AWS_PROFILE", "work"), keys[0], keys[1]], "ENV work-1 -"),
        (&[("AWS_PROFILE", "absent"), keys[0], keys[1]], "ENV us-east-1 -"),
        (&[("AWS_CONFIG_FILE", "~/absent")], "DEFAULT us-east-1 -"),
        (&[("AWS_SHARED_CREDENTIALS_FILE", "~/absent")], "unsigned"),
    ] {
        assert_opens(&options(&home, variables).endpoint(server.url("")), URL);
        assert_eq!(signature(&server), expected, "{variables:?}");
    }
}

#[test]
fn a_named_profile_without_keys_is_refused() {
    let (home, server) = (home(CONFIG), Server::of(small_file()));
    for (name, words) in [
        ("absent", "there is no AWS profile 'absent' in"),
        ("sso", "uses sso_session"),
        ("half", "does not have both"),
    ] {
        let options = options(&home, &[("AWS_PROFILE", name)]).endpoint(server.url(""));
        assert!(matches!(refusal(options.open(URL), words), Error::Invalid { .. }));
    }
    assert_eq!(server.requests(), 0);
}

#[test]
fn a_profile_can_name_the_endpoint() {
    let server = Server::of(small_file());
    // A request that missed the endpoint would go to this proxy, and not to Amazon.
    let guard = Server::start(|_| Reply::new(403, ""));
    for config in [
        "[default]\nendpoint_url = @",
        "[default]\nservices = local\n[services local]\ns3 =\n  endpoint_url = @",
    ] {
        let home = home(&config.replace('@', &server.url("")));
        assert_opens(&options(&home, &[("ALL_PROXY", &guard.url(""))]), URL);
    }
}

#[test]
fn a_role_supplies_credentials_and_is_not_sent_the_callers_headers() {
    let (home, server) = (home(CONFIG), Server::of(small_file()));
    let service = Server::start(|request| match request.target.rsplit('/').next().unwrap() {
        "token" | "" => Reply::new(200, "reader"),
        _ => Reply::new(
            200,
            r#"{"Code": "Success", "AccessKeyId": "ROLE", "SecretAccessKey": "hush",
                "Token": "token", "Expiration": "2200-01-01T00:00:00Z"}"#,
        ),
    });
    let address = service.url("");
    // The proxy setting keeps even a misdirected request on loopback.
    let names = ["AWS_EC2_METADATA_SERVICE_ENDPOINT", "ALL_PROXY"];
    let options = options(&home, &names.map(|name| (name, address.trim_end_matches('/'))));
    let options = options.endpoint(server.url("")).instance_credentials(true).header("X-Key", "1");
    assert_opens(&options, URL);
    assert_eq!(signature(&server), "ROLE default-1 token");
    assert!(service.log().requests.iter().all(|request| request.header("x-key").is_none()));
}
