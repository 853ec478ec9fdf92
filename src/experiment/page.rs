//! The report: one HTML file with the table, the plots and every run. It loads nothing from
//! elsewhere.

use super::column::fraction;
use super::table::distinct;
use super::{Record, Table};
use plotters::prelude::*;
use std::ops::Range;

type Drawn = Result<(), Box<dyn std::error::Error>>;

/// A palette that colour-blind readers can tell apart, after Okabe and Ito.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(0, 0, 0),
];
const FONT: (&str, u32) = ("sans-serif", 16);

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>gr1mine benchmark</title>
<style>
body { font: 15px/1.4 system-ui, sans-serif; margin: 2em; color: #222 }
table { border-collapse: collapse } th, td { padding: .2em .7em; text-align: right; border-bottom: 1px solid #ddd }
th:first-child, td:first-child { text-align: left } th { border-bottom: 2px solid #888 } svg { max-width: 100%; height: auto }
</style>
<h1>gr1mine benchmark</h1>
"#;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

fn table(rows: &[Vec<String>]) -> String {
    let row = |(index, row): (usize, &Vec<String>)| {
        let tag = if index == 0 { "th" } else { "td" };
        format!(
            "<tr>{}</tr>\n",
            row.iter()
                .map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell)))
                .collect::<String>()
        )
    };
    format!(
        "<table>\n{}</table>\n",
        rows.iter().enumerate().map(row).collect::<String>()
    )
}

fn run_row(record: &Record) -> Vec<String> {
    let number = |value: Option<u64>| value.map(|value| value.to_string()).unwrap_or_default();
    let game = match (record.realizable, record.vacuous) {
        (None, _) => "",
        (Some(false), _) => "unrealizable",
        (_, Some(true)) => "vacuous",
        _ => "realizable",
    };
    let mut row = vec![
        record.case.clone(),
        record.configuration.clone(),
        record.verdict.clone(),
    ];
    row.extend([record.depth, record.components, record.literals].map(number));
    row.extend([
        format!("{:.3}", record.seconds),
        format!("{:.0}", record.peak_bytes as f64 / 1e6),
        game.to_owned(),
        number(record.states),
    ]);
    row.push(
        record
            .accuracy
            .map(|accuracy| format!("{:.1}%", 100.0 * accuracy))
            .unwrap_or_default(),
    );
    row.push(fraction(record.true_rules, record.rules).unwrap_or_default());
    row.push(fraction(record.recovered_rules, record.reference_rules).unwrap_or_default());
    row
}

pub fn page(records: &[Record]) -> String {
    let names = distinct(records, |record| &record.configuration);
    let defined = |name: &&str| {
        records
            .iter()
            .find(|record| record.configuration == *name)
            .map(|r| vec![r.configuration.clone(), r.definition.clone()])
    };
    let definitions: Vec<Vec<String>> =
        std::iter::once(vec!["configuration".into(), "flags or command".into()])
            .chain(names.iter().filter_map(defined))
            .collect();
    let summary = Table::new(records);
    let mut page = format!(
        "{HEAD}{}<h2>By family</h2>\n{}<p>{}</p>\n",
        table(&definitions),
        table(&summary.rows),
        summary.legend()
    );
    page += "<h2>Cactus plot</h2>\n<p>How many cases each configuration solves within a time per case.</p>\n";
    page += &svg((760, 440), |area| cactus(area, records, &names));
    if let [first, others @ ..] = &names[..]
        && !others.is_empty()
    {
        page += &format!(
            "<h2>Scatter plots</h2>\n<p>One point a case. Above the diagonal, {} is faster. A triangle marks a case that one of the two did not solve.</p>\n",
            escaped(first)
        );
        page.extend(
            others
                .iter()
                .map(|other| svg((480, 460), |area| scatter(area, records, [first, other]))),
        );
    } else {
        page += "<h2>Scatter plot</h2>\n<p>The time of each answer against its size.</p>\n";
        page += &svg((480, 460), |area| sizes(area, records));
    }
    let titles = [
        "case",
        "configuration",
        "verdict",
        "depth",
        "components",
        "literals",
        "seconds",
        "MB",
        "game",
        "states",
        "accuracy",
        "true",
        "recovered",
    ];
    let runs: Vec<Vec<String>> = std::iter::once(titles.map(String::from).to_vec())
        .chain(records.iter().map(run_row))
        .collect();
    page + "<h2>Every run</h2>\n" + &table(&runs) + "</html>\n"
}

type Area<'a> = DrawingArea<SVGBackend<'a>, plotters::coord::Shift>;

fn svg(size: (u32, u32), draw: impl FnOnce(&Area) -> Drawn) -> String {
    let mut text = String::new();
    let drawn = draw(&SVGBackend::with_string(&mut text, size).into_drawing_area());
    drawn.map_or_else(
        |error| format!("<p>The plot failed: {}</p>", escaped(&error.to_string())),
        |()| text,
    )
}

/// A time as it is plotted: never zero, as the axes are logarithmic.
fn time(record: &Record) -> f64 {
    record.seconds.max(1e-3)
}

/// Whole decades around all times.
fn decades(records: &[Record]) -> Range<f64> {
    let (least, most) = records
        .iter()
        .map(time)
        .fold((1.0_f64, 1e-3_f64), |(least, most), time| {
            (least.min(time), most.max(time))
        });
    10_f64.powf(least.log10().floor())..10_f64.powf((1.2 * most).log10().ceil())
}

fn frame<'a, 'b>(area: &'a Area<'b>) -> ChartBuilder<'a, 'b, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder
        .margin(20)
        .x_label_area_size(50)
        .y_label_area_size(70);
    builder
}

fn seconds(value: &f64) -> String {
    format!("{}", (value * 1e3).round() / 1e3)
}

fn cactus(area: &Area, records: &[Record], names: &[&str]) -> Drawn {
    let (times, cases) = (
        decades(records),
        distinct(records, |record| &record.case).len(),
    );
    let mut chart =
        frame(area).build_cartesian_2d(times.clone().log_scale(), 0..cases + 1 + cases / 20)?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_label_formatter(&seconds)
        .x_desc("seconds")
        .y_desc("cases solved")
        .draw()?;
    for (name, colour) in names.iter().zip(COLOURS.into_iter().cycle()) {
        let mut solved: Vec<f64> = records
            .iter()
            .filter(|r| r.configuration == *name && r.is_solved())
            .map(time)
            .collect();
        solved.sort_by(f64::total_cmp);
        let stairs = solved
            .iter()
            .enumerate()
            .flat_map(|(before, &time)| [(time, before), (time, before + 1)]);
        let line = LineSeries::new(
            stairs.chain([(times.end, solved.len())]),
            colour.stroke_width(2),
        );
        chart
            .draw_series(line)?
            .label(*name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2)));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font(FONT)
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?;
    Ok(area.present()?)
}

fn scatter(area: &Area, records: &[Record], [first, other]: [&str; 2]) -> Drawn {
    let times = decades(records);
    let mut chart =
        frame(area).build_cartesian_2d(times.clone().log_scale(), times.clone().log_scale())?;
    let (x, y) = (format!("{first}, seconds"), format!("{other}, seconds"));
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_label_formatter(&seconds)
        .y_label_formatter(&seconds)
        .x_desc(x)
        .y_desc(y)
        .draw()?;
    chart.draw_series(LineSeries::new(
        [(times.start, times.start), (times.end, times.end)],
        BLACK,
    ))?;
    for a in records
        .iter()
        .filter(|record| record.configuration == first)
    {
        let Some(b) = records
            .iter()
            .find(|record| record.configuration == other && record.case == a.case)
        else {
            continue;
        };
        match a.is_solved() && b.is_solved() {
            true => chart.draw_series([Circle::new(
                (time(a), time(b)),
                3,
                COLOURS[0].mix(0.6).filled(),
            )])?,
            false => chart.draw_series([TriangleMarker::new(
                (time(a), time(b)),
                5,
                COLOURS[1].mix(0.8).filled(),
            )])?,
        };
    }
    Ok(area.present()?)
}

fn sizes(area: &Area, records: &[Record]) -> Drawn {
    let points: Vec<(u64, f64)> = records
        .iter()
        .filter_map(|record| Some((record.literals?, time(record))))
        .collect();
    let largest = points.iter().map(|point| point.0).max().unwrap_or(0);
    let mut chart = frame(area).build_cartesian_2d(0..largest + 2, decades(records).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .y_label_formatter(&seconds)
        .x_desc("literals")
        .y_desc("seconds")
        .draw()?;
    chart.draw_series(
        points
            .into_iter()
            .map(|point| Circle::new(point, 3, COLOURS[0].mix(0.6).filled())),
    )?;
    Ok(area.present()?)
}
