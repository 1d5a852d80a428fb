//! The files of both pages, which are built into the program.

use crate::http::Response;

macro_rules! assets {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../page/", $name)))),*]
    };
}

const ASSETS: &[(&str, &str)] = assets![
    "index.html",
    "style.css",
    "main.js",
    "common.js",
    "chart.js",
    "drawing.js",
    "shapes.js",
    "names.js",
    "viewing.js",
    "pane.js",
    "runs.js",
    "desk/index.html",
    "desk/style.css",
    "desk/main.js",
    "desk/dom.js",
    "desk/store.js",
    "desk/widgets.js",
    "desk/parts.js",
    "desk/inspector.js",
    "desk/stock.js",
    "desk/rules.js",
    "desk/board.js",
    "desk/nest.js",
    "desk/adjust.js",
    "desk/keep.js",
];

pub(crate) fn find(path: &str) -> Option<Response> {
    let &(_, text) = ASSETS.iter().find(|(name, _)| *name == path)?;
    let kind = match path.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        _ => "text/javascript; charset=utf-8",
    };
    Some(Response::new(kind, text))
}
