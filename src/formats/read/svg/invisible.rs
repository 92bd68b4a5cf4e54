//! What becomes of shapes with neither fill nor stroke, such as an artboard.

use super::walk::Drawn;
use super::xml;
use crate::document::Fault;
use crate::formats::read::options::Invisible;
use crate::message::{Message, Remedy};

/// A message names this many of them.
const NAMED: usize = 3;

/// Keeps, drops or hides the unpainted curves, and says what was done.
pub(super) fn settle(drawn: &mut Vec<Drawn>, choice: Invisible) -> Result<Option<Message>, Fault> {
    let count = drawn.iter().filter(|drawn| !drawn.painted).count();
    if count == 0 {
        return Ok(None);
    }
    // Some programs write bare geometry, or a hairline as a stroke of no width. That is the drawing itself.
    if count == drawn.len() {
        let cause = "no shape in the drawing has a fill or a stroke";
        return match choice {
            Invisible::Omit => Err(Fault::new(format!(
                "{cause}, so there is no visible curve to read"
            ))),
            _ => Ok(Some(
                format!("{cause}, so all were read as if they had").into(),
            )),
        };
    }
    let unpainted = drawn.iter().filter(|drawn| !drawn.painted);
    let mut places: Vec<_> = unpainted.take(NAMED).map(place).collect();
    places.dedup();
    let places = places.join(", ") + if count > NAMED { ", …" } else { "" };
    let subject = match count {
        1 => format!("1 shape with neither fill nor stroke ({places}) was"),
        _ => format!("{count} shapes with neither fill nor stroke ({places}) were"),
    };
    Ok(match choice {
        Invisible::Keep => Some(Message::with_remedy(
            format!("{subject} read like the rest: "),
            Remedy::OmitInvisible,
        )),
        Invisible::Omit => {
            drawn.retain(|drawn| drawn.painted);
            None
        }
        Invisible::Hide => {
            for drawn in drawn {
                drawn.hidden = !drawn.painted;
            }
            Some(format!("{subject} hidden").into())
        }
    })
}

fn place(drawn: &Drawn) -> String {
    let line = xml::line_of(drawn.node);
    match drawn.name {
        "" => format!("line {line}"),
        name => format!("{} on line {line}", xml::quoted(name)),
    }
}
