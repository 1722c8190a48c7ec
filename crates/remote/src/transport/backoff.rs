//! The retry policy: exponential backoff with jitter.

use std::time::Duration;

use super::fault::{Fault, Outlook};
use crate::Error;

/// The pause doubles with each retry, up to the longest. That also caps `Retry-After`.
const FIRST_PAUSE: Duration = Duration::from_millis(50);
const LONGEST_PAUSE: Duration = Duration::from_secs(10);

const MOST_STALLS: u32 = 3;

pub(crate) struct Backoff {
    retries: u32,
    tries: u32,
    stalls: u32,
    pause: Duration,
}

impl Backoff {
    pub(super) fn new(retries: u32) -> Self {
        Self { retries, tries: 0, stalls: 0, pause: FIRST_PAUSE }
    }

    /// Waits until it is time to retry, or returns the error if there is to be no retry.
    pub async fn wait_after(&mut self, Fault { error, outlook }: Fault) -> Result<(), Error> {
        self.tries += 1;
        let asked = match outlook {
            Outlook::Final => return Err(error),
            Outlook::After(asked) => asked,
            Outlook::Stalled => {
                self.stalls += 1;
                Duration::ZERO
            }
        };
        if self.tries > self.retries || self.stalls == MOST_STALLS {
            return Err(match self.tries {
                1 => error,
                tries => error.followed_by(&format!(" (tried {tries} times)")),
            });
        }
        // Lookups that failed together should not all retry together.
        let own = self.pause.mul_f64(0.5 + fastrand::f64() / 2.0);
        tokio::time::sleep(own.max(asked).min(LONGEST_PAUSE)).await;
        self.pause = (2 * self.pause).min(LONGEST_PAUSE);
        Ok(())
    }
}
