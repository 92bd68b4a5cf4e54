//! Refuses markup that would cost the XML parser far more time or memory than its size suggests.

use std::collections::{HashMap, HashSet};

use super::limits::*;
use crate::document::Fault;
use crate::formats::read::size_limits::exceeded;

/// The shortest declaration of a namespace.
const NAMESPACE: &str = "xmlns=''";

pub(super) fn check(text: &str) -> Result<(), Fault> {
    if text.bytes().filter(|&byte| byte == b'=').count() > MAX_ATTRIBUTES {
        return Err(exceeded(MAX_ATTRIBUTES, "attributes"));
    }
    if text
        .split('<')
        .any(|tag| attributes(tag) > MAX_OWN_ATTRIBUTES)
    {
        return Err(exceeded(MAX_OWN_ATTRIBUTES, "attributes in one element"));
    }
    check_namespaces(text, check_entities(text)?)
}

/// The number of attributes in the tag that `text` starts with. Comments and scripts have no such tag.
fn attributes(text: &str) -> usize {
    let (mut rest, mut count) = (text, 0);
    while !text.starts_with(['!', '?'])
        && let Some(value) = rest
            .trim_start_matches(|c| c != '=' && c != '>')
            .strip_prefix('=')
        && let Some((quote @ ("\"" | "'"), value)) = value.trim_start().split_at_checked(1)
        && let Some((_, after)) = value.split_once(quote)
    {
        (rest, count) = (after, count + 1);
    }
    count
}

/// Entities may repeat declarations within the `expanded` bytes that they add.
fn check_namespaces(text: &str, expanded: usize) -> Result<(), Fault> {
    let (mut prefixes, mut declarations) = (HashSet::new(), expanded / NAMESPACE.len());
    for rest in text.split("xmlns").skip(1) {
        prefixes.insert(rest.split('=').next());
        declarations += 1;
        if declarations.saturating_mul(prefixes.len()) > MAX_BINDINGS {
            return Err(exceeded(
                MAX_BINDINGS,
                "for namespace prefixes times their declarations",
            ));
        }
    }
    Ok(())
}

/// Returns the bytes that entities expand to.
fn check_entities(text: &str) -> Result<usize, Fault> {
    let declared: Vec<_> = text
        .match_indices("<!ENTITY")
        .take(MAX_ENTITIES + 1)
        .map(|(at, word)| &text[at + word.len()..])
        .collect();
    if declared.len() > MAX_ENTITIES {
        return Err(exceeded(MAX_ENTITIES, "entities"));
    }
    let entities: Vec<_> = declared.into_iter().filter_map(declaration).collect();
    if entities.is_empty() {
        return Ok(0);
    }
    let mut sizes: HashMap<&str, usize> = HashMap::new();
    for _ in 0..ENTITY_DEPTH {
        for &(name, value) in &entities {
            let size = expansion(value, &sizes).saturating_add(value.len());
            sizes
                .entry(name)
                .and_modify(|known| *known = size.max(*known))
                .or_insert(size);
        }
    }
    let expanded = expansion(text, &sizes);
    if expanded > MAX_ENTITY_BYTES {
        return Err(exceeded(MAX_ENTITY_BYTES, "bytes of expanded entities"));
    }
    let allowed = MAX_ENTITY_LOOKUPS / entities.len();
    if references(text).count() > allowed {
        return Err(exceeded(allowed, "references for so many entities"));
    }
    Ok(expanded)
}

/// The name and value at the start of `text`, which follows `<!ENTITY`.
fn declaration(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_at(text.find(['"', '\'', '<'])?);
    let quote = rest.chars().next().filter(|&c| c != '<')?;
    Some((name.trim(), rest[1..].split(quote).next()?))
}

fn references(text: &str) -> impl Iterator<Item = &str> {
    text.split('&')
        .skip(1)
        .filter_map(|rest| Some(rest.split_once(';')?.0))
}

fn expansion(text: &str, sizes: &HashMap<&str, usize>) -> usize {
    references(text)
        .filter_map(|name| sizes.get(name))
        .fold(0, |sum, &size| size.saturating_add(sum))
}
