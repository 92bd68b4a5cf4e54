//! Checks what the lessons say against the engine.
//!
//! A claim quotes words of its step's text, and names what they are about. The number that is checked is read
//! from those words, to the digits that they give, so the text cannot change without the test.

use serde::Deserialize;

use super::script::{self, Lesson, Step};
use crate::Control;
use crate::analysis::span_analysis::{SpanAnalysis, parts};
use crate::curve::{AnyCurve, with_shape};
use crate::divide::strategy::{Iterate, attempt};
use crate::divide::trees::Trees;
use crate::document::{DivideSettings, Document, Spacing, Tool};
use crate::interpolate::spiral::Spiral;
use crate::interpolate::triangle::Triangle;
use crate::job::{self, Answer, Division, Flattening, Interpolated, Request, Task};
use crate::length::probe_places;

const WORDS: [&str; 6] = ["zero", "one", "two", "three", "four", "five"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    says: String,
    is: String,
}

enum Finding {
    Number(f64),
    Holds(bool),
}
use Finding::{Holds, Number};

fn count(count: usize) -> Finding {
    Number(count as f64)
}

/// The first number in `words`, and half a unit of its last digit.
fn stated(words: &str) -> Option<(f64, f64)> {
    words.split(' ').find_map(|word| {
        let value = word.parse().ok().or(WORDS
            .iter()
            .position(|name| *name == word)
            .map(|index| index as f64))?;
        let decimals = word
            .split_once('.')
            .map_or(0, |(_, decimals)| decimals.len());
        Some((value, 0.5 * 0.1f64.powi(decimals as i32)))
    })
}

struct Scene<'a> {
    step: &'a Step,
    document: Document,
    curve: AnyCurve,
}

impl Scene<'_> {
    fn run(&self, task: Task) -> Result<Answer, String> {
        let request = Request {
            deviations: true,
            ..Request::new(task)
        };
        job::run(&self.document, &request, &Control::default())
            .curves
            .remove(0)
            .answer
            .map_err(|error| error.to_string())
    }

    fn trees(&self, radius: f64) -> Trees {
        match self.run(Task::Trees {
            settings: self.document.settings.divide.clone(),
            radius,
        }) {
            Ok(Answer::Trees(trees)) => trees,
            other => panic!("{other:?}"),
        }
    }

    fn crossings(&self, radius: f64) -> usize {
        self.trees(radius)
            .forward
            .nodes
            .iter()
            .filter(|node| node.parent == Some(0))
            .count()
    }

    fn iterates(&self) -> Vec<Iterate> {
        let settings = &self.document.settings.divide;
        let options = job::divide_options(settings, &Control::default());
        with_shape!(&self.curve, shape => attempt(shape, settings.count, &options).iterates)
    }

    /// The trees just either side of the change of sign that the last guesses go back and forth across.
    fn at_sign_change(&self) -> [Trees; 2] {
        let iterates = self.iterates();
        let last = |above: bool| {
            iterates
                .iter()
                .rev()
                .take(100)
                .find(|one| (one.residual.unwrap() > 0.0) == above)
                .unwrap()
                .radius
        };
        let mut ends = [last(false), last(true)];
        for _ in 0..30 {
            let middle = ends[0].midpoint(ends[1]);
            ends[usize::from(self.trees(middle).residual.unwrap() > 0.0)] = middle;
        }
        ends.map(|radius| self.trees(radius))
    }

    fn find(&self, what: &str, value: f64) -> Finding {
        let settings = &self.document.settings;
        let radius = || self.step.view.radius.unwrap();
        let change = || [value - 0.005, value + 0.005].map(|radius| self.crossings(radius));
        let task = match settings.tool {
            Tool::Divide => Task::Divide(settings.divide.clone()),
            Tool::Flatten => Task::Flatten(settings.flatten.clone()),
            Tool::Length => Task::Length(settings.length),
            Tool::Interpolate => Task::Interpolate(settings.interpolate),
        };
        match what {
            "count" => count(settings.divide.count),
            "radius" => Number(radius()),
            "crossings" => count(self.crossings(radius())),
            "pair_born" => Holds(change() == [1, 3]),
            "pair_lost" => Holds(change() == [3, 1]),
            "forward_leaves" => count(self.trees(radius()).forward.leaves.len()),
            "backward_leaves" => count(self.trees(radius()).backward.leaves.len()),
            "residual" => Number(self.trees(radius()).residual.unwrap()),
            "guesses" => count(self.iterates().len()),
            "settles" => Holds(self.run(task).is_ok() && self.iterates().len() < 15),
            "fails" => Holds(self.run(task).is_err()),
            "straddles_jump" => Holds(
                self.at_sign_change()
                    .iter()
                    .all(|trees| trees.residual.unwrap().abs() > 0.01),
            ),
            "branches_change" => {
                let [below, above] = self
                    .at_sign_change()
                    .map(|one| one.forward.nodes.len() + one.backward.nodes.len());
                Holds(below != above)
            }
            "true_length" => Number(self.curve.length()),
            "probes" => count(probe_places(settings.length.s, settings.length.q).len()),
            "probes_on_chord" => {
                let (places, lowest) = (
                    probe_places(settings.length.s, settings.length.q),
                    self.curve.point(0.0)[1],
                );
                Holds(
                    places
                        .iter()
                        .all(|t| (self.curve.point(*t)[1] - lowest).abs() < 1e-6),
                )
            }
            _ => match (self.run(task).unwrap(), what) {
                (Answer::Divide(division), _) => self.of_division(what, &division),
                (Answer::Flatten(flattening), _) => self.of_flattening(what, &flattening),
                (Answer::Interpolate(found), _) => self.of_interpolation(what, &found, value),
                (Answer::Length(found), "length") => Number(found.length.value),
                (Answer::Length(found), "within") => {
                    Holds(found.shortfall.unwrap() <= found.length.tolerance)
                }
                _ => panic!("nothing is called {what}"),
            },
        }
    }

    fn of_division(&self, what: &str, division: &Division) -> Finding {
        let shown = &division.solutions[division.chosen];
        match what {
            "chord" => Number(shown.chord),
            "solutions" => count(division.solutions.len()),
            "shortest_chord" => Number(shown.chord_range.unwrap()[0]),
            "longest_chord" => Number(shown.chord_range.unwrap()[1]),
            "closes" => Holds(self.trees(shown.chord).residual.unwrap().abs() < 1e-6),
            "closest" => Holds(
                division.chosen > 0
                    && division
                        .solutions
                        .iter()
                        .all(|one| one.deviation >= shown.deviation),
            ),
            "same_as_arcs" => {
                let settings = DivideSettings {
                    by: Spacing::Arc,
                    ..self.document.settings.divide.clone()
                };
                let Ok(Answer::Divide(arcs)) = self.run(Task::Divide(settings)) else {
                    return Holds(false);
                };
                Holds(
                    arcs.solutions[0]
                        .points
                        .iter()
                        .zip(&shown.points)
                        .all(|(a, b)| a.distance(*b) < 1e-6),
                )
            }
            _ => panic!("a division has no {what}"),
        }
    }

    fn of_flattening(&self, what: &str, found: &Flattening) -> Finding {
        match what {
            "tolerance" => Number(found.tolerance),
            "segments" => count(found.errors.len()),
            "over" => count(found.over()),
            "within" => Holds(found.over() == 0),
            "even_errors" => {
                let is_low = |error: &&f64| **error < 0.9 * found.tolerance;
                let low = found.errors.iter().filter(is_low).count();
                Holds(found.statistics.min > 0.5 && low <= 3 && found.over() == 0)
            }
            "short_in_bends" => {
                // The curvature of the circle through a segment's ends and the middle of its arc, and its length.
                let measure = |t: &[f64]| {
                    let [a, b, c] = [t[0], t[0].midpoint(t[1]), t[1]].map(|t| self.curve.point(t));
                    (
                        2.0 * b.distance_to_segment(a, c) / (a.distance(b) * b.distance(c)),
                        a.distance(c),
                    )
                };
                let mut all: Vec<_> = found.t.windows(2).map(measure).collect();
                all.sort_by(|a, b| b.0.total_cmp(&a.0));
                let (bent, straight) = (&all[..all.len() / 3], &all[all.len() / 2..]);
                Holds(
                    bent.iter()
                        .all(|bent| straight.iter().all(|straight| bent.1 < straight.1)),
                )
            }
            _ => panic!("a polyline has no {what}"),
        }
    }

    fn of_interpolation(&self, what: &str, found: &Interpolated, value: f64) -> Finding {
        let survey = SpanAnalysis::of(found.fit.clone(), &found.given);
        let span = survey.nodes(self.step.view.span.unwrap_or(1) - 1).unwrap();
        let triangle = || Triangle::of(&span[0], &span[span.len() - 1]).unwrap();
        match what {
            "points" => count(found.given.len()),
            "tolerance" => Number(found.tolerance),
            "extrema" => count(found.fit.extrema),
            "spline_extrema" => count(survey.profile.spline.extrema),
            "within" => Holds(survey.bounds.iter().all(|bound| *bound <= found.tolerance)),
            "radius_grows" => Holds(
                found
                    .fit
                    .nodes
                    .is_sorted_by(|a, b| a.curvature.abs() >= b.curvature.abs()),
            ),
            "gain_between" => {
                let Triangle {
                    centres: [from, to],
                    apex,
                    radii,
                    ..
                } = triangle();
                Holds(
                    (from.distance(to)..=from.distance(apex) + apex.distance(to))
                        .contains(&(radii[1] - radii[0])),
                )
            }
            "evolute_inside" => {
                let Triangle {
                    centres: [from, to],
                    apex,
                    ..
                } = triangle();
                let inside = |node: &crate::interpolate::Node| {
                    let centre = node.point + node.normal() / node.curvature;
                    let sides =
                        [[from, apex], [apex, to], [to, from]].map(|[a, b]| (b - a, centre - a));
                    let left =
                        sides.map(|(side, offset)| side[0] * offset[1] > side[1] * offset[0]);
                    left == [left[0]; 3]
                };
                Holds(span.len() > 2 && span[1..span.len() - 1].iter().all(inside))
            }
            "narrowing" => {
                let [before, after] = [0, 1].map(|level| {
                    let widths = parts(span, level)
                        .map(|part| Spiral::between(&part[0], &part[part.len() - 1]).width());
                    widths.fold(0.0, f64::max)
                });
                Holds(before > value * after)
            }
            _ => panic!("an interpolation has no {what}"),
        }
    }
}

#[test]
fn every_claim_of_every_lesson_is_confirmed_by_the_engine() {
    let mut faults = Vec::new();
    for step in script::all().iter().flat_map(|lesson| &lesson.steps) {
        let document = step.document();
        let scene = Scene {
            step,
            curve: document.curves[0].build().unwrap(),
            document,
        };
        for Claim { says, is } in &step.claims {
            let (value, rounding) = stated(says).unwrap_or((f64::NAN, 0.0));
            match scene.find(is, value) {
                Holds(true) => {}
                Number(found) if (found - value).abs() <= rounding => {}
                Number(found) => faults.push(format!("\"{says}\": {is} is {found}")),
                Holds(false) => faults.push(format!("\"{says}\": {is} does not hold")),
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn claims_quote_their_step_and_leave_no_figure_in_it_unchecked() {
    for text in script::TEXTS {
        for step in serde_json::from_str::<Lesson>(text).unwrap().steps {
            assert!(!step.claims.is_empty(), "{}", step.text);
            let rest = step.claims.iter().fold(step.text.clone(), |rest, claim| {
                assert!(
                    rest.contains(&claim.says),
                    "{} is not in: {rest}",
                    claim.says
                );
                rest.replacen(&claim.says, "", 1)
            });
            assert!(
                !rest.contains(|letter: char| letter.is_ascii_digit()),
                "{rest}"
            );
        }
    }
}
