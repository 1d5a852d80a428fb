//! The report as one HTML file that needs no other.

use super::table::escaped;
use super::{Comparison, plots};
use crate::Record;

const STYLE: &str = "
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2rem .7rem; text-align: right; border-bottom: 1px solid #8884 }
.text { text-align: left }
svg { width: 33rem; max-width: 100%; font-size: 12px }
svg text { fill: currentColor }
.grid { stroke: #8884 }
.key { margin-right: 1.2rem; white-space: nowrap }
pre { white-space: pre-wrap; border-left: 3px solid #d33; padding-left: 1rem }
";

pub(super) fn document(comparison: &Comparison) -> String {
    let mut body = format!("<h1>Pipelines compared</h1>\n<p>{}</p>\n", conditions(comparison));
    body.extend(comparison.verdicts().map(|verdict| format!("<p><b>{}</b></p>\n", escaped(&verdict))));
    body += &comparison.summary().html();
    body += "<p>Scores are in per cent, and higher is better. The spread is the standard deviation over seeds. \
             <i>After s</i> is the mean time to the target, of the runs that reached it. Differences are from the first \
             pipeline, paired by job and seed.</p>\n";
    let key = |(index, name): (usize, &String)| {
        format!("<span class=\"key\"><span style=\"color:{}\">■</span> {}</span> ", plots::colour(index), escaped(name))
    };
    let legend = format!("<p>{}</p>\n", comparison.pipelines.iter().enumerate().map(key).collect::<String>());
    let differences: Vec<_> = comparison.pipelines.iter().map(|name| comparison.difference(None, name)).collect();
    if differences.iter().any(Option::is_some) {
        body += &format!("<h2>Difference over all jobs</h2>\n{legend}{}", plots::intervals(&differences));
    }
    for job in comparison.jobs {
        let results: Vec<_> = comparison.pipelines.iter().map(|name| comparison.results_of(Some(job), name)).collect();
        body += &format!("<h2>{}</h2>\n{legend}{}{}", escaped(job), plots::progress(&results), plots::scores(&results));
    }
    let troubles = comparison.records.iter().filter_map(Record::trouble);
    let troubles: String = troubles.map(|trouble| format!("<pre>{}</pre>\n", escaped(&trouble))).collect();
    if !troubles.is_empty() {
        body += &format!("<h2>Runs without a result</h2>\n{troubles}");
    }
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width\">\n<title>Pipelines compared</title>\n\
         <style>{STYLE}</style>\n{body}</html>\n"
    )
}

fn conditions(comparison: &Comparison) -> String {
    let Some(first) = comparison.records.first().map(|record| record.conditions) else { return "No runs.".into() };
    let limits =
        [first.time.map(|time| format!("{time} s")), first.iterations.map(|count| format!("{count} iterations"))];
    let limits = limits.into_iter().flatten().collect::<Vec<_>>().join(" or ");
    let (version, runs, threads) = (crate::VERSION, comparison.records.len(), first.threads);
    format!("Marquetry {version}. Runs: {runs}. Limit of each: {limits}. Threads of each: {threads}.")
}
