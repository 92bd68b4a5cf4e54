//! Passes a fair curve through rounded points, and steps along it by a fixed chord.

use chordline::divide::{DivideOptions, step_by_chord};
use chordline::interpolate::{InterpolateOptions, interpolate};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let points: Vec<[f64; 2]> = (0..40)
        .map(f64::from)
        .map(|x| [x, (x * x / 3.0).round() / 10.0])
        .collect();
    let mut options = InterpolateOptions::default();
    let exact = interpolate(points.iter().copied(), 1e-4, &options)?;
    options.fair = 0.1;
    let fair = interpolate(points, 1e-4, &options)?;
    println!(
        "{} extrema of curvature, or {} with points moved by up to {:.3}",
        exact.extrema, fair.extrema, fair.moved
    );

    let links = step_by_chord(&fair.to_curve()?, 12.7, &DivideOptions::default())?;
    println!(
        "{} links of 12.7 fit, and {:.3} is left",
        links.points.len() - 1,
        links.remainder.unwrap_or(0.0)
    );
    Ok(())
}
