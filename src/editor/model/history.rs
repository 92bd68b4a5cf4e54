//! Undo and redo, as differences between documents.

use super::selection::Selection;
use crate::document::{Document, Entry};

/// The oldest step is forgotten beyond this many, so that a long session's memory stays bounded.
const MAX_STEPS: usize = 1000;

/// The entries from `at` on that one document has where the other has `other`.
#[derive(Clone, Debug, PartialEq)]
pub struct Splice {
    pub at: usize,
    /// How many entries the document has here.
    pub count: usize,
    pub other: Vec<Entry>,
}

/// The runs of `from` to replace to get `to`, in rising order. If the lengths differ, there is just one.
pub fn splices(from: &[Entry], to: &[Entry]) -> Vec<Splice> {
    if from.len() == to.len() {
        let changed = (0..to.len()).filter(|&at| from[at] != to[at]);
        return changed
            .map(|at| Splice {
                at,
                count: 1,
                other: vec![to[at].clone()],
            })
            .collect();
    }
    let at = from.iter().zip(to).take_while(|(a, b)| a == b).count();
    let tail = from[at..]
        .iter()
        .rev()
        .zip(to[at..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    vec![Splice {
        at,
        count: from.len() - at - tail,
        other: to[at..to.len() - tail].to_vec(),
    }]
}

/// All of a document but its curves.
fn shell(document: &Document) -> Document {
    let Document {
        units,
        curves: _,
        page,
        settings,
        view,
        picture,
    } = document;
    Document {
        units: units.clone(),
        curves: Vec::new(),
        page: page.to_owned(),
        settings: settings.clone(),
        view: *view,
        picture: picture.clone(),
    }
}

/// What is on the other side of one edit. Applying a step turns it into its own inverse.
struct Step {
    label: String,
    splices: Vec<Splice>,
    shell: Document,
    selection: Selection,
}

impl Step {
    fn swap(&mut self, document: &mut Document, selection: &mut Selection) {
        let mut curves = std::mem::take(&mut document.curves);
        for splice in &mut self.splices {
            let incoming = std::mem::take(&mut splice.other);
            let count = std::mem::replace(&mut splice.count, incoming.len());
            splice.other = curves
                .splice(splice.at..splice.at + count, incoming)
                .collect();
        }
        std::mem::swap(document, &mut self.shell);
        document.curves = curves;
        std::mem::swap(selection, &mut self.selection);
    }
}

/// The steps behind and ahead of the document. Each holds only the entries that it changed.
#[derive(Default)]
pub struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
}

impl History {
    /// Notes the edit that led from `before`, in which `selection` was selected, to `after`.
    pub fn record(
        &mut self,
        label: String,
        before: &Document,
        selection: Selection,
        after: &Document,
    ) {
        let step = Step {
            label,
            splices: splices(&after.curves, &before.curves),
            shell: shell(before),
            selection,
        };
        if step.splices.is_empty() && step.shell == shell(after) {
            return;
        }
        self.undone.clear();
        if self.done.len() == MAX_STEPS {
            self.done.remove(0);
        }
        self.done.push(step);
    }

    /// Notes that the document has gone from `old` to `new` with no step. Undo and redo lead where they did before.
    pub fn rebase(&mut self, old: &Document, new: &Document) {
        for step in (self.done.last_mut().into_iter()).chain(self.undone.last_mut()) {
            let mut other = old.curves.clone();
            for splice in step.splices.drain(..) {
                other.splice(splice.at..splice.at + splice.count, splice.other);
            }
            step.splices = splices(&new.curves, &other);
        }
    }

    pub fn undo(&mut self, document: &mut Document, selection: &mut Selection) {
        if let Some(mut step) = self.done.pop() {
            step.swap(document, selection);
            self.undone.push(step);
        }
    }

    pub fn redo(&mut self, document: &mut Document, selection: &mut Selection) {
        if let Some(mut step) = self.undone.pop() {
            step.swap(document, selection);
            self.done.push(step);
        }
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.done.last().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.undone.last().map(|step| step.label.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Point;
    use crate::document::Definition;

    fn line(x: f64) -> Entry {
        Entry::new(
            "",
            Definition::Bezier {
                points: vec![Point::ZERO, Point([x, 1.0, 0.0])],
            },
        )
    }

    #[test]
    fn a_step_holds_only_the_entries_that_changed() {
        let before = Document {
            curves: (0..5000).map(|i| line(f64::from(i))).collect(),
            ..Default::default()
        };
        let mut after = before.clone();
        after.curves[3] = line(-1.0);
        after.curves[4990] = line(-2.0);
        let mut shorter = after.clone();
        shorter.curves.remove(2500);

        let mut history = History::default();
        history.record("Move".into(), &before, Selection::default(), &after);
        history.record("Delete".into(), &after, Selection::default(), &shorter);
        let held = |step: &Step| {
            step.splices
                .iter()
                .map(|splice| splice.other.len())
                .sum::<usize>()
        };
        assert_eq!(history.done.iter().map(held).collect::<Vec<_>>(), [2, 1]);
    }

    #[test]
    fn undo_and_redo_pass_through_every_version_of_a_randomly_edited_document() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut history = History::default();
        let mut versions = vec![Document::default()];
        let mut document = Document::default();
        for _ in 0..300 {
            let count = document.curves.len();
            // Few distinct entries, so that equal neighbours are common.
            let entry = line(f64::from(random.u8(0..3)));
            match random.u8(0..5) {
                0 if count > 0 => drop(document.curves.remove(random.usize(..count))),
                1 if count > 0 => document.curves[random.usize(..count)] = entry,
                2 => random.shuffle(&mut document.curves),
                3 => document.settings.divide.count += 1,
                _ => document.curves.insert(random.usize(..=count), entry),
            }
            let before = versions.last().unwrap();
            history.record("Edit".into(), before, Selection::default(), &document);
            if *before != document {
                versions.push(document.clone());
            }
        }
        for version in versions.iter().rev().skip(1) {
            history.undo(&mut document, &mut Selection::default());
            assert_eq!(&document, version);
        }
        assert_eq!(history.undo_label(), None);
        for version in &versions[1..] {
            history.redo(&mut document, &mut Selection::default());
            assert_eq!(&document, version);
        }
    }
}
