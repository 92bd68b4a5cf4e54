//! From text to a tree of elements, and how to ask that tree about SVG.

use std::borrow::Cow;

use roxmltree::{Attribute, Document, Error, Node, ParsingOptions};

use super::limits::{ENTITY_DEPTH, MAX_NODES};
use super::markup;
use crate::document::Fault;
use crate::formats::read::size_limits::exceeded;

const SVG: &str = "http://www.w3.org/2000/svg";
/// Each repair parses the file again, and editors use only a handful of prefixes.
const MAX_REPAIRS: usize = 8;
/// Enough of a value to recognise it in a message.
const QUOTED_CHARACTERS: usize = 40;
/// The parser's messages repeat names from the file, which can have any length.
const MESSAGE_CHARACTERS: usize = 160;

/// Parses `text` and hands its `<svg>` element to `read`. External entities are never resolved.
pub(super) fn with_root<T>(
    text: &str,
    read: impl FnOnce(Node) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let mut text = tidy(text);
    if text.is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    markup::check(&text)?;
    let mut repairs = 0;
    loop {
        let options = ParsingOptions {
            allow_dtd: true,
            nodes_limit: MAX_NODES,
            ..ParsingOptions::default()
        };
        let error = match Document::parse_with_options(&text, options) {
            Ok(tree) => return read(svg_root(&tree)?),
            Err(error) => error,
        };
        // Markup cut from a web page uses prefixes such as `xlink:` without declaring them.
        match (&error, text.find("<svg")) {
            (Error::UnknownNamespace(prefix, _), Some(start)) if repairs < MAX_REPAIRS => {
                let name = text[start..]
                    .find(|c: char| c.is_whitespace() || c == '>')
                    .unwrap_or(0);
                let namespace = if prefix == "svg" { SVG } else { prefix };
                text.to_mut()
                    .insert_str(start + name, &format!(" xmlns:{prefix}=\"{namespace}\""));
                repairs += 1;
            }
            _ => return Err(explain(&error, &text)),
        }
    }
}

/// Drops what copying and saving leave around the markup. Line numbers stay as they are.
fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    let text = text.trim_end_matches(|c: char| c.is_whitespace() || c == '\0' || c == '\u{1a}');
    let markup = text.trim_start();
    match markup.find("?>") {
        Some(end)
            if markup.starts_with("<?xml")
                && (markup.len() < text.len() || !markup.starts_with("<?xml ")) =>
        {
            let (head, rest) = text.split_at(text.len() - markup.len() + end + 2);
            Cow::Owned("\n".repeat(head.matches('\n').count()) + rest)
        }
        _ => Cow::Borrowed(text),
    }
}

fn svg_root<'a>(tree: &'a Document) -> Result<Node<'a, 'a>, Fault> {
    let root = tree.root_element();
    match root.tag_name().name() {
        "svg" => Ok(root),
        other => Err(Fault::at(
            line_of(root),
            format!(
                "not an SVG drawing: it starts with {}, not <svg>",
                quoted(other)
            ),
        )),
    }
}

fn explain(error: &Error, text: &str) -> Fault {
    let (line, message) = match error {
        Error::NodesLimitReached => return exceeded(MAX_NODES as usize, "XML nodes"),
        Error::NamespacesLimitReached => return exceeded(usize::from(u16::MAX) + 1, "namespaces"),
        Error::NoRootNode => (
            None,
            "not an SVG drawing: it has no <svg> element".to_owned(),
        ),
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => (
            Some(text.lines().count()),
            "the file is cut off: it ends before </svg>".to_owned(),
        ),
        Error::EntityReferenceLoop(at) => (
            Some(at.row as usize),
            format!("entities nest past the limit of {ENTITY_DEPTH} levels or 255 references"),
        ),
        Error::UnknownEntityReference(name, at) => (
            Some(at.row as usize),
            format!(
                "the entity {} is not defined in this file, and no other is opened",
                quoted(name)
            ),
        ),
        _ => (
            Some(error.pos().row as usize),
            format!(
                "not valid XML: {}",
                shortened(&error.to_string(), MESSAGE_CHARACTERS)
            ),
        ),
    };
    Fault {
        line,
        message,
        remedy: None,
    }
}

/// The name of an SVG element. Drawings that lack or misspell the namespace count as SVG too.
pub(super) fn tag<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    let name = node.is_element().then(|| node.tag_name())?;
    let of_root = || node.document().root_element().tag_name().namespace();
    (matches!(name.namespace(), None | Some("" | SVG)) || name.namespace() == of_root())
        .then(|| name.name())
}

/// An attribute with no prefix. The parser's own look-up would take `sodipodi:cx` for `cx`.
pub(super) fn attribute_node<'a>(node: Node<'a, 'a>, name: &str) -> Option<Attribute<'a, 'a>> {
    node.attributes()
        .find(|attribute| attribute.name() == name && attribute.namespace().is_none())
}

pub(super) fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    attribute_node(node, name).map(|attribute| attribute.value())
}

/// An attribute with any prefix or none, the plain one first: `href` and `xlink:href`.
pub(super) fn any_attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    attribute(node, name).or_else(|| {
        node.attributes()
            .find(|found| found.name() == name)
            .map(|found| found.value())
    })
}

/// The line of a byte in the file that holds `node`. This reads the file up to there.
pub(super) fn line_at(node: Node, byte: usize) -> usize {
    1 + node
        .document()
        .input_text()
        .bytes()
        .take(byte)
        .filter(|&byte| byte == b'\n')
        .count()
}

/// The line on which `node` starts.
pub(super) fn line_of(node: Node) -> usize {
    line_at(node, node.range().start)
}

/// The start of `text` on one line.
pub(super) fn shortened(text: &str, characters: usize) -> String {
    let end = text
        .char_indices()
        .nth(characters)
        .map_or(text.len(), |(at, _)| at);
    let words: Vec<_> = text[..end]
        .split(|c: char| c.is_whitespace() || c.is_control())
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ") + if end < text.len() { "…" } else { "" }
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text.trim(), QUOTED_CHARACTERS))
}
