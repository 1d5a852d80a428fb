//! A command that serves a page, and plain requests to it.
#![cfg(unix)]

use crate::background::{Background, skip, wait_for};
use crate::browser::Browser;
use crate::support::Scratch;
use serde_json::Value;
use std::io::{Read, Write};

pub struct Server {
    _process: Background,
    /// With its port.
    pub host: String,
    pub token: String,
}

impl Server {
    pub fn start(scratch: &Scratch, line: &str) -> Self {
        let log = std::fs::File::create(scratch.path("log")).unwrap();
        let process = Background::start(
            scratch.command(&Vec::from_iter(line.split_whitespace())).stdout(log.try_clone().unwrap()).stderr(log),
        );
        let (host, token) = wait_for("the address", || {
            let log = scratch.read("log");
            let (host, token) = log.split_once("http://")?.1.split_once("/\n")?.0.split_once('/')?;
            Some((host.to_owned(), token.to_owned()))
        });
        Self { _process: process, host, token }
    }

    pub fn browser(&self, test: &str) -> Option<Browser> {
        let browser = Browser::open(&format!("http://{}/{}/", self.host, self.token));
        browser.is_none().then(|| skip(test, "Chromium"));
        browser
    }

    /// The status and the body.
    pub fn ask(&self, line: &str, headers: &str) -> (u16, Vec<u8>) {
        self.exchange(format!("{line} HTTP/1.1\r\n{headers}\r\n").as_bytes())
    }

    fn exchange(&self, request: &[u8]) -> (u16, Vec<u8>) {
        let mut stream = std::net::TcpStream::connect(&self.host).unwrap();
        stream.write_all(request).unwrap();
        let mut answer = Vec::new();
        stream.read_to_end(&mut answer).unwrap();
        let body = answer.windows(4).position(|four| four == b"\r\n\r\n").unwrap() + 4;
        (String::from_utf8_lossy(&answer[9..12]).parse().unwrap(), answer.split_off(body))
    }

    pub fn post(&self, path: &str, body: &[u8]) -> (u16, Vec<u8>) {
        let Self { host, token, .. } = self;
        let head = format!("POST /{token}/{path} HTTP/1.1\r\nHost: {host}\r\nContent-Length: {}\r\n\r\n", body.len());
        self.exchange(&[head.as_bytes(), body].concat())
    }

    pub fn get(&self, path: &str) -> (u16, Vec<u8>) {
        self.ask(&format!("GET /{}/{path}", self.token), &format!("Host: {}\r\n", self.host))
    }

    pub fn json(&self, path: &str) -> Value {
        serde_json::from_slice(&self.get(path).1).unwrap_or_default()
    }
}
