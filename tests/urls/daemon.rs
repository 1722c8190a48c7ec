//! A real server, for as long as a test needs it.

use std::{
    net::{TcpListener, TcpStream},
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

use crate::common::skip;

pub struct Daemon(Child);

/// Whether `program` succeeds with those `arguments`. If not, the test is skipped.
pub fn is_installed(program: &str, arguments: &[&str]) -> bool {
    let works = Command::new(program).args(arguments).output().is_ok_and(|it| it.status.success());
    if !works {
        skip::not_installed(&format!("a `{program}` that can run `{}`", arguments.join(" ")));
    }
    works
}

impl Daemon {
    /// Runs what `command` makes of some free ports, and waits for it to listen.
    pub fn start<const N: usize>(command: impl Fn([u16; N]) -> Command) -> (Self, [u16; N]) {
        // Another test may take a port in between, and the server then ends.
        for _ in 0..5 {
            let listeners = [(); N].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
            let ports = listeners.map(|listener| listener.local_addr().unwrap().port());
            let mut daemon = Self(command(ports).stderr(Stdio::null()).spawn().unwrap());
            while daemon.0.try_wait().unwrap().is_none() {
                if ports.iter().all(|&port| TcpStream::connect(("127.0.0.1", port)).is_ok()) {
                    return (daemon, ports);
                }
                thread::sleep(Duration::from_millis(20));
            }
        }
        panic!("{:?} does not start", command([0; N]));
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        drop(self.0.kill().and_then(|()| self.0.wait()));
    }
}
