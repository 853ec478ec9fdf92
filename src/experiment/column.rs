//! The figures that the table gives for each configuration.

use super::record::Record;

/// One figure, over the runs of one row and one configuration.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    Solved,
    Time,
    Accuracy,
    TrueRules,
    RecoveredRules,
}

impl Column {
    pub fn title(self) -> &'static str {
        match self {
            Column::Solved => "solved (U)",
            Column::Time => "time",
            Column::Accuracy => "accuracy",
            Column::TrueRules => "true",
            Column::RecoveredRules => "recovered",
        }
    }

    /// The figure for these runs together, or a dash if none of them has it.
    pub fn cell(self, runs: &[&Record]) -> String {
        let figure = match self {
            Column::Solved => Some(solved(runs)),
            Column::Time => Some(total_time(runs)),
            Column::Accuracy => mean_accuracy(runs),
            Column::TrueRules => fraction(
                total(runs, |run| run.true_rules),
                total(runs, |run| run.rules),
            ),
            Column::RecoveredRules => fraction(
                total(runs, |run| run.recovered_rules),
                total(runs, |run| run.reference_rules),
            ),
        };
        figure.unwrap_or_else(|| "-".into())
    }
}

/// `part/whole`, if both are known.
pub(super) fn fraction(part: Option<u64>, whole: Option<u64>) -> Option<String> {
    Some(format!("{}/{}", part?, whole?))
}

/// The sum of a field over the runs that have it, if any does.
fn total(runs: &[&Record], field: fn(&Record) -> Option<u64>) -> Option<u64> {
    runs.iter()
        .filter_map(|run| field(run))
        .reduce(u64::saturating_add)
}

fn total_time(runs: &[&Record]) -> String {
    // `sum` would give -0 for no runs.
    let seconds = runs.iter().fold(0.0, |sum, run| sum + run.seconds);
    format!("{seconds:.2} s")
}

/// How many runs found an answer, and in brackets how many of those are unrealizable.
fn solved(runs: &[&Record]) -> String {
    let solved = runs.iter().filter(|run| run.is_solved()).count();
    let unrealizable = runs
        .iter()
        .filter(|run| run.realizable == Some(false))
        .count();
    if unrealizable > 0 {
        format!("{solved} ({unrealizable})")
    } else {
        solved.to_string()
    }
}

fn mean_accuracy(runs: &[&Record]) -> Option<String> {
    let accuracies: Vec<f64> = runs.iter().filter_map(|run| run.accuracy).collect();
    if accuracies.is_empty() {
        return None;
    }
    let percent = 100.0 * accuracies.iter().sum::<f64>() / accuracies.len() as f64;
    Some(format!("{percent:.1}%"))
}
