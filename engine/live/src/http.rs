//! The server: `hyper` on one thread, with each answer made on a thread of its own.
//!
//! Nothing reaches the handler, and no body is read, unless it came to our own host name, from our own page, with the
//! token.

use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use marquetry_formats::{Diagnostic, LARGEST_FILE};
use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::str::FromStr;
use std::sync::Arc;
use std::time::Duration;

/// Browsers send the cookies of every other server on localhost too.
const LONGEST_HEAD: usize = 64 << 10;
const MOST_CONNECTIONS: usize = 64;
const PATIENCE: Duration = Duration::from_secs(10);
const HEADERS: [(&str, &str); 5] = [
    ("cache-control", "no-store"),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; \
         base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    ),
];

pub(crate) struct Request {
    pub method: Method,
    /// What follows the token and its slash.
    pub path: String,
    query: String,
    pub body: Bytes,
}

pub(crate) struct Response(hyper::Response<Full<Bytes>>);

impl Request {
    /// `None` if it is missing or malformed.
    pub fn parameter<T: FromStr>(&self, name: &str) -> Option<T> {
        form_urlencoded::parse(self.query.as_bytes()).find(|(key, _)| key == name)?.1.parse().ok()
    }
}

impl Response {
    pub fn new(content_type: &'static str, body: impl Into<Bytes>) -> Self {
        Self(hyper::Response::new(Full::new(body.into()))).with(header::CONTENT_TYPE, content_type)
    }

    fn with(mut self, name: HeaderName, value: &str) -> Self {
        self.0.headers_mut().extend(HeaderValue::from_str(value).ok().map(|value| (name, value)));
        self
    }

    pub fn json(value: &impl serde::Serialize) -> Self {
        Self::new("application/json", serde_json::to_vec(value).unwrap_or_default())
    }

    pub fn download(name: &str, body: Vec<u8>) -> Self {
        let encoded = String::from_iter(form_urlencoded::byte_serialize(name.as_bytes())).replace('+', "%20");
        let disposition = format!("attachment; filename=\"{encoded}\"; filename*=UTF-8''{encoded}");
        Self::new("application/octet-stream", body).with(header::CONTENT_DISPOSITION, &disposition)
    }

    pub fn refusal(status: StatusCode, reason: impl Into<Bytes>) -> Self {
        Self::new("text/plain; charset=utf-8", reason).with_status(status)
    }

    pub fn with_status(mut self, status: StatusCode) -> Self {
        *self.0.status_mut() = status;
        self
    }

    pub fn not_found() -> Self {
        Self::refusal(StatusCode::NOT_FOUND, "There is no such thing here.")
    }
}

impl From<Diagnostic> for Response {
    fn from(error: Diagnostic) -> Self {
        Self::refusal(StatusCode::CONFLICT, error.to_string())
    }
}

struct Server<H> {
    token: String,
    port: u16,
    handler: H,
}

/// Listens on the loopback address until the process ends, and returns the address of the page.
pub(crate) fn serve(
    port: u16,
    handler: impl Fn(&Request) -> Response + Send + Sync + 'static,
) -> Result<String, Diagnostic> {
    listen(port, handler)
        .map_err(|error| Diagnostic::new(format_args!("cannot serve the page on port {port}: {error}")))
}

fn listen(port: u16, handler: impl Fn(&Request) -> Response + Send + Sync + 'static) -> io::Result<String> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    listener.set_nonblocking(true)?;
    let mut secret = [0; 16];
    getrandom::fill(&mut secret).map_err(|error| io::Error::other(error.to_string()))?;
    let token = format!("{:032x}", u128::from_le_bytes(secret));
    let bound = listener.local_addr()?;
    let address = format!("http://{bound}/{token}/");
    let server = Arc::new(Server { token, port: bound.port(), handler });
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
    std::thread::Builder::new().spawn(move || runtime.block_on(server.accept(listener)))?;
    Ok(address)
}

impl<H: Fn(&Request) -> Response + Send + Sync + 'static> Server<H> {
    async fn accept(self: Arc<Self>, listener: tokio::net::TcpListener) {
        let seats = Arc::new(tokio::sync::Semaphore::new(MOST_CONNECTIONS));
        let mut protocol = http1::Builder::new();
        protocol.timer(TokioTimer::new()).header_read_timeout(PATIENCE).max_buf_size(LONGEST_HEAD);
        protocol.keep_alive(false).half_close(true).title_case_headers(true);
        while let Ok(seat) = seats.clone().acquire_owned().await {
            let Ok((stream, _)) = listener.accept().await else { continue };
            // A dragged part waits for each answer.
            let _ = stream.set_nodelay(true);
            let server = self.clone();
            let service = service_fn(move |request| server.clone().answer(request));
            let connection = protocol.serve_connection(TokioIo::new(stream), service);
            tokio::spawn(async move {
                let _ = connection.await;
                drop(seat);
            });
        }
    }

    async fn answer(
        self: Arc<Self>,
        request: hyper::Request<Incoming>,
    ) -> Result<hyper::Response<Full<Bytes>>, Infallible> {
        let (head, body) = request.into_parts();
        let response = match self.refusal_of(&head) {
            Some(refusal) => refusal,
            None => self.handle(head, body).await,
        };
        let with_header = |response: Response, (name, value)| response.with(HeaderName::from_static(name), value);
        Ok(HEADERS.into_iter().fold(response, with_header).0)
    }

    async fn handle(self: Arc<Self>, head: hyper::http::request::Parts, body: Incoming) -> Response {
        let too_large =
            || Response::refusal(StatusCode::PAYLOAD_TOO_LARGE, format!("it is larger than {} MB", LARGEST_FILE >> 20));
        if body.size_hint().lower() > LARGEST_FILE {
            return too_large();
        }
        let Ok(body) = Limited::new(body, LARGEST_FILE as usize).collect().await else { return too_large() };
        let request = Request {
            path: head.uri.path().splitn(3, '/').nth(2).unwrap_or_default().into(),
            query: head.uri.query().unwrap_or_default().into(),
            method: head.method,
            body: body.to_bytes(),
        };
        let answered = tokio::task::spawn_blocking(move || (self.handler)(&request)).await;
        answered.unwrap_or_else(|_| Response::refusal(StatusCode::INTERNAL_SERVER_ERROR, "The engine failed."))
    }

    fn refusal_of(&self, head: &hyper::http::request::Parts) -> Option<Response> {
        let values = |name| head.headers.get_all(name).into_iter().map(|value| value.to_str().unwrap_or_default());
        let forbidden = |reason: &'static str| Some(Response::refusal(StatusCode::FORBIDDEN, reason));
        // Another name that leads here is a site that has pointed its DNS record at the loopback address.
        if values(header::HOST).count() != 1 || !values(header::HOST).all(|host| self.is_own(host)) {
            return forbidden("This page answers only to 127.0.0.1 and localhost.");
        }
        if !values(header::ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(|host| self.is_own(host))) {
            return forbidden("This page takes no requests from other sites.");
        }
        let path = head.uri.path().strip_prefix('/').unwrap_or_default();
        match path.split_once('/') {
            Some((token, _)) if self.is_token(token) => None,
            None if self.is_token(path) => {
                Some(Response::refusal(StatusCode::FOUND, "").with(header::LOCATION, &format!("/{path}/")))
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
