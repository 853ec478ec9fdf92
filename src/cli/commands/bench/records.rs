//! The two sources of the records that `bench` reports: making runs, and merging result files.
//! Either way each new record is added to the results folder at once, so an interrupt loses none.

use super::args::Args;
use crate::cli::failure::Failure;
use crate::cli::output::{self, counted, tell};
use crate::experiment::{self, Caps, Configuration, Record, Results, Runner, Shard, Trouble};
use gr1mine::{Budget, Recipe, Stop};

impl From<Trouble> for Failure {
    fn from(trouble: Trouble) -> Self {
        match trouble {
            Trouble::Interrupted => Failure::stopped(
                Stop::Interrupt,
                "all runs were made\n  help: the same command goes on from here",
            ),
            other => Failure::Usage(other.to_string()),
        }
    }
}

/// Makes the runs of this shard that are missing. Returns the records of all shards so far.
pub fn run_missing(
    args: &Args,
    configurations: &[Configuration],
    interrupt: &Budget,
) -> Result<Vec<Record>, Failure> {
    let cases = experiment::cases(&args.paths, &args.families, &args.results)?;
    let recipe = args.recipe.to_recipe()?;
    let mut results = Results::open(&args.results, &results_file(args.shard))?;
    let runner = runner(args, recipe, interrupt)?;
    let versions: Vec<String> = configurations
        .iter()
        .map(|configuration| configuration.version(&runner.program))
        .collect();

    let spinner = output::spinner("starting");
    let mut records = Vec::new();
    let mut made = 0;
    for (position, case) in cases.iter().enumerate() {
        for (configuration, version) in configurations.iter().zip(&versions) {
            let planned = runner.plan(case, configuration, version)?;
            if let Some(earlier) = earlier_record(&results, &planned) {
                records.push(earlier);
            } else if args.shard.has(position) {
                if let Some(spinner) = &spinner {
                    let progress = format!("{}/{}", position + 1, cases.len());
                    let name = &planned.configuration;
                    spinner.set_message(format!("{progress} {name} {}", planned.case));
                }
                let record = runner.run(case, configuration, planned)?;
                results.add(record.clone())?;
                records.push(record);
                made += 1;
            }
        }
    }
    drop(spinner);

    let reused = records.len() - made;
    let made = counted(made, "run");
    tell(format_args!("{made} made, {reused} read from earlier"));
    Ok(records)
}

/// Each shard has a file of its own, so that shards can share a folder.
fn results_file(Shard { index, count }: Shard) -> String {
    if count == 1 {
        "results.jsonl".to_owned()
    } else {
        format!("results-{index}-of-{count}.jsonl")
    }
}

fn runner<'a>(args: &Args, recipe: Recipe, interrupt: &'a Budget) -> Result<Runner<'a>, Failure> {
    let failure = |error| Failure::write(args.results.display(), error);
    Ok(Runner {
        program: std::env::current_exe().map_err(failure)?,
        samples: std::path::absolute(args.results.join("samples")).map_err(failure)?,
        caps: Caps {
            time: args.timeout,
            memory: args.memory,
        },
        recipe,
        interrupt,
    })
}

/// The latest record of the run that is `planned`, if it was made before. It is filed under the
/// planned suite and family, which decide its row in the table and not its result.
fn earlier_record(results: &Results, planned: &Record) -> Option<Record> {
    let earlier = results
        .records
        .iter()
        .rfind(|old| is_same_job(old, planned) && old.fingerprint == planned.fingerprint)?;
    Some(Record {
        suite: planned.suite.clone(),
        family: planned.family.clone(),
        ..earlier.clone()
    })
}

fn is_same_job(one: &Record, other: &Record) -> bool {
    one.case == other.case && one.configuration == other.configuration
}

/// Adds the records of the files to the folder. Of two runs of one case and configuration, the
/// later is reported.
pub fn merge(args: &Args) -> Result<Vec<Record>, Failure> {
    let mut incoming = Vec::new();
    for path in &args.paths {
        incoming.extend(experiment::read_records(path)?);
    }
    let mut results = Results::open(&args.results, "merged.jsonl")?;
    let mut records: Vec<Record> = Vec::new();
    for record in incoming {
        if !results.records.contains(&record) {
            results.add(record.clone())?;
        }
        records.retain(|old| !is_same_job(old, &record));
        records.push(record);
    }
    records.sort_by(|one, other| one.case.cmp(&other.case));
    Ok(records)
}
