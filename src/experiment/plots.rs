//! The plots of the report, as SVG. Every axis of time is logarithmic, and has the same range.
//!
//! Lengths are in pixels, and are chosen for their looks alone.

use super::record::{Record, distinct};
use plotters::prelude::*;
use std::error::Error;
use std::ops::Range;

/// The text of an SVG element, or why it could not be drawn.
pub(super) type Plot = Result<String, Box<dyn Error>>;

type Drawn = Result<(), Box<dyn Error>>;
type Area<'a> = DrawingArea<SVGBackend<'a>, plotters::coord::Shift>;

// A palette that colour-blind readers can tell apart, after Okabe and Ito.
const SEA_BLUE: RGBColor = RGBColor(0, 114, 178);
const VERMILION: RGBColor = RGBColor(213, 94, 0);
const BLUISH_GREEN: RGBColor = RGBColor(0, 158, 115);
const REDDISH_PURPLE: RGBColor = RGBColor(204, 121, 167);
const ORANGE: RGBColor = RGBColor(230, 159, 0);
/// The colours of the configurations, in turn.
const PALETTE: [RGBColor; 6] = [
    SEA_BLUE,
    VERMILION,
    BLUISH_GREEN,
    REDDISH_PURPLE,
    ORANGE,
    BLACK,
];

/// The family and the size of all labels.
const FONT: (&str, u32) = ("sans-serif", 16);

const CACTUS_SIZE: Size = Size {
    width: 760,
    height: 440,
};
const SCATTER_SIZE: Size = Size {
    width: 480,
    height: 460,
};
const MARGIN: u32 = 20;
const BOTTOM_LABELS_HEIGHT: u32 = 50;
const LEFT_LABELS_WIDTH: u32 = 70;
const LINE_WIDTH: u32 = 2;
const LEGEND_LINE_LENGTH: i32 = 20;
const DOT_RADIUS: i32 = 3;
const TRIANGLE_SIZE: i32 = 5;
// Marks are translucent, so that it shows where many fall together.
const DOT_OPACITY: f64 = 0.6;
const TRIANGLE_OPACITY: f64 = 0.8;

/// The least time that is plotted, as a logarithmic axis has no zero.
const LEAST_SECONDS: f64 = 1e-3;
/// An axis of time goes on to at least this many times the longest, to keep marks off its end.
const TIME_HEADROOM: f64 = 1.2;
/// The axis of cases has one more for every so many, for the same reason.
const CASES_PER_HEADROOM: usize = 20;
/// The axis of literals goes on by so many.
const LITERALS_HEADROOM: u64 = 2;

struct Size {
    width: u32,
    height: u32,
}

/// For each configuration, how many cases it solves within each time.
pub(super) fn cactus(records: &[Record], configurations: &[&str]) -> Plot {
    svg(CACTUS_SIZE, |area| {
        draw_cactus(area, records, configurations)
    })
}

/// For each case, its time under the configuration `first` against that under `other`.
pub(super) fn time_against_time(records: &[Record], first: &str, other: &str) -> Plot {
    svg(SCATTER_SIZE, |area| draw_times(area, records, first, other))
}

/// For each answer, its time against its literals.
pub(super) fn time_against_size(records: &[Record]) -> Plot {
    svg(SCATTER_SIZE, |area| draw_sizes(area, records))
}

fn svg(size: Size, draw: impl FnOnce(&Area) -> Drawn) -> Plot {
    let mut text = String::new();
    let area = SVGBackend::with_string(&mut text, (size.width, size.height)).into_drawing_area();
    draw(&area)?;
    area.present()?;
    drop(area);
    Ok(text)
}

fn draw_cactus(area: &Area, records: &[Record], configurations: &[&str]) -> Drawn {
    let times = time_range(records);
    let cases = distinct(records, |record| &record.case).len();
    let counts = 0..cases + 1 + cases / CASES_PER_HEADROOM;
    let mut chart = frame(area).build_cartesian_2d(times.clone().log_scale(), counts)?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_label_formatter(&seconds_label)
        .x_desc("seconds")
        .y_desc("cases solved")
        .draw()?;
    for (&name, colour) in configurations.iter().zip(PALETTE.into_iter().cycle()) {
        let style = colour.stroke_width(LINE_WIDTH);
        let corners = staircase(records, name, times.end);
        chart
            .draw_series(LineSeries::new(corners, style))?
            .label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + LEGEND_LINE_LENGTH, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font(FONT)
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?;
    Ok(())
}

/// The corners of a line that rises by one at the time of each case that a configuration solves,
/// and goes on to the time `end`.
fn staircase(records: &[Record], configuration: &str, end: f64) -> Vec<(f64, usize)> {
    let mut times: Vec<f64> = records
        .iter()
        .filter(|record| record.configuration == configuration && record.is_solved())
        .map(plotted_time)
        .collect();
    times.sort_by(f64::total_cmp);
    let mut corners = Vec::new();
    for (solved_before, &time) in times.iter().enumerate() {
        corners.push((time, solved_before));
        corners.push((time, solved_before + 1));
    }
    corners.push((end, times.len()));
    corners
}

fn draw_times(area: &Area, records: &[Record], first: &str, other: &str) -> Drawn {
    let times = time_range(records);
    let mut chart =
        frame(area).build_cartesian_2d(times.clone().log_scale(), times.clone().log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .x_label_formatter(&seconds_label)
        .y_label_formatter(&seconds_label)
        .x_desc(format!("{first}, seconds"))
        .y_desc(format!("{other}, seconds"))
        .draw()?;
    let diagonal = [(times.start, times.start), (times.end, times.end)];
    chart.draw_series(LineSeries::new(diagonal, BLACK))?;

    for first_run in records.iter().filter(|run| run.configuration == first) {
        let is_partner = |run: &&Record| run.configuration == other && run.case == first_run.case;
        let Some(other_run) = records.iter().find(is_partner) else {
            continue;
        };
        let point = (plotted_time(first_run), plotted_time(other_run));
        if first_run.is_solved() && other_run.is_solved() {
            chart.draw_series([dot(point)])?;
        } else {
            let style = VERMILION.mix(TRIANGLE_OPACITY).filled();
            chart.draw_series([TriangleMarker::new(point, TRIANGLE_SIZE, style)])?;
        }
    }
    Ok(())
}

fn draw_sizes(area: &Area, records: &[Record]) -> Drawn {
    let sizes = records.iter().filter_map(|record| record.literals);
    let literals = 0..sizes.max().unwrap_or(0) + LITERALS_HEADROOM;
    let mut chart = frame(area).build_cartesian_2d(literals, time_range(records).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .label_style(FONT)
        .y_label_formatter(&seconds_label)
        .x_desc("literals")
        .y_desc("seconds")
        .draw()?;
    let points = records
        .iter()
        .filter_map(|record| Some((record.literals?, plotted_time(record))));
    chart.draw_series(points.map(dot))?;
    Ok(())
}

/// A chart that fills `area`, with room for the labels of its axes.
fn frame<'a, 'b>(area: &'a Area<'b>) -> ChartBuilder<'a, 'b, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder
        .margin(MARGIN)
        .x_label_area_size(BOTTOM_LABELS_HEIGHT)
        .y_label_area_size(LEFT_LABELS_WIDTH);
    builder
}

fn dot<Point>(point: Point) -> Circle<Point, i32> {
    Circle::new(point, DOT_RADIUS, SEA_BLUE.mix(DOT_OPACITY).filled())
}

fn plotted_time(record: &Record) -> f64 {
    record.seconds.max(LEAST_SECONDS)
}

/// Whole decades around all times. The range starts at one second or less.
fn time_range(records: &[Record]) -> Range<f64> {
    let times = records.iter().map(plotted_time);
    let least = times.clone().fold(1.0, f64::min);
    let most = times.fold(LEAST_SECONDS, f64::max);
    let start = 10_f64.powf(least.log10().floor());
    let end = 10_f64.powf((TIME_HEADROOM * most).log10().ceil());
    start..end
}

/// A time, rounded to milliseconds.
fn seconds_label(seconds: &f64) -> String {
    let milliseconds = (seconds * 1e3).round();
    (milliseconds / 1e3).to_string()
}
