//! A web server on loopback that counts what it serves, and misbehaves on demand.

// The command's tests and the benchmark use it too, and each only in part.
#![allow(dead_code)]

use std::{
    collections::BTreeMap,
    io::{self, BufRead, BufReader, Read, Write},
    net::{SocketAddr, TcpListener, TcpStream},
    sync::{Arc, Mutex, MutexGuard},
    thread,
    time::Duration,
};

#[derive(Clone, Debug)]
pub struct Request {
    /// Counted from 0 over all connections.
    pub number: usize,
    pub method: String,
    pub target: String,
    pub body: Vec<u8>,
    headers: BTreeMap<String, String>,
}

pub struct Reply {
    pub status: u16,
    pub body: Vec<u8>,
    headers: BTreeMap<&'static str, String>,
    manner: Manner,
}

#[derive(Clone, Copy, Debug)]
pub enum Manner {
    Whole,
    /// The connection ends before the reply starts.
    Reset,
    CutShort,
    /// Nothing is ever sent.
    Silent,
    /// The body comes a byte at a time, slowly.
    Drip,
}

#[derive(Default)]
pub struct Log {
    pub requests: Vec<Request>,
    /// Of the bodies that were sent.
    pub bytes: usize,
    pub connections: usize,
    pub most_at_once: usize,
    at_once: usize,
}

pub struct Server {
    address: SocketAddr,
    log: Arc<Mutex<Log>>,
}

impl Server {
    pub fn start(answer: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> Self {
        Self::behind(Ok, answer)
    }

    /// Passes each connection through `wrap` first, for example to add TLS.
    pub fn behind<C: Read + Write>(
        wrap: impl Fn(TcpStream) -> io::Result<C> + Send + Sync + 'static,
        answer: impl Fn(&Request) -> Reply + Send + Sync + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self { address: listener.local_addr().unwrap(), log: Arc::default() };
        let (steps, log) = (Arc::new((wrap, answer)), server.log.clone());
        thread::spawn(move || {
            for connection in listener.incoming().flatten() {
                log.lock().unwrap().connections += 1;
                let (steps, log) = (steps.clone(), log.clone());
                thread::spawn(move || {
                    let (wrap, answer) = &*steps;
                    connection.set_nodelay(true)?;
                    serve(wrap(connection)?, answer, &log)
                });
            }
        });
        server
    }

    /// One that has `file` at every path.
    pub fn of(file: Vec<u8>) -> Self {
        Self::start(move |request| request.range_of(&file))
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}/{path}", self.address)
    }

    pub fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap()
    }

    pub fn requests(&self) -> usize {
        self.log().requests.len()
    }

    /// The requests and the bytes that `work` takes.
    pub fn cost(&self, work: impl FnOnce()) -> (usize, usize) {
        let (requests, bytes) = (self.requests(), self.log().bytes);
        work();
        (self.requests() - requests, self.log().bytes - bytes)
    }
}

fn serve(
    connection: impl Read + Write,
    answer: &dyn Fn(&Request) -> Reply,
    log: &Mutex<Log>,
) -> io::Result<()> {
    let mut input = BufReader::new(connection);
    while let Some(mut request) = Request::read(&mut input)? {
        {
            let mut log = log.lock().unwrap();
            request.number = log.requests.len();
            log.requests.push(request.clone());
            log.at_once += 1;
            log.most_at_once = log.most_at_once.max(log.at_once);
        }
        let reply = answer(&request);
        log.lock().unwrap().at_once -= 1;
        let sent = match reply.manner {
            Manner::Reset => break,
            Manner::Silent => return io::copy(&mut input, &mut io::sink()).map(drop),
            Manner::CutShort => &reply.body[..reply.body.len() / 2],
            Manner::Whole | Manner::Drip => &reply.body,
        };
        let connection = input.get_mut();
        connection.write_all(reply.head().as_bytes())?;
        let drips = matches!(reply.manner, Manner::Drip);
        for piece in sent.chunks(if drips { 1 } else { 1 << 16 }) {
            log.lock().unwrap().bytes += piece.len();
            connection.write_all(piece)?;
            thread::sleep(Duration::from_millis(if drips { 20 } else { 0 }));
        }
        if sent.len() < reply.body.len() {
            break;
        }
    }
    Ok(())
}

impl Request {
    pub fn read(input: &mut impl BufRead) -> io::Result<Option<Self>> {
        let lines = input.lines().map_while(Result::ok).take_while(|line| !line.is_empty());
        let lines = Vec::from_iter(lines);
        let Some((first, rest)) = lines.split_first() else { return Ok(None) };
        let mut words = first.split(' ').map(str::to_owned);
        let (method, target) = (words.next().unwrap(), words.next().unwrap_or_default());
        let headers = rest.iter().filter_map(|line| line.split_once(": "));
        let headers = headers.map(|(name, value)| (name.to_lowercase(), value.into())).collect();
        let mut request = Self { number: 0, method, target, body: Vec::new(), headers };
        let length = request.header("content-length").map_or(0, |it| it.parse().unwrap());
        let read = input.take(length).read_to_end(&mut request.body)?;
        Ok((read as u64 == length).then_some(request))
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(String::as_str)
    }

    /// The first and the last byte that it asks for.
    pub fn range(&self) -> Option<(usize, usize)> {
        let (first, last) = self.header("range")?.strip_prefix("bytes=")?.split_once('-')?;
        Some((first.parse().unwrap(), last.parse().unwrap()))
    }

    /// What a server without ETags answers.
    pub fn range_of(&self, file: &[u8]) -> Reply {
        let Some((first, last)) = self.range() else { return Reply::new(200, file) };
        if first >= file.len() {
            return Reply::new(416, "");
        }
        let last = last.min(file.len() - 1);
        Reply::new(206, &file[first..=last])
            .with("Content-Range", format!("bytes {first}-{last}/{}", file.len()))
    }
}

impl Reply {
    pub fn new(status: u16, body: impl AsRef<[u8]>) -> Self {
        let body = body.as_ref().to_vec();
        Self { status, body, headers: BTreeMap::new(), manner: Manner::Whole }
    }

    pub fn with(mut self, header: &'static str, value: impl ToString) -> Self {
        self.headers.insert(header, value.to_string());
        self
    }

    pub fn sent(self, manner: Manner) -> Self {
        Self { manner, ..self }
    }

    fn head(&self) -> String {
        let headers = self.headers.iter().map(|(name, value)| format!("{name}: {value}\r\n"));
        let (status, length, headers) = (self.status, self.body.len(), String::from_iter(headers));
        format!("HTTP/1.1 {status} Status\r\nContent-Length: {length}\r\n{headers}\r\n")
    }
}
