//! Reads OpenDocument spreadsheets (ODF 1.3, part 3, section 9.1).
//!
//! A row or a cell may stand for any number of copies of itself. calamine lays every sheet out as a full grid, which a
//! single far cell makes huge, so the cells are taken from the XML here, and only the filled ones are copied.

use std::collections::HashSet;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::archive::damaged;
use super::sheet::{MAX_SHEETS, Merge, Place, Sheet, Usage, Value, exceeded};
use crate::document::Fault;

type Xml<'a> = Reader<&'a [u8]>;

pub(super) fn read(content: &[u8]) -> Result<Vec<Sheet>, Fault> {
    let mut xml = Reader::from_reader(content);
    xml.config_mut().expand_empty_elements = true;
    let (mut sheets, mut usage) = (Vec::new(), Usage::default());
    let (mut style, mut hidden_styles) = (None, HashSet::new());
    loop {
        let tag = match xml.read_event().map_err(damaged)? {
            Event::Start(tag) => tag,
            Event::Eof => return Ok(sheets),
            _ => continue,
        };
        match tag.local_name().as_ref() {
            "style" => style = attribute(&tag, "name"),
            "table-properties" if attribute(&tag, "display").as_deref() == Some("false") => {
                hidden_styles.extend(style.take());
            }
            // A link's copy of another file's cells is no sheet.
            "dde-links" => skip(&mut xml, &tag)?,
            "table" if sheets.len() == MAX_SHEETS => return Err(exceeded(MAX_SHEETS, "sheets")),
            "table" => {
                let style = attribute(&tag, "style-name");
                let hidden = style.is_some_and(|style| hidden_styles.contains(&style));
                let name = attribute(&tag, "name").unwrap_or(format!("Sheet{}", sheets.len() + 1));
                let mut sheet = Sheet::new(name, hidden);
                fill(&mut sheet, &mut xml, &mut usage)?;
                sheets.push(sheet);
            }
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = (attributes.with_checks(false).map_while(Result::ok))
        .find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
}

/// A number of copies, or of merged cells.
fn count(tag: &BytesStart, name: &str) -> u32 {
    let count = attribute(tag, name).and_then(|text| text.trim().parse::<u64>().ok());
    count.map_or(1, |count| count.max(1).try_into().unwrap_or(u32::MAX))
}

fn skip(xml: &mut Xml, tag: &BytesStart) -> Result<(), Fault> {
    xml.read_to_end(tag.name()).map(drop).map_err(damaged)
}

/// Reads to the end of a table.
fn fill(sheet: &mut Sheet, xml: &mut Xml, usage: &mut Usage) -> Result<(), Fault> {
    let (mut at, mut rows, mut merges) = (Place::default(), 0, Vec::new());
    loop {
        let tag = match xml.read_event().map_err(damaged)? {
            Event::Start(tag) => tag,
            Event::End(tag) if tag.local_name().as_ref() == "table" => {
                return sheet.finish(&merges, usage);
            }
            Event::Eof => return Err(damaged("a sheet has no end")),
            _ => continue,
        };
        match tag.local_name().as_ref() {
            "shapes" => skip(xml, &tag)?,
            "table-row" => {
                (at.row, at.column) = (at.row.saturating_add(rows), 0);
                rows = count(&tag, "number-rows-repeated");
            }
            kind @ ("table-cell" | "covered-table-cell") => {
                let end = (at.column).saturating_add(count(&tag, "number-columns-repeated"));
                if let Some(value) = value(&tag, xml)?.filter(|_| kind == "table-cell") {
                    for down in 0..rows {
                        let row = at.row.saturating_add(down);
                        for column in at.column..end {
                            sheet.put(Place { row, column }, value.clone(), usage)?;
                        }
                    }
                    let last_row = (at.row).saturating_add(count(&tag, "number-rows-spanned") - 1);
                    merges.extend((last_row > at.row).then_some(Merge { top: at, last_row }));
                }
                if end == u32::MAX {
                    return Err(damaged("a row has no end"));
                }
                at.column = end;
            }
            _ => {}
        }
    }
}

/// Reads to the end of a cell. A formula stands for its saved value, or for itself if it has none.
fn value(tag: &BytesStart, xml: &mut Xml) -> Result<Option<Value>, Fault> {
    let shown = shown_text(xml)?;
    // LibreOffice gives a failed formula the value 0 or "", and marks it in a namespace of its own.
    if tag.attributes_raw().contains("value-type=\"error\"") {
        return Ok(Some(Value::Text(shown.unwrap_or("#N/A".into()))));
    }
    let text = match attribute(tag, "value-type").as_deref() {
        Some("float" | "percentage" | "currency") => {
            let saved = attribute(tag, "value");
            if let Some(number) = saved.as_ref().and_then(|text| text.trim().parse().ok()) {
                return Ok(Some(Value::Number(number)));
            }
            saved.or(shown)
        }
        Some("date") => attribute(tag, "date-value").or(shown),
        Some("time") => shown.or_else(|| attribute(tag, "time-value")),
        Some("boolean") => attribute(tag, "boolean-value").or(shown),
        _ => shown.or_else(|| attribute(tag, "string-value")),
    };
    let formula = || {
        let formula = attribute(tag, "formula")?;
        Some(formula[formula.find('=')?..].to_owned())
    };
    let text = text.or_else(formula).filter(|text| !text.is_empty());
    Ok(text.map(Value::Text))
}

/// The text of a cell's paragraphs, if it has any, without its comments and pictures.
fn shown_text(xml: &mut Xml) -> Result<Option<String>, Fault> {
    let (mut text, mut depth, mut paragraphs) = (String::new(), 0_usize, false);
    loop {
        match xml.read_event().map_err(damaged)? {
            Event::Start(tag) => {
                match tag.local_name().as_ref() {
                    "p" | "h" | "s" | "tab" | "line-break" => text.push(' '),
                    _ if depth > 0 => {}
                    _ => {
                        skip(xml, &tag)?;
                        continue;
                    }
                }
                (depth, paragraphs) = (depth + 1, true);
            }
            Event::End(_) if depth == 0 => return Ok(paragraphs.then(|| text.trim().into())),
            Event::End(_) => depth -= 1,
            Event::Text(part) if depth > 0 => text += &part.xml10_content(),
            Event::CData(part) => text += &part.xml10_content(),
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(damaged)? {
                Some(character) => text.push(character),
                None => text += resolve_xml_entity(&name).unwrap_or_default(),
            },
            Event::Eof => return Err(damaged("a cell has no end")),
            _ => {}
        }
    }
}
