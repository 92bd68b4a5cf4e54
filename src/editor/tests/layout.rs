//! Panels keep their size, and text keeps clear of other text, in every view and at every size of the window.

use std::collections::BTreeSet;

use eframe::egui::accesskit::Role;
use eframe::egui::emath::Rot2;
use eframe::egui::{
    Align2, Color32, Context, FontFamily, FontId, Key, LayerId, Modifiers, Plugin, Pos2, Rect,
    Shape, Ui, pos2, vec2,
};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::files::drop_file;
use super::harness::Editor;
use crate::document::examples;
use crate::editor::background::worker;
use crate::editor::shell::commands::{Command, MENUS};
use crate::editor::shell::persistence::Preferences;
use crate::editor::{LEAST_WINDOW_SIZE, WINDOW_SIZE};

/// A glyph's box has a margin for its soft edge, so boxes may share this much with no ink in common.
const SLACK: f32 = 1.5;

/// One painted line of text.
#[derive(Clone)]
struct Line {
    text: String,
    ink: Rect,
    clip: Rect,
    layer: LayerId,
    /// Whether it ends in an ellipsis for want of room.
    elided: bool,
    /// A file's own text, whose lines are as long as they are.
    verbatim: bool,
}

/// The lines of the last frame. It looks before the layers are merged, as a menu may rightly lie over a panel.
#[derive(Default)]
struct Lines(Vec<Line>);

impl Lines {
    fn add(&mut self, shape: &Shape, clip: Rect, layer: LayerId) {
        match shape {
            Shape::Vec(shapes) => shapes.iter().for_each(|shape| self.add(shape, clip, layer)),
            Shape::Text(text) => {
                for row in &text.galley.rows {
                    let bounds = row.visuals.mesh_bounds.translate(row.pos.to_vec2());
                    let turned = bounds.rotate_bb(Rot2::from_angle(text.angle));
                    let ink = turned.translate(text.pos.to_vec2());
                    if bounds.is_positive() && ink.intersect(clip).is_positive() {
                        let job = &text.galley.job;
                        let verbatim = job
                            .sections
                            .iter()
                            .all(|part| part.format.font_id.family == FontFamily::Monospace);
                        let (elided, text) = (text.galley.elided, row.text());
                        self.0.push(Line {
                            text,
                            ink,
                            clip,
                            layer,
                            elided,
                            verbatim,
                        });
                    }
                }
            }
            _ => {}
        }
    }

    fn of(context: &Context) -> Vec<Line> {
        context
            .with_plugin(|lines: &mut Self| lines.0.clone())
            .unwrap()
    }
}

impl Plugin for Lines {
    fn debug_name(&self) -> &'static str {
        "lines of text"
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        let mut layers: Vec<_> = ui.memory(|memory| memory.layer_ids().collect());
        if !layers.contains(&ui.layer_id()) {
            layers.push(ui.layer_id());
        }
        self.0.clear();
        ui.ctx().graphics(|graphics| {
            for layer in layers {
                for entry in graphics
                    .get(layer)
                    .into_iter()
                    .flat_map(|list| list.all_entries())
                {
                    self.add(&entry.shape, entry.clip_rect, layer);
                }
            }
        });
    }
}

fn overlaps(lines: &[Line]) -> Vec<String> {
    let mut faults = Vec::new();
    for (index, one) in lines.iter().enumerate() {
        for other in lines[..index]
            .iter()
            .filter(|other| other.layer == one.layer)
        {
            let shared = one
                .ink
                .intersect(one.clip)
                .intersect(other.ink.intersect(other.clip));
            if shared.size().min_elem() > SLACK {
                faults.push(format!(
                    "{:?} lies on {:?} at {:?}",
                    one.text, other.text, shared.min
                ));
            }
        }
    }
    faults
}

/// The lines that lose an end, or sink under `floor`, apart from those in `scrolling` places.
fn cut_off(lines: &[Line], floor: f32, scrolling: &[Rect]) -> Vec<String> {
    let is_cut = |line: &&Line| {
        let (ink, clip) = (line.ink.shrink(SLACK), line.clip);
        let sinks = (clip.bottom() - floor).abs() <= SLACK && ink.bottom() > floor;
        let seen = line.ink.intersect(clip).center();
        (sinks || ink.left() < clip.left() || ink.right() > clip.right())
            && !line.verbatim
            && !scrolling.iter().any(|place| place.contains(seen))
    };
    let fault = |line: &Line| format!("{:?} is cut off at {:?}", line.text, line.ink.min);
    lines.iter().filter(is_cut).map(fault).collect()
}

pub fn canvas(editor: &Editor) -> Rect {
    editor.harness.get_by_label("Canvas").rect()
}

pub fn sized(size: [f32; 2]) -> Editor {
    let mut editor = Editor::first_launch();
    editor.harness.set_size(size.into());
    editor.settle();
    editor
}

/// A walk through the window, with what it has found wrong.
struct Tour {
    editor: Editor,
    canvas: Rect,
    faults: BTreeSet<String>,
}

impl Tour {
    fn look(&mut self, place: &str) {
        let editor = &mut self.editor;
        editor.settle();
        editor.harness.remove_cursor();
        editor.eventually(|editor| worker::all_idle(&editor.harness.ctx));
        editor.settle();
        let lines = Lines::of(&editor.harness.ctx);
        assert!(lines.len() > 10, "{place} shows no text");
        // The canvas and the fields move their text past their edges.
        // An enlarged chart stands in for the canvas.
        let drawing = editor
            .harness
            .query_by_label("Canvas")
            .map(|node| node.rect());
        let scrolls = [Role::TextInput, Role::MultilineTextInput];
        let scrolling = editor
            .harness
            .query_all_by(|node| scrolls.contains(&node.role()));
        // So does a table that has a scroll bar along its foot.
        let bars = editor
            .harness
            .query_all_by_role(Role::ScrollBar)
            .map(|bar| bar.rect());
        let tables = bars
            .filter(|bar| bar.width() > bar.height())
            .map(|bar| bar.with_min_y(drawing.map_or(0.0, |canvas| canvas.bottom())));
        let scrolling: Vec<_> = scrolling
            .map(|node| node.rect())
            .chain(drawing)
            .chain(tables)
            .collect();
        let switch = editor.harness.query_all_by_label("Curves panel").next();
        let floor = switch.map_or(f32::INFINITY, |switch| switch.rect().top() - 4.0);
        let mut faults = overlaps(&lines);
        faults.extend(cut_off(&lines, floor, &scrolling));
        // A name in a list may be shortened, but a chart's words must fit.
        let in_chart = |line: &&Line| {
            line.layer == LayerId::background()
                && self.canvas.x_range().contains(line.ink.left())
                && (self.canvas.bottom()..floor).contains(&line.ink.top())
        };
        let shortened = lines.iter().filter(in_chart).filter(|line| line.elided);
        faults.extend(shortened.map(|line| format!("{:?} is shortened", line.text)));
        // A message takes its room from the canvas's top.
        let now = drawing.unwrap_or(self.canvas).with_min_y(self.canvas.top());
        if now != self.canvas {
            faults.push(format!("the canvas went from {:?} to {now:?}", self.canvas));
        }
        if editor.app().persistence.preferences.sizes != Preferences::default().sizes {
            faults.push("the panels' kept sizes changed".to_owned());
        }
        self.faults
            .extend(faults.into_iter().map(|fault| format!("{place}: {fault}")));
    }

    fn run(&mut self, command: Command) {
        let context = self.editor.harness.ctx.clone();
        self.editor.app_mut().run(&context, command);
        self.editor.settle();
    }

    fn open(&mut self, example: &str) {
        let app = self.editor.app_mut();
        app.state.mark_saved(app.state.snapshot());
        app.files
            .start_with(example, examples::get(example).unwrap());
        self.editor.settle();
    }

    fn escape(&mut self) {
        self.editor.press(Modifiers::NONE, Key::Escape);
    }

    /// The tab with this index, and each of its charts.
    fn tab(&mut self, example: &str, index: usize) {
        self.open(example);
        self.run(Command::Tab(index));
        self.look(&format!("{example}, tab {index}"));
        let tabs = self.editor.harness.query_all_by_role(Role::Tab);
        let under = tabs.filter(|tab| tab.rect().top() > self.canvas.top());
        let charts: Vec<_> = under
            .filter_map(|tab| tab.accesskit_node().label())
            .collect();
        assert!(index == 2 || charts.len() > 1, "tab {index} has no charts");
        for chart in charts {
            let tabs = self
                .editor
                .harness
                .query_all_by_role_and_label(Role::Tab, &chart);
            tabs.last().unwrap().click();
            self.editor.settle();
            let place = format!("{example}, tab {index}, {chart}");
            self.look(&place);
            for button in [
                "Enlarge the chart",
                "Enlarge the left chart",
                "Enlarge the right chart",
            ] {
                if self.editor.shows(button) {
                    self.editor.click(button);
                    self.look(&format!("{place}, {button}"));
                    self.escape();
                }
            }
        }
    }

    fn menus_and_dialogs(&mut self) {
        self.open("scroll");
        for (title, _) in MENUS {
            let buttons = self
                .editor
                .harness
                .query_all_by_role_and_label(Role::Button, title);
            buttons.into_iter().next().unwrap().click();
            self.editor.settle();
            self.look(title);
            self.escape();
        }
        let asks = |command: &Command| command.describe().label.ends_with('…');
        for command in Command::listed()
            .filter(asks)
            .chain([Command::About, Command::Keys])
        {
            self.run(command);
            self.look(command.describe().label);
            self.escape();
        }
        self.run(Command::Keys);
        self.editor.click("Unit: mm");
        self.editor
            .harness
            .get_by_role_and_label(Role::Button, "in")
            .click();
        self.look("a change of unit");
        self.escape();
        self.editor.harness.get_by_label("Canvas").click_secondary();
        self.look("a right click");
        self.escape();
        drop_file(
            &mut self.editor,
            "log.csv",
            "time,east,north\n0,1,2\n1,2,4\n",
        );
        self.look("a table's import");
        self.escape();
        self.editor.app_mut().state.mark_unsaved();
        self.run(Command::New);
        self.look("unsaved work");
        self.escape();
    }
}

#[test]
fn no_panel_drifts_and_no_text_overlaps_in_any_tab_chart_or_dialog() {
    let mut faults = Vec::new();
    for size in [LEAST_WINDOW_SIZE, WINDOW_SIZE, [1920.0, 1080.0]] {
        let editor = sized(size);
        editor.harness.ctx.add_plugin(Lines::default());
        let mut tour = Tour {
            canvas: canvas(&editor),
            editor,
            faults: BTreeSet::new(),
        };
        for (example, tab) in [
            ("scroll", 0),
            ("scroll", 1),
            ("scroll", 2),
            ("helix", 0),
            ("cam", 0),
            ("chain", 0),
            ("rib", 1),
            ("parabola", 3),
            ("airfoil", 3),
        ] {
            tour.tab(example, tab);
        }
        tour.menus_and_dialogs();
        for _ in 0..2 {
            tour.run(Command::Present);
            tour.escape();
        }
        tour.look("after a presentation");
        faults.extend(tour.faults.iter().map(|fault| format!("{size:?} {fault}")));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn text_that_overlaps_or_is_cut_off_is_found() {
    let mut harness = Harness::new_ui(|ui| {
        let write = |painter: &eframe::egui::Painter, at: Pos2, text: &str| {
            painter.text(at, Align2::LEFT_TOP, text, FontId::default(), Color32::RED);
        };
        write(ui.painter(), pos2(20.0, 20.0), "under");
        write(ui.painter(), pos2(30.0, 22.0), "over");
        write(ui.painter(), pos2(20.0, 40.0), "clear");
        let narrow = Rect::from_min_size(pos2(10.0, 60.0), vec2(40.0, 30.0));
        write(
            &ui.painter_at(narrow),
            pos2(20.0, 62.0),
            "too long for its room",
        );
        write(ui.painter(), pos2(60.0, 62.0), "beside");
    });
    harness.ctx.add_plugin(Lines::default());
    harness.run();
    let lines = Lines::of(&harness.ctx);
    let (over, cut) = (overlaps(&lines), cut_off(&lines, f32::INFINITY, &[]));
    assert!(
        over.len() == 1 && over[0].starts_with(r#""over" lies on "under""#),
        "{over:?}"
    );
    assert!(cut.len() == 1 && cut[0].contains("too long"), "{cut:?}");
}
