//! Line charts with a logarithmic y axis, as SVG. No name from a plan enters one.

use std::io;

use plotters::prelude::*;

const SIZE: (u32, u32) = (520, 320);
const FONT: (&str, u32) = ("sans-serif", 16);
/// Beyond this many points a line is drawn bare.
const MAX_MARKERS: usize = 80;

/// The colours and marker shapes, whose counts are coprime so that pairs repeat late.
const COLOURS: [RGBColor; 9] = [
    RGBColor(0, 0, 0),
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(102, 51, 170),
    RGBColor(140, 140, 140),
];
const SHAPES: [&[(i32, i32)]; 4] = [
    &[(-3, -3), (3, -3), (3, 3), (-3, 3)],
    &[(0, -5), (4, 3), (-4, 3)],
    &[(0, -5), (4, 0), (0, 5), (-4, 0)],
    &[(0, 5), (4, -3), (-4, -3)],
];

/// The points of one configuration.
pub(super) type Series = Vec<(usize, f64)>;

/// Draws `series` in the styles of [`swatch`]. A logarithm of zero is drawn at `floor`.
pub(super) fn chart(
    x_title: &str,
    y_title: &str,
    floor: f64,
    series: &[Series],
) -> io::Result<String> {
    let points = || series.iter().flatten();
    let last_x = points().map(|point| point.0).max().unwrap_or(0);
    let decades = || points().map(|point| point.1.max(floor).log10());
    let bottom = decades().reduce(f64::min).unwrap_or(0.0).floor();
    let top = decades().fold(bottom + 1.0, f64::max).ceil();

    svg(SIZE, |area| {
        let mut chart = ChartBuilder::on(area)
            .margin(14)
            .x_label_area_size(44)
            .y_label_area_size(72)
            .build_cartesian_2d(
                0..last_x + 1,
                (10_f64.powf(bottom)..10_f64.powf(top)).log_scale(),
            )?;
        chart
            .configure_mesh()
            // plotters overflows if asked for no light lines, so they are hidden instead.
            .max_light_lines(1)
            .light_line_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.1))
            .label_style(FONT)
            .axis_desc_style(FONT)
            .x_desc(x_title)
            .y_desc(y_title)
            .y_label_formatter(&|&y| short(y))
            .draw()?;
        for (index, points) in series.iter().enumerate() {
            let (colour, shape) = style(index);
            let points = points.iter().map(|&(x, y)| (x, y.max(floor)));
            chart.draw_series(LineSeries::new(points.clone(), colour.stroke_width(2)))?;
            let spacing = points.len().div_ceil(MAX_MARKERS).max(1);
            let marker = |point| EmptyElement::at(point) + Polygon::new(shape, colour.filled());
            chart.draw_series(points.rev().step_by(spacing).map(marker))?;
        }
        Ok(())
    })
}

/// The line and marker of the series at `index`, for a legend.
pub(super) fn swatch(index: usize) -> io::Result<String> {
    let (colour, shape) = style(index);
    svg((30, 12), |area| {
        area.draw(&PathElement::new([(0, 6), (30, 6)], colour.stroke_width(2)))?;
        area.draw(&(EmptyElement::at((15, 6)) + Polygon::new(shape, colour.filled())))
    })
}

fn style(index: usize) -> (RGBColor, &'static [(i32, i32)]) {
    (COLOURS[index % COLOURS.len()], SHAPES[index % SHAPES.len()])
}

type Area<'a> = DrawingArea<SVGBackend<'a>, plotters::coord::Shift>;

fn svg(
    size: (u32, u32),
    draw: impl FnOnce(&Area<'_>) -> Result<(), DrawingAreaErrorKind<io::Error>>,
) -> io::Result<String> {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    draw(&area)
        .and_then(|()| area.present())
        .map_err(io::Error::other)?;
    drop(area);
    Ok(svg)
}

/// A tick label, such as `0.01`, `1000` or `10 M`.
fn short(value: f64) -> String {
    let units = [(1e9, " G"), (1e6, " M"), (1e3, " k")];
    let is_long = |unit: &(f64, &str)| value >= unit.0.max(1e4) * 0.999;
    let found = units.into_iter().find(is_long);
    let (scale, suffix) = found.unwrap_or((1.0, ""));
    format!("{}{suffix}", (value / scale * 1e6).round() / 1e6)
}
