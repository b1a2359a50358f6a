//! Patterns that stand or fall together, because they have the same supporters.

use crate::{
    Side,
    model::{Adjacency, RowId, RowPart},
};

/// The `dependants` may lie on some side of a cell only while it has one of the `supporters`.
pub(super) struct Group {
    pub(super) supporters: RowId,
    pub(super) dependants: Vec<RowPart>,
}

pub(super) fn groups(adjacency: &Adjacency, side: Side) -> Vec<Group> {
    let with_supporters = |pattern| (adjacency.row_id(pattern, side.opposite()), pattern);
    let mut patterns: Vec<_> = (0..adjacency.pattern_count()).map(with_supporters).collect();
    patterns.sort_unstable();
    let group = |members: &[(RowId, usize)]| Group {
        supporters: members[0].0,
        dependants: RowPart::gather(members.iter().map(|member| member.1)),
    };
    patterns.chunk_by(|a, b| a.0 == b.0).map(group).collect()
}

/// Where each of some lists starts when they are laid end to end, and where the last one ends.
pub(super) fn starts(lengths: impl Iterator<Item = usize>) -> Vec<u32> {
    let ends = lengths.scan(0, |end, length| {
        *end += length as u32;
        Some(*end)
    });
    [0].into_iter().chain(ends).collect()
}
