//! Flattens and measures a curve that was made with kurbo.

use chordline::curve::{Bezier, Curve};
use chordline::flatten::{FlattenOptions, flatten};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let cubic = kurbo::CubicBez::new((0.0, 0.0), (150.0, 100.0), (-50.0, 100.0), (100.0, 0.0));
    let curve = Bezier::new([cubic.p0, cubic.p1, cubic.p2, cubic.p3].map(<(f64, f64)>::from))?;
    let polyline = flatten(&curve, 0.05, &FlattenOptions::default())?;
    println!(
        "{:.9} long; {} segments stay within {:.4}",
        curve.length(),
        polyline.errors.len(),
        polyline.max_error()
    );
    Ok(())
}
