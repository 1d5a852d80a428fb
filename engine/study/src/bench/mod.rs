//! Comparing pipelines by their records.

mod page;
mod plots;
mod table;

use crate::statistics::{deviation, mean};
use crate::{Difference, Measures, Record, Result};
use marquetry_formats::Diagnostic;
use std::collections::HashMap;
use std::path::Path;
use table::{Cell, Table};

/// The chance, over all comparisons together, of calling noise a difference.
const RISK: f64 = 0.05;

/// The runs of jobs × pipelines × seeds. The first pipeline is the baseline.
pub struct Comparison<'a> {
    pub jobs: &'a [String],
    pub pipelines: &'a [String],
    pub records: &'a [Record],
    /// The score to time. Without it, the lowest that any run of the job ended with.
    pub target: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportFormat {
    Html,
    /// A row for each job and pipeline.
    Csv,
    /// `.runs.csv`: a row for each run.
    RunsCsv,
}

impl ReportFormat {
    pub fn from_path(path: &Path) -> Result<Self> {
        let name = path.to_string_lossy().to_lowercase();
        let endings = [(".runs.csv", Self::RunsCsv), (".csv", Self::Csv), (".html", Self::Html), (".htm", Self::Html)];
        endings.into_iter().find(|(ending, _)| name.ends_with(ending)).map(|(_, format)| format).ok_or_else(|| {
            Diagnostic::new(format_args!("the ending of {} names no kind of report", path.display()))
                .help("the choices are `.html`, `.csv` and `.runs.csv`")
        })
    }
}

impl Comparison<'_> {
    /// The table and the verdicts, for a terminal.
    pub fn text(&self) -> String {
        let verdicts = self.verdicts().map(|verdict| format!("\n{verdict}")).collect::<String>();
        format!("{}{verdicts}", self.summary().text()).trim_end().into()
    }

    pub fn render(&self, format: ReportFormat) -> Vec<u8> {
        match format {
            ReportFormat::Html => page::document(self).into(),
            ReportFormat::Csv => self.summary().csv(),
            ReportFormat::RunsCsv => self.runs().csv(),
        }
    }

    /// Of all jobs, for `None`.
    fn records_of<'s>(&'s self, job: Option<&'s str>, pipeline: &'s str) -> impl Iterator<Item = &'s Record> {
        self.records.iter().filter(move |record| record.pipeline == pipeline && job.is_none_or(|job| record.job == job))
    }

    fn results_of<'s>(&'s self, job: Option<&'s str>, pipeline: &'s str) -> Vec<&'s Measures> {
        self.records_of(job, pipeline).filter_map(|record| record.result.as_ref()).collect()
    }

    /// From the baseline, over the pairs of runs with one job and seed in which both gave a layout.
    fn difference(&self, job: Option<&str>, pipeline: &str) -> Option<Difference> {
        let baseline = self.pipelines.first().filter(|baseline| *baseline != pipeline)?;
        let scores =
            self.records_of(job, baseline).map(|record| ((&record.job, record.conditions.seed), record.score()));
        let scores: HashMap<_, _> = scores.collect();
        let gain = |record: &Record| Some(record.score()? - (*scores.get(&(&record.job, record.conditions.seed))?)?);
        let gains: Vec<f64> = self.records_of(job, pipeline).filter_map(gain).collect();
        Difference::of(&gains, 1.0 - RISK / (self.pipelines.len() - 1) as f64)
    }

    fn verdicts(&self) -> impl Iterator<Item = String> {
        self.pipelines.iter().skip(1).map(|pipeline| {
            let finding = self.difference(None, pipeline).map(|difference| difference.to_string());
            let finding = finding.unwrap_or_else(|| "too few pairs of runs to tell".into());
            format!("{pipeline} against {}: {finding}", self.pipelines[0])
        })
    }

    fn target_of(&self, job: &str) -> f64 {
        let scores = self.records.iter().filter(|record| record.job == job).filter_map(Record::score);
        self.target.or_else(|| scores.reduce(f64::min)).unwrap_or(f64::NAN)
    }

    fn summary(&self) -> Table {
        let head = &[
            "job",
            "pipeline",
            "runs",
            "failed",
            "incomplete",
            "mean",
            "spread",
            "best",
            "target",
            "reached",
            "after s",
            "difference",
            "±",
        ];
        let mut rows = Vec::new();
        for job in self.jobs {
            let target = self.target_of(job);
            rows.extend(self.pipelines.iter().map(|pipeline| self.row(job, pipeline, target)));
        }
        Table { head, rows }
    }

    fn row(&self, job: &str, pipeline: &str, target: f64) -> Vec<Cell> {
        let (runs, results) = (self.records_of(Some(job), pipeline).count(), self.results_of(Some(job), pipeline));
        let scores: Vec<f64> = results.iter().map(|result| result.score).collect();
        let reaching =
            |result: &&Measures| result.trace.iter().find(|[_, score]| *score >= target - 1e-7).map(|at| at[0]);
        let times: Vec<f64> = results.iter().filter_map(reaching).collect();
        let difference = self.difference(Some(job), pipeline);
        vec![
            Cell::Text(job.into()),
            Cell::Text(pipeline.into()),
            Cell::Count(runs as u64),
            Cell::Count((runs - results.len()) as u64),
            Cell::Count(results.iter().filter(|result| result.unplaced > 0).count() as u64),
            Cell::Number(mean(&scores), 2),
            Cell::Number(deviation(&scores), 2),
            Cell::Number(scores.iter().copied().fold(f64::NAN, f64::max), 2),
            Cell::Number(target, 2),
            Cell::Count(times.len() as u64),
            Cell::Number(mean(&times), 3),
            Cell::Number(difference.map_or(f64::NAN, |difference| difference.mean), 2),
            Cell::Number(difference.map_or(f64::NAN, |difference| difference.margin), 2),
        ]
    }

    fn runs(&self) -> Table {
        let head = &[
            "job",
            "pipeline",
            "seed",
            "status",
            "score",
            "utilisation",
            "length",
            "cost",
            "value",
            "sheets",
            "unplaced",
            "iterations",
            "seconds",
            "message",
        ];
        let row = |record: &Record| {
            let figures = record.result.as_ref().map_or([f64::NAN; 9], |result| {
                let [sheets, unplaced, iterations] =
                    [result.sheets, result.unplaced, result.iterations].map(|n| n as f64);
                let Measures { score, utilisation, length, cost, value, seconds, .. } = *result;
                [score, utilisation, length, cost, value, sheets, unplaced, iterations, seconds]
            });
            let mut row = vec![Cell::Text(record.job.clone()), Cell::Text(record.pipeline.clone())];
            row.extend([Cell::Count(record.conditions.seed), Cell::Text(record.status.name().into())]);
            row.extend(figures.map(|figure| Cell::Number(figure, 2)));
            row.push(Cell::Text(record.message.clone().unwrap_or_default()));
            row
        };
        Table { head, rows: self.records.iter().map(row).collect() }
    }
}
