//! The plot itself: the graphs, the part of them that is on view, and the marks of roots and iterates.

use eframe::egui::{Align2, Pos2, Rect, Response, Stroke, TextStyle, Ui, Vec2, vec2};
use egui_plot::{HLine, Line, PlotBounds, PlotPoint, PlotTransform, VLine};

use super::Picture;
use crate::analysis::objective::Trail;
use crate::editor::widgets::charts::{self, Axis, Mark, with_unit};
use crate::editor::widgets::theme::{self, Palette};

/// How near to a root, on screen, the pointer must be.
const ROOT_REACH: f32 = 9.0;
/// The room left round the roots or the iterates when zoomed to them, as a share of their spread.
const MARGIN: f64 = 0.3;
/// Iterates that all lie within this share of the whole axis would show only a corner of one sample of the graph.
const LEAST_SPREAD: f64 = 1e-3;
/// Later iterates of a run that fails would only bury the graph.
pub const SHOWN_ITERATES: usize = 200;

pub struct Plot<'a> {
    pub picture: &'a Picture,
    pub roots: &'a [f64],
    pub signed: bool,
    /// Whether to leave out the radii far from the roots and the iterates.
    pub zoomed: bool,
    /// A radius that stays on view all the same.
    pub framed: Option<f64>,
}

impl Plot<'_> {
    /// Fills the rest of `ui`, with a line at the `radius` that is being explored.
    pub fn show(&self, ui: &mut Ui, unit: &str, radius: Option<f64>) -> (Response, PlotTransform) {
        let picture = self.picture;
        let palette = Palette::of(ui.visuals());
        let colours: Vec<_> = (0..picture.graphs.len())
            .map(|index| charts::series(ui, index))
            .collect();
        let x = Axis::linear(with_unit("Radius r", unit));
        let symbol = if self.signed { "Δ" } else { "|Δ|" };
        // On its side and alone, the letter would pass for an arrow.
        let y = Axis::linear(if unit.is_empty() {
            format!("Misfit {symbol}")
        } else {
            with_unit(symbol, unit)
        });
        let plot = charts::plot(ui, "objective", &x, &y)
            .include_x(0.0)
            .include_x(picture.graphs[0].reach);
        let tried = picture
            .trail
            .iterates
            .iter()
            .take(SHOWN_ITERATES)
            .filter_map(|iterate| iterate.residual);
        let plot = tried.fold(plot, |plot, residual| plot.include_y(self.height(residual)));
        let window = self.window();
        let shown = plot.show(ui, |plot| {
            match window {
                Some(bounds) => plot.set_plot_bounds(bounds),
                None => plot.set_auto_bounds(true),
            }
            plot.hline(
                HLine::new("", 0.0)
                    .color(palette.faint)
                    .width(theme::THIN_LINE)
                    .allow_hover(false),
            );
            for (index, graph) in picture.graphs.iter().enumerate().rev() {
                let stroke = Stroke::new(
                    if index == 0 {
                        theme::THICK_LINE
                    } else {
                        theme::LINE
                    },
                    colours[index],
                );
                for run in &graph.runs {
                    let points = if self.signed {
                        run.clone()
                    } else {
                        folded(run)
                    };
                    plot.line(Line::new("", points).stroke(stroke).allow_hover(false));
                }
            }
            if let Some(radius) = radius.filter(|radius| *radius <= picture.graphs[0].reach) {
                plot.vline(
                    VLine::new("", radius)
                        .color(palette.selection)
                        .width(theme::LINE)
                        .allow_hover(false),
                );
            }
        });
        self.number_iterates(ui, &shown.transform, &picture.trail);
        charts::name(&shown.response, "Objective plot");
        (shown.response, shown.transform)
    }

    /// The part of the plot that is on view, unless that is all of it.
    fn window(&self) -> Option<PlotBounds> {
        match self.picture.trail.iterates.is_empty() {
            _ if !self.zoomed => None,
            true => self.round_roots(),
            false => self.round_iterates(),
        }
    }

    /// Between several roots, Δ is tiny beside its values elsewhere.
    fn round_roots(&self) -> Option<PlotBounds> {
        let graph = &self.picture.graphs[0];
        let radii = self
            .roots
            .iter()
            .copied()
            .chain(self.framed.filter(|radius| *radius <= graph.reach));
        let [low, high] = radii.fold([f64::MAX, 0.0], |[low, high], radius| {
            [radius.min(low), radius.max(high)]
        });
        let between = graph
            .runs
            .iter()
            .flatten()
            .filter(|sample| (low..high).contains(&sample[0]));
        let top = (1.0 + MARGIN) * between.map(|sample| sample[1].abs()).reduce(f64::max)?;
        let (margin, bottom) = (
            MARGIN * (high - low),
            if self.signed {
                -top
            } else {
                -MARGIN / 4.0 * top
            },
        );
        let bounds =
            PlotBounds::from_min_max([(low - margin).max(0.0), bottom], [high + margin, top]);
        (self.roots.len() > 1 && top > 0.0).then_some(bounds)
    }

    /// Of a long run that found no root, this is only the part in which it was stuck.
    fn round_iterates(&self) -> Option<PlotBounds> {
        let (iterates, reach) = (&self.picture.trail.iterates, self.picture.graphs[0].reach);
        let stuck = self.roots.is_empty() && iterates.len() >= SHOWN_ITERATES;
        let mut bounds = PlotBounds::NOTHING;
        for iterate in &iterates[if stuck { SHOWN_ITERATES / 2 } else { 0 }..] {
            bounds.extend_with_x(iterate.radius);
            bounds.extend_with_y(self.height(iterate.residual.unwrap_or(0.0)));
        }
        bounds.extend_with_y(0.0);
        self.framed
            .into_iter()
            .filter(|radius| *radius <= reach)
            .for_each(|radius| bounds.extend_with_x(radius));
        bounds.add_relative_margin_x(Vec2::splat(MARGIN as f32));
        bounds.add_relative_margin_y(Vec2::splat(MARGIN as f32));
        (bounds.is_valid() && bounds.width() > LEAST_SPREAD * reach && bounds.min()[0] > 0.0)
            .then_some(bounds)
    }

    fn height(&self, residual: f64) -> f64 {
        if self.signed {
            residual
        } else {
            residual.abs()
        }
    }

    /// Marks each iterate, and numbers those whose number has room. One at which a tree died is on the top edge.
    fn number_iterates(&self, ui: &Ui, transform: &PlotTransform, trail: &Trail) {
        let (palette, frame) = (Palette::of(ui.visuals()), *transform.frame());
        let (painter, font) = (ui.painter_at(frame), TextStyle::Small.resolve(ui.style()));
        let mut taken: Vec<Rect> = Vec::new();
        for (index, iterate) in trail.iterates.iter().take(SHOWN_ITERATES).enumerate() {
            let height = iterate
                .residual
                .map(|residual| transform.position_from_point_y(self.height(residual)));
            let at = Pos2::new(
                transform.position_from_point_x(iterate.radius),
                height.unwrap_or(frame.top() + theme::GAP),
            );
            let (mark, colour) = if height.is_some() {
                (Mark::Dot, palette.curve)
            } else {
                (Mark::Cross, palette.over)
            };
            mark.paint(&painter, at, colour);
            let text = painter.layout_no_wrap((index + 1).to_string(), font.clone(), colour);
            let places = [
                (Align2::CENTER_BOTTOM, -theme::HANDLE),
                (Align2::CENTER_TOP, theme::HANDLE),
            ];
            let places =
                places.map(|(side, offset)| side.anchor_size(at + vec2(0.0, offset), text.size()));
            let is_free = |place: &Rect| {
                frame.contains_rect(*place) && !taken.iter().any(|other| other.intersects(*place))
            };
            if let Some(place) = places.into_iter().find(is_free) {
                taken.push(place.expand(theme::THIN_LINE));
                painter.galley(place.min, text, colour);
            }
        }
    }
}

/// Draws a ring on each root, filled for the chosen one. Returns the root under the pointer.
pub fn mark_roots(
    ui: &Ui,
    plot: &Response,
    transform: &PlotTransform,
    roots: &[f64],
    chosen: Option<usize>,
) -> Option<usize> {
    let (palette, painter) = (Palette::of(ui.visuals()), ui.painter_at(*transform.frame()));
    let place = |index: usize| transform.position_from_point(&PlotPoint::new(roots[index], 0.0));
    let hovered = plot
        .hover_pos()
        .filter(|_| !plot.dragged())
        .and_then(|pointer| {
            let near = (0..roots.len())
                .map(|index| (index, place(index).distance(pointer)))
                .filter(|root| root.1 <= ROOT_REACH);
            near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|root| root.0)
        });
    for index in (0..roots.len()).chain(chosen).chain(hovered) {
        let colour = if Some(index) == hovered {
            palette.selection
        } else {
            palette.result
        };
        let fill = if Some(index) == chosen {
            colour
        } else {
            palette.background
        };
        painter.circle(
            place(index),
            theme::HANDLE - theme::THIN_LINE,
            fill,
            Stroke::new(theme::LINE, colour),
        );
    }
    hovered
}

/// |Δ| along a run, with a corner on the axis wherever Δ changes sign.
fn folded(run: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = Vec::with_capacity(run.len());
    for (index, &[radius, value]) in run.iter().enumerate() {
        let [before, earlier] = run[index.saturating_sub(1)];
        if earlier * value < 0.0 {
            points.push([
                before + (radius - before) * earlier / (earlier - value),
                0.0,
            ]);
        }
        points.push([radius, value.abs()]);
    }
    points
}
