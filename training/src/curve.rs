//! The learning curve, as SVG.

use crate::Evaluation;
use crate::trainer::best;

const PANEL_WIDTH: f64 = 400.0;
const HEIGHT: f64 = 280.0;
/// The plot's edges inside a panel.
const LEFT: f64 = 56.0;
const RIGHT: f64 = PANEL_WIDTH - 20.0;
const TOP: f64 = 36.0;
const BOTTOM: f64 = HEIGHT - 44.0;

/// Training loss beside dev accuracy, against epochs. A ring marks the weights that were kept.
pub fn draw(history: &[Evaluation]) -> String {
    let series = |value: fn(&Evaluation) -> f64| history.iter().map(|at| (at.epoch, value(at))).collect::<Vec<_>>();
    let kept = best(history);
    let loss = panel("Training loss per word", &series(|at| at.loss), kept, "#c2410c");
    let accuracy = panel("Dev category accuracy (%)", &series(|at| at.dev.category.unwrap_or(0.0)), kept, "#1d4ed8");
    let width = 2.0 * PANEL_WIDTH;
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{HEIGHT}" viewBox="0 0 {width} {HEIGHT}" font-family="sans-serif" font-size="12" text-anchor="middle">
<title>Learning curve</title>
<rect width="{width}" height="{HEIGHT}" fill="white"/>
<g>
{loss}
</g>
<g transform="translate({PANEL_WIDTH})">
{accuracy}
</g>
</svg>
"#
    )
}

fn panel(title: &str, points: &[(f64, f64)], kept: Option<usize>, colour: &str) -> String {
    let across = Axis::covering(points.iter().map(|point| point.0).chain([0.0]), LEFT, RIGHT);
    let up = Axis::covering(points.iter().map(|point| point.1), BOTTOM, TOP);
    let middle = (LEFT + RIGHT) / 2.0;
    let mut parts = vec![
        format!(r#"<text x="{middle}" y="20" font-weight="bold">{title}</text>"#),
        format!(r#"<text x="{middle}" y="{}">epoch</text>"#, HEIGHT - 8.0),
    ];
    for (y, label) in up.ticks() {
        parts.push(format!(r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#ddd"/>"##));
        parts.push(format!(r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#, LEFT - 6.0, y + 4.0));
    }
    parts.extend(across.ticks().map(|(x, label)| format!(r#"<text x="{x:.1}" y="{}">{label}</text>"#, BOTTOM + 18.0)));
    let places: Vec<_> = points.iter().map(|&(x, y)| (across.place(x), up.place(y))).collect();
    let line: Vec<_> = places.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    parts.push(format!(r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="2"/>"#, line.join(" ")));
    for (index, (x, y)) in places.into_iter().enumerate() {
        parts.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#));
        if Some(index) == kept {
            parts.push(format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="7" fill="none" stroke="{colour}"/>"#));
        }
    }
    parts.join("\n")
}

/// A scale whose ends and ticks are round numbers.
struct Axis {
    /// The ends, in steps.
    first: i64,
    last: i64,
    step: f64,
    /// Where the ends are drawn.
    from: f64,
    to: f64,
}

impl Axis {
    fn covering(values: impl Iterator<Item = f64>, from: f64, to: f64) -> Self {
        let finite = values.filter(|value| value.is_finite());
        let (low, high) =
            finite.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
        let least = ((high - low) / 5.0).max(high.abs() * 1e-4).max(1e-3);
        let power = 10_f64.powf(least.log10().floor());
        let step =
            [1.0, 2.0, 5.0].into_iter().map(|round| round * power).find(|&step| step >= least).unwrap_or(10.0 * power);
        let first = (low / step).floor() as i64;
        Self { first, last: ((high / step).ceil() as i64).max(first + 1), step, from, to }
    }

    fn place(&self, value: f64) -> f64 {
        self.from + (self.to - self.from) * (value / self.step - self.first as f64) / (self.last - self.first) as f64
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10()).ceil().max(0.0) as usize;
        let values = (self.first..=self.last).map(|tick| tick as f64 * self.step);
        values.map(move |value| (self.place(value), format!("{value:.decimals$}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_cover_the_values() {
        let labels = |values: &[f64]| {
            Axis::covering(values.iter().copied(), 0.0, 1.0).ticks().map(|tick| tick.1).collect::<Vec<_>>()
        };
        assert_eq!(labels(&[88.3, 95.1]), ["88", "90", "92", "94", "96"]);
        assert_eq!(labels(&[0.21, 0.58]), ["0.2", "0.3", "0.4", "0.5", "0.6"]);
        assert_eq!(labels(&[100.0]).len(), 2);
    }
}
