//! Strongly connected components, by Gabow's path-based search.

use kasami_limits::LimitError;

use crate::meter::Meter;

const UNSEEN: u32 = 0;
/// Marks from here up name a component. Those below are heights on the stack of open vertices.
const CLOSED: u32 = 1 << 31;

/// The components of the vertices that some roots reach.
pub(crate) struct Components {
    marks: Vec<u32>,
    /// The vertices reached. Each comes after its successors in other components.
    pub(crate) order: Vec<u32>,
}

impl Components {
    pub(crate) fn find<I: Iterator<Item = u32>>(
        vertex_count: usize,
        roots: impl IntoIterator<Item = u32>,
        successors: impl Fn(u32) -> I,
        meter: &mut Meter<'_>,
    ) -> Result<Self, LimitError> {
        let mut marks = meter.filled(vertex_count, UNSEEN)?;
        let (mut order, mut open, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
        let mut path: Vec<(u32, I)> = Vec::new();
        let mut roots = roots.into_iter();
        loop {
            meter.tick()?;
            let next = match path.last_mut() {
                Some((_, rest)) => rest.next(),
                None => roots.next(),
            };
            match next {
                Some(vertex) if marks[vertex as usize] == UNSEEN => {
                    let height = meter.push(&mut open, vertex)? + 1;
                    marks[vertex as usize] = height;
                    meter.push(&mut bounds, height)?;
                    meter.push(&mut path, (vertex, successors(vertex)))?;
                }
                Some(vertex) => {
                    while bounds.pop_if(|bound| *bound > marks[vertex as usize]).is_some() {}
                }
                None => {
                    let Some((vertex, _)) = path.pop() else { break };
                    if let Some(height) = bounds.pop_if(|bound| *bound == marks[vertex as usize]) {
                        for member in open.drain(height as usize - 1..) {
                            marks[member as usize] = CLOSED + vertex;
                            meter.push(&mut order, member)?;
                        }
                    }
                }
            }
        }
        meter.release(open);
        meter.release(bounds);
        meter.release(path);
        Ok(Self { marks, order })
    }

    /// Whether two vertices that were reached lead to each other, or are the same.
    pub(crate) fn together(&self, first: u32, second: u32) -> bool {
        self.marks[first as usize] == self.marks[second as usize]
    }

    /// The components, each after those that it leads to.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.order.chunk_by(|&first, &second| self.together(first, second))
    }

    /// Keeps the order alone.
    pub(crate) fn into_order(self, meter: &mut Meter<'_>) -> Vec<u32> {
        meter.release(self.marks);
        self.order
    }
}
