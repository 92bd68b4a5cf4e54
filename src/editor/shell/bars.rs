//! The strips round the workspace: the menu bar, messages and the status bar.

use eframe::egui::{
    Align, Align2, Button, Context, Frame, Grid, Label, Layout, Margin, MenuBar, Panel,
    ProgressBar, RichText, ScrollArea, Sides, Ui, Window,
};

use super::app::App;
use super::commands::{Command, Description, Item, MENUS};
use crate::editor::canvas::AXES;
use crate::editor::model::state::State;
use crate::editor::widgets::number;
use crate::editor::widgets::theme::{self, Palette};
use crate::formats::Unit;

const TAB_WIDTH: f32 = 92.0;
const PROGRESS_WIDTH: f32 = 120.0;
/// Work shows in the status bar only after this many seconds, so that the bar is calm during a drag.
const PROGRESS_DELAY: f32 = 0.2;

fn frame(ui: &Ui, height_margin: f32) -> Frame {
    Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(
        theme::WIDE_GAP as i8,
        height_margin as i8,
    ))
}

/// The menus, the tools' tabs and the Export button.
pub fn menu(ui: &mut Ui, app: &mut App) {
    Panel::top("menu")
        .frame(frame(ui, theme::GAP))
        .show(ui, |ui| {
            let (style, middle) = (ui.style().clone(), ui.max_rect().center().x);
            MenuBar::new().ui(ui, |ui| {
                ui.spacing_mut().button_padding = style.spacing.button_padding;
                // Magnified, the bar has room only for the menus that a class needs.
                let all = !app.state.presenting;
                for (title, items) in MENUS
                    .iter()
                    .filter(|(title, _)| all || ["File", "View", "Lessons"].contains(title))
                {
                    ui.menu_button(*title, |ui| {
                        items.iter().for_each(|item| menu_item(ui, app, item))
                    });
                }
                ui.set_style(style);
                let tabs_width = app.tools.len() as f32 * (TAB_WIDTH + theme::GAP);
                ui.add_space((middle - tabs_width / 2.0 - ui.cursor().left()).max(theme::WIDE_GAP));
                tabs(ui, app);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    if app.state.presenting {
                        let charts = app.can_run(Command::Charts).then_some(app.layout.charts);
                        return crate::editor::shell::presentation::buttons(ui, charts)
                            .into_iter()
                            .for_each(|it| app.run(ui.ctx(), it));
                    }
                    let (palette, Description { label, tip, .. }) =
                        (Palette::of(ui.visuals()), Command::Export.describe());
                    let button = Button::new(RichText::new(label).color(palette.background))
                        .fill(palette.accent);
                    if ui
                        .add_enabled(app.can_run(Command::Export), button)
                        .on_hover_text(tip)
                        .clicked()
                    {
                        app.run(ui.ctx(), Command::Export);
                    }
                });
            });
        });
}

fn menu_item(ui: &mut Ui, app: &mut App, item: &Item) {
    match *item {
        Item::Separator => drop(ui.separator()),
        Item::Lessons => crate::editor::lessons::menu(ui, app),
        Item::Pictures => drop(ui.menu_button("Export picture", crate::editor::picture::menu)),
        Item::Recent => super::persistence::recent_menu(ui, app),
        Item::Units => drop(ui.menu_button("Unit of length", |ui| units(ui, &mut app.state))),
        Item::Run(command) => {
            let Description { label, tip, keys } = command.describe();
            let step = match command {
                Command::Undo => app.state.undo_label(),
                Command::Redo => app.state.redo_label(),
                _ => None,
            };
            let label = step.map_or(label.to_owned(), |step| {
                format!("{label} {}", step.to_lowercase())
            });
            let enabled = app.can_run(command);
            let button = Button::new(label)
                .selected(enabled && app.is_on(ui.ctx(), command) == Some(true))
                .shortcut_text(
                    keys.first()
                        .map(|keys| ui.ctx().format_shortcut(keys))
                        .unwrap_or_default(),
                );
            let reason = command.hindrance(&app.state).unwrap_or(tip);
            if ui
                .add_enabled(enabled, button)
                .on_hover_text(tip)
                .on_disabled_hover_text(reason)
                .clicked()
            {
                app.run(ui.ctx(), command);
            }
        }
    }
}

/// Names the unit that the document's numbers are in.
fn units(ui: &mut Ui, state: &mut State) {
    for unit in std::iter::once(None).chain(Unit::COMMON.map(|unit| Some(unit.symbol()))) {
        let button = Button::selectable(
            state.document().units.as_deref() == unit,
            unit.unwrap_or("None"),
        );
        if ui
            .add(button)
            .on_hover_text("The numbers stay as they are. An export can convert them.")
            .clicked()
        {
            state.edit("Name the unit", |document| {
                document.units = unit.map(String::from)
            });
        }
    }
}

fn tabs(ui: &mut Ui, app: &mut App) {
    let active = app.active_tool();
    for index in 0..app.tools.len() {
        let tool = &app.tools[index];
        let tab = Button::selectable(index == active, tool.title());
        if ui
            .add_sized([TAB_WIDTH, theme::ROW_HEIGHT], tab)
            .on_hover_text(tool.purpose())
            .clicked()
        {
            app.run(ui.ctx(), Command::Tab(index));
        }
    }
}

/// The place under the cursor, a hint or the last notice, and the engine's progress.
pub fn status(ui: &mut Ui, app: &mut App) {
    let exporting = app
        .files
        .export_progress()
        .map(|progress| ("Exporting", progress));
    let work = exporting.or(app.solver.progress().map(|progress| ("Solving", progress)));
    let lasting =
        ui.ctx()
            .animate_bool_with_time(ui.scope_id().with("work"), work.is_some(), PROGRESS_DELAY)
            >= 1.0;
    let (state, activity) = (
        &app.state,
        app.files
            .activity()
            .or(app.clipboard.is_busy().then_some("Copying…")),
    );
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
        if let Some((verb, progress)) = work.filter(|_| lasting) {
            let cancelled = Command::Cancel.button(ui).clicked();
            let bar = ProgressBar::new(progress)
                .desired_width(PROGRESS_WIDTH)
                .desired_height(theme::GAP);
            ui.add(bar.fill(Palette::of(ui.visuals()).accent));
            ui.label(verb);
            return cancelled;
        }
        let notice = state
            .notice
            .as_ref()
            .filter(|notice| !notice.is_error)
            .map(|notice| notice.text.as_str());
        if let Some(text) = activity.or(notice) {
            ui.label(text);
        }
        false
    };
    let sides = Sides::new().height(theme::ROW_HEIGHT).shrink_left();
    let panel = Panel::bottom("status").frame(frame(ui, theme::GAP / 2.0));
    if panel.show(ui, |ui| sides.show(ui, left, right).1).inner {
        app.run(ui.ctx(), Command::Cancel);
    }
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
