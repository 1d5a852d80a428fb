//! As much of HTTP as one user's browser needs: a thread and one request per connection, and no request bodies.
//!
//! Nothing reaches the handler unless it came to our own host name, from our own page, with the token.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::str::FromStr;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Browsers send the cookies of every other server on localhost too.
const LONGEST_HEAD: usize = 64 << 10;
const MOST_CONNECTIONS: usize = 64;
const PATIENCE: Duration = Duration::from_secs(10);
const HEADERS: &str = "Connection: close\r\nCache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n\
    Referrer-Policy: same-origin\r\nCross-Origin-Resource-Policy: same-origin\r\n\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; \
    img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n";

pub(crate) struct Request<'a> {
    pub method: &'a str,
    /// What follows the token and its slash.
    pub path: &'a str,
    query: &'a str,
}

pub(crate) struct Response {
    status: &'static str,
    content_type: &'static str,
    /// Whole lines.
    headers: String,
    body: Vec<u8>,
}

impl Request<'_> {
    /// `None` if it is missing or malformed.
    pub fn parameter<T: FromStr>(&self, name: &str) -> Option<T> {
        self.query.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))?.parse().ok()
    }
}

impl Response {
    pub fn new(content_type: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self { status: "200 OK", content_type, headers: String::new(), body: body.into() }
    }

    pub fn json(value: &impl serde::Serialize) -> Self {
        Self::new("application/json", serde_json::to_vec(value).unwrap_or_default())
    }

    /// `name` is ours, never the user's.
    pub fn download(name: &str, body: Vec<u8>) -> Self {
        let headers = format!("Content-Disposition: attachment; filename=\"{name}\"\r\n");
        Self { headers, ..Self::new("application/octet-stream", body) }
    }

    pub fn refusal(status: &'static str, reason: impl Into<Vec<u8>>) -> Self {
        Self { status, ..Self::new("text/plain; charset=utf-8", reason) }
    }
}

struct Server<H> {
    token: String,
    port: u16,
    handler: H,
}

/// Returns the address of the page.
pub(crate) fn serve(port: u16, handler: impl Fn(&Request) -> Response + Send + Sync + 'static) -> io::Result<String> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    let mut secret = [0; 16];
    getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
    let (token, bound) = (format!("{:032x}", u128::from_le_bytes(secret)), listener.local_addr()?);
    let address = format!("http://{bound}/{token}/");
    let server = Arc::new(Server { token, port: bound.port(), handler });
    std::thread::Builder::new().spawn(move || {
        // Each connection holds the server, so the count of holders is that of connections, plus one.
        for stream in listener.incoming().flatten().filter(|_| Arc::strong_count(&server) <= MOST_CONNECTIONS) {
            let server = server.clone();
            let _ = std::thread::Builder::new().spawn(move || server.converse(stream));
        }
    })?;
    Ok(address)
}

impl<H: Fn(&Request) -> Response> Server<H> {
    fn converse(&self, mut stream: TcpStream) -> io::Result<()> {
        stream.set_read_timeout(Some(PATIENCE))?;
        stream.set_write_timeout(Some(PATIENCE))?;
        let (mut head, mut chunk, start) = (Vec::new(), [0; 4096], Instant::now());
        let Response { status, content_type, headers, body } = loop {
            let count @ 1.. = stream.read(&mut chunk)? else { return Ok(()) };
            head.extend(&chunk[..count]);
            let mut fields = [httparse::EMPTY_HEADER; 64];
            let mut request = httparse::Request::new(&mut fields);
            match request.parse(&head) {
                Ok(httparse::Status::Complete(_)) => break self.admit(&request),
                Ok(httparse::Status::Partial) if head.len() < LONGEST_HEAD && start.elapsed() < PATIENCE => {}
                _ => break Response::refusal("400 Bad Request", "This is no request that the page makes."),
            }
        };
        let length = body.len();
        let head = format!("HTTP/1.1 {status}\r\nContent-Type: {content_type}\r\nContent-Length: {length}\r\n");
        stream.write_all(&[head.as_bytes(), headers.as_bytes(), HEADERS.as_bytes(), b"\r\n", &body].concat())?;
        stream.shutdown(Shutdown::Write)
    }

    fn admit(&self, request: &httparse::Request) -> Response {
        let values = |name: &'static str| {
            let named = request.headers.iter().filter(move |header| header.name.eq_ignore_ascii_case(name));
            named.map(|header| String::from_utf8_lossy(header.value))
        };
        let forbidden = |reason| Response::refusal("403 Forbidden", reason);
        // Another name that leads here is a site that has pointed its DNS record at the loopback address.
        if values("host").count() != 1 || !values("host").all(|host| self.is_own(&host)) {
            return forbidden("This page answers only to 127.0.0.1 and localhost.");
        }
        if !values("origin").all(|origin| origin.strip_prefix("http://").is_some_and(|host| self.is_own(host))) {
            return forbidden("This page takes no requests from other sites.");
        }
        let target = request.path.and_then(|target| target.strip_prefix('/')).unwrap_or_default();
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        match path.split_once('/') {
            Some((token, path)) if self.is_token(token) => {
                (self.handler)(&Request { method: request.method.unwrap_or_default(), path, query })
            }
            None if self.is_token(path) => {
                Response { headers: format!("Location: /{path}/\r\n"), ..Response::refusal("302 Found", "") }
            }
            _ => forbidden("Open the whole address that Marquetry printed: it holds a token."),
        }
    }

    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.rsplit_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port.parse() == Ok(self.port)
    }

    /// In a time that does not tell how much of it is right.
    fn is_token(&self, given: &str) -> bool {
        let difference = given.bytes().zip(self.token.bytes()).fold(0, |difference, (a, b)| difference | (a ^ b));
        given.len() == self.token.len() && difference == 0
    }
}
