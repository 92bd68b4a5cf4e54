//! The page, its units, and how a `viewBox` is fitted into a viewport.

use svgtypes::ViewBox;

use super::affine::{self, Affine};
use super::length::{Axis, Basis, DEFAULT_FONT_SIZE, MM_PER_PX, millimetres};
use super::omissions::Omissions;
use super::style::Style;
use crate::document::{Fit, Page};
use crate::formats::read::options::ReadOptions;

/// The size that browsers give a drawing that states none. Only percentages depend on it.
const DEFAULT_SIZE: [f64; 2] = [300.0, 150.0];

/// An upright rectangle.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub min: [f64; 2],
    pub size: [f64; 2],
}

/// What the outermost `<svg>` says about the page.
pub(super) struct Sheet {
    pub units: &'static str,
    /// In `units`, if the drawing states a size.
    pub page: Option<Frame>,
    /// The size in pixels that a page in `px` is stretched to.
    pub shown: Option<[f64; 2]>,
    pub fit: Option<Fit>,
    /// Whether user units are pixels, for lack of a `viewBox`.
    pub is_drawn_in_pixels: bool,
    /// From user units to `units`, with y still pointing down.
    pub map: Affine,
    /// The viewport in user units.
    pub view: Frame,
}

impl Sheet {
    pub fn of(root: &Style, options: &ReadOptions, omissions: &mut Omissions) -> Self {
        // The window is unknown, so shares of it come out as zero and count as no size.
        let basis = Basis {
            size: [0.0; 2],
            font_size: DEFAULT_FONT_SIZE,
        }
        .with_font_size(root.get("font-size"));
        let pixels = |text: &str| basis.resolve(text, Axis::X).filter(|&side| side > 0.0);
        let sides = ["width", "height"].map(|name| {
            root.length(name, Axis::X, &basis, omissions);
            [root.attribute(name), root.declared(name)]
                .into_iter()
                .flatten()
                .find(|text| pixels(text).is_some())
        });
        let in_pixels = sides.map(|side| side.and_then(pixels));
        let view_box = view_box(root, omissions);
        let fit = view_box.and_then(|_| fit_of(root, omissions));
        let size = [0, 1].map(|axis| in_pixels[axis].unwrap_or(DEFAULT_SIZE[axis]));
        let view = view_box.unwrap_or(Frame {
            min: [0.0; 2],
            size,
        });

        if !sides
            .iter()
            .flatten()
            .any(|side| millimetres(side).is_some())
        {
            let page =
                (view_box.is_some() || in_pixels.iter().all(Option::is_some)).then_some(view);
            // Viewers let CSS overrule the attributes. Without a `viewBox` that only crops the picture.
            let styled = ["width", "height"].map(|name| root.declared(name).and_then(pixels));
            let sides = [0, 1].map(|axis| view_box.and(styled[axis]).or(in_pixels[axis]));
            let mut sheet = Self {
                units: "px",
                page,
                shown: completed(sides, view_box).filter(|shown| *shown != view.size),
                fit,
                is_drawn_in_pixels: view_box.is_none(),
                map: Affine::identity(),
                view,
            };
            if options.true_shape || options.pixels_per_inch.is_some() {
                sheet.apply_uneven_stretch();
            }
            return sheet;
        }
        let pixel = options
            .pixels_per_inch
            .map_or(MM_PER_PX, |count| 25.4 / count);
        let in_mm = sides
            .map(|side| side.and_then(|side| millimetres(side).or(Some(pixels(side)? * pixel))));
        let size = completed(in_mm, view_box);
        let map = match (size, view_box) {
            (Some(size), Some(view)) => fitted(view, size, fit),
            _ => affine::scale([pixel; 2]),
        };
        Self {
            units: "mm",
            page: size.map(|size| Frame {
                min: [0.0; 2],
                size,
            }),
            shown: None,
            fit,
            is_drawn_in_pixels: view_box.is_none(),
            map,
            view,
        }
    }

    /// Where the page is stretched more one way than the other, takes the shown pixels for its units.
    fn apply_uneven_stretch(&mut self) {
        let page = Page {
            size: self.view.size,
            shown: self.shown,
            fit: self.fit,
            ..Page::default()
        };
        if let (None, Some(size)) = (page.even_scale(), self.shown) {
            self.map = fitted(self.view, size, self.fit);
            self.page = Some(Frame {
                min: [0.0; 2],
                size,
            });
            self.shown = None;
        }
    }
}

/// A width and a height, of which a missing one follows from the shape of the `viewBox`.
fn completed(sides: [Option<f64>; 2], view_box: Option<Frame>) -> Option<[f64; 2]> {
    let size = match (sides, view_box) {
        ([Some(width), Some(height)], _) => Some([width, height]),
        ([Some(width), None], Some(view)) => Some([width, width * view.size[1] / view.size[0]]),
        ([None, Some(height)], Some(view)) => Some([height * view.size[0] / view.size[1], height]),
        _ => None,
    };
    size.filter(|size| size.iter().all(|side| side.is_finite()))
}

/// The map into a nested `<svg>` or a `<symbol>`, and the size of its viewport from inside.
/// A `<use>` may have `given` it a size. With no area, it shows nothing.
pub(super) fn nested(
    style: &Style,
    given: [Option<f64>; 2],
    basis: &Basis,
    omissions: &mut Omissions,
) -> Option<(Affine, [f64; 2])> {
    let own = style.pair(["width", "height"], basis, omissions);
    let size = [0, 1].map(|axis| given[axis].or(own[axis]).unwrap_or(basis.size[axis]));
    if size.iter().any(|&side| side <= 0.0) {
        return None;
    }
    let shift = affine::translate(style.position(["x", "y"], basis, omissions));
    Some(match view_box(style, omissions) {
        Some(view) => (
            shift * fitted(view, size, fit_of(style, omissions)),
            view.size,
        ),
        None => (shift, size),
    })
}

fn view_box(style: &Style, omissions: &mut Omissions) -> Option<Frame> {
    // HTML tools write attribute names in lower case.
    let text = style
        .attribute("viewBox")
        .or_else(|| style.attribute("viewbox"))?;
    let view = text
        .parse::<ViewBox>()
        .inspect_err(|_| omissions.bad_value(style.node, "viewBox", text))
        .ok()?;
    Some(Frame {
        min: [view.x, view.y],
        size: [view.w, view.h],
    })
}

/// The element's `preserveAspectRatio`, if it has one that is not the default.
fn fit_of(style: &Style, omissions: &mut Omissions) -> Option<Fit> {
    let name = "preserveAspectRatio";
    let text = style
        .attribute(name)
        .or_else(|| style.attribute("preserveaspectratio"))?;
    text.parse()
        .inspect_err(|_| omissions.bad_value(style.node, name, text))
        .ok()
        .filter(|fit| *fit != Fit::default())
}

/// Maps `view` into a viewport of `size` at the origin.
fn fitted(view: Frame, size: [f64; 2], fit: Option<Fit>) -> Affine {
    let fit = fit.unwrap_or_default();
    let (scale, share) = (fit.scale(view.size, size), fit.shares());
    let shift =
        [0, 1].map(|i| share[i] * (size[i] - view.size[i] * scale[i]) - view.min[i] * scale[i]);
    affine::translate(shift) * affine::scale(scale)
}
