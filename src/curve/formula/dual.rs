//! Running a compiled formula on numbers that carry their first two derivatives.

use std::f64::consts::{LN_2, LN_10};

/// The most values that a formula may hold at once.
pub(super) const STACK: usize = 64;

/// A value, and its first and second derivative.
type Dual = [f64; 3];

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Number(f64),
    Parameter,
    /// A function that gives its own value and derivatives.
    Unary(fn(f64) -> Dual),
    Binary(fn(Dual, Dual) -> Dual),
}

/// A formula in postfix order.
#[derive(Debug)]
pub(super) struct Program(pub Vec<Step>);

impl Program {
    pub fn run(&self, t: f64) -> Dual {
        let (mut stack, mut count) = ([[0.0; 3]; STACK], 0);
        for step in &self.0 {
            let (taken, value) = match step {
                Step::Number(value) => (0, [*value, 0.0, 0.0]),
                Step::Parameter => (0, [t, 1.0, 0.0]),
                Step::Unary(function) => {
                    (1, chain(function(stack[count - 1][0]), stack[count - 1]))
                }
                Step::Binary(function) => (2, function(stack[count - 2], stack[count - 1])),
            };
            stack[count - taken] = value;
            count = count + 1 - taken;
        }
        stack[0]
    }
}

fn is_constant(a: Dual) -> bool {
    a[1] == 0.0 && a[2] == 0.0
}

fn chain(outer: Dual, inner: Dual) -> Dual {
    if is_constant(inner) {
        return [outer[0], 0.0, 0.0];
    }
    [
        outer[0],
        outer[1] * inner[1],
        outer[2] * inner[1] * inner[1] + outer[1] * inner[2],
    ]
}

pub(super) fn negate(x: f64) -> Dual {
    [-x, -1.0, 0.0]
}

pub(super) fn add(a: Dual, b: Dual) -> Dual {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

pub(super) fn subtract(a: Dual, b: Dual) -> Dual {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(super) fn multiply(a: Dual, b: Dual) -> Dual {
    [
        a[0] * b[0],
        a[1] * b[0] + a[0] * b[1],
        a[2] * b[0] + 2.0 * a[1] * b[1] + a[0] * b[2],
    ]
}

pub(super) fn divide(a: Dual, b: Dual) -> Dual {
    let value = a[0] / b[0];
    let first = (a[1] - value * b[1]) / b[0];
    [
        value,
        first,
        (a[2] - 2.0 * first * b[1] - value * b[2]) / b[0],
    ]
}

pub(super) fn power(a: Dual, b: Dual) -> Dual {
    let (x, n) = (a[0], b[0]);
    if is_constant(b) {
        let term = |factor: f64, exponent: f64| {
            if factor == 0.0 {
                0.0
            } else {
                factor * x.powf(exponent)
            }
        };
        return chain(
            [x.powf(n), term(n, n - 1.0), term(n * (n - 1.0), n - 2.0)],
            a,
        );
    }
    chain([x.powf(n); 3], multiply(b, chain(logarithm(x), a)))
}

fn logarithm(x: f64) -> Dual {
    [x.ln(), 1.0 / x, -1.0 / (x * x)]
}

fn root(x: f64) -> Dual {
    [x.sqrt(), 0.5 / x.sqrt(), -0.25 / (x * x.sqrt())]
}

fn angle(y: Dual, x: Dual) -> Dual {
    let squared = x[0] * x[0] + y[0] * y[0];
    let first = (x[0] * y[1] - y[0] * x[1]) / squared;
    [
        y[0].atan2(x[0]),
        first,
        (x[0] * y[2] - y[0] * x[2] - 2.0 * first * (x[0] * x[1] + y[0] * y[1])) / squared,
    ]
}

/// A function whose derivative is `sign` · (`base` + `square` · x²)^`exponent`.
fn inverse(value: f64, x: f64, [sign, base, square, exponent]: [f64; 4]) -> Dual {
    let inner = base + square * x * x;
    let first = sign * inner.powf(exponent);
    [value, first, first * exponent * 2.0 * square * x / inner]
}

/// The step for the function of this name.
pub(super) fn function(name: &str) -> Option<Step> {
    use Step::{Binary, Unary};
    Some(match name {
        "sin" => Unary(|x| [x.sin(), x.cos(), -x.sin()]),
        "cos" => Unary(|x| [x.cos(), -x.sin(), -x.cos()]),
        "tan" => Unary(|x| [x.tan(), x.cos().powi(-2), 2.0 * x.tan() * x.cos().powi(-2)]),
        "sinh" => Unary(|x| [x.sinh(), x.cosh(), x.sinh()]),
        "cosh" => Unary(|x| [x.cosh(), x.sinh(), x.cosh()]),
        "tanh" => Unary(|x| {
            [
                x.tanh(),
                x.cosh().powi(-2),
                -2.0 * x.tanh() * x.cosh().powi(-2),
            ]
        }),
        "asin" => Unary(|x| inverse(x.asin(), x, [1.0, 1.0, -1.0, -0.5])),
        "acos" => Unary(|x| inverse(x.acos(), x, [-1.0, 1.0, -1.0, -0.5])),
        "atan" => Unary(|x| inverse(x.atan(), x, [1.0, 1.0, 1.0, -1.0])),
        "asinh" => Unary(|x| inverse(x.asinh(), x, [1.0, 1.0, 1.0, -0.5])),
        "acosh" => Unary(|x| inverse(x.acosh(), x, [1.0, -1.0, 1.0, -0.5])),
        "atanh" => Unary(|x| inverse(x.atanh(), x, [1.0, 1.0, -1.0, -1.0])),
        "exp" => Unary(|x| [x.exp(); 3]),
        "ln" | "log" => Unary(logarithm),
        "log2" => Unary(|x| logarithm(x).map(|part| part / LN_2)),
        "log10" => Unary(|x| logarithm(x).map(|part| part / LN_10)),
        "sqrt" => Unary(root),
        "cbrt" => Unary(|x| {
            [
                x.cbrt(),
                x.cbrt() / (3.0 * x),
                -2.0 * x.cbrt() / (9.0 * x * x),
            ]
        }),
        "abs" => Unary(|x| [x.abs(), x.signum(), 0.0]),
        "atan2" => Binary(angle),
        "pow" => Binary(power),
        "min" => Binary(|a, b| if a[0] < b[0] || a[0].is_nan() { a } else { b }),
        "max" => Binary(|a, b| if a[0] > b[0] || a[0].is_nan() { a } else { b }),
        "hypot" => Binary(|a, b| {
            let sum = add(multiply(a, a), multiply(b, b));
            chain(root(sum[0]), sum)
        }),
        _ => return None,
    })
}
