//! Chordline beside kurbo, lyon_geom and Vello, in one process and on the same seeded input.
//!
//! Both sides' results are checked first. Each ratio is our time over the other's, from the best of many turns.

mod cubics;
mod drag;
mod outlines;
mod samples;
mod series;
mod timing;

use chordline::curve::Bezier;
use chordline::flatten::{FlattenMethod, Flattener};
use rayon::prelude::*;

use cubics::{Cubic, TOLERANCE, flattener};
use timing::{BOUT, race, report};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rng = fastrand::Rng::with_seed(2026);
    let cubics: Vec<Cubic> = (0..20_000)
        .map(|_| std::array::from_fn(|_| [1000.0 * rng.f64(), 1000.0 * rng.f64()]))
        .collect();
    let curves = cubics
        .iter()
        .map(|points| Bezier::new(*points))
        .collect::<Result<Vec<_>, _>>()?;
    let example: serde_json::Value =
        serde_json::from_str(include_str!("../../assets/examples/tangled.json"))?;
    let tangled = Bezier::new(serde_json::from_value::<Vec<[f64; 2]>>(
        example["curves"][0]["points"].clone(),
    )?)?;
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let (one, two) = (pool(1)?, pool(2)?);
    let outlines = samples::outlines()?;
    let others = [("arcs", samples::plates()?), ("series", samples::series()?)];
    one.install(|| {
        outlines::flattening(&outlines);
        outlines::lengths(&outlines);
        outlines::dividing(&outlines);
        outlines::keeping_corners(&outlines);
        for (name, samples) in &others {
            outlines::beside_kurbo(name, samples);
        }
        cubics::flattening(&cubics[..1000], &curves[..1000]);
        cubics::lengths(&cubics[..1000], &curves[..1000]);
        cubics::dividing(&cubics[..1000], &curves[..1000]);
        cubics::dividing_tangled(&tangled);
        series::interpolating();
        series::fairing(2500);
        series::fairing(20_000);
    });
    drag::dragging()?;
    let flatten_all = || -> usize {
        let count = |flattener: &mut Flattener<2>, curve| {
            flattener
                .flatten(curve, TOLERANCE)
                .map_or(0, |line| line.errors.len())
        };
        curves
            .par_iter()
            .map_init(|| flattener(FlattenMethod::Minimal), count)
            .sum()
    };
    assert_eq!(one.install(flatten_all), two.install(flatten_all));
    report(
        "two-threads/one",
        race(
            BOUT,
            || two.install(flatten_all),
            || one.install(flatten_all),
        ),
    );
    Ok(())
}
