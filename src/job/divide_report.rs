//! How a division into chords is written.

use std::io;

use serde::Serialize;

use super::divide::Division;
use super::record::{Details, Points, RecordStyle};
use super::report::{Cell, Contents, Geometry, Polyline, Report, Rows};
use super::scale::Scale;
use super::solution_parts::ListedSolution;
use crate::divide::Stretch;
use crate::number::{counted, counted_as, short, significant};

impl Report for Division {
    const CONTENTS: Contents = Contents {
        columns: &["solution", "chord", "point", "t"],
        points: true,
        details: true,
        drawing: true,
        curves: false,
    };

    fn point_count(&self) -> usize {
        self.solutions
            .iter()
            .map(|solution| solution.points.len())
            .sum()
    }

    fn rows(&self, _closed: bool, rows: &mut impl Rows) -> io::Result<()> {
        for (rank, solution) in self.written_solutions() {
            rows.share(&[Cell::Count(rank + 1), Cell::Number(solution.chord)]);
            for (index, (&t, point)) in solution.t.iter().zip(&solution.points).enumerate() {
                let cells = [Cell::Count(index), Cell::Number(t)];
                rows.row(&cells, Some(point), solution.details.get(index))?;
            }
        }
        Ok(())
    }

    fn record(&self, style: RecordStyle) -> impl Serialize {
        #[derive(Serialize)]
        struct Record<'a, 'b> {
            closed: bool,
            method: &'a str,
            complete: bool,
            iterations: usize,
            remainder: Option<f64>,
            solutions: Vec<SolutionRecord<'a, 'b>>,
        }
        #[derive(Serialize)]
        struct SolutionRecord<'a, 'b> {
            chord: f64,
            deviation: Option<f64>,
            stretches: &'a [Stretch],
            t: &'a [f64],
            points: Points<'a>,
            #[serde(skip_serializing_if = "Option::is_none")]
            details: Option<Details<'a>>,
            #[serde(skip_serializing_if = "Option::is_none")]
            parts: Option<&'b ListedSolution>,
        }
        let solutions = self
            .written_solutions()
            .enumerate()
            .map(|(index, (_, solution))| SolutionRecord {
                chord: solution.chord,
                deviation: solution.deviation,
                stretches: &solution.stretches,
                t: &solution.t,
                points: style.points(&solution.points),
                details: style.details(&solution.details),
                parts: style.parts.get(index),
            });
        Record {
            closed: style.closed,
            method: self.method,
            complete: self.complete,
            iterations: self.iterations,
            remainder: self.remainder,
            solutions: solutions.collect(),
        }
    }

    fn drawing(&self, closed: bool) -> Option<Geometry<'_>> {
        let mut geometry = Geometry {
            hole: self.hole,
            ..Geometry::default()
        };
        for (_, solution) in self.written_solutions() {
            let polyline = Polyline::on_curve(&solution.points, closed);
            let distinct = solution.points.len() - usize::from(polyline.closed);
            geometry
                .markers
                .extend_from_slice(&solution.points[..distinct]);
            match self.hole {
                Some(_) => {}
                None if solution.gap > 0.0 => {
                    let part = |start: usize| {
                        Polyline::on_curve(&solution.points[start..start + 2], false)
                    };
                    geometry.polylines.extend(solution.part_starts().map(part));
                }
                None => geometry.polylines.push(polyline),
            }
        }
        Some(geometry)
    }

    fn scale(&mut self, scale: &Scale) {
        scale.lengths(&mut self.remainder);
        self.undivided
            .iter_mut()
            .for_each(|outline| outline.scale(scale));
        scale.lengths(self.width.iter_mut().chain(&mut self.hole));
        for solution in &mut self.solutions {
            scale.lengths([&mut solution.chord, &mut solution.gap]);
            scale.lengths(
                solution
                    .stretches
                    .iter_mut()
                    .map(|stretch| &mut stretch.chord),
            );
            scale.lengths(&mut solution.deviation);
            scale.lengths(solution.chord_range.iter_mut().flatten());
            scale.points(&mut solution.points);
            scale.curvatures(
                solution
                    .details
                    .iter_mut()
                    .flat_map(|detail| &mut detail.curvature),
            );
        }
    }

    fn summary(divisions: &[&Self], unit: &str) -> String {
        let chosen = || {
            divisions
                .iter()
                .filter_map(|division| division.solutions.get(division.chosen))
        };
        let count = chosen().map(|solution| solution.part_count()).sum();
        // Those who start from a stock length build with the answer, and read it off a tape.
        let by_stock = divisions.iter().all(|division| division.by.is_stock());
        let (noun, digits) = if by_stock { ("panel", 4) } else { ("chord", 6) };
        let chords = || {
            chosen()
                .flat_map(|solution| &solution.stretches)
                .map(|stretch| stretch.chord)
        };
        let least = significant(chords().fold(f64::INFINITY, f64::min), digits);
        let most = significant(chords().fold(0.0, f64::max), digits);
        let stretches: usize = chosen().map(|solution| solution.stretches.len()).sum();
        let mut more = String::new();
        if stretches > divisions.len() {
            more += &format!(" in {}", counted_as(stretches, ["stretch", "stretches"]));
        }
        let gap = chosen().next().map_or(0.0, |solution| solution.gap);
        if gap > 0.0 && chosen().all(|solution| solution.gap == gap) {
            more += &format!(", with gaps of {}{unit}", short(gap));
        }
        let range = if least == most {
            most
        } else {
            format!("{least} to {most}")
        };
        let choice = match divisions {
            [only] if only.solutions.len() > 1 => format!(
                " (solution {} of {})",
                only.chosen + 1,
                only.solutions.len()
            ),
            _ => String::new(),
        };
        format!("{} of {range}{unit}{more}{choice}", counted(count, noun))
    }
}
