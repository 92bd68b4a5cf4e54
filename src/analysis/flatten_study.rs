//! How the spread of the segments' errors falls as the table of Ψ grows, as in Frolov and Losev's experiments.

use std::sync::mpsc;

use super::common_tolerance::common_tolerance;
use crate::Control;
use crate::curve::{AnyCurve, Shape, with_shape};
use crate::document::{FlattenSettings, Samples};
use crate::flatten::FlattenMethod;
use crate::flatten::regulator::Regulator;
use crate::flatten::{FlattenError, FlattenOptions, MAX_SAMPLES, check_tolerance, measured};
use crate::job::flatten::{Statistics, options};
use crate::numeric::cochran;

/// The paper's level for Cochran's test.
const SIGNIFICANCE: f64 = 0.05;

/// One column of the paper's tables.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row {
    /// `Linear` or `Lrbs`.
    pub inverse: FlattenMethod,
    /// δ, the error allowed in Ψ.
    pub delta: f64,
    /// δ in terms of the tolerance, such as "ε/64".
    pub label: String,
    /// N.
    pub samples: usize,
    /// m.
    pub segments: usize,
    /// Of γ.
    pub statistics: Statistics,
}

impl Row {
    /// N/m.
    pub fn ratio(&self) -> f64 {
        self.samples as f64 / self.segments as f64
    }

    pub fn variance(&self) -> f64 {
        self.statistics.deviation.powi(2)
    }
}

/// The first row from which Cochran's test cannot tell the variances apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Settled<'a> {
    pub row: &'a Row,
    /// The greatest variance from there on, as a share of their sum.
    pub statistic: f64,
    /// What the statistic would have to exceed.
    pub critical: f64,
}

/// Where one inverse's variance settles, if at least its last two rows agree.
pub(crate) fn settled(rows: &[Row], inverse: FlattenMethod) -> Option<Settled<'_>> {
    let rows: Vec<&Row> = rows
        .iter()
        .filter(|row| row.inverse == inverse && row.segments > 1)
        .collect();
    (0..rows.len().saturating_sub(1)).find_map(|first| {
        let (row, variances) = (rows[first], rows[first..].iter().map(|row| row.variance()));
        let sum: f64 = variances.clone().sum();
        let statistic = if sum > 0.0 {
            variances.fold(0.0, f64::max) / sum
        } else {
            0.0
        };
        let critical = cochran::critical(rows.len() - first, row.segments - 1, SIGNIFICANCE);
        (statistic <= critical).then_some(Settled {
            row,
            statistic,
            critical,
        })
    })
}

/// Runs both inverses over the paper's values of δ. The rows are the linear inverse's and then the rational one's,
/// each with N rising. As they end, `so_far` gets all that have. A cancelled study returns those too.
pub(crate) fn run(
    curve: &AnyCurve,
    settings: &FlattenSettings,
    control: &Control,
    so_far: impl FnMut(&[Row]),
) -> Result<Vec<Row>, String> {
    let tolerance = common_tolerance(curve, settings, control)?;
    with_shape!(curve, shape => on_shape(shape, tolerance, control, so_far))
        .map_err(|error| error.to_string())
}

fn on_shape<const D: usize>(
    shape: &Shape<D>,
    tolerance: f64,
    control: &Control,
    mut so_far: impl FnMut(&[Row]),
) -> Result<Vec<Row>, Box<dyn std::error::Error>> {
    check_tolerance(shape, tolerance)?;
    let regulator = Regulator::new(shape, control)?;
    let cases = cases(&regulator, tolerance, control);
    if cases.is_empty() {
        return Err(format!(
            "at this tolerance every table is past the limit of {MAX_SAMPLES} samples"
        )
        .into());
    }
    let measure = |(row, options): &(Row, FlattenOptions)| {
        let errors = measured(
            shape,
            regulator.nodes(tolerance, row.samples, options)?,
            options,
        )?
        .errors;
        Ok(Row {
            segments: errors.len(),
            statistics: Statistics::of(&errors, tolerance),
            ..row.clone()
        })
    };
    let (mut rows, (finished, inbox)) = (Vec::<Row>::new(), mpsc::channel());
    // On the shared pool a long study would hold up the editor's other work.
    rayon::ThreadPoolBuilder::new()
        .build()?
        .in_place_scope_fifo(|scope| {
            for (case, finished) in cases.iter().zip(std::iter::repeat_n(finished, cases.len())) {
                scope.spawn_fifo(move |_| _ = finished.send(measure(case)));
            }
            for row in inbox {
                match row {
                    Ok(row) => rows.push(row),
                    Err(FlattenError::Cancelled) => break,
                    Err(error) => return Err(error),
                }
                rows.sort_by_key(|row| (row.inverse == FlattenMethod::Lrbs, row.samples));
                control.report(rows.len() as f64 / cases.len() as f64);
                so_far(&rows);
            }
            Ok(())
        })?;
    Ok(rows)
}

/// The rows still to be measured. A δ is left out if its N is past the limit, or no greater than the one before.
fn cases<const D: usize>(
    regulator: &Regulator<D>,
    tolerance: f64,
    control: &Control,
) -> Vec<(Row, FlattenOptions)> {
    let share = |divisor: u32| {
        (
            tolerance / f64::from(divisor),
            if divisor == 1 {
                "ε".to_owned()
            } else {
                format!("ε/{divisor}")
            },
        )
    };
    let halves = (0..=8)
        .map(|k| share(2u32.pow(k)))
        .chain([(tolerance.powi(2), "ε²".into())]);
    let thirds = (0..=5)
        .map(|k| share(3u32.pow(k)))
        .chain([(tolerance.powi(3), "ε³".into())]);
    let thirds = std::iter::once((3.0 * tolerance, "3ε".into())).chain(thirds);
    let linear = halves.map(|case| {
        (
            FlattenMethod::Linear,
            Samples::Linear {
                delta: Some(case.0),
            },
            case,
        )
    });
    let rational = thirds.map(|case| {
        (
            FlattenMethod::Lrbs,
            Samples::Quadratic {
                delta: Some(case.0),
            },
            case,
        )
    });
    let mut cases: Vec<(Row, FlattenOptions)> = Vec::new();
    for (inverse, samples, (delta, label)) in linear.chain(rational) {
        let options = options(
            &FlattenSettings {
                arcs: false,
                corner_angle: None,
                tolerance,
                segments: None,
                method: inverse,
                samples,
            },
            &control.part(),
        );
        let Ok(samples) = regulator.samples(tolerance, &options) else {
            continue;
        };
        if cases
            .iter()
            .all(|(row, _)| row.inverse != inverse || row.samples < samples)
        {
            let row = Row {
                inverse,
                delta,
                label,
                samples,
                segments: 0,
                statistics: Statistics::default(),
            };
            cases.push((row, options));
        }
    }
    cases
}
