//! A curve as a function of its control points, or of a series' given points.

use super::EntryModel;
use super::freedom::{Freedom, Ties};
use super::joints::Joints;
use super::nurbs::Basis;
use super::pieces::Pieces;
use super::rules::Rules;
use super::series::{self, Stations};
use crate::Point;
use crate::curve::{CurveError, Shape};
use crate::document::{Definition, Entry};
use crate::tune::{Condition, Goal, Model};

/// A series that is tuned to a length moves as if it had this many parts.
const PARTS_OF_LENGTH: f64 = 20.0;

#[derive(Clone)]
enum Form {
    Pieces(Pieces),
    Nurbs(Basis),
    /// The smooth curve of a series.
    Fitted(Stations),
}

#[derive(Clone)]
pub(super) struct PointModel<'a, const D: usize> {
    entry: &'a Entry,
    form: Form,
    freedom: Freedom<D>,
    rules: Rules<D>,
    /// Those of a series, whether it is smooth or a polyline.
    stations: Option<Stations>,
}

fn points_of<const D: usize>(entry: &Entry) -> Vec<Point<D>> {
    entry.points().into_iter().map(Point::resized).collect()
}

impl<'a, const D: usize> PointModel<'a, D> {
    /// `pattern` is a sound entry with as many points, from which the rules are read.
    pub fn new(entry: &'a Entry, pattern: &Entry, dragged: &[usize]) -> Self {
        let points = points_of::<D>(pattern);
        let (count, mut ties) = (points.len(), Ties::new(&points));
        let closed = points[0].distance(points[count - 1]) <= ties.rounding
            || matches!(
                pattern.definition,
                Definition::Path { closed: true, .. } | Definition::Series { closed: true, .. }
            );
        let mut ends = if closed {
            Vec::new()
        } else {
            vec![0, count - 1]
        };
        let stations = matches!(pattern.definition, Definition::Series { .. })
            .then(|| Stations::new(count, &ties, closed));
        let of_pieces =
            |pieces: Pieces| (pieces.rules(&points, &ties, closed), Form::Pieces(pieces));
        let (rules, form) = match (&pattern.definition, &stations) {
            (
                Definition::Nurbs {
                    degree,
                    knots,
                    weights,
                    ..
                },
                _,
            ) => {
                let basis = Basis {
                    degree: *degree,
                    knots: knots.clone(),
                    weights: weights.clone(),
                };
                let rules;
                (rules, ends) = basis.rules(&points, &mut ties);
                (rules, Form::Nurbs(basis))
            }
            (
                Definition::Path {
                    segments, closed, ..
                },
                _,
            ) => of_pieces(Pieces::path(&points, segments, *closed)),
            (Definition::Series { closed, marks, .. }, _) if marks.polyline => {
                of_pieces(Pieces::polyline(&points, *closed))
            }
            (_, Some(stations)) => {
                let mut joints = Joints::new(&points, &ties);
                for run in series::straight_runs(&points) {
                    joints.keep_straight(run, series::IN_LINE);
                }
                (joints.rules, Form::Fitted(stations.clone()))
            }
            _ => of_pieces(Pieces::bezier(count)),
        };
        let held = entry.held.iter().copied().filter(|index| *index < count);
        let mut freedom = Freedom::new(points_of(entry), &points, &ties, held.chain(ends), dragged);
        // A series that left its plane would be another kind of curve.
        if stations.is_some() && !entry.is_series_in_space() {
            freedom.axes = 2;
        }
        Self {
            entry,
            form,
            freedom,
            rules,
            stations,
        }
    }

    /// The widths of the bells in which the points of a series may move together, in the order in which to try them.
    /// Other curves have none.
    ///
    /// The smooth curve of a series is not smooth in its points: where two are close, a small move of one swings the
    /// tangent, and the iteration stalls or strays. Points that move together keep their shape among themselves.
    pub fn bell_widths(&self, goal: Goal) -> Vec<f64> {
        let Some(stations) = &self.stations else {
            return Vec::new();
        };
        let (places, length) = stations.places(&self.freedom.base);
        let part = match goal {
            Goal::Chords { chord, .. } => chord.min(length),
            Goal::Length(_) => length / PARTS_OF_LENGTH,
        };
        let is_dense = part * (places.len() as f64 - 1.0) > length;
        let own = series::BELL * part;
        let wide = series::WIDE_BELLS.map(|share| share * length);
        match (is_dense, &self.form) {
            (true, Form::Fitted(_)) => {
                let wider = wide.into_iter().filter(|width| *width > own);
                [own].into_iter().chain(wider).chain([0.0]).collect()
            }
            (true, _) => vec![own, 0.0],
            (false, Form::Fitted(_)) => [0.0].into_iter().chain(wide).collect(),
            (false, _) => Vec::new(),
        }
    }

    /// The model in which the points of a series move together in bells of this width, and its straight runs stay where
    /// they are. With a width of 0 each moves alone.
    pub fn moving_together(&self, width: f64) -> Self {
        let (Some(stations), true) = (&self.stations, width > 0.0) else {
            return self.clone();
        };
        let points = &self.freedom.base;
        let mut still = vec![false; points.len()];
        // Among rounded points, three fall in line by chance.
        for run in series::straight_runs(points) {
            if run.end() - run.start() > 2 {
                still[run].fill(true);
            }
        }
        Self {
            freedom: stations.bells(&self.freedom, width, |index| still[index]),
            rules: Rules::default(),
            ..self.clone()
        }
    }

    /// The most that the turn of a series' polyline has changed at any point, in radians if that is small.
    pub fn kink(&self, x: &[f64]) -> f64 {
        let Some(stations) = &self.stations else {
            return 0.0;
        };
        let moved = self.freedom.points(x);
        let pairs = (stations.turns(&self.freedom.base)).zip(stations.turns(&moved));
        pairs.fold(0.0, |most, (was, is)| was.distance(is).max(most))
    }
}

impl<const D: usize> Model<D> for PointModel<'_, D> {
    fn unknowns(&self) -> Vec<f64> {
        vec![0.0; self.freedom.count()]
    }

    fn shape(&self, x: &[f64]) -> Result<Shape<D>, CurveError> {
        match &self.form {
            Form::Pieces(pieces) => pieces.shape(&self.freedom.points(x)),
            Form::Nurbs(basis) => basis.shape(self.freedom.points(x)),
            Form::Fitted(_) => self.entry(x).shape(&mut Vec::new()),
        }
    }

    fn pull_back(&self, x: &[f64], shape: &Shape<D>, loads: &[(f64, Point<D>)]) -> Vec<f64> {
        let points = self.freedom.points(x);
        let mut forces = vec![Point::ZERO; points.len()];
        let mut add = |index: usize, force: Point<D>| forces[index] += force;
        for &(t, force) in loads {
            match &self.form {
                Form::Pieces(pieces) => pieces.pull(t, &points, force, &mut add),
                Form::Nurbs(basis) => basis.at(t).pull(force, &mut add),
                Form::Fitted(stations) => stations.pull(t, shape, &points, force, &mut add),
            }
        }
        let mut gradient = self.unknowns();
        for (index, force) in forces.into_iter().enumerate() {
            self.freedom
                .spread(index, force, |unknown, slope| gradient[unknown] += slope);
        }
        gradient
    }

    fn conditions(&self, x: &[f64]) -> Vec<Condition> {
        self.rules.conditions(&self.freedom, x)
    }
}

impl<const D: usize> EntryModel<D> for PointModel<'_, D> {
    fn entry(&self, x: &[f64]) -> Entry {
        let (mut entry, points) = (self.entry.clone(), self.freedom.points(x));
        for (own, point) in entry.points_mut().into_iter().zip(&points) {
            own.0[..D].copy_from_slice(&point.0);
        }
        if let (Definition::Path { segments, .. }, Form::Pieces(pieces)) =
            (&mut entry.definition, &self.form)
        {
            pieces.set_sweeps(segments, &points);
        }
        entry
    }

    fn unknowns_of(&self, other: &Entry) -> Vec<f64> {
        self.freedom.unknowns_of(&points_of(other))
    }

    fn renumber(&self, x: &[f64], t: &mut [f64]) {
        if let Form::Pieces(pieces) = &self.form {
            let points = self.freedom.points(x);
            t.iter_mut()
                .for_each(|t| *t = pieces.renumbered(*t, &points));
        }
    }
}
