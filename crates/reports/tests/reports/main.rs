//! The requests as a front end sees them.

mod cancellation;
