//! The results, as a table or as JSON.

use std::io::{self, Write};

use clap::ValueEnum;
use serde::Serialize;
use starling_pipeline::Device;

use super::stages::{Measured, Stage};

/// The version of the JSON.
const FORMAT: u32 = 1;

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// Aligned columns
    Table,
    /// One object, with a run for each model and device
    Json,
}

#[derive(Serialize)]
pub struct Report {
    format: u32,
    threads: usize,
    runs: Vec<Run>,
    /// The index of the latest run on the CPU, which comes first for each model.
    #[serde(skip)]
    baseline: usize,
}

#[derive(Serialize)]
struct Run {
    model: String,
    device: String,
    backend: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<String>,
    start_seconds: f64,
    sentences: usize,
    words: usize,
    stages: Vec<Rate>,
}

#[derive(Serialize)]
struct Rate {
    stage: Stage,
    sentences_per_second: f64,
    words_per_second: f64,
    /// Against the same model and stage on the CPU.
    speed_up: f64,
}

impl Report {
    pub fn new(threads: usize) -> Self {
        Self { format: FORMAT, threads, runs: Vec::new(), baseline: 0 }
    }

    pub fn add(&mut self, Measured { model, device, backend, summary, start_up, sentences, words, times }: Measured) {
        if device == Device::Cpu {
            self.baseline = self.runs.len();
        }
        let baseline = self.runs.get(self.baseline).map_or(&[][..], |run| &run.stages);
        let rate = |(stage, time): (Stage, std::time::Duration)| {
            let words_per_second = words as f64 / time.as_secs_f64();
            let on_cpu = baseline.iter().find(|rate| rate.stage == stage);
            let speed_up = on_cpu.map_or(1.0, |rate| words_per_second / rate.words_per_second);
            Rate { stage, sentences_per_second: sentences as f64 / time.as_secs_f64(), words_per_second, speed_up }
        };
        let (stages, start_seconds) = (times.into_iter().map(rate).collect(), start_up.as_secs_f64());
        self.runs.push(Run {
            model,
            device: device.to_string(),
            backend,
            summary,
            start_seconds,
            sentences,
            words,
            stages,
        });
    }

    pub fn write(&self, format: Format, output: &mut impl Write) -> io::Result<()> {
        match format {
            Format::Json => writeln!(output, "{}", serde_json::to_string(self)?),
            Format::Table => self.runs.iter().enumerate().try_for_each(|(index, run)| {
                if index > 0 {
                    writeln!(output)?;
                }
                run.write(self.threads, output)
            }),
        }
    }
}

impl Run {
    fn write(&self, threads: usize, output: &mut impl Write) -> io::Result<()> {
        let Run { model, backend, start_seconds, sentences, words, .. } = self;
        let threads = if threads == 1 { "1 thread".to_owned() } else { format!("{threads} threads") };
        writeln!(output, "{model} on {backend}, {threads}")?;
        writeln!(output, "started in {start_seconds:.2} s; {sentences} sentences of {words} words in all")?;
        writeln!(output, "  {:<10}{:>13}{:>13}{:>11}", "stage", "sentences/s", "words/s", "over CPU")?;
        for rate in &self.stages {
            let name = rate.stage.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
            let [sentences, words, speed_up] =
                [rate.sentences_per_second, rate.words_per_second, rate.speed_up].map(figure);
            writeln!(output, "  {name:<10}{sentences:>13}{words:>13}{speed_up:>10}x")?;
        }
        self.summary.iter().try_for_each(|summary| writeln!(output, "{summary}"))
    }
}

/// With decimals only as far as three digits need them.
fn figure(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_gpu_is_compared_by_words_with_the_same_model_on_the_cpu() {
        let mut report = Report::new(2);
        for (model, device, words) in [("a", Device::Cpu, 10), ("b", Device::Cpu, 400), ("b", Device::Gpu, 5000)] {
            let (model, backend, start_up) = (model.to_owned(), device.to_string(), Duration::ZERO);
            let times = vec![(Stage::Tagger, Duration::from_secs(2))];
            report.add(Measured { model, device, backend, summary: None, start_up, sentences: 3, words, times });
        }
        let mut table = Vec::new();
        report.write(Format::Table, &mut table).unwrap();
        let table = String::from_utf8(table).unwrap();
        let rows = table.lines().filter(|line| line.contains("tagger"));
        let rows: Vec<_> = rows.map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
        assert_eq!(rows, ["tagger 1.50 5.00 1.00x", "tagger 1.50 200 1.00x", "tagger 1.50 2500 12.5x"]);
    }
}
