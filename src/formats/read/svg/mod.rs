//! SVG drawings. The reader keeps `f64` and exact arcs, and never opens another file or address.

mod affine;
mod arc;
mod css;
mod invisible;
mod length;
mod limits;
mod markup;
mod omissions;
mod outline;
mod paint;
mod path_data;
mod resolution;
mod shapes;
mod style;
#[cfg(test)]
mod tests;
mod transform;
mod viewport;
mod walk;
mod xml;

use super::options::ReadOptions;
use super::size_limits::MAX_CURVES;
use super::size_limits::exceeded;
use crate::document::{Document, Fault, Page};
use crate::formats::units::CSS_PIXELS_PER_INCH;
use crate::message::Message;
use omissions::Omissions;
use resolution::Resolution;
use viewport::Sheet;

/// Reads a curve for each subpath or shape. The warnings count whatever was left out.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<(Document, Vec<Message>), Fault> {
    xml::with_root(text, |root| {
        let mut omissions = Omissions::default();
        let styles = style::Styles::of(root, &mut omissions)?;
        let sheet = Sheet::of(&styles.style(root)?, options, &mut omissions);
        let mut drawn = walk::draw(root, &sheet, &styles, &mut omissions)?;
        if drawn.is_empty() {
            return Err(no_curves(root, &omissions));
        }
        if drawn.len() > MAX_CURVES {
            return Err(exceeded(MAX_CURVES, "curves"));
        }

        // A drawing that states no size is its own page.
        let page = sheet
            .page
            .unwrap_or_else(|| outline::bounds(drawn.iter().map(|drawn| &drawn.outline)));
        let upright =
            affine::translate([0.0, 2.0 * page.min[1] + page.size[1]]) * affine::scale([1.0, -1.0]);
        drawn
            .iter_mut()
            .for_each(|drawn| drawn.outline.transform(upright));
        let unpainted = invisible::settle(&mut drawn, options.invisible)?;
        let resolution = Resolution::of(root).filter(|_| options.pixels_per_inch.is_none());
        let guess = resolution.as_ref().and_then(|found| found.warning(&sheet));
        let pixels_per_inch = options
            .pixels_per_inch
            .or(resolution.map(|found| found.pixels_per_inch))
            .filter(|number| sheet.units == "px" && *number != CSS_PIXELS_PER_INCH);
        let document = Document {
            units: Some(sheet.units.to_owned()),
            page: Some(Page {
                min: page.min,
                size: page.size,
                shown: sheet.shown,
                fit: sheet.fit,
                pixels_per_inch,
            }),
            curves: walk::entries(drawn),
            ..Document::default()
        };
        let omitted = omissions.warnings().into_iter().map(Message::from);
        Ok((document, omitted.chain(unpainted).chain(guess).collect()))
    })
}

fn no_curves(root: roxmltree::Node, omissions: &Omissions) -> Fault {
    let mut reasons = omissions.warnings();
    if reasons.is_empty()
        && root
            .descendants()
            .filter_map(xml::tag)
            .any(shapes::is_shape)
    {
        reasons.push("its shapes are all in definitions or symbols that nothing uses".to_owned());
    }
    let colon = if reasons.is_empty() { "" } else { ": " };
    Fault::new(format!(
        "the drawing has no curves{colon}{}",
        reasons.join("; ")
    ))
}
