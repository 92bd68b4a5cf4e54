//! The walk through the elements that are drawn. It keeps its own stack, so depth cannot overflow the thread's.

use std::collections::HashMap;

use roxmltree::{Node, NodeId};

use super::affine::{self, Affine};
use super::length::{Basis, DEFAULT_FONT_SIZE};
use super::limits::{self, Budget, MAX_DEPTH};
use super::omissions::{Omission, Omissions};
use super::outline::{self, Outline};
use super::paint::Paint;
use super::style::{Style, Styles};
use super::viewport::{self, Sheet};
use super::{shapes, transform, xml};
use crate::document::Entry;
use crate::document::Fault;
use crate::formats::read::size_limits::exceeded;
use crate::formats::read::unique_names;

/// A title can be a paragraph, and a name has to fit in a list.
const NAME_CHARACTERS: usize = 120;

/// A subpath on the page, with the name of its element or of the nearest group that has one.
pub(super) struct Drawn<'a> {
    pub name: &'a str,
    pub node: Node<'a, 'a>,
    pub outline: Outline,
    /// Whether it has a fill or a stroke that shows.
    pub painted: bool,
    pub hidden: bool,
}

/// What an element inherits.
#[derive(Clone, Copy)]
struct Context<'a> {
    map: Affine,
    basis: Basis,
    visible: bool,
    paint: Paint,
    name: &'a str,
    depth: usize,
    in_copy: bool,
    /// Set for the element that a `<use>` points at, and not for its children.
    copy: Option<Copied<'a>>,
}

/// What a `<use>` overrides in its target.
#[derive(Clone, Copy)]
struct Copied<'a> {
    size: [Option<f64>; 2],
    name: Option<&'a str>,
}

enum Task<'a> {
    Visit(Node<'a, 'a>, Context<'a>),
    /// Transforms what was drawn since `first`, once the box around it is known.
    Place {
        first: usize,
        style: Style<'a>,
        context: Context<'a>,
    },
}

/// What the reader does with an element.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Shape,
    Group,
    Viewport,
    Switch,
    Use,
    LeftOut(Omission),
}

/// `None` for what is never drawn where it stands.
fn role(node: Node) -> Option<Role> {
    let Some(tag) = xml::tag(node) else {
        // Editors keep their own data in other namespaces. It is a loss only if it holds shapes.
        let holds_shapes = node
            .children()
            .filter_map(xml::tag)
            .any(|tag| tag == "g" || shapes::is_shape(tag));
        return holds_shapes.then_some(Role::LeftOut(Omission::Unknown));
    };
    Some(match tag {
        _ if shapes::is_shape(tag) => Role::Shape,
        "g" | "a" => Role::Group,
        "svg" => Role::Viewport,
        "switch" => Role::Switch,
        "use" => Role::Use,
        "text" | "flowRoot" | "textArea" => Role::LeftOut(Omission::Text),
        "image" | "foreignObject" | "video" | "iframe" | "canvas" => Role::LeftOut(Omission::Image),
        "defs" | "symbol" | "clipPath" | "mask" | "marker" | "pattern" | "linearGradient"
        | "radialGradient" | "meshgradient" | "solidColor" | "hatch" | "filter" | "font"
        | "font-face" | "color-profile" | "cursor" | "view" | "style" | "script" | "title"
        | "desc" | "metadata" | "set" | "animate" | "animateColor" | "animateMotion"
        | "animateTransform" | "discard" => return None,
        _ => Role::LeftOut(Omission::Unknown),
    })
}

struct Walk<'a, 'b> {
    styles: &'b Styles<'a>,
    omissions: &'b mut Omissions,
    ids: HashMap<&'a str, Node<'a, 'a>>,
    tasks: Vec<Task<'a>>,
    /// The elements from the root to the one in hand, through every `<use>`.
    trail: Vec<NodeId>,
    drawn: Vec<Drawn<'a>>,
    copies: Budget,
    copied_bytes: Budget,
    pieces: Budget,
}

/// Every subpath that is drawn, in the order of the file and in the sheet's units.
pub(super) fn draw<'a>(
    root: Node<'a, 'a>,
    sheet: &Sheet,
    styles: &Styles<'a>,
    omissions: &mut Omissions,
) -> Result<Vec<Drawn<'a>>, Fault> {
    let basis = Basis {
        size: sheet.view.size,
        font_size: DEFAULT_FONT_SIZE,
    };
    let map = sheet.map * transform::of(&styles.style(root)?, sheet.view.min, &basis, omissions);
    let context = Context {
        map,
        basis,
        visible: true,
        paint: Paint::INITIAL,
        name: "",
        depth: 0,
        in_copy: false,
        copy: None,
    };
    let mut walk = Walk {
        styles,
        omissions,
        // Backwards, so that the first of two elements with one id wins.
        ids: root
            .descendants()
            .rev()
            .filter_map(|node| Some((xml::any_attribute(node, "id")?, node)))
            .collect(),
        tasks: vec![Task::Visit(root, context)],
        trail: Vec::new(),
        drawn: Vec::new(),
        copies: limits::COPIES,
        copied_bytes: limits::COPIED_BYTES,
        pieces: limits::PIECES,
    };
    while let Some(task) = walk.tasks.pop() {
        match task {
            Task::Visit(node, context) => walk
                .visit(node, context)
                .map_err(|fault| Fault::at(xml::line_of(node), fault.message))?,
            Task::Place {
                first,
                style,
                context,
            } => walk.place(first, &style, &context)?,
        }
    }
    walk.drawn.retain_mut(|Drawn { node, outline, .. }| {
        let fault = match outline.is_in_range() {
            true => (!outline.has_length()).then_some(Omission::NoLength),
            false => Some(Omission::TooLarge),
        };
        fault
            .inspect(|&fault| walk.omissions.count(fault, *node))
            .is_none()
    });
    Ok(walk.drawn)
}

/// The curves as the document holds them. Those that share a name are numbered.
pub(super) fn entries(drawn: Vec<Drawn>) -> Vec<Entry> {
    let entry = |drawn: Drawn| Entry {
        hidden: drawn.hidden,
        ..drawn
            .outline
            .into_entry(xml::shortened(drawn.name, NAME_CHARACTERS))
    };
    let mut entries: Vec<Entry> = drawn.into_iter().map(entry).collect();
    unique_names::number(&mut entries);
    entries
}

impl<'a> Walk<'a, '_> {
    fn visit(&mut self, node: Node<'a, 'a>, mut context: Context<'a>) -> Result<(), Fault> {
        self.enter(node, &context)?;
        let (copy, is_root) = (context.copy.take(), context.depth == 0);
        let is_symbol = copy.is_some() && xml::tag(node) == Some("symbol");
        let Some(role) = (if is_symbol {
            Some(Role::Viewport)
        } else {
            role(node)
        }) else {
            return Ok(());
        };

        let style = self.styles.style(node)?;
        if style.is("visibility", "hidden") || style.is("visibility", "collapse") {
            context.visible = false;
        } else if style.is("visibility", "visible") {
            context.visible = true;
        }
        // A child can make itself visible again, but nothing undoes `display: none`.
        let is_invisible = !context.visible && matches!(role, Role::Shape | Role::LeftOut(_));
        if is_invisible || (style.is("display", "none") && !is_symbol) || !meets_conditions(node) {
            self.omissions.count(Omission::Hidden, node);
            return Ok(());
        }
        self.count_effects(&style);
        context.paint = context.paint.inside(&style);
        context.basis = context.basis.with_font_size(style.get("font-size"));
        context.name = copy
            .and_then(|copy| copy.name)
            .or_else(|| name(node, is_root))
            .unwrap_or(context.name);
        context.depth += 1;

        if !is_root && !is_symbol {
            if transform::needs_own_box(&style) {
                self.tasks.push(Task::Place {
                    first: self.drawn.len(),
                    style: self.styles.style(node)?,
                    context,
                });
                context.map = Affine::identity();
            } else {
                context.map *= transform::of(&style, [0.0; 2], &context.basis, self.omissions);
            }
        }
        match role {
            _ if affine::is_singular(context.map) => self.omissions.count(Omission::Hidden, node),
            Role::LeftOut(kind @ Omission::Unknown) => {
                self.omissions.quote(kind, node, node.tag_name().name())
            }
            Role::LeftOut(kind) => self.omissions.count(kind, node),
            Role::Shape => {
                for mut outline in
                    shapes::outlines(&style, &context.basis, &mut self.pieces, self.omissions)?
                {
                    outline.transform(context.map);
                    self.drawn.push(Drawn {
                        name: context.name,
                        node,
                        outline,
                        painted: context.paint.shows_on(node.tag_name().name()),
                        hidden: false,
                    });
                }
            }
            Role::Viewport if !is_root => {
                let given = copy.map_or([None; 2], |copy| copy.size);
                match viewport::nested(&style, given, &context.basis, self.omissions) {
                    Some((map, size)) => {
                        let basis = Basis {
                            size,
                            ..context.basis
                        };
                        self.visit_children(
                            node,
                            Context {
                                map: context.map * map,
                                basis,
                                ..context
                            },
                        );
                    }
                    None => self.omissions.count(Omission::Hidden, node),
                }
            }
            Role::Group | Role::Viewport => self.visit_children(node, context),
            Role::Switch => self
                .tasks
                .extend(choice(node).map(|child| Task::Visit(child, context))),
            Role::Use => self.follow(&style, context)?,
        }
        Ok(())
    }

    /// Checks the limits on the way into an element.
    fn enter(&mut self, node: Node, context: &Context) -> Result<(), Fault> {
        if context.depth > MAX_DEPTH {
            return Err(exceeded(MAX_DEPTH, "levels of nesting"));
        }
        self.trail.truncate(context.depth);
        self.trail.push(node.id());
        if context.in_copy {
            self.copies.spend(1)?;
            let attributes = node
                .attributes()
                .map(|attribute| attribute.name().len() + attribute.value().len());
            let children = node
                .children()
                .map(|child| 1 + child.text().map_or(0, str::len));
            self.copied_bytes.spend(attributes.chain(children).sum())?;
        }
        Ok(())
    }

    fn visit_children(&mut self, node: Node<'a, 'a>, context: Context<'a>) {
        self.tasks.extend(
            node.children()
                .rev()
                .filter(Node::is_element)
                .map(|child| Task::Visit(child, context)),
        );
    }

    /// Draws the target of a `<use>`, if that is in this file.
    fn follow(&mut self, style: &Style<'a>, mut context: Context<'a>) -> Result<(), Fault> {
        let link = xml::any_attribute(style.node, "href").unwrap_or("").trim();
        let id = link.strip_prefix('#');
        let Some(&target) = id.and_then(|id| {
            self.ids
                .get(id)
                .or_else(|| self.ids.get(unescaped(id)?.as_str()))
        }) else {
            let kind = if id.is_some() || link.is_empty() {
                Omission::MissingTarget
            } else {
                Omission::External
            };
            self.omissions.quote(kind, style.node, link);
            return Ok(());
        };
        if self.trail.contains(&target.id()) {
            let link = xml::quoted(link);
            return Err(Fault::new(format!(
                "{link} holds a copy of itself, so it nests past the limit of {MAX_DEPTH} levels"
            )));
        }
        context.map *=
            affine::translate(style.position(["x", "y"], &context.basis, self.omissions));
        let size = style.pair(["width", "height"], &context.basis, self.omissions);
        let copy = Some(Copied {
            size,
            name: name(style.node, false).map(|_| context.name),
        });
        self.tasks.push(Task::Visit(
            target,
            Context {
                in_copy: true,
                copy,
                ..context
            },
        ));
        Ok(())
    }

    fn place(&mut self, first: usize, style: &Style, context: &Context) -> Result<(), Fault> {
        let drawn = &mut self.drawn[first..];
        self.pieces.spend(
            drawn
                .iter()
                .map(|drawn| 1 + drawn.outline.segments.len())
                .sum(),
        )?;
        let frame = outline::bounds(drawn.iter().map(|drawn| &drawn.outline));
        let own = transform::of(
            style,
            frame.min,
            &Basis {
                size: frame.size,
                ..context.basis
            },
            self.omissions,
        );
        drawn
            .iter_mut()
            .for_each(|drawn| drawn.outline.transform(context.map * own));
        Ok(())
    }

    /// Counts what changes the picture and not the curves.
    fn count_effects(&mut self, style: &Style) {
        let has = |names: &[&str]| {
            names
                .iter()
                .any(|name| style.get(name).is_some_and(|value| value.contains('(')))
        };
        if has(&["clip-path", "mask"]) {
            self.omissions.count(Omission::Clipping, style.node);
        }
        if has(&["marker", "marker-start", "marker-mid", "marker-end"]) {
            self.omissions.count(Omission::Markers, style.node);
        }
    }
}

/// The child of a `<switch>` that is drawn.
fn choice<'a>(switch: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
    let can_draw = |child| !matches!(role(child), None | Some(Role::LeftOut(Omission::Unknown)));
    let mut children = switch.children().filter(|&child| can_draw(child));
    // With no match the first is visited all the same, to be counted as hidden.
    children
        .clone()
        .find(|&child| meets_conditions(child))
        .or_else(|| children.next())
}

/// The reader knows no extensions, and reads as an English speaker on every machine.
fn meets_conditions(node: Node) -> bool {
    let is_english = |tag: &str| tag.trim().split('-').next() == Some("en");
    xml::attribute(node, "requiredExtensions").is_none()
        && xml::attribute(node, "systemLanguage").is_none_or(|tags| tags.split(',').any(is_english))
}

/// What the author called an element. The id of the root is only ever an editor's default.
fn name<'a>(node: Node<'a, 'a>, is_root: bool) -> Option<&'a str> {
    let title = node
        .children()
        .find(|&child| xml::tag(child) == Some("title"))
        .and_then(|title| title.text());
    let ids = ["data-name", "id"].map(|name| xml::attribute(node, name).filter(|_| !is_root));
    [xml::any_attribute(node, "label"), title]
        .into_iter()
        .chain(ids)
        .flatten()
        .map(str::trim)
        .find(|name| !name.is_empty())
}

/// An id with its `%20` and the like decoded.
fn unescaped(id: &str) -> Option<String> {
    let mut parts = id.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        let (code, rest) = part.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}
