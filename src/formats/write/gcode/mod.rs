//! G-code in the dialect that GRBL 1.1 and LinuxCNC share.

pub(super) mod nesting;
mod program;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::f64::consts::{PI, TAU};
use std::io::{self, Write};

use nesting::Nesting;
use program::{Program, System, Target, flat};

use super::drawing::{Drawing, Figure};
use super::gcode_options::{CutOrder, GcodeOptions, LARGEST, LaserMode};
use crate::Point;
use crate::curve::{AnyCurve, with_shape};
use crate::flatten::{FlattenOptions, flatten, flatten_to_arcs};
use crate::formats::units::Unit;
use crate::formats::write::error::WriteError;
use crate::formats::write::options::WriteOptions;
use crate::interpolate::contour::{Form, Piece};
use crate::job::flatten_arcs::pieces;
use crate::job::outline::Outline;

/// Seconds for a spindle to reach its speed. GRBL does not wait for it.
const SPIN_UP: f64 = 3.0;
/// How many millimetres the cut may be from a hole or an undivided curve, which have no tolerance of their own.
const FINE: f64 = 0.005;

pub(crate) fn write(
    drawing: &Drawing,
    options: &WriteOptions,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let millimetres = drawing
        .unit
        .and_then(Unit::millimetres)
        .ok_or(WriteError::NoPhysicalUnit)?;
    let feed = options.gcode.check(options.feed)?;
    let system = if drawing.unit == Some(Unit::IN) {
        System::Inch
    } else {
        System::Metric
    };
    let scale = millimetres / system.millimetres();

    let fine = FINE / system.millimetres();

    // Half a program is worse than none, so all that can fail comes first.
    let mut top: f64 = 0.0;
    let mut routes = Vec::new();
    for figure in &drawing.figures {
        for point in figure.extremes()?.map(|point| point * scale) {
            if point.magnitude() > LARGEST {
                let unit = system.symbol();
                return Err(figure.refusal(format!(
                    "it reaches past G-code's limit of {LARGEST} {unit} from the origin"
                )));
            }
            top = top.max(point[2]);
        }
        // Lines finer than the last decimal would gain nothing.
        let [of_arc, of_contour] = [figure.unused_tolerance(), figure.slack()]
            .map(|slack| (slack * scale).max(system.step()));
        let (of_arc, route) = match figure.outline {
            Some(outline) => (
                fine,
                Route::around(figure, outline, fine / scale, options.lines_only)?,
            ),
            None => (
                of_arc,
                Route::of(figure, of_contour / scale, options.lines_only)?,
            ),
        };
        routes.push((of_arc, route));
    }

    let tool = &options.gcode;
    let order = match tool.order {
        CutOrder::File => (0..routes.len()).collect(),
        CutOrder::InsideFirst => Nesting::of(&drawing.figures)?.inside_first(),
    };
    let safe = top
        + tool
            .safe_height
            .unwrap_or(if system == System::Inch { 0.2 } else { 5.0 });
    let uses_z = tool.laser.is_none() || drawing.figures.iter().any(|figure| figure.dimension == 3);
    let mut machine = Machine {
        program: Program::new(out, system),
        tool,
        feed,
        scale,
        safe,
        uses_z,
    };
    machine.begin(system)?;
    // Holes come first, while all that holds them is still fast.
    machine.program.slack = fine;
    for figure in drawing
        .figures
        .iter()
        .filter(|figure| figure.hole.is_some())
    {
        let heading = format!("Holes of curve {}", figure.number);
        machine.program.comment(&heading, figure.name)?;
        for (centre, radius) in figure.holes() {
            machine.hole(centre, radius, options.lines_only)?;
        }
    }
    for index in order {
        let (figure, (slack, route)) = (&drawing.figures[index], &routes[index]);
        if figure.hole.is_some() && figure.polylines.is_empty() {
            continue;
        }
        machine.program.slack = *slack;
        machine
            .program
            .comment(&format!("Curve {}", figure.number), figure.name)?;
        match route {
            Route::Polylines => figure
                .polylines
                .iter()
                .try_for_each(|polyline| machine.polyline(&polyline.points))?,
            Route::Lines(points) => machine.polyline(points)?,
            Route::Arcs(start, pieces) => machine.arcs(figure.lifted(*start), pieces)?,
        }
    }
    Ok(machine.end()?)
}

/// What is cut of a figure.
enum Route<'a> {
    Polylines,
    Lines(Vec<Point<3>>),
    /// Circular arcs and lines only.
    Arcs(Point<2>, Cow<'a, [Piece]>),
}

impl<'a> Route<'a> {
    /// Along a whole curve: in lines and arcs, or in lines alone if it is in space.
    fn around(
        figure: &Figure,
        outline: &Outline,
        slack: f64,
        lines_only: bool,
    ) -> Result<Self, WriteError> {
        let curve = outline.to_curve().map_err(|error| figure.refusal(error))?;
        let options = FlattenOptions::default();
        let route = match &curve {
            AnyCurve::Plane(shape) if !lines_only => flatten_to_arcs(shape, slack, &options)
                .map(|arcs| Self::Arcs(arcs.points[0], pieces(&arcs.points, &arcs.sweeps).into())),
            _ => with_shape!(&curve, shape => flatten(shape, slack, &options).map(|lines| {
                Self::Lines(lines.points.into_iter().map(Point::resized).collect())
            })),
        };
        route.map_err(|error| figure.refusal(error))
    }

    fn of(figure: &Figure<'a>, slack: f64, lines_only: bool) -> Result<Self, WriteError> {
        let elliptical = |piece: &Piece| matches!(piece, Piece::Ellipse { .. });
        Ok(match figure.contour.map(|contour| &contour.form) {
            None => Self::Polylines,
            Some(Form::Pieces { start, pieces })
                if !lines_only && !pieces.iter().any(elliptical) =>
            {
                Self::Arcs(*start, pieces.into())
            }
            Some(_) => Self::Lines(figure.contour_lines(slack)?),
        })
    }
}

struct Machine<'a> {
    program: Program<'a>,
    tool: &'a GcodeOptions,
    feed: f64,
    /// From the drawing's unit to the program's.
    scale: f64,
    /// The Z to travel at.
    safe: f64,
    /// A laser in the plane keeps the height that it was focused at.
    uses_z: bool,
}

impl Machine<'_> {
    fn begin(&mut self, system: System) -> io::Result<()> {
        self.program.comment(
            "Chordline",
            if system == System::Inch {
                "inches"
            } else {
                "millimetres"
            },
        )?;
        self.program
            .line(if system == System::Inch { "G20" } else { "G21" })?;
        // The XY plane, absolute positions, feed by the minute, and no cutter compensation.
        self.program.line("G17 G90 G94 G40")?;
        // Centres count from an arc's start.
        self.program.line("G91.1")?;
        // Unless told to keep to the path, LinuxCNC rounds corners by as much as its speed calls for.
        match self.tool.blend {
            Some(blend) => self.program.line_with("G64", 'P', blend)?,
            None => self.program.line("G61")?,
        }
        self.leave()?;
        if let Some(speed) = self.tool.spindle {
            self.program.line_with("M3", 'S', speed)?;
            self.program.line_with("G4", 'P', SPIN_UP)?;
        }
        Ok(())
    }

    fn end(&mut self) -> io::Result<()> {
        if self.tool.spindle.is_some() {
            self.program.line("M5")?;
        }
        self.program.line("M2")
    }

    fn polyline(&mut self, points: &[Point<3>]) -> io::Result<()> {
        let Some((start, rest)) = points.split_first() else {
            return Ok(());
        };
        self.enter(*start)?;
        let level = rest.iter().all(|point| point[2] == start[2]);
        for point in rest {
            let [x, y, z] = self.target(*point);
            self.program.cut([x, y, z.filter(|_| !level)], self.feed)?;
        }
        self.leave()
    }

    fn arcs(&mut self, start: Point<3>, pieces: &[Piece]) -> io::Result<()> {
        self.enter(start)?;
        let mut from = start.resized();
        for piece in pieces {
            from = match *piece {
                Piece::Line { to } => self
                    .program
                    .cut(flat(to * self.scale), self.feed)
                    .map(|()| to)?,
                Piece::Arc { via, to, sweep } | Piece::Ellipse { via, to, sweep } => {
                    self.program.arc(
                        [from, via, to].map(|point| point * self.scale),
                        sweep,
                        self.feed,
                    )?;
                    to
                }
            };
        }
        self.leave()
    }

    /// Cuts a circle anticlockwise, from its rightmost point.
    fn hole(&mut self, centre: Point<3>, radius: f64, lines_only: bool) -> io::Result<()> {
        if lines_only {
            // A sagitta is at most r θ² / 8.
            let needed = TAU * (radius * self.scale / (8.0 * self.program.slack)).sqrt();
            let count = (needed.ceil() as usize).max(8);
            let corner = |index: usize| {
                let (sin, cos) = (TAU * (index % count) as f64 / count as f64).sin_cos();
                centre + Point([cos, sin, 0.0]) * radius
            };
            return self.polyline(&(0..=count).map(corner).collect::<Vec<_>>());
        }
        let halves = [radius, -radius].map(|reach| Piece::Arc {
            via: centre.resized() + Point([0.0, reach]),
            to: centre.resized() - Point([reach, 0.0]),
            sweep: PI,
        });
        self.arcs(centre + Point([radius, 0.0, 0.0]), &halves)
    }

    fn target(&self, point: Point<3>) -> Target {
        let [x, y, z] = (point * self.scale).0;
        [
            Some(x),
            Some(y),
            self.uses_z.then(|| z - self.tool.depth.unwrap_or(0.0)),
        ]
    }

    fn enter(&mut self, start: Point<3>) -> io::Result<()> {
        let [x, y, z] = self.target(start);
        self.program.rapid([x, y, None])?;
        let Some(power) = self.tool.laser else {
            return self
                .program
                .cut([None, None, z], self.tool.plunge_feed.unwrap_or(self.feed));
        };
        self.program.rapid([None, None, z])?;
        let code = match self.tool.laser_mode {
            LaserMode::Constant => "M3",
            LaserMode::Dynamic => "M4",
        };
        self.program.line_with(code, 'S', power)
    }

    fn leave(&mut self) -> io::Result<()> {
        if self.tool.laser.is_some() {
            self.program.line("M5")?;
        }
        self.program
            .rapid([None, None, self.uses_z.then_some(self.safe)])
    }
}
