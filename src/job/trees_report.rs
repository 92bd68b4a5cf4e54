//! How a pair of partition trees is written.

use std::io;

use serde::{Serialize, Serializer};

use super::record::RecordStyle;
use super::report::{Cell, Contents, Report, Rows};
use super::scale::Scale;
use crate::divide::trees::{Tree, Trees};
use crate::number::short;

impl Report for Trees {
    const CONTENTS: Contents = Contents {
        columns: &["tree", "parent", "point", "t"],
        points: true,
        details: false,
        drawing: false,
        curves: false,
    };

    fn point_count(&self) -> usize {
        self.forward.nodes.len() + self.backward.nodes.len()
    }

    fn rows(&self, _closed: bool, rows: &mut impl Rows) -> io::Result<()> {
        for (name, tree) in [("forward", &self.forward), ("backward", &self.backward)] {
            rows.share(&[Cell::Text(name)]);
            for (index, node) in tree.nodes.iter().enumerate() {
                let parent = node.parent.map_or(Cell::Empty, Cell::Count);
                let cells = [parent, Cell::Count(index), Cell::Number(node.t)];
                rows.row(&cells, Some(&node.point), None)?;
            }
        }
        Ok(())
    }

    fn record(&self, style: RecordStyle) -> impl Serialize {
        #[derive(Serialize)]
        struct Record<'a> {
            radius: f64,
            branches: [usize; 2],
            residual: Option<f64>,
            best: Option<[usize; 2]>,
            forward: Nodes<'a>,
            backward: Nodes<'a>,
        }
        let nodes = |tree| Nodes {
            tree,
            dimension: style.dimension,
        };
        Record {
            radius: self.radius,
            branches: [self.forward.leaves.len(), self.backward.leaves.len()],
            residual: self.residual,
            best: self.best,
            forward: nodes(&self.forward),
            backward: nodes(&self.backward),
        }
    }

    fn scale(&mut self, scale: &Scale) {
        scale.lengths([&mut self.radius].into_iter().chain(&mut self.residual));
        for tree in [&mut self.forward, &mut self.backward] {
            scale.points(tree.nodes.iter_mut().map(|node| &mut node.point));
        }
    }

    fn summary(answers: &[&Self], unit: &str) -> String {
        let [trees] = answers else {
            return "two trees each".into();
        };
        let residual = trees.residual.map_or("no residual".into(), |value| {
            format!("residual {}{unit}", short(value))
        });
        format!(
            "{} forward and {} backward branches, {residual}",
            trees.forward.leaves.len(),
            trees.backward.leaves.len()
        )
    }
}

struct Nodes<'a> {
    tree: &'a Tree,
    dimension: usize,
}

impl Serialize for Nodes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Node<'a> {
            t: f64,
            point: &'a [f64],
            parent: Option<usize>,
        }
        let nodes = self.tree.nodes.iter();
        serializer.collect_seq(nodes.map(|node| Node {
            t: node.t,
            point: &node.point.0[..self.dimension],
            parent: node.parent,
        }))
    }
}
