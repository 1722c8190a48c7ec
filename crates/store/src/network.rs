//! The flags that say how a URL is reached.

use std::time::Duration;

use linprobe_reports::flags::count;

const HEADING: &str = "URL options";

#[derive(Clone, clap::Args)]
pub struct Network {
    /// The server for s3:// [default: AWS_ENDPOINT_URL, or else Amazon's]
    #[arg(long, value_name = "URL", help_heading = HEADING)]
    pub(crate) endpoint: Option<String>,

    /// Without AWS_ACCESS_KEY_ID, ask the cloud for the credentials of this machine's role
    #[arg(long, help_heading = HEADING)]
    pub(crate) instance_credentials: bool,

    /// The most reads to have under way [default: 32]
    #[arg(long, value_name = "N", value_parser = count::parse, allow_hyphen_values = true, help_heading = HEADING)]
    pub(crate) requests: Option<u64>,

    /// How long a server may stall; a request that does is tried three times [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true, help_heading = HEADING)]
    pub(crate) timeout: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.strip_suffix('s').unwrap_or(text).parse().ok();
    let duration = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("it must be a number of seconds, such as 30 or 0.5")
}
