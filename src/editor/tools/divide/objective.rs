//! The chart of the objective function: Δ against the radius, with its roots and a strategy's iterates.

use std::time::{Duration, Instant};

use eframe::egui::{Align2, Context, CursorIcon, Pos2, Rect, Response, Stroke, TextStyle, Ui, vec2};
use egui_plot::{HLine, Line, PlotBounds, PlotPoint, PlotTransform, VLine};

use super::division;
use crate::Control;
use crate::document::{DivideSettings, Entry};
use crate::editor::charts::{self, Axis, Mark, with_unit};
use crate::editor::number::short;
use crate::editor::solver::{PATIENCE, Results};
use crate::editor::state::State;
use crate::editor::theme::{self, Palette};
use crate::editor::worker::Worker;
use crate::job::objective::{self, Graph, Trail};
use crate::{formats, job};

/// Work that ends sooner than this shows no progress bar and dims nothing, which would only flicker.
const LASTING: Duration = Duration::from_millis(500);
const STALE_OPACITY: f32 = 0.35;
/// How near to a root, on screen, the pointer must be.
const ROOT_REACH: f32 = 9.0;
/// The room left round the roots when zoomed to them, as a share of their spread.
const ROOT_MARGIN: f64 = 0.3;
/// Later iterates of a run that fails would only bury the graph.
const SHOWN_ITERATES: usize = 200;

/// What is drawn besides the graph for the settings in force.
#[derive(Clone, Copy, PartialEq)]
enum Overlay {
    None,
    Depths,
    Counts,
}

impl Overlay {
    /// The settings of each graph, those in force first.
    fn variants(self, settings: &DivideSettings) -> Vec<DivideSettings> {
        let (count, own) = (settings.count, settings.n1.unwrap_or(settings.count / 2));
        let mut others = match self {
            Self::None => Vec::new(),
            Self::Depths => (0..4).map(|third| (count, third * count.saturating_sub(1) / 3)).collect(),
            Self::Counts => [count + count.div_ceil(2), 2 * count, 3 * count].map(|count| (count, count / 2)).to_vec(),
        };
        others.dedup();
        others.retain(|other| *other != (count, own) && other.0 <= objective::MAX_CHORDS);
        let others = others.into_iter().map(|(count, n1)| DivideSettings { count, n1: Some(n1), ..settings.clone() });
        std::iter::once(settings.clone()).chain(others).collect()
    }
}

#[derive(Clone, PartialEq)]
struct Key {
    curve: usize,
    revision: u64,
    variants: Vec<DivideSettings>,
    roots: Vec<f64>,
}

#[derive(Clone)]
struct Picture {
    graphs: Vec<Graph>,
    trail: Trail,
}

pub struct Objective {
    worker: Worker<Key, Result<Picture, String>>,
    asked_at: Instant,
    signed: bool,
    near_roots: bool,
    overlay: Overlay,
    /// The solution whose root is under the pointer.
    pub hovered: Option<usize>,
}

impl Objective {
    pub fn new(context: &Context) -> Self {
        let worker = Worker::new(context);
        Self { worker, asked_at: Instant::now(), signed: true, near_roots: true, overlay: Overlay::None, hovered: None }
    }

    /// Dragging in the plot sets `radius`. Returns the solution whose root was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &mut State,
        results: &Results,
        radius: &mut Option<f64>,
    ) -> Option<usize> {
        self.worker.poll();
        self.hovered = None;
        let Some(curve) = state.current else {
            self.worker.reset();
            charts::placeholder(ui, "Choose a curve to see its objective function.");
            return None;
        };
        let roots: Vec<f64> =
            division(results).iter().flat_map(|found| &found.solutions).map(|one| one.chord).collect();
        let variants = self.overlay.variants(&state.document().settings.divide);
        self.ask(state, Key { curve, revision: state.curve_revision(curve), variants, roots: roots.clone() });
        self.header(ui, state);

        let cancelled = self.is_cancelled();
        let reply = self.worker.reply().filter(|reply| reply.key.curve == curve);
        let picture = match reply.map(|reply| &reply.result) {
            Some(Ok(Ok(picture))) => picture,
            Some(Ok(Err(message)) | Err(message)) => {
                charts::placeholder(ui, &format!("No graph: {message}."));
                return None;
            }
            None => {
                charts::placeholder(ui, if cancelled { "Cancelled." } else { "Working…" });
                return None;
            }
        };
        let stale = cancelled || (!self.is_answered() && self.asked_at.elapsed() > LASTING);
        let plot = ui.scope(|ui| {
            ui.multiply_opacity(if stale { STALE_OPACITY } else { 1.0 });
            self.legend(ui, picture);
            let (response, transform) = self.plot(ui, state.unit(), picture, &roots, *radius);
            self.number_iterates(ui, &transform, &picture.trail);
            (response, transform)
        });
        let (response, transform) = plot.inner;
        let reach = picture.graphs[0].reach;
        self.hovered = mark_roots(ui, &response, &transform, &roots, division(results).map(|found| found.chosen));
        if let Some(index) = self.hovered {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            state.hint = format!("Click to choose solution {}: {} {}", index + 1, short(roots[index]), state.unit());
        } else if response.hovered() {
            state.hint = "Drag to explore a radius · click a root to choose its solution".to_owned();
        }
        let clicked = self.hovered.filter(|_| response.clicked());
        if let Some(index) = clicked {
            *radius = radius.map(|_| roots[index]);
        } else if let Some(pointer) =
            response.interact_pointer_pos().filter(|_| response.dragged() || response.clicked())
        {
            *radius = Some(transform.value_from_position(pointer).x.min(reach).max(objective::FIRST_RADIUS * reach));
        }
        clicked
    }

    fn is_answered(&self) -> bool {
        self.worker.reply().map(|reply| &reply.key) == self.worker.asked()
    }

    fn is_cancelled(&self) -> bool {
        !self.is_answered() && !self.worker.is_busy()
    }

    fn ask(&mut self, state: &State, key: Key) {
        let waiting = state.is_editing() && !self.is_answered() && self.worker.is_busy();
        if self.worker.asked() == Some(&key) || (waiting && self.asked_at.elapsed() < PATIENCE) {
            return;
        }
        let (document, question) = (state.snapshot(), key.clone());
        self.asked_at = Instant::now();
        self.worker
            .request(key, move |link| link.send(compute(&document.curves[question.curve], &question, link.control)));
    }

    fn header(&mut self, ui: &mut Ui, state: &mut State) {
        charts::header(ui, "Objective function", |ui| {
            charts::options(ui, "Show", "Choose the function, and the graphs to lay over it", |ui| self.options(ui));
            if let Some(share) = self.worker.progress().filter(|_| self.asked_at.elapsed() > LASTING) {
                if charts::progress(ui, share) {
                    self.worker.cancel();
                }
            } else if self.is_cancelled() {
                if ui.button("Redraw").on_hover_text("Start the cancelled work again").clicked() {
                    self.worker.reset();
                }
            } else if let Some(Ok(Ok(picture))) = self.worker.reply().map(|reply| &reply.result) {
                let fresh = self.is_answered();
                charts::save_table(ui, state, "objective", || {
                    fresh.then(|| formats::tables::objective(&picture.graphs))
                });
            }
        });
    }

    fn options(&mut self, ui: &mut Ui) {
        ui.radio_value(&mut self.signed, true, "Signed Δ").on_hover_text("The closing chord less the radius");
        ui.radio_value(&mut self.signed, false, "Absolute |Δ|")
            .on_hover_text("The error that Brent's method minimises");
        ui.checkbox(&mut self.near_roots, "Zoom to the roots")
            .on_hover_text("Where there are several solutions, leave out the radii far from them");
        ui.separator();
        for (overlay, label, tooltip) in [
            (Overlay::None, "One graph", "The graph for the settings in force"),
            (Overlay::Depths, "Several n₁", "Move the closing chord along the curve. The roots stay where they are"),
            (Overlay::Counts, "Several n", "Add graphs for more chords, which have shorter radii and fewer jumps"),
        ] {
            ui.radio_value(&mut self.overlay, overlay, label).on_hover_text(tooltip);
        }
    }

    fn legend(&self, ui: &mut Ui, picture: &Picture) {
        let palette = Palette::of(ui.visuals());
        let name = |graph: &Graph| match self.overlay {
            Overlay::None => format!("n = {}, n₁ = {}", graph.count, graph.n1),
            Overlay::Depths => format!("n₁ = {}", graph.n1),
            Overlay::Counts => format!("n = {}", graph.count),
        };
        let graphs = picture.graphs.iter().enumerate();
        let mut keys: Vec<_> =
            graphs.map(|(index, graph)| (Mark::Line, charts::series(ui, index), name(graph))).collect();
        keys.push((Mark::Ring, palette.result, "solution".to_owned()));
        if !picture.trail.iterates.is_empty() {
            keys.push((Mark::Dot, palette.curve, format!("radii tried: {}", picture.trail.iterates.len())));
        }
        if picture.trail.iterates.iter().take(SHOWN_ITERATES).any(|iterate| iterate.residual.is_none()) {
            keys.push((Mark::Cross, palette.over, "a tree died".to_owned()));
        }
        charts::legend(ui, keys);
        if let Some(failure) = &picture.trail.failure {
            charts::remark(ui, failure);
        } else if picture.graphs.iter().any(|graph| graph.cut_short) {
            charts::remark(ui, "Some gaps are radii left out at the limit of work");
        }
    }

    fn plot(
        &self,
        ui: &mut Ui,
        unit: &str,
        picture: &Picture,
        roots: &[f64],
        radius: Option<f64>,
    ) -> (Response, PlotTransform) {
        let palette = Palette::of(ui.visuals());
        let colours: Vec<_> = (0..picture.graphs.len()).map(|index| charts::series(ui, index)).collect();
        let x = Axis::linear(with_unit("Radius r", unit));
        let y = Axis::linear(with_unit(if self.signed { "Δ" } else { "|Δ|" }, unit));
        let plot = charts::plot(ui, "objective", &x, &y).include_x(0.0).include_x(picture.graphs[0].reach);
        let tried = picture.trail.iterates.iter().take(SHOWN_ITERATES).filter_map(|iterate| iterate.residual);
        let plot = tried.fold(plot, |plot, residual| plot.include_y(self.height(residual)));
        let window = self.window(picture, roots);
        let shown = plot.show(ui, |plot| {
            match window {
                Some(bounds) => plot.set_plot_bounds(bounds),
                None => plot.set_auto_bounds(true),
            }
            plot.hline(HLine::new("", 0.0).color(palette.faint).width(theme::THIN_LINE).allow_hover(false));
            for (index, graph) in picture.graphs.iter().enumerate().rev() {
                let stroke = Stroke::new(if index == 0 { theme::THICK_LINE } else { theme::LINE }, colours[index]);
                for run in &graph.runs {
                    let points = if self.signed { run.clone() } else { folded(run) };
                    plot.line(Line::new("", points).stroke(stroke).allow_hover(false));
                }
            }
            if let Some(radius) = radius.filter(|radius| *radius <= picture.graphs[0].reach) {
                plot.vline(VLine::new("", radius).color(palette.selection).width(theme::LINE).allow_hover(false));
            }
        });
        (shown.response.accessible_name("Objective plot"), shown.transform)
    }

    /// The part of the plot round several roots, between which Δ is tiny beside its values elsewhere.
    /// Iterates and the graphs for other counts lie outside it, so they get the whole plot.
    /// A run that found no root gets the part in which it was stuck.
    fn window(&self, picture: &Picture, roots: &[f64]) -> Option<PlotBounds> {
        if self.near_roots && roots.is_empty() && picture.trail.iterates.len() >= SHOWN_ITERATES {
            let mut bounds = PlotBounds::NOTHING;
            for iterate in &picture.trail.iterates[SHOWN_ITERATES / 2..] {
                bounds.extend_with_x(iterate.radius);
                bounds.extend_with_y(self.height(iterate.residual.unwrap_or(0.0)));
            }
            bounds.add_relative_margin_x(eframe::egui::Vec2::splat(ROOT_MARGIN as f32));
            bounds.add_relative_margin_y(eframe::egui::Vec2::splat(ROOT_MARGIN as f32));
            return bounds.is_valid().then_some(bounds);
        }
        if !self.near_roots || self.overlay == Overlay::Counts || !picture.trail.iterates.is_empty() {
            return None;
        }
        let [low, high] = roots.iter().fold([f64::MAX, 0.0], |[low, high], root| [root.min(low), root.max(high)]);
        let between = picture.graphs[0].runs.iter().flatten().filter(|sample| (low..high).contains(&sample[0]));
        let top = (1.0 + ROOT_MARGIN) * between.map(|sample| sample[1].abs()).reduce(f64::max)?;
        let (margin, bottom) = (ROOT_MARGIN * (high - low), if self.signed { -top } else { -ROOT_MARGIN / 4.0 * top });
        (top > 0.0).then(|| PlotBounds::from_min_max([(low - margin).max(0.0), bottom], [high + margin, top]))
    }

    fn height(&self, residual: f64) -> f64 {
        if self.signed { residual } else { residual.abs() }
    }

    /// Marks each iterate, and numbers those whose number has room. One at which a tree died is on the top edge.
    fn number_iterates(&self, ui: &Ui, transform: &PlotTransform, trail: &Trail) {
        let (palette, frame) = (Palette::of(ui.visuals()), *transform.frame());
        let (painter, font) = (ui.painter_at(frame), TextStyle::Small.resolve(ui.style()));
        let mut taken: Vec<Rect> = Vec::new();
        for (index, iterate) in trail.iterates.iter().take(SHOWN_ITERATES).enumerate() {
            let height = iterate.residual.map(|residual| transform.position_from_point_y(self.height(residual)));
            let at =
                Pos2::new(transform.position_from_point_x(iterate.radius), height.unwrap_or(frame.top() + theme::GAP));
            let (mark, colour) =
                if height.is_some() { (Mark::Dot, palette.curve) } else { (Mark::Cross, palette.over) };
            mark.paint(&painter, at, colour);
            let text = painter.layout_no_wrap((index + 1).to_string(), font.clone(), colour);
            let places = [(Align2::CENTER_BOTTOM, -theme::HANDLE), (Align2::CENTER_TOP, theme::HANDLE)];
            let places = places.map(|(side, offset)| side.anchor_size(at + vec2(0.0, offset), text.size()));
            let is_free =
                |place: &Rect| frame.contains_rect(*place) && !taken.iter().any(|other| other.intersects(*place));
            if let Some(place) = places.into_iter().find(is_free) {
                taken.push(place.expand(theme::THIN_LINE));
                painter.galley(place.min, text, colour);
            }
        }
    }
}

fn compute(entry: &Entry, key: &Key, control: &Control) -> Result<Picture, String> {
    let curve = job::started(entry).map_err(|error| error.to_string())?;
    let graphs = key.variants.iter().map(|settings| objective::graph(&curve, settings, &key.roots, control));
    Ok(Picture {
        graphs: graphs.collect::<Result<_, _>>()?,
        trail: objective::trail(&curve, &key.variants[0], control),
    })
}

/// Draws a ring on each root, filled for the chosen one. Returns the root under the pointer.
fn mark_roots(
    ui: &Ui,
    plot: &Response,
    transform: &PlotTransform,
    roots: &[f64],
    chosen: Option<usize>,
) -> Option<usize> {
    let (palette, painter) = (Palette::of(ui.visuals()), ui.painter_at(*transform.frame()));
    let place = |index: usize| transform.position_from_point(&PlotPoint::new(roots[index], 0.0));
    let hovered = plot.hover_pos().filter(|_| !plot.dragged()).and_then(|pointer| {
        let near =
            (0..roots.len()).map(|index| (index, place(index).distance(pointer))).filter(|root| root.1 <= ROOT_REACH);
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|root| root.0)
    });
    for index in (0..roots.len()).chain(chosen).chain(hovered) {
        let colour = if Some(index) == hovered { palette.selection } else { palette.result };
        let fill = if Some(index) == chosen { colour } else { palette.background };
        painter.circle(place(index), theme::HANDLE - theme::THIN_LINE, fill, Stroke::new(theme::LINE, colour));
    }
    hovered
}

/// |Δ| along a run, with a corner on the axis wherever Δ changes sign.
fn folded(run: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = Vec::with_capacity(run.len());
    for (index, &[radius, value]) in run.iter().enumerate() {
        let [before, earlier] = run[index.saturating_sub(1)];
        if earlier * value < 0.0 {
            points.push([before + (radius - before) * earlier / (earlier - value), 0.0]);
        }
        points.push([radius, value.abs()]);
    }
    points
}
