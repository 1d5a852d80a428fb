//! Follows each tutorial as a reader would.
//!
//! A block marked `file=NAME` is saved under that name, and a `sh` block is run; one that starts `marquetry watch` is left
//! running. The lines of a `text` block must then be printed, with `…` standing for whatever varies.

use crate::building::succeed;
use crate::support::{Scratch, repository};
use crate::watching::Watching;

fn follow(tutorial: &str) {
    let page = std::fs::read_to_string(repository(&format!("docs/tutorials/{tutorial}.md"))).unwrap();
    let (scratch, mut watching, mut printed, mut compared) = (Scratch::new(), None::<Watching>, String::new(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", command) if command.starts_with("marquetry watch") => {
                watching = Some(Watching::start(scratch.shell(&format!("exec {command}"))));
            }
            ("sh", commands) => printed = succeed(&mut scratch.shell(commands)),
            ("text", expected) => {
                for line in expected.lines() {
                    let pieces: Vec<&str> = line.split('…').map(str::trim).collect();
                    printed.extend(watching.iter().map(|watching| watching.until(pieces[0])));
                    let has_all = |printed: &str| pieces.iter().all(|piece| printed.contains(piece));
                    assert!(printed.lines().any(has_all), "{line:?} is not in:\n{printed}");
                    compared += 1;
                }
            }
            (label, contents) => _ = scratch.write(label.split_once("file=").expect("a block to follow").1, contents),
        }
    }
    assert!(compared > 0);
}

#[test]
fn script() {
    follow("script");
}

#[test]
fn native_plugin() {
    follow("native-plugin");
}

#[test]
fn watch() {
    follow("watch");
}

#[test]
fn rule() {
    follow("rule");
}
