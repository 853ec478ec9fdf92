//! One rule as HTML: its formula, its evidence, the runs that break it, and its diagram.

use super::markup::{code, counted, escape, list};
use super::rule::{Diagram, Effect, Failure, Place, Rule, Showing};
use super::svg;
use crate::logic::Side;
use crate::trace::Class;

/// The most runs in one list. Hundreds of rules may each fail in thousands of runs.
const MOST_RUNS: usize = 30;

/// `anchor` is what links to the card point at, and `number` is shown.
pub(super) fn card(rule: &Rule, anchor: &str, number: usize) -> String {
    let class = if rule.fails() { "rule fails" } else { "rule" };
    let mut html = format!(
        "<article class=\"{class}\" id=\"{anchor}\"><div class=\"text\">\
         <p class=\"formula\"><a href=\"#{anchor}\">{number}</a> {}</p>\n",
        code(&rule.formula)
    );
    let evidence = badges(rule) + &escape(&rule.evidence);
    if !evidence.is_empty() {
        html += &format!("<p class=\"evidence\">{evidence}</p>\n");
    }
    let by_effect = rule
        .failures
        .chunk_by(|one, other| one.effect == other.effect);
    for failures in by_effect {
        html += &failure_list(failures, rule.side);
    }
    html += "</div>";
    if let Some(diagram) = &rule.diagram {
        html += &figure(diagram);
    }
    html + "</article>\n"
}

fn badges(rule: &Rule) -> String {
    let mut html = String::new();
    if rule.fails() {
        html += "<b class=\"badge fails\">fails</b> ";
    }
    if rule.is_untested {
        html += "<b class=\"badge doubt\">never applies</b> ";
    }
    if rule.may_be_chance {
        html += "<b class=\"badge doubt\">may be chance</b> ";
    }
    html
}

/// `failures` have the same effect, and so are in runs of one class.
fn failure_list(failures: &[Failure], side: Side) -> String {
    let Failure { effect, place } = &failures[0];
    let runs = counted(failures.len(), run_noun(place.class));
    let title = match (effect, side) {
        (Effect::Fault, _) if place.class == Class::Negative => format!("Wrongly excuses {runs}"),
        (Effect::DecidesAlone, Side::Env) => format!("Alone excuses {runs}"),
        (Effect::DecidesAlone, Side::Sys) => format!("Alone rejects {runs}"),
        (Effect::InGoodRun, _) => format!("Broken by {runs}, excused by an assumption"),
        (Effect::Fault | Effect::InBadRun, _) => format!("Broken by {runs}"),
    };
    let mut items = Vec::new();
    for Failure { place, .. } in failures.iter().take(MOST_RUNS) {
        items.push(format!("{} {}", code(&place.run), escape(&place.when)));
    }
    let mut html = format!("<p>{title}:</p>{}", list(&items));
    if failures.len() > MOST_RUNS {
        html += &format!("<p class=\"evidence\">The first {MOST_RUNS} are listed.</p>");
    }
    html
}

fn figure(diagram: &Diagram) -> String {
    let class = match diagram.shows {
        Showing::Failure(Effect::Fault) => "fault",
        Showing::Failure(_) => "failure",
        Showing::Application | Showing::GoalMet => "holds",
    };
    let verb = match diagram.shows {
        Showing::Failure(_) => "Fails",
        Showing::Application => "Applies and holds",
        Showing::GoalMet => "Is met",
    };
    let history = if diagram.remembers {
        " It also depends on earlier steps."
    } else {
        ""
    };
    format!(
        "<figure class=\"{class}\"><div class=\"scroll\">{}</div>\n\
         <figcaption>{verb} {} of {}.{history}</figcaption></figure>",
        svg::draw(&diagram.window),
        escape(&diagram.place.when),
        run(&diagram.place)
    )
}

/// The run of `place` with its class, such as `good run a.vcd`.
pub(super) fn run(place: &Place) -> String {
    format!("{} {}", run_noun(place.class), code(&place.run))
}

fn run_noun(class: Class) -> &'static str {
    match class {
        Class::Positive => "good run",
        Class::Negative => "bad run",
    }
}
