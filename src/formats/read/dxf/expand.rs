//! Puts each block where it is inserted, once it is known that the result keeps within the limits.

use super::drawing::{Content, Drawing, Insert, Item, LAYER_ZERO};
use super::omissions::{Omission, Omissions};
use super::placement::{Placement, apply, with_origin};
use super::{MAX_DEPTH, MAX_ENTITIES, MAX_POINTS};
use crate::curve::CurveError;
use crate::document::Entry;
use crate::document::Fault;
use crate::formats::read::size_limits::exceeded;

/// What model space holds.
pub(super) struct Model {
    pub curves: Vec<Entry>,
    /// Those of the hatches.
    pub boundaries: Vec<Entry>,
    pub omissions: Omissions,
}

/// The curves of model space, each named after its layer, or after its kind on layer "0".
pub(super) fn expand(drawing: &Drawing) -> Result<Model, Fault> {
    cost(
        drawing,
        &drawing.entities,
        0,
        &mut vec![Visit::Never; drawing.blocks.items.len()],
    )?;
    let mut walk = Walk {
        drawing,
        curves: Vec::new(),
        boundaries: Vec::new(),
        omissions: Omissions::default(),
    };
    walk.draw(&drawing.entities, &Placement::identity(), LAYER_ZERO);
    for (name, block) in &drawing.blocks.items {
        if name.to_ascii_uppercase().starts_with("*PAPER_SPACE") {
            block
                .items
                .iter()
                .for_each(|item| walk.omissions.count(Omission::Paper, item.line, &item.kind));
        }
    }
    Ok(Model {
        curves: walk.curves,
        boundaries: walk.boundaries,
        omissions: walk.omissions,
    })
}

/// What a list of entities comes to with its blocks in place.
#[derive(Clone, Copy, Default)]
struct Cost {
    entities: usize,
    points: usize,
    levels: usize,
}

#[derive(Clone, Copy)]
enum Visit {
    Never,
    Begun,
    Done(Cost),
}

/// Each block is looked at once, so a few lines that stand for terabytes are refused at once.
fn cost(
    drawing: &Drawing,
    items: &[Item],
    depth: usize,
    visits: &mut [Visit],
) -> Result<Cost, Fault> {
    let mut total = Cost::default();
    for item in items {
        let (each, copies) = match &item.content {
            Content::Hatch(boundaries) => (
                Cost {
                    entities: boundaries.len(),
                    points: item.content.point_count(),
                    levels: 0,
                },
                1,
            ),
            Content::Insert(insert) => {
                let (name, block) = &drawing.blocks.items[insert.block];
                let inner = match visits[insert.block] {
                    Visit::Done(inner) => inner,
                    Visit::Begun => {
                        return Err(Fault::at(
                            item.line as usize,
                            format!("the block \"{name}\" holds itself"),
                        ));
                    }
                    Visit::Never if depth >= MAX_DEPTH => Cost::default(),
                    Visit::Never => {
                        visits[insert.block] = Visit::Begun;
                        cost(drawing, &block.items, depth + 1, visits)?
                    }
                };
                visits[insert.block] = Visit::Done(inner);
                (
                    Cost {
                        levels: inner.levels + 1,
                        ..inner
                    },
                    insert.array[0].0.saturating_mul(insert.array[1].0),
                )
            }
            other => (
                Cost {
                    points: other.point_count(),
                    ..Cost::default()
                },
                1,
            ),
        };
        total.entities = total
            .entities
            .saturating_add(copies.saturating_mul(each.entities + 1));
        total.points = total
            .points
            .saturating_add(copies.saturating_mul(each.points));
        total.levels = total.levels.max(each.levels);
        for (amount, limit, what) in [
            (
                depth + total.levels,
                MAX_DEPTH,
                "levels of blocks within blocks",
            ),
            (
                total.entities,
                MAX_ENTITIES,
                "entities, with the copies of blocks",
            ),
            (
                total.points,
                MAX_POINTS,
                "points, with the copies of blocks",
            ),
        ] {
            if amount > limit {
                return Err(exceeded(limit, what));
            }
        }
    }
    Ok(total)
}

struct Walk<'a> {
    drawing: &'a Drawing,
    curves: Vec<Entry>,
    boundaries: Vec<Entry>,
    omissions: Omissions,
}

impl Walk<'_> {
    fn draw(&mut self, items: &[Item], placement: &Placement, inherited: usize) {
        for item in items {
            let index = if item.layer == LAYER_ZERO {
                inherited
            } else {
                item.layer
            };
            let (name, layer) = &self.drawing.layers.items[index];
            // Freezing an insert's layer hides all of it. Switching it off hides only what takes that layer.
            let hidden = item.invisible
                || layer.frozen
                || (layer.off && !matches!(item.content, Content::Insert(_)));
            match &item.content {
                Content::Omitted(kind) => self.omissions.count(*kind, item.line, &item.kind),
                _ if hidden => self.omissions.count(
                    Omission::Hidden,
                    item.line,
                    &format!("{} on \"{name}\"", item.kind),
                ),
                Content::Unsound(error) => self.refuse(item, error),
                Content::Insert(insert) => self.insert(item, insert, placement, index),
                Content::Curve(entry) => {
                    let curve = self.placed(item, entry, placement, index);
                    self.curves.extend(curve);
                }
                Content::Hatch(boundaries) => {
                    if boundaries.is_empty() {
                        self.refuse(item, &CurveError::NoLength);
                    }
                    for boundary in boundaries {
                        match boundary {
                            Ok(entry) => {
                                let curve = self.placed(item, entry, placement, index);
                                self.boundaries.extend(curve);
                            }
                            Err(error) => self.refuse(item, error),
                        }
                    }
                }
            }
        }
    }

    /// The curve in its place and with its name, if it is sound there.
    fn placed(
        &mut self,
        item: &Item,
        entry: &Entry,
        placement: &Placement,
        layer: usize,
    ) -> Option<Entry> {
        let name = if layer == LAYER_ZERO {
            item.kind.to_lowercase()
        } else {
            self.drawing.layers.items[layer].0.clone()
        };
        let mut entry = Entry {
            name,
            spatial: true,
            ..entry.clone()
        };
        entry
            .points_mut()
            .into_iter()
            .for_each(|point| *point = apply(placement, *point));
        entry
            .build()
            .map_err(|error| self.refuse(item, &error))
            .ok()?;
        Some(entry)
    }

    fn insert(&mut self, item: &Item, insert: &Insert, outer: &Placement, layer: usize) {
        let (name, block) = &self.drawing.blocks.items[insert.block];
        if block.external || !block.defined {
            let kind = if block.external {
                Omission::External
            } else {
                Omission::MissingBlock
            };
            return self
                .omissions
                .count(kind, item.line, &format!("\"{name}\""));
        }
        let [(columns, across), (rows, up)] = insert.array;
        let first = apply(&insert.placement, -block.base);
        for copy in 0..rows * columns {
            let origin = first + across * (copy % columns) as f64 + up * (copy / columns) as f64;
            self.draw(
                &block.items,
                &(outer * with_origin(&insert.placement, origin)),
                layer,
            );
        }
    }

    fn refuse(&mut self, item: &Item, error: &CurveError) {
        match error {
            CurveError::NoLength => self
                .omissions
                .count(Omission::NoLength, item.line, &item.kind),
            _ => self.omissions.count(
                Omission::Unsound,
                item.line,
                &format!("{}: {error}", item.kind),
            ),
        }
    }
}
