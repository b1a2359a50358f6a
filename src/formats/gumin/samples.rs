//! The original's list of jobs, `samples.xml`.

use crate::{
    Heuristic, Location, Result, Symmetry,
    formats::xml::{Element, Xml},
};

/// One job, with the original's defaults filled in.
#[derive(Debug, Clone)]
pub(crate) struct Entry {
    pub(crate) name: String,
    pub(crate) location: Location,
    pub(crate) rules: Rules,
    pub(crate) size: [usize; 2],
    pub(crate) wraps: bool,
    pub(crate) heuristic: Heuristic,
    pub(crate) seed: Option<u64>,
}

#[derive(Debug, Clone)]
pub(crate) enum Rules {
    Overlapping { pattern_size: usize, symmetry: Symmetry, sample_wraps: bool, ground: bool },
    Tiled { subset: Option<String> },
}

/// Other elements and unknown attributes are ignored, as in the original.
pub(crate) fn read_samples(text: &str, file: &str) -> Result<Vec<Entry>> {
    let xml = Xml::parse(text, file)?;
    let jobs = xml
        .root("samples")?
        .children()
        .filter(|child| matches!(child.tag(), "overlapping" | "simpletiled"));
    jobs.map(read_entry).collect()
}

fn read_entry(job: Element<'_>) -> Result<Entry> {
    let (rules, default_side) = if job.tag() == "overlapping" {
        let rules = Rules::Overlapping {
            pattern_size: job.count("N")?.unwrap_or(3),
            symmetry: job.parse("symmetry", "a number from 1 to 8")?.unwrap_or(Symmetry::All),
            sample_wraps: job.flag("periodicInput")?.unwrap_or(true),
            ground: job.flag("ground")?.unwrap_or(false),
        };
        (rules, 48)
    } else {
        (Rules::Tiled { subset: job.text("subset").map(str::to_owned) }, 24)
    };
    let side = job.count("size")?.unwrap_or(default_side);
    Ok(Entry {
        name: job.require("name")?.to_owned(),
        location: job.location(),
        rules,
        size: [job.count("width")?.unwrap_or(side), job.count("height")?.unwrap_or(side)],
        wraps: job.flag("periodic")?.unwrap_or(false),
        heuristic: match job.text("heuristic") {
            Some("Scanline") => Heuristic::Scanline,
            Some("MRV") => Heuristic::MinRemaining,
            _ => Heuristic::MinEntropy,
        },
        seed: job.parse::<i64>("seed", "a whole number")?.and_then(|seed| seed.try_into().ok()),
    })
}
