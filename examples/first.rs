//! Learns a look from four rows of text, and makes a map of it in which every `.` can be reached.

use wavetrail::{Problem, Sample, Topology, constraints::Connected};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = Sample::from_text("....\n.###\n.###\n.###")?.pattern_size(2).build()?;
    let paths = Connected::new(model.select(".")?);
    let problem = Problem::new(&model, Topology::square(60, 16)?)?.with(paths)?;
    print!("{}", problem.solve(7)?);
    Ok(())
}
