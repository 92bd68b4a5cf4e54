//! The smoothest curve within the bounds: the one with the least integral of the squared change of curvature.
//!
//! Left to itself that curve trusts a short chord most, since a bend costs more the shorter it is. So the noise of a
//! short chord, or the tight bend that it belongs to, is carried on across a long neighbour, and swings it far out.
//! Such a span is *restrained*, unless the points round it bear its shape out.

use super::barrier::Newton;
use super::bounds;
use super::chain::{ANGLE, CURVATURE, Chain, Pull};
use super::interval::Bounds;
use super::polygon::{Polygon, WIDEST_HALF_ANGLE};

/// The most Gauss–Newton steps in a row. The problem is nearly linear, so two or three are usual.
const STEPS: usize = 8;

/// The steps end when no tangent moves by this share of its bounds.
const SETTLED: f64 = 1e-4;

/// Restraining a span changes its neighbours, so they are looked at again, up to this often.
const ROUNDS: usize = 8;

/// A chord is short beside one that is this many times as long.
const UNEVEN: f64 = 1.5;

/// A span needs no evidence to stray this many times as far as a centripetal spline would. That admits a circle whose
/// spacing changes threefold from one chord to the next.
const ALLOWANCE: f64 = 2.0;

/// The points bear a span out if the part of its curvature that is not linear is under this many times its end angles,
/// and under [`MOST_UNEXPLAINED`]. A quarter period of a sine has 0.7 times, and a point clicked twice about 7.
const UNEXPLAINED_SHARE: f64 = 2.5;

/// In radians. A rectangle with cut corners would become an oval at about 2.
const MOST_UNEXPLAINED: f64 = 0.8;

/// Three points alone prove nothing. They keep their circle up to this half-angle, and this ratio of their chords.
const LONE_ARC_ANGLE: f64 = 0.45;
const LONE_ARC_RATIO: f64 = 10.0;

/// A chord between two that are this many times as long is taken for a point that was given twice.
const SLIVER: f64 = 4.0;

/// The trend at an open end is trusted if a term of its series falls to this share of the largest before it.
const CONVERGING: f64 = 0.4;

/// A polynomial overshoots a curvature that dies away. That shows as a fall that slows by this factor from one point to
/// the next, and an end curvature under this share of what a steady decay would leave.
const SLOWING: f64 = 1.3;
const OVERSHOOT: f64 = 0.8;

pub(super) fn smooth(chain: &mut Chain, polygon: &Polygon, newton: &mut Newton) {
    let unit = polygon.lengths[0];
    for (knot, length) in chain.knots.iter_mut().zip(&polygon.lengths) {
        // The energy of the moments has the chord as its unit, and the integral scales with the cube of that.
        knot.pull = Pull {
            weight: (unit / length).powi(3),
            ..Pull::default()
        };
    }
    let free: Vec<[bool; 3]> = chain.knots.iter().map(|knot| knot.free).collect();
    for knot in &mut chain.knots {
        knot.free = [
            knot.free[ANGLE] && !knot.is_settled,
            !knot.is_settled,
            false,
        ];
    }
    if !chain.ring {
        [0, 1]
            .into_iter()
            .for_each(|end| carry_trend(chain, polygon, end));
    }
    let mut restrained = vec![false; polygon.spans()];
    let mut hold = false;
    for round in 1..=ROUNDS {
        let is_clear = iterate(chain, newton, hold);
        let swinging: Vec<usize> = (0..polygon.spans())
            .filter(|span| !restrained[*span] && swings_out(chain, polygon, *span))
            .collect();
        if swinging.is_empty() && (is_clear || hold) {
            break;
        }
        // Holding a tangent at its bound can make another span swing out, so that is looked at too.
        hold |= swinging.is_empty() || round >= ROUNDS / 2;
        for span in swinging {
            restrain(chain, polygon, span);
            restrained[span] = true;
        }
    }
    for (knot, free) in chain.knots.iter_mut().zip(free) {
        knot.free = free;
        knot.free[ANGLE] &= knot.bounds.width() > knot.noise;
    }
}

/// Steps towards the least energy, and says whether that is clear of all bounds. With `hold`, what meets a bound stays
/// on it, so that its neighbours adjust.
fn iterate(chain: &mut Chain, newton: &mut Newton, hold: bool) -> bool {
    let mut is_clear = true;
    for _ in 0..STEPS {
        let mut is_settled = true;
        is_clear = true;
        let steps = newton.smoothing_step(chain);
        for (knot, step) in chain
            .knots
            .iter_mut()
            .zip(steps)
            .filter(|(_, step)| step.iter().all(|x| x.is_finite()))
        {
            let wanted = [ANGLE, CURVATURE].map(|unknown| knot.values[unknown] + step[unknown]);
            let wrong_way = wanted[CURVATURE] * knot.side < 0.0;
            let allowed = [
                knot.bounds.clamp(wanted[ANGLE]),
                if wrong_way && hold {
                    0.0
                } else {
                    wanted[CURVATURE]
                },
            ];
            is_settled &= (allowed[ANGLE] - knot.values[ANGLE]).abs()
                <= SETTLED * knot.bounds.width() + knot.noise;
            is_clear &= allowed == wanted && !wrong_way;
            for unknown in [ANGLE, CURVATURE] {
                knot.values[unknown] = allowed[unknown];
                if hold && knot.free[unknown] && allowed[unknown] != wanted[unknown] {
                    (knot.free[unknown], is_settled) = (false, false);
                }
            }
        }
        if is_settled {
            break;
        }
    }
    is_clear
}

/// Holds an open end (0 or 1) where the trend of the curvature leads, if there is a clear trend.
///
/// Measured along the curve from that end, at s₀ = 0, half of each adjacent circle's curvature is a second divided
/// difference f₂ of the curve's offset. Newton's form of the polynomial through up to six points then adds
/// fₖ·(s − s₀)…(s − sₖ₋₁) for k = 3, 4, 5, whose derivatives at 0 correct the circle's tangent and curvature. With k = 3
/// alone this is a not-a-knot spline's end. As with any asymptotic series, the sum stops at its smallest term.
fn carry_trend(chain: &mut Chain, polygon: &Polygon, end: usize) {
    let (spans, way) = (polygon.spans(), [1.0, -1.0][end]);
    let point_at = |steps: usize| if end == 0 { steps } else { spans - steps };
    let span_at = |steps: usize| if end == 0 { steps } else { spans - 1 - steps };
    let count = (0..=spans.min(5))
        .take_while(|steps| polygon.pins[point_at(*steps)].is_none())
        .count();
    let knot = &mut chain.knots[point_at(0)];
    if count < 4 || knot.is_settled {
        return;
    }
    let mut along = vec![0.0];
    for steps in 0..count - 1 {
        let halves = [0, 1]
            .into_iter()
            .filter_map(|end| polygon.suggested(span_at(steps), end));
        let half = halves.clone().sum::<f64>() / halves.count() as f64;
        along.push(along[steps] + polygon.lengths[span_at(steps)] * (1.0 + half * half / 6.0));
    }
    let mut differences: Vec<f64> = (1..count - 1)
        .map(|steps| 0.5 * polygon.mean_curvature(point_at(steps)))
        .collect();
    let half = polygon.circles[point_at(1)][end];
    let scale = along[1] * differences[0].abs().max(differences[1].abs());
    // The product (s − s₁)…(s − sₖ₋₁) at 0, and its derivative there.
    let (mut product, mut slope) = (-along[1], 1.0);
    let (mut sums, mut best) = ([0.0; 2], None);
    let (mut largest, mut smallest) = (scale, f64::MAX);
    for order in 3..count {
        differences = (0..count - order)
            .map(|i| (differences[i + 1] - differences[i]) / (along[i + order] - along[i]))
            .collect();
        (product, slope) = (
            -along[order - 1] * product,
            product - along[order - 1] * slope,
        );
        sums = [
            sums[0] + differences[0] * product,
            sums[1] + 2.0 * differences[0] * slope,
        ];
        let term = (differences[0] * product).abs();
        if term < smallest && term <= CONVERGING * largest && sums[0].abs() <= scale {
            best = Some(sums);
        }
        (largest, smallest) = (largest.max(term), smallest.min(term));
    }
    if let Some([turn, bend]) = best {
        let angle = bounds::near(knot, polygon.tangent(span_at(0), end, half) + way * turn);
        let curvature = polygon.mean_curvature(point_at(1)) + bend;
        knot.values[ANGLE] = knot.bounds.clamp(angle);
        knot.values[CURVATURE] = if curvature * knot.side < 0.0 {
            0.0
        } else {
            curvature
        };
        (knot.free[ANGLE], knot.free[CURVATURE]) = (false, false);
        let means = [1, 2, 3].map(|steps| polygon.inner_after(point_at(0), way as isize * steps));
        if let ([Some(a), Some(b), Some(c)], true) = (means, count > 4) {
            let decayed = decay([a, b, c].map(|point| polygon.mean_curvature(point)), &along);
            if let Some(decayed) = decayed.filter(|decayed| curvature / decayed < OVERSHOOT) {
                (knot.values[CURVATURE], knot.free[ANGLE]) = (decayed, true);
            }
        }
    }
}

/// The curvature at an end, if the adjacent circles before it flatten ever more slowly, as on a parabola's arm. It goes
/// on falling by the same factor for each length. Each circle's curvature belongs to the mean place of its three points.
fn decay(means: [f64; 3], along: &[f64]) -> Option<f64> {
    let places = [0, 1, 2].map(|i| along[i..i + 3].iter().sum::<f64>() / 3.0);
    let [near, far] =
        [0, 1].map(|i| (means[i + 1] - means[i]) / (means[0] * (places[i + 1] - places[i])));
    (near > 0.0 && far > SLOWING * near)
        .then(|| means[0] * (means[0] / means[1]).powf(places[0] / (places[1] - places[0])))
}

/// A span's length over that of its neighbour at one end.
fn ratio(polygon: &Polygon, span: usize, end: usize) -> Option<f64> {
    polygon
        .span_after(span, [-1, 1][end])
        .map(|next| polygon.lengths[span] / polygon.lengths[next])
}

/// The half-angle of the circle that strays as far as a centripetal spline would, for the turn at one end of a span.
/// That spline's derivative across the chord is the turn times √(Ll)/(√L + √l), over a parameter range of √L.
fn centripetal_angle(polygon: &Polygon, span: usize, end: usize) -> Option<f64> {
    let point = polygon.ends(span)[end];
    match polygon.pins[point] {
        Some(pin) => Some(polygon.half_angle(span, end, pin).abs()),
        None => {
            ratio(polygon, span, end).map(|ratio| polygon.turns[point].abs() / (1.0 + ratio.sqrt()))
        }
    }
}

/// Whether a span beside a shorter one strays further than the points round it bear out.
fn swings_out(chain: &Chain, polygon: &Polygon, span: usize) -> bool {
    let uneven = (0..2)
        .filter_map(|end| ratio(polygon, span, end))
        .fold(0.0, f64::max);
    if uneven < UNEVEN || chain.knots[span].is_circular {
        return false;
    }
    let spiral = chain.spiral(span);
    let [near, far] = [0, 1].map(|end| centripetal_angle(polygon, span, end));
    let usual = (near.or(far).unwrap_or(0.0) + far.or(near).unwrap_or(0.0)) / 8.0;
    if [0.25, 0.5, 0.75]
        .into_iter()
        .all(|x| spiral.offset(x).abs() <= ALLOWANCE * usual)
    {
        return false;
    }
    // The points and pins, other than its own ends, that have a say in the span's shape. A chord that
    // fairing can turn at will has none.
    let beyond = |end: usize| {
        let others = (1..=2).filter_map(|steps| polygon.span_after(span, [-steps, steps][end]));
        others
            .filter(|other| polygon.lengths[*other] > chain.knots[*other].reach)
            .count()
    };
    let pins = polygon
        .ends(span)
        .iter()
        .filter(|point| polygon.pins[**point].is_some())
        .count();
    let witnesses = (beyond(0) + beyond(1)).min(polygon.points() - 2) + pins;
    let angles = spiral.angles[0].abs() + spiral.angles[1].abs();
    if witnesses < 2 {
        return angles > 2.0 * LONE_ARC_ANGLE || uneven > LONE_ARC_RATIO;
    }
    // Any four points have a curve of linear curvature, so with only that many it is the circle that must fit.
    let [linear, quadratic, cubic] = spiral.legendre().map(f64::abs);
    let unexplained = quadratic + cubic + if witnesses == 2 { linear } else { 0.0 };
    unexplained > (UNEXPLAINED_SHARE * angles).min(MOST_UNEXPLAINED)
}

/// Lets a long span settle the tangent and the curvature that it shares with a short one, which then takes the turn.
///
/// The span goes on along the circle from its other end if that has an even neighbour, and else runs straight. The short
/// chord may turn it from there as far as it would turn a centripetal spline. Its curvature is made linear.
fn restrain(chain: &mut Chain, polygon: &Polygon, span: usize) {
    let ends = polygon.ends(span);
    let is_short = [0, 1].map(|end| ratio(polygon, span, end).is_some_and(|ratio| ratio >= UNEVEN));
    let is_open = [0, 1].map(|end| polygon.suggested(span, end).is_none());
    let own = [0, 1].map(|end| {
        polygon
            .suggested(span, end)
            .filter(|_| !is_short[end])
            .unwrap_or(0.0)
    });
    let mut halves = own;
    for end in (0..2).filter(|end| is_short[*end]) {
        let knot = &mut chain.knots[ends[end]];
        if !knot.is_pinned && !knot.is_settled {
            let lengths = [1, 2].map(|steps| {
                polygon
                    .span_after(span, [-steps, steps][end])
                    .map(|i| polygon.lengths[i])
            });
            let is_sliver = lengths[0]
                .zip(lengths[1])
                .is_none_or(|(short, next)| next >= SLIVER * short);
            let tangent = |half: f64| bounds::near(knot, polygon.tangent(span, end, half));
            let margin = centripetal_angle(polygon, span, end).unwrap_or(0.0);
            let margin = margin + 2.0 * knot.reach / polygon.lengths[span];
            let circle = tangent(own[1 - end]);
            let wanted = Bounds::spanning(
                if is_sliver { circle } else { tangent(0.0) },
                circle,
                margin,
            );
            let by_chord = Bounds::spanning(tangent(0.0), tangent(0.0), WIDEST_HALF_ANGLE);
            knot.bounds = wanted
                .within(bounds::wedge(polygon, ends[end], knot))
                .within(by_chord);
            knot.values[ANGLE] = knot.bounds.clamp(knot.values[ANGLE]);
        }
        halves[end] = polygon.half_angle(span, end, knot.values[ANGLE]);
    }
    for end in (0..2).filter(|end| is_open[*end]) {
        halves[end] = 0.5 * halves[1 - end];
        let knot = &mut chain.knots[ends[end]];
        let tangent = |half: f64| bounds::near(knot, polygon.tangent(span, end, half));
        let margin = 2.0 * knot.reach / polygon.lengths[span];
        let (angle, wanted) = (
            tangent(halves[end]),
            Bounds::spanning(tangent(0.0), tangent(3.0 * halves[end]), margin),
        );
        knot.bounds = wanted.within(knot.bounds);
        knot.values[ANGLE] = knot.bounds.clamp(angle);
    }
    for end in (0..2).filter(|end| is_short[*end] || is_open[*end]) {
        let knot = &mut chain.knots[ends[end]];
        if !knot.is_settled {
            let curvature =
                (4.0 * halves[end].sin() - 2.0 * halves[1 - end].sin()) / polygon.lengths[span];
            knot.values[CURVATURE] = if curvature * knot.side < 0.0 {
                0.0
            } else {
                curvature
            };
            (knot.free[ANGLE], knot.free[CURVATURE]) = (false, false);
        }
    }
}
