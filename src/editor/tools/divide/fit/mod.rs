//! Fit to stock, which moves the curve until whole parts fit it, and the lock that keeps them so.

mod proposals;

use eframe::egui::{Button, Checkbox, Context, Grid, RadioButton, RichText, Stroke, Ui};

use crate::document::{Overrides, Spacing};
use crate::editor::background::worker::Worker;
use crate::editor::canvas::Scene;
use crate::editor::model::state::State;
use crate::editor::model::{edit, holding};
use crate::editor::tools::rounding;
use crate::editor::widgets::form::{Choice, choose, length_field, named_field, quantity, sentence};
use crate::editor::widgets::number::{counted, round_to_power, short};
use crate::editor::widgets::theme::{self, Palette};
use crate::job::{Solution, TuneSettings};
use crate::tune::Goal;
use proposals::{Preview, Proposal, Propose};

/// A part that is off by less than this share of the stock length is exact.
const EXACT: f64 = 1e-6;

#[derive(Clone, Copy, Default, PartialEq)]
enum Aim {
    #[default]
    Parts,
    Length,
}

const AIMS: [Choice<Aim>; 2] = [
    (
        Aim::Parts,
        "Whole parts",
        "Make every part exactly as long as your stock",
    ),
    (
        Aim::Length,
        "Whole length",
        "Make the curve itself exactly as long as your strip or wire",
    ),
];

/// What the user has asked of one curve.
#[derive(Default)]
struct Form {
    curve: Option<usize>,
    is_open: bool,
    /// Whether to apply the proposal and lock the curve, as soon as there is one.
    locks: bool,
    aim: Aim,
    /// The stock length, where the curve is divided by number.
    stock: Option<f64>,
    length: Option<f64>,
    /// The chosen number of parts, if it is not the nearest.
    count: Option<usize>,
}

pub struct Fit {
    form: Form,
    worker: Worker<Propose, Vec<Proposal>>,
    wanted: Option<Propose>,
    /// The length and the number of the parts on show.
    shown: Option<(f64, usize)>,
    /// Whether the curve is locked and its parts are not exact, as a file that was edited by hand may have it.
    is_off: bool,
}

impl Fit {
    pub fn new(context: &Context) -> Self {
        Self {
            form: Form::default(),
            worker: Worker::new(context),
            wanted: None,
            shown: None,
            is_off: false,
        }
    }

    pub fn close(&mut self) {
        self.form = Form::default();
    }

    /// `solution` is the one on show, which `is_fresh` if it answers the document as it is.
    pub fn update(&mut self, state: &mut State, solution: Option<&Solution>, is_fresh: bool) {
        if self.form.curve != state.current || !is_offered(state) {
            self.close();
            self.form.curve = state.current;
        }
        let stock = state.settings().divide.chord;
        let mut stretches = solution.iter().flat_map(|solution| &solution.stretches);
        self.is_off = is_fresh
            && is_locked(state)
            && stretches.any(|stretch| (stretch.chord - stock).abs() > EXACT * stock);
        self.shown = solution.map(|solution| (solution.chord, solution.part_count()));
        self.worker.poll();
        self.wanted = self.request(state);
        // There are no parts to lock.
        self.form.locks &= self.wanted.is_some() || !is_fresh;
        match &self.wanted {
            None => self.worker.reset(),
            Some(wanted) if self.worker.asked() != Some(wanted) && !state.is_editing() => {
                self.worker.request(wanted.clone(), wanted.clone())
            }
            Some(_) => {}
        }
        if self.form.locks && self.is_fresh() {
            match self.preview().cloned() {
                Some(preview) => self.apply(state, &preview, true),
                None => (self.form.is_open, self.form.locks) = (true, false),
            }
        }
    }

    fn stock(&self, state: &State) -> f64 {
        let settings = &state.settings().divide;
        let usual = match self.shown {
            Some((chord, _)) if settings.by.is_counted() => chord,
            _ => settings.chord,
        };
        self.form.stock.unwrap_or(usual)
    }

    fn request(&self, state: &State) -> Option<Propose> {
        let (_, entry) = edit::current(state).filter(|_| self.form.is_open || self.form.locks)?;
        let mut divide = state.settings().divide.clone();
        // With no stock length, a lock keeps the parts that are on show.
        let keeps_count = divide.by.is_counted() && self.form.stock.is_none();
        if keeps_count && self.shown.is_none() {
            return None;
        }
        let goal = match self.form.aim {
            Aim::Parts => Goal::Chords {
                chord: self.stock(state),
                count: keeps_count.then_some(divide.count),
            },
            Aim::Length => Goal::Length(self.form.length?),
        };
        if divide.by.is_counted() {
            divide.multiple_of = 1;
        }
        Some(Propose {
            entry: entry.clone(),
            settings: TuneSettings { goal, divide },
            shown: self
                .shown
                .map(|(chord, count)| (chord * count as f64 / self.stock(state)).round() as usize),
        })
    }

    fn is_fresh(&self) -> bool {
        (self.worker.reply()).is_some_and(|reply| Some(&reply.key) == self.wanted.as_ref())
    }

    fn proposals(&self) -> &[Proposal] {
        let reply = self.worker.reply();
        reply.map_or(&[], |reply| reply.result.as_deref().unwrap_or_default())
    }

    fn chosen(&self) -> Option<&Proposal> {
        let all = || self.proposals().iter();
        let picked = all().find(|it| it.count.is_some() && it.count == self.form.count);
        picked.or_else(|| all().find(|it| it.is_nearest))
    }

    fn preview(&self) -> Option<&Preview> {
        let chosen = self.chosen().filter(|_| self.is_fresh())?;
        chosen.outcome.as_ref().ok()
    }

    /// Gives the curve its tuned shape, and has it divided by the stock length, in one step.
    fn apply(&mut self, state: &mut State, preview: &Preview, locks: bool) {
        let (Some(index), Some(wanted)) = (state.current, self.wanted.take()) else {
            return;
        };
        let (mut entry, mut settings) = (preview.tuned.entry.clone(), state.settings().clone());
        entry.locked = (entry.locked || locks) && self.form.aim == Aim::Parts;
        if let Goal::Chords { chord, count } = wanted.settings.goal {
            settings.divide = wanted.settings.divide;
            settings.divide.chord = chord;
            if count.is_none() {
                // "At most" would add a part wherever rounding leaves one a hair too long.
                settings.divide.by = Spacing::About;
            }
        }
        let label = if locks { "Lock" } else { "Fit to stock" };
        state.edit_fitted(label, |document| {
            let own = Overrides::between(&document.settings_of(index), &settings);
            entry.overrides.forget(&own);
            if document.curves.len() == 1 {
                document.settings = own.over(&document.settings);
            } else {
                entry.overrides.extend(&own);
            }
            document.curves[index] = entry;
        });
        if !preview.outline.is_empty() {
            let moved = rounding::gap(preview.tuned.curve_moved, state);
            state.notify(format!(
                "Fitted to stock: the curve moved by {moved} at the most"
            ));
        }
        self.close();
    }

    pub fn controls(&mut self, ui: &mut Ui, state: &mut State) {
        let offered = is_offered(state);
        let why_not = "Select one curve first. An offset takes its shape from its source, and cannot be fitted.";
        ui.horizontal(|ui| {
            let switch = Button::new("Fit to stock").selected(self.form.is_open);
            if (ui.add_enabled(offered, switch))
                .on_hover_text("Move the curve as little as possible, so that whole parts of your length fit it exactly")
                .on_disabled_hover_text(why_not)
                .clicked()
            {
                self.switch(state);
            }
            let mut locked = is_locked(state) || self.form.locks;
            if (ui.add_enabled(offered, Checkbox::new(&mut locked, "Lock")))
                .on_hover_text("Fit the curve, and keep its parts exact: drag a point, and the others give way like a chain")
                .on_disabled_hover_text(why_not)
                .changed()
            {
                self.form.locks = locked;
                if self.form.aim == Aim::Length {
                    self.form.aim = Aim::Parts;
                }
                if let Some(index) = state.current.filter(|_| !locked) {
                    state.edit("Unlock", |all| all.curves[index].locked = false);
                }
                ui.ctx().request_repaint();
            }
        });
        if self.form.is_open {
            ui.group(|ui| self.show_form(ui, state));
        }
        if offered && (self.form.is_open || is_locked(state)) {
            held_points(ui, state);
        }
        let off = "the parts are not exact yet: fit to stock, or drag a point";
        if let Some(reason) = state.lock_refusal().or(self.is_off.then_some(off)) {
            ui.colored_label(ui.visuals().warn_fg_color, sentence(reason));
        }
    }

    /// Opens or shuts the form. It opens on round lengths near those that the curve has.
    fn switch(&mut self, state: &State) {
        let settings = &state.settings().divide;
        let sum = self.shown.map(|(chord, count)| chord * count as f64);
        self.form = Form {
            curve: state.current,
            is_open: !self.form.is_open,
            length: Some(two_digits(sum.unwrap_or(state.curve_size()))),
            ..Form::default()
        };
        if self.form.is_open && settings.by.is_counted() {
            let even = state.curve_size() / settings.count.max(1) as f64;
            self.form.stock = Some(two_digits(self.shown.map_or(even, |(chord, _)| chord)));
        }
    }

    fn show_form(&mut self, ui: &mut Ui, state: &mut State) {
        ui.set_width(ui.available_width());
        let before = self.stock(state);
        Grid::new("fit").num_columns(2).show(ui, |ui| {
            choose(
                ui,
                "Fit",
                "What is to come out exactly",
                &mut self.form.aim,
                &AIMS,
            );
            let mut stock = before;
            let (name, tip, length) = match (self.form.aim, &mut self.form.length) {
                (Aim::Length, Some(length)) => (
                    "Curve length",
                    "The length that the curve is to have",
                    length,
                ),
                _ => (
                    "Stock length",
                    "The length that every part is to have",
                    &mut stock,
                ),
            };
            named_field(ui, name, tip, length_field(length, state.unit()));
            ui.end_row();
            if stock != before {
                (self.form.stock, self.form.count) = (Some(stock), None);
            }
        });
        if self.request(state) != self.wanted {
            ui.ctx().request_repaint();
        }
        ui.scope(|ui| {
            if !self.is_fresh() {
                ui.multiply_opacity(theme::STALE_OPACITY);
            }
            self.show_proposals(ui, state);
        });
        let preview = self.preview().cloned();
        ui.horizontal(|ui| {
            let apply = ui.add_enabled(preview.is_some(), Button::new("Apply"));
            if (apply.on_hover_text("Give the curve this shape"))
                .on_disabled_hover_text("There is no fitted shape to apply")
                .clicked()
                && let Some(preview) = &preview
            {
                self.apply(state, preview, false);
            }
            if ui
                .button("Leave as it is")
                .on_hover_text("Close this, and change nothing")
                .clicked()
            {
                self.close();
            }
        });
    }

    fn show_proposals(&mut self, ui: &mut Ui, state: &State) {
        let error = ui.visuals().error_fg_color;
        let Some(chosen) = self.chosen() else {
            match self
                .worker
                .reply()
                .and_then(|reply| reply.result.as_ref().err())
            {
                Some(failure) => ui.colored_label(error, sentence(failure)),
                None => ui.label("Working…"),
            };
            return;
        };
        let mut picked = self.form.count;
        for proposal in self.proposals() {
            let Some(count) = proposal.count else {
                continue;
            };
            let effect = match &proposal.outcome {
                Ok(preview) if preview.outline.is_empty() => "fits as it is".to_owned(),
                Ok(it) => format!("moves {}", rounding::gap(it.tuned.curve_moved, state)),
                Err(_) => "out of reach".to_owned(),
            };
            let text = format!("{}: {effect}", counted(count, "part"));
            let choice = ui.add(RadioButton::new(chosen.count == Some(count), text));
            if choice
                .on_hover_text("Show the curve that has this many whole parts")
                .clicked()
            {
                picked = Some(count);
            }
        }
        match &chosen.outcome {
            Ok(preview) => {
                let colour = Palette::of(ui.visuals()).comparison;
                ui.label(RichText::new(in_words(preview, state)).color(colour))
            }
            Err(refusal) => ui.colored_label(error, sentence(refusal)),
        };
        self.form.count = picked;
    }

    /// Draws the tuned curve over the old one.
    pub fn paint(&self, scene: &Scene) {
        if let Some(preview) = self.preview().filter(|_| self.form.is_open) {
            let stroke = Stroke::new(theme::THICK_LINE, scene.palette.comparison);
            scene.polyline(&preview.outline, stroke);
        }
    }
}

fn is_offered(state: &State) -> bool {
    edit::current(state).is_some_and(|(_, entry)| entry.offset.is_none())
        && !state.has_several_selected()
        && state.settings().divide.by.is_equal_chords()
}

fn is_locked(state: &State) -> bool {
    edit::current(state).is_some_and(|(_, entry)| entry.locked)
}

fn two_digits(length: f64) -> f64 {
    round_to_power(length, length.log10().floor() as i32 - 1)
}

fn in_words(preview: &Preview, state: &State) -> String {
    if preview.outline.is_empty() {
        return "The curve need not move.".to_owned();
    }
    let moved = quantity(preview.tuned.curve_moved, 3, state.unit());
    let drawn = match preview.magnified {
        1.0 => "at its true size".to_owned(),
        factor => format!("{} times too large", short(factor)),
    };
    format!("The curve moves by {moved} at the most. The move is drawn {drawn}.")
}

/// The button that holds or frees the selected points, and the one that frees them all.
fn held_points(ui: &mut Ui, state: &mut State) {
    let Some((index, entry)) = edit::current(state) else {
        return;
    };
    let (has_held, frees) = (!entry.held.is_empty(), holding::is_selection_held(state));
    ui.horizontal(|ui| {
        let switch = Button::new(if frees { "Free points" } else { "Hold points" });
        if (ui.add_enabled(!state.selected.is_empty(), switch))
            .on_hover_text("Held points stay still while the others give way")
            .on_disabled_hover_text("Select the points that are to stay still")
            .clicked()
        {
            holding::toggle(state);
        }
        if has_held
            && (ui.button("Free all"))
                .on_hover_text("Let all of this curve's points give way")
                .clicked()
        {
            state.edit("Free points", |all| all.curves[index].held.clear());
        }
    });
}
