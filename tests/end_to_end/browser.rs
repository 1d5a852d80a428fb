//! Headless Chromium, driven through its debugging pipe, which needs no driver and no port.
#![cfg(unix)]

use crate::background::{Background, PATIENCE, wait_for};
use crate::support::Scratch;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

const FLAGS: [&str; 10] = [
    "--headless",
    "--remote-debugging-pipe",
    "--window-size=1200,900",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

pub struct Browser {
    process: Background,
    messages: Receiver<Value>,
    session: Option<String>,
    calls: u64,
    _profile: Scratch,
}

impl Browser {
    /// `None` if no Chromium is installed.
    pub fn open(address: &str) -> Option<Self> {
        let is_there =
            |name: &&str| std::env::split_paths(&std::env::var_os("PATH").unwrap()).any(|dir| dir.join(name).is_file());
        let (program, profile) =
            (["chromium", "chromium-browser", "google-chrome"].into_iter().find(is_there)?, Scratch::new());
        let mut command = Command::new("sh");
        // Chromium reads commands from descriptor 3 and answers on 4.
        command.args(["-c", r#"exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh", program]).args(FLAGS);
        command.arg(format!("--user-data-dir={}", profile.path("").display()));
        // It refuses to start its sandbox as root.
        command.args((profile.path("").metadata().unwrap().uid() == 0).then_some("--no-sandbox"));
        let mut process = Background::start(command.stdin(Stdio::piped()).stdout(Stdio::piped()));
        let (answers, (sender, messages)) = (BufReader::new(process.0.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            answers.split(0).try_for_each(|text| sender.send(serde_json::from_slice(&text.ok()?).ok()?).ok())
        });
        let mut browser = Self { process, messages, session: None, calls: 0, _profile: profile };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attached = browser.call("Target.attachToTarget", json!({"targetId": target["targetId"], "flatten": true}));
        browser.session = attached["sessionId"].as_str().map(String::from);
        browser.call("Runtime.enable", json!({}));
        // Otherwise a file chooser would wait for a person.
        browser.call("Page.enable", json!({}));
        browser.call("Page.setInterceptFileChooserDialog", json!({"enabled": true}));
        browser.call("Page.navigate", json!({"url": address}));
        Some(browser)
    }

    fn send(&mut self, method: &str, parameters: Value) {
        self.calls += 1;
        let mut message = json!({"id": self.calls, "method": method, "params": parameters});
        self.session.iter().for_each(|session| message["sessionId"] = session.as_str().into());
        let _ = self.process.0.stdin.as_mut().unwrap().write_all(format!("{message}\0").as_bytes());
    }

    /// Fails the test if the page has thrown or complained meanwhile.
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.send(method, parameters);
        loop {
            let mut message = self.messages.recv_timeout(PATIENCE).expect("Chromium answers");
            let is_complaint = |method: &str| matches!(method, "Runtime.exceptionThrown" | "Runtime.consoleAPICalled");
            assert!(!message["method"].as_str().is_some_and(is_complaint), "{message}");
            if message["id"] == self.calls {
                return message["result"].take();
            }
        }
    }

    /// Null if it throws. `$` finds an element, and `text` what that shows.
    pub fn evaluate(&mut self, expression: &str) -> Value {
        let helpers =
            "const $ = (selector) => document.querySelector(selector), text = (selector) => $(selector).innerText";
        let parameters = json!({"expression": format!("{{ {helpers}; {expression} }}"), "returnByValue": true, "awaitPromise": true});
        self.call("Runtime.evaluate", parameters)["result"]["value"].take()
    }

    #[track_caller]
    pub fn wait_until(&mut self, condition: &str) {
        wait_for(condition, || (self.evaluate(condition) == true).then_some(()));
    }

    /// Gives an element the focus, and types a key there.
    pub fn press(&mut self, selector: &str, key: char) {
        assert_eq!(
            self.evaluate(&format!("$(`{selector}`).focus(); document.activeElement === $(`{selector}`)")),
            true
        );
        let code = u32::from(key.to_ascii_uppercase());
        for kind in ["keyDown", "keyUp"] {
            self.call(
                "Input.dispatchKeyEvent",
                json!({"type": kind, "key": key, "text": key, "windowsVirtualKeyCode": code}),
            );
        }
    }

    /// Presses a key that has a name, such as `ArrowLeft`, with `Shift+` or `Control+` before it if need be.
    pub fn key(&mut self, keys: &str) {
        let (modifier, key) = keys.split_once('+').unwrap_or(("", keys));
        let modifiers = ["", "Alt", "Control", "Meta", "Shift"].iter().position(|name| *name == modifier).unwrap();
        let mut event = json!({"key": key, "modifiers": (1 << modifiers) >> 1});
        if key == "Enter" {
            event["text"] = "\r".into();
            event["windowsVirtualKeyCode"] = 13.into();
        }
        for kind in ["keyDown", "keyUp"] {
            event["type"] = kind.into();
            self.call("Input.dispatchKeyEvent", event.clone());
        }
    }

    /// Waits until an element is there and takes the focus.
    #[track_caller]
    pub fn focus(&mut self, selector: &str) {
        self.wait_until(&format!("$(`{selector}`).focus(); document.activeElement === $(`{selector}`)"));
    }

    /// Replaces the text of a field, and confirms it.
    #[track_caller]
    pub fn fill(&mut self, selector: &str, text: &str) {
        self.focus(selector);
        self.evaluate("document.activeElement.select()");
        self.call("Input.insertText", json!({"text": text}));
        self.key("Enter");
    }

    /// `kind` is `mousePressed`, `mouseMoved` or `mouseReleased`, each of the left button.
    pub fn mouse(&mut self, kind: &str, [x, y]: [f64; 2]) {
        self.call("Input.dispatchMouseEvent", json!({"type": kind, "x": x, "y": y, "button": "left", "clickCount": 1}));
    }

    pub fn drop_files(&mut self, files: &[PathBuf]) {
        let data = json!({"items": [], "files": files, "dragOperationsMask": 1});
        for kind in ["dragEnter", "dragOver", "drop"] {
            self.call("Input.dispatchDragEvent", json!({"type": kind, "x": 600, "y": 400, "data": data}));
        }
    }

    /// Answers the file chooser of an input.
    pub fn pick_files(&mut self, selector: &str, files: &[PathBuf]) {
        let input =
            self.call("Runtime.evaluate", json!({"expression": format!("document.querySelector(`{selector}`)")}));
        self.call("DOM.setFileInputFiles", json!({"objectId": input["result"]["objectId"], "files": files}));
    }

    pub fn download_into(&mut self, folder: &Path) {
        self.call("Browser.setDownloadBehavior", json!({"behavior": "allow", "downloadPath": folder}));
    }

    /// On the page of `open`: the pixel at which a point of a sheet is drawn.
    pub fn pixel_of(&mut self, sheet: usize, [x, y]: [f64; 2]) -> [f64; 2] {
        let found = self.evaluate(&format!(
            "import('./desk/board.js').then(async ({{ drawing }}) => {{
                await new Promise((painted) => requestAnimationFrame(() => requestAnimationFrame(painted)));
                const corner = drawing.toSheet({sheet}, 0, 0), box = drawing.canvas.getBoundingClientRect();
                return [box.x + ({x} - corner.x) * drawing.scale, box.y + (corner.y - {y}) * drawing.scale];
            }})"
        ));
        serde_json::from_value(found).unwrap()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.session = None;
        self.send("Browser.close", json!({}));
        // The pipe closes when it has ended.
        while self.messages.recv_timeout(PATIENCE).is_ok() {}
    }
}
