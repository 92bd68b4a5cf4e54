//! Cuts an arch into straight panels of equal length, in every way that there is.

use chordline::curve::Bezier;
use chordline::divide::{DivideOptions, all_partitions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arch = Bezier::new([[0.0, 0.0], [100.0, 900.0], [700.0, 900.0], [800.0, 0.0]])?;
    for panels in all_partitions(&arch, 7, &DivideOptions::default())?.list {
        println!(
            "7 panels of {:.3}, at most {:.3} from the arch",
            panels.chord,
            panels.deviation(&arch)
        );
        for point in &panels.points {
            println!("    {:8.3} {:8.3}", point[0], point[1]);
        }
    }
    Ok(())
}
