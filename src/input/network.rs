//! The flags for reaching a URL.

use std::path::PathBuf;

use linprobe_reports::{Failure, request::Count};
use linprobe_store::{Network, Seconds};

use super::header_file;

const HEADING: &str = "URL options";

#[derive(clap::Args)]
pub struct NetworkArgs {
    /// The server for s3:// URLs [default: AWS_ENDPOINT_URL, the AWS profile's, or Amazon S3]
    #[arg(long, value_name = "URL", help_heading = HEADING)]
    endpoint: Option<String>,

    /// If no S3 keys are configured, use the role of this cloud machine or container
    #[arg(long, help_heading = HEADING)]
    instance_credentials: bool,

    /// Send the HTTP headers in this file, one 'Name: value' per line, such as a bearer token
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    header_file: Option<PathBuf>,

    /// The maximum number of concurrent requests [default: 32]
    #[arg(long, value_name = "N", allow_hyphen_values = true, help_heading = HEADING)]
    requests: Option<Count>,

    /// How long a server may stall before a request is retried, at most twice [default: 10]
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, help_heading = HEADING)]
    timeout: Option<Seconds>,
}

impl NetworkArgs {
    pub fn read(&self) -> Result<Network, Failure> {
        let headers = self.header_file.as_deref().map(header_file::read).transpose()?;
        Ok(Network {
            endpoint: self.endpoint.clone(),
            instance_credentials: self.instance_credentials,
            requests: self.requests,
            timeout: self.timeout,
            headers: headers.unwrap_or_default(),
        })
    }
}
