//! Outlines like those that people bring, about 1,000 units wide.

use std::error::Error;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use chordline::curve::{Curve, Nurbs, Path, Shape};
use chordline::interpolate::{InterpolateOptions, interpolate};
use chordline::{Control, Point};
use fastrand::Rng;
use kurbo::{Affine, BezPath, ParamCurve, PathSeg, RoundedRect, Shape as _};
use skrifa::outline::pen::PathElement;
use skrifa::prelude::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

/// One outline, in our form and in the peers'.
pub struct Sample {
    pub ours: Shape<2>,
    pub theirs: BezPath,
}

type Samples = Result<Vec<Sample>, Box<dyn Error>>;

/// Glyphs of lines and quadratics, paths of lines and cubics, and cubic B-splines.
pub fn outlines() -> Samples {
    let mut rng = Rng::with_seed(2028);
    let mut paths = glyphs(epaint_default_fonts::UBUNTU_LIGHT, 300)?;
    paths.extend(glyphs(epaint_default_fonts::HACK_REGULAR, 150)?);
    paths.extend((0..600).map(|_| drawn_path(&mut rng)));
    let mut samples: Vec<_> = paths.into_iter().filter_map(of_path).collect();
    for _ in 0..200 {
        let points = blob(&mut rng);
        let last = points.len() as i32 - 3;
        let knots: Vec<_> = (-3..=last + 3)
            .map(|i| f64::from(i.clamp(0, last)))
            .collect();
        let ours: Shape<2> = Nurbs::new(3, points, &knots, None)?.into();
        samples.push(Sample {
            theirs: cubics_of(&ours),
            ours,
        });
    }
    Ok(samples)
}

/// Rectangles with round corners. Ours have true arcs, and the peers' have cubics in their place.
pub fn plates() -> Samples {
    let mut rng = Rng::with_seed(2029);
    let plate = |_| {
        let [width, height, radius] = [(400.0, 500.0), (400.0, 500.0), (10.0, 180.0)]
            .map(|(least, range)| least + range * rng.f64());
        let (right, top) = (width - radius, height - radius);
        let mut path = Path::builder([radius, 0.0]);
        for (turns, centre) in (0..4).zip([
            [right, radius],
            [right, top],
            [radius, top],
            [radius, radius],
        ]) {
            let [from, via, to] = [-FRAC_PI_2, -FRAC_PI_4, 0.0]
                .map(|angle| Point(centre) + polar(radius, angle + f64::from(turns) * FRAC_PI_2));
            path.line_to(from).arc_to(via, to, FRAC_PI_2);
        }
        let theirs = RoundedRect::new(0.0, 0.0, width, height, radius).to_path(0.01);
        Ok(Sample {
            ours: path.build()?.into(),
            theirs,
        })
    };
    (0..500).map(plate).collect()
}

/// Curves through points. The peers have the cubic spline that follows each within 0.01.
pub fn series() -> Samples {
    let mut rng = Rng::with_seed(2030);
    let one = |_| {
        let fit = interpolate(blob(&mut rng), 0.01, &InterpolateOptions::default())?;
        let cubic = fit.cubic_spline(0.01, &Control::default())?.to_curve()?;
        Ok(Sample {
            ours: fit.to_curve()?,
            theirs: cubics_of(&cubic),
        })
    };
    (0..100).map(one).collect()
}

fn polar(radius: f64, angle: f64) -> Point<2> {
    Point([angle.cos(), angle.sin()]) * radius
}

/// Unevenly spaced points round a centre.
fn blob(rng: &mut Rng) -> Vec<Point<2>> {
    let (count, size) = (rng.u32(5..16), 100.0 + 350.0 * rng.f64());
    let point = |i| {
        polar(
            size * (0.6 + 0.4 * rng.f64()),
            TAU * (f64::from(i) + 0.6 * rng.f64()) / f64::from(count),
        ) + Point([500.0; 2])
    };
    (0..count).map(point).collect()
}

/// A closed path as a pen draws it: two nodes in three are smooth, and the others are corners with no handles.
fn drawn_path(rng: &mut Rng) -> BezPath {
    let nodes: Vec<_> = blob(rng)
        .iter()
        .map(|node| kurbo::Point::new(node[0], node[1]))
        .collect();
    let node = |i: usize| nodes[i % nodes.len()];
    let handles: Vec<_> = (0..nodes.len())
        .map(|i| (rng.u32(..3) > 0).then(|| (node(i + 1) - node(i + nodes.len() - 1)) / 6.0))
        .collect();
    let mut path = BezPath::new();
    path.move_to(node(0));
    for i in 0..nodes.len() {
        match [handles[i], handles[(i + 1) % nodes.len()]] {
            [None, None] => path.line_to(node(i + 1)),
            [out, back] => path.curve_to(
                node(i) + out.unwrap_or_default(),
                node(i + 1) - back.unwrap_or_default(),
                node(i + 1),
            ),
        }
    }
    path
}

/// Each contour of a font's first glyphs, at 1,000 units to the em.
fn glyphs(font: &[u8], count: usize) -> Result<Vec<BezPath>, Box<dyn Error>> {
    let mut elements = Vec::new();
    for (_, glyph) in FontRef::new(font)?.outline_glyphs().iter().take(count) {
        glyph
            .draw((Size::new(1000.0), LocationRef::default()), &mut elements)
            .map_err(|error| error.to_string())?;
    }
    let (mut paths, mut path) = (Vec::new(), BezPath::new());
    let at = |x: f32, y: f32| (f64::from(x), f64::from(y));
    for element in elements {
        match element {
            PathElement::MoveTo { x, y } => path.move_to(at(x, y)),
            PathElement::LineTo { x, y } => path.line_to(at(x, y)),
            PathElement::QuadTo { cx0, cy0, x, y } => path.quad_to(at(cx0, cy0), at(x, y)),
            PathElement::CurveTo {
                cx0,
                cy0,
                cx1,
                cy1,
                x,
                y,
            } => path.curve_to(at(cx0, cy0), at(cx1, cy1), at(x, y)),
            PathElement::Close => {
                path.close_path();
                // Vello skips what lies outside its viewport.
                paths.push(Affine::translate((500.0, 500.0)) * std::mem::take(&mut path));
            }
        }
    }
    Ok(paths)
}

/// `None` for a contour with no length.
fn of_path(theirs: BezPath) -> Option<Sample> {
    let ours = |point: kurbo::Point| [point.x, point.y];
    let mut path = Path::builder(ours(theirs.segments().next()?.start()));
    for segment in theirs.segments() {
        match segment {
            PathSeg::Line(line) => path.line_to(ours(line.p1)),
            PathSeg::Quad(quad) => path.bezier_to([ours(quad.p1)], ours(quad.p2)),
            PathSeg::Cubic(cubic) => {
                path.bezier_to([ours(cubic.p1), ours(cubic.p2)], ours(cubic.p3))
            }
        };
    }
    Some(Sample {
        ours: path.build().ok()?.into(),
        theirs,
    })
}

/// The spans of a cubic spline.
fn cubics_of(curve: &Shape<2>) -> BezPath {
    BezPath::from_path_segments(curve.bezier_spans().iter().map(|span| {
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| (span.points[i][0], span.points[i][1]));
        PathSeg::Cubic(kurbo::CubicBez::new(a, b, c, d))
    }))
}
