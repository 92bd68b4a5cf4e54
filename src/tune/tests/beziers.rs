//! A plain model, and some curves of it.

use std::f64::consts::PI;

use crate::Point;
use crate::curve::{CurveError, Shape, Span};
use crate::numeric::bernstein::binomials;
use crate::tune::{Condition, Model};

/// Béziers of one degree, end to end. A closed chain leaves out its last point.
#[derive(Clone)]
pub(super) struct Beziers<const D: usize> {
    pub points: Vec<Point<D>>,
    pub degree: usize,
    pub free: Vec<usize>,
    /// Nodes that stay midway between their handles.
    pub even: Vec<usize>,
    pub closed: bool,
}

/// One Bézier curve whose ends are held.
pub(super) fn bezier<const D: usize>(points: &[[f64; D]]) -> Beziers<D> {
    Beziers {
        points: points.iter().copied().map(Point).collect(),
        degree: points.len() - 1,
        free: (1..points.len() - 1).collect(),
        even: Vec::new(),
        closed: false,
    }
}

pub(super) fn ring(points: Vec<Point<2>>, degree: usize) -> Beziers<2> {
    Beziers {
        free: (0..points.len()).collect(),
        points,
        degree,
        even: Vec::new(),
        closed: true,
    }
}

/// A ring of cubics near an ellipse.
pub(super) fn oval(spans: usize) -> Beziers<2> {
    let (step, mut points) = (2.0 * PI / spans as f64, Vec::new());
    let jet = |a: f64| {
        let handle = Point([-50.0 * a.sin(), 30.0 * a.cos()]) * (step / 3.0);
        (Point([50.0 * a.cos(), 30.0 * a.sin()]), handle)
    };
    for i in 0..spans {
        let [from, to] = [i, i + 1].map(|i| jet(i as f64 * step));
        points.extend([from.0, from.0 + from.1, to.0 - to.1]);
    }
    Beziers {
        even: (0..spans).map(|i| 3 * i).collect(),
        ..ring(points, 3)
    }
}

pub(super) fn wall() -> Beziers<2> {
    bezier(&[
        [0.0, 0.0],
        [15.0, 11.0],
        [30.0, -9.0],
        [45.0, 12.0],
        [60.0, 2.0],
    ])
}

impl<const D: usize> Beziers<D> {
    pub fn at(&self, x: &[f64]) -> Vec<Point<D>> {
        let mut points = self.points.clone();
        for (index, x) in self.free.iter().zip(x.chunks(D)) {
            points[*index].0.copy_from_slice(x);
        }
        points
    }

    fn slot(&self, index: usize) -> Option<usize> {
        let found = self.free.binary_search(&(index % self.points.len()));
        found.ok().map(|slot| slot * D)
    }
}

impl<const D: usize> Model<D> for Beziers<D> {
    fn unknowns(&self) -> Vec<f64> {
        self.free.iter().flat_map(|i| self.points[*i].0).collect()
    }

    fn shape(&self, x: &[f64]) -> Result<Shape<D>, CurveError> {
        let mut points = self.at(x);
        points.extend(self.closed.then_some(points[0]));
        let spans = points.windows(self.degree + 1).step_by(self.degree);
        let breaks = (0..=spans.len()).map(|i| i as f64).collect();
        let spans = spans.map(|span| Span::new(span.to_vec(), Vec::new()));
        Shape::new(spans.collect::<Result<_, _>>()?, breaks)
    }

    fn pull_back(&self, x: &[f64], shape: &Shape<D>, loads: &[(f64, Point<D>)]) -> Vec<f64> {
        let mut slopes = vec![0.0; x.len()];
        for (t, force) in loads {
            let span = shape.span_at(*t);
            let u = t - span as f64;
            for (i, binomial) in binomials(self.degree).iter().enumerate() {
                let weight = binomial * u.powi(i as i32) * (1.0 - u).powi((self.degree - i) as i32);
                if let Some(slot) = self.slot(span * self.degree + i) {
                    (0..D).for_each(|axis| slopes[slot + axis] += weight * force[axis]);
                }
            }
        }
        slopes
    }

    fn conditions(&self, x: &[f64]) -> Vec<Condition> {
        let (points, count) = (self.at(x), self.points.len());
        let condition = |node: usize, axis: usize| {
            let terms = [(node + count - 1, 1.0), (node, -2.0), (node + 1, 1.0)];
            let slope = |(i, factor): &(usize, f64)| Some((self.slot(*i)? + axis, *factor));
            let values = terms.map(|(i, factor)| factor * points[i % count][axis]);
            Condition {
                value: values.iter().sum(),
                gradient: terms.iter().filter_map(slope).collect(),
            }
        };
        let all = |node: &usize| std::array::from_fn::<_, D, _>(|axis| condition(*node, axis));
        self.even.iter().flat_map(all).collect()
    }
}

pub(super) fn leaf() -> Beziers<2> {
    let points = [
        [20.0, 100.0],
        [50.0, 60.0],
        [120.0, 50.0],
        [180.0, 100.0],
        [130.0, 135.0],
        [60.0, 150.0],
    ];
    ring(points.map(Point).to_vec(), 3)
}

/// Counts the curves that are made.
pub(super) struct Counted(pub Beziers<2>, pub std::cell::Cell<usize>);

impl Model<2> for Counted {
    fn unknowns(&self) -> Vec<f64> {
        self.0.unknowns()
    }

    fn shape(&self, x: &[f64]) -> Result<Shape<2>, CurveError> {
        self.1.set(self.1.get() + 1);
        self.0.shape(x)
    }

    fn pull_back(&self, x: &[f64], shape: &Shape<2>, loads: &[(f64, Point<2>)]) -> Vec<f64> {
        self.0.pull_back(x, shape, loads)
    }
}
