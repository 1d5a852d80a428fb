//! Whole jobs on the page of `open`, in Chromium, from dropped files to downloads that `check` passes.
#![cfg(unix)]

use crate::background::wait_for;
use crate::browser::Browser;
use crate::server::Server;
use crate::support::Scratch;
use serde_json::Value;
use std::path::PathBuf;

/// The blue square is drawn unlike the outline, so the reader cannot tell whether it is a hole or an engraving.
const SIGN: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="120mm" height="80mm" viewBox="0 0 120 80" fill="none">
    <rect x="0" y="0" width="120" height="80" rx="8" stroke="#000000"/><circle cx="15" cy="40" r="4" stroke="#000000"/>
    <rect x="40" y="20" width="40" height="40" stroke="#0000ff"/></svg>"##;
const OPEN_TAG: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="60mm" height="40mm" viewBox="0 0 60 40">
    <path d="M0 0H60V40H0V6" fill="none" stroke="#000000"/></svg>"##;

const KITCHEN: &str = "Cabinet,Part,Length,Width,Qty,Material,Thickness,Grain,Edge L1
B1,Side,720,560,4,White,18,none,ABS 1
B1,Shelf,562,520,3,White,18,none,ABS 1
B1,Door,716,296.5,4,Oak,19,length,Oak 2
";
const BOARDS: &str = "Name,Length,Width,Qty,Material,Thickness,Grain,Price
Oak board,2800,2070,2,Oak,19,length,168
White board,2800,2070,3,White,18,none,55
";

struct Visit {
    browser: Browser,
    server: Server,
    scratch: Scratch,
}

impl Visit {
    fn start(scratch: Scratch, inputs: &str) -> Option<Self> {
        let server = Server::start(&scratch, &format!("open {inputs} --no-browser --iterations 20 --threads 1"));
        let mut browser = server.browser("a journey through the page")?;
        browser.download_into(&scratch.path("downloads"));
        browser.wait_until("!!$('nav')");
        Some(Self { browser, server, scratch })
    }

    fn files(&self, names: &[&str]) -> Vec<PathBuf> {
        names.iter().map(|name| self.scratch.path(name)).collect()
    }

    /// Waits for the condition, and for the page to have no request under way.
    #[track_caller]
    fn see(&mut self, condition: &str) {
        self.browser.wait_until(&format!("document.body.ariaBusy === 'false' && ({condition})"));
    }

    /// By the keyboard.
    #[track_caller]
    fn activate(&mut self, selector: &str) {
        self.see("true");
        self.browser.focus(selector);
        if selector.starts_with("input") { self.browser.press(selector, ' ') } else { self.browser.key("Enter") }
    }

    #[track_caller]
    fn nest(&mut self, button: &str, result: &str) {
        let before = self.server.json("state")["revision"].as_u64();
        self.activate(button);
        let has_ended = |state: Value| state["revision"].as_u64() > before && state["isNesting"] == false;
        wait_for("the search", || has_ended(self.server.json("state")).then_some(()));
        self.see(&format!("!!$('#start') && text('#figures').includes('{result}')"));
    }

    #[track_caller]
    fn download(&mut self, format: &str, name: &str) -> Vec<u8> {
        self.activate("nav [href='#keep']");
        self.see("!!$('#verdict')");
        self.browser.evaluate("document.querySelectorAll('#panel details').forEach((folded) => (folded.open = true))");
        self.activate(&format!("[data-format='{format}']"));
        let path = self.scratch.path("downloads").join(name);
        wait_for(name, || std::fs::read(&path).ok().filter(|contents| !contents.is_empty()))
    }

    /// Unpacks the whole job elsewhere, and runs its own `check` command on the layout that the page gives.
    #[track_caller]
    fn keep_and_check(&mut self, name: &str, headline: &str) -> Scratch {
        let layout = self.download("json", &format!("{name}-nest.json"));
        let elsewhere = crate::open::unpacked(self.download("zip", &format!("{name}-job.zip")));
        assert_eq!(elsewhere.read("layout.json").as_bytes(), layout);
        crate::open::run_written(&elsewhere, "check").says(0, &["no faults", headline]);
        elsewhere
    }
}

#[test]
fn drawings_with_an_engraving_become_a_cut_file() {
    let scratch = Scratch::new();
    scratch.write("<b>sign.svg", SIGN).write("tag.svg", OPEN_TAG);
    let Some(mut visit) = Visit::start(scratch, "") else { return };
    let files = visit.files(&["<b>sign.svg", "tag.svg"]);
    visit.browser.drop_files(&files);

    // The broken drawing opens by itself, with a ring around its gap. Nothing can be nested until it is settled.
    visit.see("text('#inspector').includes('gap of 6 mm') && $('#start').disabled");
    visit.see("Math.abs($('circle.place').cx.baseVal.value) < 0.01 && $('circle.place').getBBox().height < 10");
    visit.activate("input[name=allow_open]");
    visit.see("!$('.notice.error') && text('nav').includes('2 parts')");

    visit.activate("[data-file='<b>sign.svg']");
    visit.see("text('.layers .doubtful').includes('doubtful') && text('#part-list').includes('120 × 80 mm · 1 hole')");
    visit.activate("[aria-label^=Cut][aria-label$='#0000ff']");
    visit.see("text('#part-list').includes('2 holes') && !$('.layers .doubtful')");
    visit.activate("[aria-label^=Mark][aria-label$='#0000ff']");
    visit.see("text('#part-list').includes('1 hole · 1 mark') && !!$('.sketch path.mark')");
    visit.browser.fill("[aria-label='Quantity of <b>sign']", "5");
    visit.see("text('nav').includes('6 parts') && !$('b b')");

    visit.activate("nav [href='#stock']");
    visit.activate("#add-sheet");
    visit.browser.fill("[aria-label='Length of Sheet']", "400");
    visit.browser.fill("[aria-label='Width of Sheet']", "300");
    visit.browser.fill("#spacing", "3");
    visit.see("true");
    visit.browser.call("Page.reload", serde_json::json!({}));
    visit.see("$('#spacing').value === '3' && $(`[aria-label='Length of Sheet']`).value === '400'");
    visit.nest("#start", "6 parts on 1 sheet");

    let cut_file = String::from_utf8(visit.download("cut.svg", "_b_sign-nest.cut.svg")).unwrap();
    let count = |role: &str| cut_file.matches(&format!("data-role=\"{role}\"")).count();
    assert_eq!([count("hole"), count("mark"), count("doubtful")], [5, 5, 0], "{cut_file}");
    let elsewhere = visit.keep_and_check("_b_sign", "6 parts");
    crate::open::run_written(&elsewhere, "solve").says(0, &["6 parts"]);
    assert_eq!(elsewhere.json("again.json")["sheets"], elsewhere.json("layout.json")["sheets"]);
}

#[test]
fn a_kitchen_list_becomes_saw_plans_and_labels() {
    let scratch = Scratch::new();
    scratch.write("kitchen.csv", KITCHEN).write("boards.csv", BOARDS);
    let Some(mut visit) = Visit::start(scratch, "") else { return };
    let files = visit.files(&["kitchen.csv", "boards.csv"]);
    visit.activate("#add-files");
    visit.browser.pick_files("#picker", &files[..1]);
    visit.see("$(`[aria-label='Material of Door']`).value === 'Oak 19' && text('nav').includes('11 parts')");

    visit.activate("nav [href='#stock']");
    visit.activate("#add-stock");
    visit.browser.pick_files("#picker", &files[1..]);
    visit.see("$(`[aria-label='Price of Oak board']`).value === '168'");
    visit.browser.fill("#spacing", "3.2");
    visit.browser.fill("#margin", "10");
    visit.activate("input[name=guillotine]");
    visit.browser.fill("[name='guillotine.stages']", "3");
    visit.nest("#start", "11 parts on 2 sheets");
    visit.see("text('#sheets').includes('Oak 19') && text('#sheets').includes('White 18')");

    let plans = visit.download("pdf", "kitchen-nest.pdf");
    let labels = visit.download("labels.pdf", "kitchen-nest.labels.pdf");
    assert!(plans.starts_with(b"%PDF") && labels.starts_with(b"%PDF") && plans != labels);
    let elsewhere = visit.keep_and_check("kitchen", "11 parts on 2 sheets");
    assert!(elsewhere.read("pipeline.yaml").contains("stages: \"3\""));
    for sheet in elsewhere.json("layout.json")["sheets"].as_array().unwrap() {
        assert!(sheet["cuts"].as_array().unwrap().len() > 4, "{sheet}");
    }
}

#[test]
fn a_part_is_moved_and_locked_and_the_rest_nested_around_it() {
    let scratch = Scratch::new();
    let parts = "[{id: lid, rect: [200, 100]}, {id: tile, rect: [100, 100], quantity: 3}]";
    scratch.write("box.yaml", format!("spacing: 4\nmargin: 5\nparts: {parts}\nstock: [{{id: ply, rect: [900, 500]}}]"));
    let tiles = [5, 109, 213].map(|y| format!("{{part: tile, x: 5, y: {y}}}")).join(", ");
    scratch
        .write("start.yaml", format!("sheets: [{{stock: ply, placements: [{{part: lid, x: 600, y: 20}}, {tiles}]}}]"));
    let Some(mut visit) = Visit::start(scratch, "box.yaml --from start.yaml") else { return };
    visit.activate("nav [href='#adjust']");
    let is_at = |x: u32, y: u32| format!("$('[name=x]').value === '{x}' && $('[name=y]').value === '{y}'");

    // Dragged a little into the tiles, the lid stops at the spacing from them.
    let [start, near, deep] = [[700.0, 70.0], [180.0, 160.0], [20.0, 160.0]].map(|at| visit.browser.pixel_of(0, at));
    visit.browser.mouse("mousePressed", start);
    visit.browser.mouse("mouseMoved", near);
    visit.browser.mouse("mouseReleased", near);
    visit.see("$('[name=x]').value === '209' && !$('#faults')");

    // Dragged far into them, it is red, and so there is nothing to download.
    let held = visit.browser.pixel_of(0, [209.0, 160.0]);
    visit.browser.mouse("mousePressed", held);
    visit.browser.mouse("mouseMoved", deep);
    visit.browser.wait_until("/outside the stock|overlap/.test(text('#reason'))");
    visit.browser.mouse("mouseReleased", deep);
    visit.see("text('#faults').includes('overlap')");
    assert_eq!(visit.server.get("download?format=cut.dxf").0, 409);
    visit.activate("nav [href='#keep']");
    visit.see("$(`[data-format='cut.dxf']`).disabled");
    visit.activate("nav [href='#adjust']");
    for (keys, faults) in [("Control+z", "!"), ("Control+y", "!!"), ("Control+z", "!")] {
        visit.browser.key(keys);
        visit.see(&format!("{faults}$('#faults')"));
    }

    // By the keyboard: into the far corner, turned, and locked.
    visit.browser.focus("canvas");
    visit.browser.key("Escape");
    visit.browser.key("p");
    visit.see("text('#chosen').startsWith('lid')");
    for keys in ["Shift+ArrowRight", "r", "Shift+ArrowUp", "Shift+ArrowRight", "l"] {
        visit.browser.key(keys);
    }
    visit.see(&format!("{} && text('nav').includes('1 locked')", is_at(845, 395)));
    visit.browser.key("ArrowLeft");
    visit.see(&format!("text('#messages').includes('locked') && {}", is_at(845, 395)));

    visit.browser.key("p");
    visit.browser.key("PageDown");
    visit.see("text('#figures').includes('2 sheets')");
    visit.nest("#nest-around", "4 parts on 1 sheet");
    let layout = visit.keep_and_check("box", "4 parts on 1 sheet").json("layout.json");
    let placements = layout["sheets"][0]["placements"].as_array().unwrap();
    let lid = placements.iter().find(|placement| placement["part"] == "lid").unwrap();
    let [x, y, rotation] = ["x", "y", "rotation"].map(|key| lid[key].as_f64().unwrap().round());
    assert_eq!((x, y, rotation, &lid["locked"]), (895.0, 295.0, 90.0, &Value::Bool(true)));
}
