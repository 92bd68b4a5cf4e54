//! Writes what the window shows to a file, so that a script can find widgets by name.

use std::collections::HashMap;
use std::path::PathBuf;

use eframe::egui::accesskit::{Node, Role, Toggled, TreeUpdate};
use eframe::egui::{Context, FullOutput, Plugin, Pos2};
use serde::Serialize;

use crate::editor::files::save_text;

/// The environment variable that names the file.
pub const VARIABLE: &str = "CHORDLINE_WIDGET_LIST";
/// No more of the current curve's points are listed.
const MOST_POINTS: usize = 100;

#[derive(Serialize)]
struct Widget {
    role: String,
    name: String,
    /// Left, top, right and bottom, in the window's pixels.
    rect: [f64; 4],
    on: bool,
}

pub struct WidgetList {
    path: PathBuf,
    points: Vec<Pos2>,
    written: String,
}

/// Has every frame that shows something else rewrite the file at `path`.
pub fn install(context: &Context, path: PathBuf) {
    context.enable_accesskit();
    context.add_plugin(WidgetList {
        path,
        points: Vec::new(),
        written: String::new(),
    });
}

/// Tells the list, if one is kept, where the current curve's points are on the canvas.
pub fn note_points(context: &Context, points: impl FnOnce() -> Vec<Pos2>) {
    context.with_plugin(|list: &mut WidgetList| {
        list.points = points();
        list.points.truncate(MOST_POINTS);
    });
}

fn widgets(tree: &TreeUpdate) -> Vec<Widget> {
    let nodes: HashMap<_, _> = tree.nodes.iter().map(|(id, node)| (*id, node)).collect();
    let own_name = |node: &Node| match node.role() {
        Role::Label => node.value().map(str::to_owned),
        _ => node.label().map(str::to_owned),
    };
    let widget = |node: &Node| {
        let named_by = || own_name(nodes.get(node.labelled_by().first()?)?);
        let bounds = node.bounds()?;
        Some(Widget {
            role: format!("{:?}", node.role()),
            name: own_name(node).or_else(named_by)?,
            rect: [bounds.x0, bounds.y0, bounds.x1, bounds.y1],
            on: node.toggled() == Some(Toggled::True),
        })
    };
    tree.nodes
        .iter()
        .filter_map(|(_, node)| widget(node))
        .collect()
}

impl Plugin for WidgetList {
    fn debug_name(&self) -> &'static str {
        "widget list"
    }

    fn output_hook(&mut self, _context: &Context, output: &mut FullOutput) {
        let Some(tree) = &output.platform_output.accesskit_update else {
            return;
        };
        let mut all = widgets(tree);
        all.extend(self.points.iter().zip(1..).map(|(at, number)| Widget {
            role: "Handle".to_owned(),
            name: format!("Handle {number}"),
            rect: [at.x, at.y, at.x, at.y].map(f64::from),
            on: false,
        }));
        for widget in &mut all {
            widget.rect = widget
                .rect
                .map(|side| side * f64::from(output.pixels_per_point));
        }
        // From the top left, as the tree's own order changes from frame to frame.
        all.sort_by_key(|widget| {
            (
                widget.rect[1] as i64,
                widget.rect[0] as i64,
                widget.name.clone(),
            )
        });
        let text = serde_json::to_string(&all).unwrap_or_default();
        if text != self.written {
            if let Err(cause) = save_text(&self.path, &text) {
                eprintln!("{VARIABLE}: {cause}");
            }
            self.written = text;
        }
    }
}
