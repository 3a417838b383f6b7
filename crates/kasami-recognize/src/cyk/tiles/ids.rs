//! How the rows and tiles of a strip are numbered.

/// The index of a row in its strip.
pub(super) type RowId = u32;

pub(super) const EMPTY_ROW: RowId = 0;
/// The row that holds only the first position of the strip.
pub(super) const FIRST_END: RowId = 1;

/// The number of a tile of one slot. Tile 0 stands for all that are empty.
pub(super) type Tile = usize;
