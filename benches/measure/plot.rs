//! Our times against those of the peers, as a picture.

use plotters::prelude::*;
use std::path::Path;

const COLOURS: [RGBColor; 2] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0)];
const SECONDS: std::ops::Range<f64> = 0.003..100.0;

/// For each peer, its seconds and ours on each game.
pub fn against_peers(
    path: &Path,
    times: &[(&str, Vec<(f64, f64)>)],
) -> Result<(), Box<dyn std::error::Error>> {
    let page = SVGBackend::new(path, (560, 440)).into_drawing_area();
    page.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&page)
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(62)
        .build_cartesian_2d(SECONDS.log_scale(), SECONDS.log_scale())?;
    let font = ("sans-serif", 17);
    let mut mesh = chart.configure_mesh();
    mesh.light_line_style(TRANSPARENT).label_style(font);
    mesh.x_desc("seconds for the peer").y_desc("seconds for sepgrk").draw()?;
    for (factor, label, style) in
        [(1.0, "as fast", BLACK.mix(1.0)), (10.0, "10 times faster", BLACK.mix(0.3))]
    {
        let ends = [(SECONDS.start * factor, SECONDS.start), (SECONDS.end, SECONDS.end / factor)];
        let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style);
        chart.draw_series(LineSeries::new(ends, style))?.label(label).legend(key);
    }
    for ((peer, points), colour) in times.iter().zip(COLOURS) {
        let dots = points.iter().map(|&point| Circle::new(point, 4, colour.filled()));
        let key = move |(x, y)| Circle::new((x + 10, y), 4, colour.filled());
        chart.draw_series(dots)?.label(*peer).legend(key);
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .background_style(WHITE)
        .label_font(font)
        .draw()?;
    Ok(page.present()?)
}

/// How many files each tool finishes within each time. Each panel has our seconds, and ltlsynt's.
pub fn finished(
    path: &Path,
    panels: [(&str, [Vec<f64>; 2]); 2],
    limit: u64,
) -> Result<(), Box<dyn std::error::Error>> {
    let (page, font) = (SVGBackend::new(path, (900, 400)).into_drawing_area(), ("sans-serif", 17));
    page.fill(&WHITE)?;
    for ((what, tools), panel) in panels.into_iter().zip(page.split_evenly((1, 2))) {
        let most = tools.iter().map(Vec::len).max().unwrap_or(0);
        let mut chart = ChartBuilder::on(&panel)
            .margin(16)
            .x_label_area_size(44)
            .y_label_area_size(62)
            .build_cartesian_2d((0.001..limit as f64).log_scale(), 0..most + most / 10 + 1)?;
        let mut mesh = chart.configure_mesh();
        mesh.light_line_style(TRANSPARENT).label_style(font);
        mesh.x_desc("seconds for a file").y_desc(what).draw()?;
        for ((mut seconds, tool), colour) in
            tools.into_iter().zip(["sepgrk", "ltlsynt"]).zip(COLOURS)
        {
            seconds.sort_by(f64::total_cmp);
            let (end, style) = ((limit as f64, seconds.len()), colour.stroke_width(2));
            let key = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style);
            let line = LineSeries::new(seconds.into_iter().zip(1..).chain([end]), style);
            chart.draw_series(line)?.label(tool).legend(key);
        }
        let mut legend = chart.configure_series_labels();
        legend
            .position(SeriesLabelPosition::LowerRight)
            .background_style(WHITE)
            .label_font(font)
            .draw()?;
    }
    Ok(page.present()?)
}
