//! The cascade: which value an element has, from its attributes, its `style` and the style sheets.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use roxmltree::Node;
use simplecss::{AttributeOperator, PseudoClass, Selector};

use super::css::{self, Declaration};
use super::length::{Axis, Basis};
use super::limits::{Budget, MAX_STYLE_PARTS, SELECTOR_STEPS};
use super::omissions::{Omission, Omissions};
use super::xml;
use crate::document::Fault;

/// The properties that say whether a shape is drawn, and where.
#[rustfmt::skip]
const GEOMETRY: [&str; 18] = [
    "display", "visibility", "transform", "transform-origin", "transform-box", "translate", "rotate", "scale",
    "x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "d",
];
/// Properties that matter only for a warning or for the rare length in `em`.
const MINOR: [&str; 7] = [
    "font-size",
    "clip-path",
    "mask",
    "marker",
    "marker-start",
    "marker-mid",
    "marker-end",
];
/// The properties that say whether a shape leaves any ink.
#[rustfmt::skip]
const PAINT: [&str; 7] = ["fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "opacity", "color"];
/// Selectors are matched by recursion, one level for each part, so their length bounds the stack.
const MAX_SELECTOR_BYTES: usize = 512;
/// Reading this much text costs about as much as one step through the tree.
const BYTES_PER_STEP: usize = 16;

struct Rule<'a> {
    selector: Selector<'a>,
    declarations: Rc<[Declaration<'a>]>,
}

/// A drawing's style sheets.
pub(super) struct Styles<'a> {
    rules: Vec<Rule<'a>>,
    /// The rules of a lone `.class` or `#id`, which editors write by the thousand, by that sign and name.
    by_name: HashMap<(char, &'a str), Vec<usize>>,
    others: Vec<usize>,
    steps: Cell<Budget>,
}

impl<'a> Styles<'a> {
    pub fn of(root: Node<'a, 'a>, omissions: &mut Omissions) -> Result<Self, Fault> {
        let mut parts = Budget::new(
            MAX_STYLE_PARTS,
            "selectors and declarations in its style sheet",
        );
        let mut styles = Self {
            rules: Vec::new(),
            by_name: HashMap::new(),
            others: Vec::new(),
            steps: Cell::new(SELECTOR_STEPS),
        };
        for node in root.document().descendants() {
            if node
                .pi()
                .is_some_and(|instruction| instruction.target == "xml-stylesheet")
            {
                omissions.count(Omission::External, node);
            } else if xml::tag(node) == Some("style")
                && xml::attribute(node, "type")
                    .is_none_or(|kind| matches!(kind.trim(), "" | "text/css"))
            {
                for sheet in node
                    .children()
                    .filter(Node::is_text)
                    .filter_map(|text| text.text())
                {
                    parts.spend(
                        sheet
                            .bytes()
                            .filter(|byte| matches!(byte, b'{' | b',' | b':'))
                            .count(),
                    )?;
                    styles.add_sheet(sheet, node, omissions);
                }
            }
        }
        Ok(styles)
    }

    fn add_sheet(&mut self, sheet: &'a str, node: Node, omissions: &mut Omissions) {
        for (head, block) in css::rules(sheet) {
            match head.strip_prefix("@media").map(str::trim) {
                Some("screen" | "all") => {
                    css::rules(block)
                        .for_each(|(head, block)| self.add_rule(head, block, node, omissions));
                }
                _ => self.add_rule(head, block, node, omissions),
            }
        }
    }

    fn add_rule(&mut self, head: &'a str, block: &'a str, node: Node, omissions: &mut Omissions) {
        let moves_shapes =
            |block| relevant(block).any(|declaration| GEOMETRY.contains(&declaration.name));
        if head.starts_with("@import") {
            return omissions.quote(Omission::External, node, head);
        } else if head.starts_with('@') {
            if !head.contains("keyframes")
                && css::rules(block).any(|(_, block)| moves_shapes(block))
            {
                omissions.quote(Omission::StyleRule, node, head);
            }
            return;
        }
        let declarations: Rc<[_]> = relevant(block).collect();
        if declarations.is_empty() {
            return;
        }
        let matters = moves_shapes(block);
        for text in css::split(head, b',').map(css::trim) {
            let Some(selector) = (text.len() <= MAX_SELECTOR_BYTES)
                .then(|| Selector::parse(text))
                .flatten()
            else {
                if matters {
                    omissions.quote(Omission::StyleRule, node, text);
                }
                continue;
            };
            let mut rest = text.chars();
            let list = match (rest.next(), rest.as_str()) {
                (Some(sign @ ('.' | '#')), name)
                    if name
                        .chars()
                        .all(|c| c.is_alphanumeric() || "-_".contains(c)) =>
                {
                    self.by_name.entry((sign, name)).or_default()
                }
                _ => &mut self.others,
            };
            list.push(self.rules.len());
            self.rules.push(Rule {
                selector,
                declarations: Rc::clone(&declarations),
            });
        }
    }

    pub fn style(&self, node: Node<'a, 'a>) -> Result<Style<'a>, Fault> {
        let mut declarations = Vec::new();
        if !self.rules.is_empty() {
            let classes = xml::attribute(node, "class")
                .unwrap_or("")
                .split_whitespace()
                .map(|class| ('.', class));
            let names = classes.chain(xml::attribute(node, "id").map(|id| ('#', id)));
            let mut matching = Vec::new();
            for &index in names
                .filter_map(|name| self.by_name.get(&name))
                .flatten()
                .chain(&self.others)
            {
                let rule = &self.rules[index];
                if rule.selector.matches(&Subject { node, styles: self }) {
                    self.spend(
                        rule.declarations
                            .iter()
                            .map(|found| 1 + found.value.len() / BYTES_PER_STEP)
                            .sum(),
                    )?;
                    matching.push((rule.selector.specificity(), index));
                }
                self.spend(1)?;
            }
            matching.sort_unstable();
            declarations.extend(
                matching
                    .iter()
                    .flat_map(|&(_, index)| self.rules[index].declarations.iter()),
            );
        }
        declarations.extend(xml::attribute(node, "style").into_iter().flat_map(relevant));
        declarations.sort_by_key(|declaration: &Declaration| declaration.important);
        Ok(Style { node, declarations })
    }

    fn spend(&self, amount: usize) -> Result<(), Fault> {
        let mut steps = self.steps.get();
        let outcome = steps.spend(amount);
        self.steps.set(steps);
        outcome
    }
}

/// The declarations in `block` that the reader uses, with their names in lower case.
fn relevant(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    css::declarations(block).filter_map(|declaration| {
        let name = GEOMETRY
            .iter()
            .chain(&MINOR)
            .chain(&PAINT)
            .find(|name| name.eq_ignore_ascii_case(declaration.name))?;
        Some(Declaration {
            name,
            ..declaration
        })
    })
}

/// One element with the declarations that apply to it, the weakest first.
pub(super) struct Style<'a> {
    pub node: Node<'a, 'a>,
    declarations: Vec<Declaration<'a>>,
}

impl<'a> Style<'a> {
    /// A property's value in CSS alone.
    pub fn declared(&self, name: &str) -> Option<&'a str> {
        self.declarations
            .iter()
            .rfind(|declaration| declaration.name == name)
            .map(|declaration| declaration.value)
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        xml::attribute(self.node, name)
            .map(str::trim)
            .filter(|value| !value.is_empty())
    }

    /// A property's value in CSS, or else the attribute of that name.
    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.declared(name).or_else(|| self.attribute(name))
    }

    pub fn is(&self, name: &str, keyword: &str) -> bool {
        self.get(name)
            .is_some_and(|value| value.eq_ignore_ascii_case(keyword))
    }

    /// A length in user units. An unreadable value is counted, and gives way to the next weaker one.
    pub fn length(
        &self,
        name: &str,
        axis: Axis,
        basis: &Basis,
        omissions: &mut Omissions,
    ) -> Option<f64> {
        // Web pages size their `<svg>` with CSS for layout, which is not the drawing's geometry.
        let is_viewport = matches!(self.node.tag_name().name(), "svg" | "symbol" | "use");
        let values = [
            self.declared(name).filter(|_| !is_viewport),
            self.attribute(name),
        ];
        values
            .into_iter()
            .flatten()
            .take_while(|&value| value != "auto")
            .find_map(|value| {
                let length = basis.resolve(value, axis);
                if length.is_none() {
                    omissions.bad_value(self.node, name, value);
                }
                length
            })
    }

    /// Two lengths, across and down.
    pub fn pair(
        &self,
        [x, y]: [&str; 2],
        basis: &Basis,
        omissions: &mut Omissions,
    ) -> [Option<f64>; 2] {
        [
            self.length(x, Axis::X, basis, omissions),
            self.length(y, Axis::Y, basis, omissions),
        ]
    }

    /// Two coordinates that are zero unless given.
    pub fn position(&self, names: [&str; 2], basis: &Basis, omissions: &mut Omissions) -> [f64; 2] {
        self.pair(names, basis, omissions)
            .map(|length| length.unwrap_or(0.0))
    }
}

/// An element as selectors see it. Once the steps are spent it has no relatives, which ends the search.
struct Subject<'a, 'b> {
    node: Node<'a, 'a>,
    styles: &'b Styles<'a>,
}

impl<'a> Subject<'a, '_> {
    fn first_element(&self, nodes: impl Iterator<Item = Node<'a, 'a>>) -> Option<Self> {
        let node = nodes
            .skip(1)
            .take_while(|_| self.styles.spend(1).is_ok())
            .find(Node::is_element)?;
        Some(Self {
            node,
            styles: self.styles,
        })
    }
}

impl simplecss::Element for Subject<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.first_element(self.node.ancestors())
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.first_element(self.node.prev_siblings())
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.node.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator) -> bool {
        xml::attribute(self.node, name).is_some_and(|value| {
            self.styles.spend(value.len() / BYTES_PER_STEP).is_ok() && operator.matches(value)
        })
    }

    fn pseudo_class_matches(&self, class: PseudoClass) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_selector_that_backtracks_without_end_stops_at_the_limit() {
        let (rule, open, close) = ("g ".repeat(30), "<g>".repeat(60), "</g>".repeat(60));
        let text = format!("<svg><style>a {rule}{{display:none}}</style>{open}{close}</svg>");
        let outcome = xml::with_root(&text, |root| {
            let styles = Styles::of(root, &mut Omissions::default()).unwrap();
            styles.steps.set(Budget::new(100_000, "steps"));
            styles
                .style(root.descendants().next_back().unwrap())
                .map(drop)
        });
        assert!(
            outcome
                .unwrap_err()
                .message
                .contains("limit of 100000 steps")
        );
    }
}
