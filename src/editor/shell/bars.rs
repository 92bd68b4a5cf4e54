//! The strips round the workspace: the menu bar, messages and the status bar.

use std::path::PathBuf;

use eframe::egui::{
    Align, Align2, Button, Context, Frame, Grid, Label, Layout, Margin, MenuBar, Panel,
    ProgressBar, RichText, ScrollArea, Sides, Ui, UiBuilder, Window,
};

use super::commands::{Command, Item, MENUS};
use super::presentation;
use super::rail::Buttons;
use crate::document;
use crate::editor::canvas::AXES;
use crate::editor::chooser::file_name;
use crate::editor::lessons::{Lesson, Lessons};
use crate::editor::model::state::State;
use crate::editor::tools::Tool;
use crate::editor::widgets::description::Description;
use crate::editor::widgets::icons::Icon;
use crate::editor::widgets::number;
use crate::editor::widgets::picture;
use crate::editor::widgets::tabs;
use crate::editor::widgets::theme::{self, Palette};
use crate::formats::Unit;

/// The height of the menu bar, on whose lower edge the tabs stand.
const BAR_HEIGHT: f32 = 37.0;
const TAB_HEIGHT: f32 = 34.0;
const PROGRESS_WIDTH: f32 = 120.0;
/// Work shows in the status bar only after this many seconds, so that the bar is calm during a drag.
const PROGRESS_DELAY: f32 = 0.2;

fn frame(ui: &Ui, height_margin: f32) -> Frame {
    Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(
        theme::WIDE_GAP as i8,
        height_margin as i8,
    ))
}

/// What the user chose in the menu bar.
pub enum MenuCommand {
    Run(Command),
    StartLesson(&'static Lesson),
    OpenRecent(PathBuf),
    ClearRecent,
    NameUnit(Option<&'static str>),
}

/// What the menu bar shows.
pub struct Menus<'a> {
    pub state: &'a State,
    pub tools: &'a [Box<dyn Tool>],
    pub active_tool: usize,
    pub lessons: &'a Lessons,
    pub recent: &'a [PathBuf],
    pub can_run: &'a dyn Fn(Command) -> bool,
    pub is_on: &'a dyn Fn(Command) -> bool,
}

impl Menus<'_> {
    /// Shows the menus, the tools' tabs and the Export button.
    pub fn show(&self, ui: &mut Ui) -> Option<MenuCommand> {
        let mut chosen = None;
        Panel::top("menu")
            .frame(frame(ui, 0.0).fill(theme::bar_fill(ui.visuals())))
            .exact_size(BAR_HEIGHT + theme::THIN_LINE)
            .show(ui, |ui| {
                let (style, bar) = (ui.style().clone(), ui.max_rect());
                // The menus' words are level with the tabs'.
                ui.add_space(BAR_HEIGHT - (TAB_HEIGHT + theme::ROW_HEIGHT) / 2.0);
                MenuBar::new().ui(ui, |ui| {
                    ui.spacing_mut().button_padding = style.spacing.button_padding;
                    ui.spacing_mut().item_spacing.x = 0.0;
                    // Magnified, the bar has room only for the menus that a class needs.
                    let all = !self.state.presenting;
                    for (title, items) in MENUS
                        .iter()
                        .filter(|(title, _)| all || ["File", "View", "Lessons"].contains(title))
                    {
                        ui.menu_button(*title, |ui| {
                            for item in *items {
                                chosen = self.item(ui, item).or(chosen.take());
                            }
                            // A menu closes by itself on a click, but not on a key or a screen reader's action.
                            if chosen.is_some() {
                                ui.close();
                            }
                        });
                    }
                    ui.set_style(style);
                    let room = bar.with_min_x(ui.cursor().left() + 2.0 * theme::WIDE_GAP);
                    let room = UiBuilder::new()
                        .max_rect(room)
                        .layout(Layout::left_to_right(Align::Max));
                    let tab = self.tabs(&mut ui.new_child(room));
                    let corner =
                        ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.corner(ui));
                    chosen = tab.map(MenuCommand::Run).or(corner.inner).or(chosen.take());
                });
            });
        chosen
    }

    /// The buttons at the right end of the bar.
    fn corner(&self, ui: &mut Ui) -> Option<MenuCommand> {
        if self.state.presenting {
            let charts = (self.can_run)(Command::Charts).then(|| (self.is_on)(Command::Charts));
            return presentation::buttons(ui, charts).map(MenuCommand::Run);
        }
        let palette = Palette::of(ui.visuals());
        let Description { label, tip, .. } = Command::Export.describe();
        let button =
            Button::new(RichText::new(label).color(palette.background)).fill(palette.accent);
        let export = ui
            .add_enabled((self.can_run)(Command::Export), button)
            .on_hover_text(tip)
            .clicked();
        let unit = match self.state.unit() {
            "" => "No unit".to_owned(),
            unit => format!("Unit: {unit}"),
        };
        let menu = ui.menu_button(unit, |ui| self.units(ui));
        menu.response
            .on_hover_text("The unit of every length in the document. Click to change it.");
        menu.inner
            .flatten()
            .or(export.then_some(MenuCommand::Run(Command::Export)))
    }

    fn item(&self, ui: &mut Ui, item: &Item) -> Option<MenuCommand> {
        match *item {
            Item::Separator => {
                ui.separator();
                None
            }
            Item::Pictures => {
                ui.menu_button("Export picture", picture::menu);
                None
            }
            Item::Lessons => self.lessons.menu(ui).map(MenuCommand::StartLesson),
            Item::Recent => {
                ui.menu_button("Recent files", |ui| self.recent_files(ui))
                    .inner?
            }
            Item::Units => {
                ui.menu_button("Unit of length", |ui| self.units(ui))
                    .inner?
            }
            Item::Run(command) => self
                .command_button(ui, command)
                .then_some(MenuCommand::Run(command)),
        }
    }

    /// Returns whether the button was clicked.
    fn command_button(&self, ui: &mut Ui, command: Command) -> bool {
        let Description { label, tip, keys } = command.describe();
        let step = match command {
            Command::Undo => self.state.undo_label(),
            Command::Redo => self.state.redo_label(),
            _ => None,
        };
        let label = step.map_or(label.to_owned(), |step| {
            format!("{label} {}", step.to_lowercase())
        });
        let enabled = (self.can_run)(command);
        let shortcut = keys.first().map(|keys| ui.ctx().format_shortcut(keys));
        let button = Button::new(label)
            .selected(enabled && (self.is_on)(command))
            .shortcut_text(shortcut.unwrap_or_default());
        let reason = command.why_disabled(self.state).unwrap_or(tip);
        ui.add_enabled(enabled, button)
            .on_hover_text(tip)
            .on_disabled_hover_text(reason)
            .clicked()
    }

    fn recent_files(&self, ui: &mut Ui) -> Option<MenuCommand> {
        if self.recent.is_empty() {
            ui.weak("None yet");
            return None;
        }
        let mut chosen = None;
        for path in self.recent {
            let button = ui.button(file_name(path));
            if button.on_hover_text(path.display().to_string()).clicked() {
                chosen = Some(MenuCommand::OpenRecent(path.clone()));
            }
        }
        ui.separator();
        let clear = ui
            .button("Clear the list")
            .on_hover_text("The files themselves stay");
        chosen.or(clear.clicked().then_some(MenuCommand::ClearRecent))
    }

    /// Offers the units that the document's numbers can be said to be in.
    fn units(&self, ui: &mut Ui) -> Option<MenuCommand> {
        let mut chosen = None;
        for unit in std::iter::once(None).chain(Unit::COMMON.map(|unit| Some(unit.symbol()))) {
            let is_current = self.state.document().units.as_deref() == unit;
            let button = ui.add(Button::selectable(is_current, unit.unwrap_or("None")));
            if button
                .on_hover_text("You can convert the numbers, or keep them as they are")
                .clicked()
            {
                chosen = Some(MenuCommand::NameUnit(unit));
            }
        }
        chosen
    }

    fn tabs(&self, ui: &mut Ui) -> Option<Command> {
        let mut chosen = None;
        ui.spacing_mut().item_spacing.x = 2.0;
        for (index, tool) in self.tools.iter().enumerate() {
            let icon = match tool.kind() {
                document::Tool::Divide => Icon::Divide,
                document::Tool::Flatten => Icon::Flatten,
                document::Tool::Length => Icon::Length,
                document::Tool::Interpolate => Icon::Interpolate,
            };
            let in_use = index == self.active_tool;
            let tab = tabs::tab(ui, Some(icon), tool.title(), in_use, TAB_HEIGHT);
            if tab.on_hover_text(tool.purpose()).clicked() {
                chosen = Some(Command::Tab(index));
            }
        }
        chosen
    }
}

/// Shows the place under the cursor, a hint or the last notice, and the work in hand.
///
/// `work` is a verb and its progress. `activity` names work that has no measure of progress.
pub fn status(
    ui: &mut Ui,
    state: &State,
    buttons: &Buttons,
    work: Option<(&str, f32)>,
    activity: Option<&str>,
) -> Option<Command> {
    let lasting =
        ui.ctx()
            .animate_bool_with_time(ui.scope_id().with("work"), work.is_some(), PROGRESS_DELAY)
            >= 1.0;
    let left = |ui: &mut Ui| {
        if let Some(cursor) = state.cursor {
            let spatial = state
                .current
                .and_then(|index| state.document().curves.get(index))
                .is_some_and(|e| e.spatial);
            let axes = AXES.iter().zip(cursor.0).take(if spatial { 3 } else { 2 });
            let place = axes.map(|(axis, value)| {
                format!("{axis} {} {}", number::significant(value, 5), state.unit())
            });
            ui.monospace(format!("{:<30}", place.collect::<Vec<_>>().join("  ")));
        }
        ui.add(Label::new(RichText::new(&state.hint).weak()).truncate());
    };
    let right = |ui: &mut Ui| {
        let switch = (!state.presenting).then(|| buttons.panels(ui)).flatten();
        if let Some((verb, progress)) = work.filter(|_| lasting) {
            let cancelled = Command::Cancel.button(ui).clicked();
            let bar = ProgressBar::new(progress)
                .desired_width(PROGRESS_WIDTH)
                .desired_height(theme::GAP);
            ui.add(bar.fill(Palette::of(ui.visuals()).accent));
            ui.label(verb);
            return cancelled.then_some(Command::Cancel).or(switch);
        }
        let notice = state
            .notice
            .as_ref()
            .filter(|notice| !notice.is_error)
            .map(|notice| notice.text.as_str());
        if let Some(text) = activity.or(notice) {
            ui.add(Label::new(text).truncate());
        }
        switch
    };
    let sides = Sides::new().height(theme::ROW_HEIGHT).shrink_left();
    let panel = Panel::bottom("status")
        .frame(frame(ui, theme::GAP / 2.0).fill(theme::bar_fill(ui.visuals())));
    panel.show(ui, |ui| sides.show(ui, left, right).1).inner
}

/// Errors and an import's warnings, above the canvas until they are dismissed.
pub fn messages(ui: &mut Ui, state: &mut State, warnings: &mut Vec<String>) {
    let error = state.notice.as_ref().filter(|notice| notice.is_error);
    if error.is_none() && warnings.is_empty() {
        return;
    }
    let colours = [ui.visuals().error_fg_color, ui.visuals().warn_fg_color];
    let lines = |ui: &mut Ui| {
        ScrollArea::vertical()
            .max_height(4.0 * theme::ROW_HEIGHT)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                ui.vertical(|ui| {
                    let errors = error.iter().map(|notice| (&notice.text, colours[0]));
                    for (text, colour) in
                        errors.chain(warnings.iter().map(|text| (text, colours[1])))
                    {
                        ui.add(Label::new(RichText::new(text).color(colour)).wrap());
                    }
                });
            });
    };
    let panel = Panel::top("messages").frame(frame(ui, theme::GAP));
    let row = |ui: &mut Ui| {
        Sides::new()
            .shrink_left()
            .show(ui, lines, |ui| ui.button("Dismiss").clicked())
            .1
    };
    if panel.show(ui, row).inner {
        state.notice = None;
        warnings.clear();
    }
}

/// The list of keys.
pub fn keys(context: &Context, open: &mut bool) {
    let window = Window::new(Command::Keys.describe().label)
        .open(open)
        .collapsible(false)
        .resizable(false);
    window
        .default_pos(context.content_rect().center())
        .pivot(Align2::CENTER_CENTER)
        .show(context, |ui| {
            let height = context.content_rect().height() - 6.0 * theme::ROW_HEIGHT;
            ScrollArea::vertical()
                .max_height(height)
                .min_scrolled_height(height)
                .show(ui, |ui| {
                    Grid::new("keys")
                        .num_columns(2)
                        .min_row_height(0.0)
                        .show(ui, |ui| {
                            for Description { tip, keys, .. } in
                                Command::listed().map(Command::describe)
                            {
                                if !keys.is_empty() {
                                    ui.strong(
                                        keys.iter()
                                            .map(|keys| context.format_shortcut(keys))
                                            .collect::<Vec<_>>()
                                            .join(", "),
                                    );
                                    ui.label(tip);
                                    ui.end_row();
                                }
                            }
                        });
                });
        });
}
