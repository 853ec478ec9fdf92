//! `gr1mine bench`: run a suite under named configurations, and report as the paper does.

use super::generate::RecipeArgs;
use super::output::{self, Output, counted, tell};
use super::values::{seconds, size};
use super::{Cli, Exit, Failure, limits};
use crate::experiment::{
    self, Caps, Configuration, Family, Miner, Record, Results, Runner, Shard, Table, Trouble,
};
use clap::Parser;
use gr1mine::{Budget, Stop};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gr1mine bench samples/ --config paper=--paper --config default=
  gr1mine bench specs/ --style paper --command 'other=python3 learn.py {flie}'
  gr1mine bench specs/ --style walk --positive 100
  gr1mine bench specs/ --shard 2/8
  gr1mine bench host*/results*.jsonl --results merged")]
pub struct Args {
    /// Samples, specifications, or folders of them; or result files (.jsonl) to merge
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A name and flags for `mine`; may be repeated [default: default=]
    #[arg(long = "config", value_name = "NAME=FLAGS", value_parser = |text: &str| Configuration::parse(text, Miner::Ours))]
    configurations: Vec<Configuration>,
    /// A name and the command of another miner, with {sample} or {flie}, and perhaps {env}, {sys}
    /// and {timeout}
    #[arg(long = "command", value_name = "NAME=TEMPLATE", value_parser = |text: &str| Configuration::parse(text, Miner::Outside))]
    commands: Vec<Configuration>,
    /// A row of the table, and globs for the names of its files, without their endings; may be
    /// repeated
    #[arg(long = "family", value_name = "NAME=GLOBS")]
    families: Vec<Family>,
    /// The folder for results, CSV and report. Runs that it already holds are not made again
    #[arg(long, value_name = "DIR", default_value = "bench-results")]
    results: PathBuf,
    /// Run only every N-th case, starting with the I-th
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// The time limit of each run
    #[arg(long, value_name = "SECONDS", default_value = "180", value_parser = seconds)]
    timeout: Duration,
    /// The memory limit of each run
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size)]
    memory: usize,
    #[command(flatten)]
    recipe: RecipeArgs,
    #[command(flatten)]
    output: Output,
}

impl From<Trouble> for Failure {
    fn from(trouble: Trouble) -> Self {
        match trouble {
            Trouble::Interrupted => Failure::Stopped(
                Stop::Interrupt,
                "all runs were made\n  help: the same command goes on from here".into(),
            ),
            other => Failure::Usage(other.to_string()),
        }
    }
}

impl Args {
    fn configurations(&self) -> Result<Vec<Configuration>, Failure> {
        let mut all = [&self.configurations[..], &self.commands].concat();
        all.extend(
            Configuration::parse("default=", Miner::Ours)
                .ok()
                .filter(|_| all.is_empty()),
        );
        for (position, Configuration { name, .. }) in all.iter().enumerate() {
            if all[..position].iter().any(|earlier| earlier.name == *name) {
                return Err(Failure::Usage(format!(
                    "two configurations are called {name:?}\n  help: rename one"
                )));
            }
            let fixed = [
                "gr1mine",
                "mine",
                "SAMPLE",
                "--format=json",
                "--timeout=1",
                "--memory=1G",
            ]
            .map(String::from);
            if let Some(Err(error)) = all[position]
                .flags()
                .map(|flags| Cli::try_parse_from(fixed.iter().chain(flags)))
            {
                let problem = error
                    .to_string()
                    .lines()
                    .next()
                    .unwrap_or("")
                    .replace("error: ", "");
                return Err(Failure::Usage(format!(
                    "in the configuration {name:?}: {problem}\n  help: give flags of `mine` other than the format and the limits"
                )));
            }
        }
        Ok(all)
    }

    /// Makes the runs of this shard that are missing. Returns the records of all shards so far.
    fn campaign(&self, interrupt: &Budget) -> Result<Vec<Record>, Failure> {
        let (configurations, cases) = (
            self.configurations()?,
            experiment::cases(&self.paths, &self.families, &self.results)?,
        );
        let recipe = self.recipe.recipe()?;
        let Shard { index, count } = self.shard;
        let own = if count == 1 {
            "results.jsonl".into()
        } else {
            format!("results-{index}-of-{count}.jsonl")
        };
        let mut results = Results::open(&self.results, &own)?;
        let located = |path: std::io::Result<PathBuf>| {
            path.map_err(|error| Failure::Write(self.results.display().to_string(), error))
        };
        let (program, samples) = (
            located(std::env::current_exe())?,
            located(std::path::absolute(self.results.join("samples")))?,
        );
        let caps = Caps {
            time: self.timeout,
            memory: self.memory,
        };
        let versions: Vec<String> = configurations
            .iter()
            .map(|own| own.version(&program))
            .collect();
        let runner = Runner {
            program,
            samples,
            caps,
            recipe,
            interrupt,
        };
        let (spinner, mut records, mut made) = (output::spinner("starting"), Vec::new(), 0);
        for (position, case) in cases.iter().enumerate() {
            for (configuration, version) in configurations.iter().zip(&versions) {
                let planned = runner.plan(case, configuration, version)?;
                let same = |old: &&Record| {
                    (&old.case, &old.configuration, &old.fingerprint)
                        == (&planned.case, &planned.configuration, &planned.fingerprint)
                };
                if let Some(old) = results.records.iter().rfind(same) {
                    records.push(Record {
                        suite: planned.suite,
                        family: planned.family,
                        ..old.clone()
                    });
                } else if self.shard.has(position) {
                    spinner.iter().for_each(|s| {
                        s.set_message(format!(
                            "{}/{} {} {}",
                            position + 1,
                            cases.len(),
                            planned.configuration,
                            planned.case
                        ))
                    });
                    let record = runner.run(case, configuration, planned)?;
                    results.add(record.clone())?;
                    records.push(record);
                    made += 1;
                }
            }
        }
        drop(spinner);
        tell(format_args!(
            "{} made, {} read from earlier",
            counted(made, "run"),
            records.len() - made
        ));
        Ok(records)
    }

    /// Adds the records of the files to the folder. Of two runs of one case and configuration, the
    /// later is reported.
    fn merge(&self) -> Result<Vec<Record>, Failure> {
        let all = self
            .paths
            .iter()
            .map(|path| experiment::read_records(path))
            .collect::<Result<Vec<_>, _>>()?
            .concat();
        let (mut results, mut records) = (
            Results::open(&self.results, "merged.jsonl")?,
            Vec::<Record>::new(),
        );
        for record in all {
            if !results.records.contains(&record) {
                results.add(record.clone())?;
            }
            records.retain(|old| {
                (&old.case, &old.configuration) != (&record.case, &record.configuration)
            });
            records.push(record);
        }
        records.sort_by(|a, b| a.case.cmp(&b.case));
        Ok(records)
    }
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    args.output.probe()?;
    let is_results = |path: &PathBuf| output::ending(path).as_deref() == Some("jsonl");
    let records = if args.paths.iter().all(is_results) {
        args.merge()?
    } else {
        args.campaign(&limits::interruptible())?
    };
    let (csv, page) = (experiment::csv(&records), experiment::page(&records));
    output::write_file(&args.results.join("results.csv"), &csv)?;
    output::write_file(&args.results.join("report.html"), &page)?;
    args.output.write(&match args.output.ending().as_deref() {
        Some("csv") => csv,
        Some("html") => page,
        _ => Table::new(&records).text(),
    })?;
    for record in records
        .iter()
        .filter(|record| ["error", "wrong"].contains(&record.verdict.as_str()))
    {
        tell(format_args!(
            "{}: {} on {}: {}",
            record.verdict,
            record.configuration,
            record.case,
            record.output.lines().next().unwrap_or("")
        ));
    }
    tell(format_args!(
        "wrote results.csv and report.html in {}",
        args.results.display()
    ));
    Ok(Exit::Yes)
}
