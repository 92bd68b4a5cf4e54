//! Timing two sides in turn.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The two sides take turns for this long.
pub const BOUT: Duration = Duration::from_millis(1500);

/// The best time of each side, in seconds.
pub fn race<A, B>(
    bout: Duration,
    mut ours: impl FnMut() -> A,
    mut theirs: impl FnMut() -> B,
) -> [f64; 2] {
    fn time<T>(work: &mut impl FnMut() -> T) -> f64 {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    }
    let (start, mut best) = (Instant::now(), [f64::MAX; 2]);
    while start.elapsed() < bout || best[0] == f64::MAX {
        best = [best[0].min(time(&mut ours)), best[1].min(time(&mut theirs))];
    }
    best
}

pub fn report(name: &str, [ours, theirs]: [f64; 2]) {
    println!("{name}: {:.4}", ours / theirs);
    println!("    {:.1} µs against {:.1} µs", 1e6 * ours, 1e6 * theirs);
}
