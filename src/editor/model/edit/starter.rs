//! A first curve of each type, to be dragged into shape.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};

use crate::Point;
use crate::document::{Definition, Document, Entry, Segment};
use crate::editor::widgets::number;

/// The kinds of curve that can be added to a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Starter {
    Bezier,
    Nurbs,
    Path,
    Circle,
    Formula,
    Series,
    Space,
}

impl Starter {
    pub(crate) const ALL: [Self; 7] = [
        Self::Bezier,
        Self::Nurbs,
        Self::Path,
        Self::Circle,
        Self::Formula,
        Self::Series,
        Self::Space,
    ];

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Bezier => "Bézier",
            Self::Nurbs => "NURBS",
            Self::Path => "Path",
            Self::Circle => "Circle",
            Self::Formula => "Formula",
            Self::Series => "Point series",
            Self::Space => "Space curve",
        }
    }

    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Bezier => "One smooth piece, shaped by all of its control points",
            Self::Nurbs => "A spline in which each control point shapes only the part near it",
            Self::Path => "Lines, arcs and Béziers end to end, with corners if you like",
            Self::Circle => "A closed path of two exact arcs",
            Self::Formula => "x and y as functions of t, with a slider for each parameter",
            Self::Series => "A curve through given points",
            Self::Space => "A NURBS whose points have x, y and z",
        }
    }

    /// A curve that stays within about `reach` of `centre`, with round coordinates and a name new to `document`.
    pub(crate) fn entry(self, document: &Document, centre: Point<3>, reach: f64) -> Entry {
        let exponent = reach.log10().floor() as i32 - 1;
        let round = |value: f64| number::round_to_power(value, exponent);
        let (middle, reach) = (centre.0.map(round), round(reach));
        let at = |x: f64, y: f64| {
            Point([
                round(middle[0] + x * reach),
                round(middle[1] + y * reach),
                0.0,
            ])
        };
        let spline = |points| Definition::Nurbs {
            degree: 3,
            points,
            knots: vec![0.0, 0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 3.0, 3.0, 3.0],
            weights: None,
        };
        let definition = match self {
            Self::Bezier => Definition::Bezier {
                points: vec![at(-1.0, -0.5), at(-0.5, 0.8), at(0.5, 0.8), at(1.0, -0.5)],
            },
            Self::Nurbs => spline(vec![
                at(-1.0, -0.4),
                at(-0.8, 0.6),
                at(-0.2, 0.6),
                at(0.2, -0.6),
                at(0.8, -0.6),
                at(1.0, 0.4),
            ]),
            Self::Path => Definition::Path {
                start: at(-1.0, -0.5),
                segments: vec![
                    Segment::Line { to: at(-0.4, -0.5) },
                    Segment::Bezier {
                        controls: vec![at(0.2, -0.5), at(-0.2, 0.5)],
                        to: at(0.4, 0.5),
                        weights: None,
                    },
                    Segment::Line { to: at(1.0, 0.5) },
                ],
                closed: false,
            },
            Self::Circle => Definition::Path {
                start: at(1.0, 0.0),
                segments: vec![
                    Segment::Arc {
                        via: at(0.0, 1.0),
                        to: at(-1.0, 0.0),
                        sweep: PI,
                    },
                    Segment::Arc {
                        via: at(0.0, -1.0),
                        to: at(1.0, 0.0),
                        sweep: PI,
                    },
                ],
                closed: true,
            },
            Self::Formula => {
                let about = |middle: f64, term: &str| {
                    if middle == 0.0 {
                        term.to_owned()
                    } else {
                        format!("{} + {term}", number::exact(middle))
                    }
                };
                Definition::Formula {
                    x: about(middle[0], "a*cos(t)"),
                    y: about(middle[1], "b*sin(t)"),
                    z: None,
                    range: [0.0, TAU],
                    transform: Default::default(),
                    parameters: BTreeMap::from([
                        ("a".to_owned(), reach),
                        ("b".to_owned(), round(0.6 * reach)),
                    ]),
                }
            }
            Self::Series => Definition::Series {
                points: vec![
                    at(-1.0, -0.4),
                    at(-0.6, 0.2),
                    at(0.0, 0.5),
                    at(0.6, 0.2),
                    at(1.0, -0.4),
                ],
                closed: false,
                marks: Default::default(),
            },
            Self::Space => {
                let turn = [
                    (0.8, 0.0),
                    (0.8, 0.8),
                    (-0.8, 0.8),
                    (-0.8, -0.8),
                    (0.8, -0.8),
                    (0.8, 0.0),
                ];
                let lift = |step: usize| {
                    Point([
                        0.0,
                        0.0,
                        round(middle[2] + (step as f64 - 2.5) * 0.3 * reach),
                    ])
                };
                spline(
                    turn.iter()
                        .enumerate()
                        .map(|(step, &(x, y))| at(x, y) + lift(step))
                        .collect(),
                )
            }
        };
        let name = super::free_name(
            document,
            (1..).map(|count| format!("{} {count}", self.label())),
        );
        let mut entry = Entry::new(name, definition);
        entry.spatial = self == Self::Space;
        entry
    }
}
