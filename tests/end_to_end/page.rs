//! The live page, in a browser and over plain HTTP.
#![cfg(unix)]

use crate::background::wait_for;
use crate::server::Server;
use crate::studies::{JOB, words, workshop};
use crate::support::Scratch;
use serde_json::Value;

/// Counts the canvas's strongly coloured pixels, which only parts have, and sums up where they lie.
const PAINTED: &str = "(() => {
    const canvas = $('canvas'), { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let [count, sum] = [0, 0];
    for (let at = 0; at < data.length; at += 4) {
        if (Math.abs(data[at] - data[at + 2]) > 20 || Math.abs(data[at] - data[at + 1]) > 20) [count, sum] = [count + 1, sum + at];
    }
    return count > 5000 ? sum : 0;
})()";

impl Server {
    fn wait_for_the_end_of(&self, run: usize) {
        wait_for("the run", || (self.json("news")["runs"][run - 1]["status"] == "finished").then_some(()));
    }
}

#[test]
fn the_page_follows_edits_and_obeys_the_keyboard() {
    let scratch = Scratch::new();
    let criterion =
        |formula: &str| format!("fn setup() {{ print(\"<b>ready</b>\"); }}\nfn score(it) {{\n    {formula}\n}}\n");
    scratch.write("job.yaml", JOB.replace("id: hook", "id: <i>hook")).write("pull.rhai", criterion("it.bounds.left"));
    let steps = "{use: bottom-left, criteria: [{script: pull.rhai}]}, {use: overlap-search, budget: 0}";
    scratch.write("pipeline.yaml", format!("version: 1\nsteps: [{steps}]"));
    let server = Server::start(&scratch, "watch job.yaml --pipeline pipeline.yaml --ui --time 1h --threads 1");
    let Some(mut browser) = server.browser("the page's test") else { return };

    browser.wait_until(&format!("text('#status') === 'run 1: finished' && {PAINTED} > 0"));
    browser.wait_until("text('#output').includes('<b>ready</b>') && text('.pane h2').includes('11 parts')");
    let first = browser.evaluate(PAINTED);

    scratch.write("pull.rhai", criterion("it.bounds.left - 2 * it.bounds.bottom"));
    browser.wait_until(&format!("text('#status') === 'run 2: finished' && ![0, {first}].includes({PAINTED})"));
    browser.wait_until("text('tbody tr').includes('pull.rhai') && !!$('#chart .earlier') && !!$('#chart .step')");

    scratch.write("pull.rhai", criterion("it.bounds.left + * 2"));
    browser.wait_until("!$('#error').hidden && text('#error').includes('pull.rhai:3:')");
    assert_eq!(
        browser.evaluate(&format!("text('#error').includes('3 |     it.bounds.left + * 2') && {PAINTED} > 0")),
        true
    );
    scratch.write("pull.rhai", criterion("it.bounds.left"));
    browser
        .wait_until(&format!("$('#error').hidden && text('#status') === 'run 3: finished' && {PAINTED} === {first}"));

    browser.press("canvas", '+');
    browser.wait_until(&format!("![0, {first}].includes({PAINTED})"));
    browser.press("canvas", '0');
    browser.wait_until(&format!("{PAINTED} === {first}"));
    browser.press("canvas", 'n');
    browser.wait_until("/^(<i>hook|wedge|kite): .* mm, area/.test(text('[data-is=details]')) && !$('i, #output b')");
    browser.press("[data-is=regions]", ' ');
    browser.wait_until("text('[data-is=details]').includes('may lie on green') && $('[data-is=turn]').length === 4");
    browser.press("[data-is=regions]", ' ');
    browser.press("[aria-label='Show run 2 beside it']", ' ');
    browser.wait_until("!$('.pane + .pane').hidden && text('.pane + .pane h2').startsWith('Run 2')");
    browser.press("#new-seed", ' ');
    browser.wait_until("text('tbody tr').includes('seed 1 → 2') && text('#status') === 'run 4: finished'");

    scratch.write("pipeline.yaml", "version: 1");
    browser.wait_until("text('#status') === 'run 5: overlap-search'");
    browser.press("[data-is=working]", ' ');
    browser.wait_until("/[1-9][0-9]* parts in overlap/.test(text('[data-is=details]'))");
    browser.press("#stop", ' ');
    browser.wait_until("text('#status') === 'run 5: stopped' && $('canvas').dataset.layout !== 'working'");
    browser.press("#rerun", ' ');
    browser.wait_until("text('#status').startsWith('run 6')");
}

#[test]
fn only_the_page_itself_is_served() {
    let scratch = workshop();
    let server = Server::start(&scratch, "solve job.yaml --ui --iterations 10 --threads 1");
    server.wait_for_the_end_of(1);
    let Server { host, token, .. } = &server;
    let (own, port) = (format!("Host: {host}\r\n"), host.strip_prefix("127.0.0.1:").unwrap());
    for (line, headers, status) in [
        (format!("GET /{token}/"), own.clone(), 200),
        (format!("GET /{token}/news"), format!("Host: localhost:{port}\r\nOrigin: http://localhost:{port}\r\n"), 200),
        ("GET /".into(), own.clone(), 403),
        ("GET /news".into(), own.clone(), 403),
        ("GET //news".into(), own.clone(), 403),
        (format!("GET /{}/news", &token[1..]), own.clone(), 403),
        (format!("GET /{}/news", "0".repeat(token.len())), own.clone(), 403),
        (format!("GET /{token}/news"), String::new(), 403),
        (format!("GET /{token}/news"), format!("Host: nest.example:{port}\r\n"), 403),
        (format!("GET /{token}/news"), format!("Host: localhost.nest.example:{port}\r\n"), 403),
        (format!("POST /{token}/rerun"), format!("{own}Origin: http://nest.example\r\n"), 403),
        (format!("POST /{token}/rerun"), format!("{own}Origin: null\r\n"), 403),
        (format!("GET /{token}/rerun"), own.clone(), 404),
        (format!("GET /{token}/job.yaml"), own.clone(), 404),
        (format!("GET /{token}/../job.yaml"), own.clone(), 404),
        (format!("GET /{token}/download?format=../job.yaml"), own.clone(), 404),
        (format!("GET /{token}/regions?layout=1&sheet=9&part=99"), own.clone(), 404),
    ] {
        assert_eq!(server.ask(&line, &headers).0, status, "{line} with {headers}");
    }
    assert_eq!(server.json("news")["runs"].as_array().unwrap().len(), 1);
}

#[test]
fn a_run_downloads_with_the_sources_that_repeat_it() {
    let scratch = workshop();
    let server = Server::start(&scratch, "watch job.yaml --pipeline own/shuffle.yaml --ui --iterations 3 --threads 1");
    server.wait_for_the_end_of(1);
    scratch.write("own/orders/random.rhai", "fn shuffled() { [parts()[0]] }");
    server.wait_for_the_end_of(2);
    for format in server.json("formats").as_array().unwrap() {
        let (status, contents) = server.get(&format!("download?run=1&format={}", format.as_str().unwrap()));
        assert!(status == 200 && contents.len() > 100, "{format}");
    }
    let elsewhere = Scratch::new();
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(server.get("download?run=1&format=zip").1)).unwrap();
    archive.extract(elsewhere.path("")).unwrap();
    let command = format!("{} -o again.json", elsewhere.read("command.txt").split_once("\nmarquetry").unwrap().1);
    elsewhere.run(&words(&command)).says(0, &["11 parts"]);
    assert_eq!(elsewhere.json("again.json")["sheets"], server.json("download?run=1&format=json")["sheets"]);
}

#[test]
fn the_feasible_region_is_where_the_centre_may_lie() {
    let scratch = Scratch::new();
    let parts = "[{id: tile, rect: [10, 10], quantity: 2, rotations: [0]}]";
    scratch.write("job.yaml", format!("version: 1\nparts: {parts}\nstock: [{{id: strip, rect: [50, 14]}}]"));
    let server = Server::start(&scratch, "solve job.yaml --pipeline constructive --ui --threads 1");
    server.wait_for_the_end_of(1);
    let regions =
        server.json(&format!("regions?layout={}&sheet=0&part=0&index=1", server.json("layout?run=1")["revision"]));
    let span = |rings: &Value, axis: usize| {
        let values = || rings[0].as_array().unwrap().iter().map(|point| point[axis].as_f64().unwrap().round() as i32);
        (values().min().unwrap(), values().max().unwrap())
    };
    assert_eq!([0, 1].map(|axis| span(&regions["feasible"], axis)), [(15, 45), (5, 9)]);
    assert_eq!([0, 1].map(|axis| span(&regions["noFit"][0], axis)), [(-5, 15), (-5, 15)]);
}
