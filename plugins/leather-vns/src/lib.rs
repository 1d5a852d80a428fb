//! The leather nesting method of Alves, Brás, Valério de Carvalho and Pinto, "A Variable Neighborhood Search Algorithm
//! for the Leather Nesting Problem" (Mathematical Problems in Engineering, 2012).
//!
//! `leather-vns` is the constructive heuristic and the search; `offset-contact` is its fitness, as a criterion.
//! `usable-remainder` is the objective that the paper states for the last hide, and `gather` a search for it.
//!
//! The constructive heuristic divides the range of the parts' areas into equal intervals, one group each, and works
//! from the largest group down. A part's legal positions in one rotation fall into connected pieces, its inner-fit
//! polygons. Among all polygons of a group's parts the heuristic takes the largest, or in the groups below the middle
//! the smallest (two of five groups). It puts that part at the polygon's point nearest to the hide's border.
//!
//! The search sees a layout as the sequence in which its parts were placed. It takes one of the `worst` parts with the
//! lowest fitness from a window of the sequence, makes a move, places the sequence again from there, and lets the
//! heuristic fill what is left. Moves 1 and 2 exchange the part for one that is not placed, move 3 swaps it with a
//! later one, and move 4 removes it. After move 1 the heuristic chooses the later parts afresh, and the other moves
//! keep them in order. A substitute is one of the `substitutes` parts that fit best at that point of the sequence, and
//! has to fit better than the part it replaces.
//!
//! Each move is tried in each window, first on the worst part and then on one of the `worst`. A random neighbour is
//! improved by first improvement, and a gain restarts the list of neighbourhoods. One neighbour is one iteration.
//! Besides its tuned window `10-50`, the paper tries `50-100`, `10-100`, `10-50, 50-100` and `25-50, 50-100`. The band
//! in which fitness is measured is `offset` times the mean square root of the parts' areas wide.
//!
//! The geometry departs from the paper in three ways. The paper drops vertices that are near their predecessor, inward
//! for the hide and outward for parts, holes and zones. We simplify in the same directions, but within a budget of
//! area, so that one setting suits every scale. The paper measures to the border from an unstated reference point,
//! along the whole polygon. We measure from the part's centroid, at the polygon's corners, to the hide's outline
//! without its holes, so that the result does not depend on where a part was drawn. The paper clips polygons to get the
//! fitness. We count 192 points spread evenly over the band, because a criterion scores thousands of candidates per
//! call.
//!
//! The search departs from it too. The paper scores substitutes after the part before the window. We score them after
//! the part before the one they replace, which is where they go. The paper keeps its neighbourhoods fixed, but the
//! heuristic is deterministic, so they run out of new layouts. With `widen`, each round without gain therefore adds one
//! to `worst` and 5 points to each end of the windows, until the next gain. An empty window stands for the whole
//! sequence. The paper maximises usage. Under `max-value` we put value in the place of area, in the groups and in
//! comparing layouts, which is the same unless parts state a `value`. The paper runs one search, and we run one per
//! thread, each with its own random choices.
//!
//! The paper nests one hide, but orders span several. We fill hides in order of cost per area, then in the job's order.
//! After a first layout by the heuristic alone, each full hide gets an equal share of the budget. The paper leaves the
//! last hide aside, and a ring of parts along its border leaves no offcut. So with `pack_last` we also pack that hide's
//! parts to the left, largest first, on it or on a cheaper stock, and keep the better layout.

mod contact;
mod gather;
mod heuristic;
mod hides;
mod moves;
mod remainder;
mod rooms;
mod search;
mod settings;
mod slabs;

use marquetry_sdk::Plugin;

marquetry_sdk::library![
    Plugin::strategy::<hides::LeatherVns>(),
    Plugin::criterion::<contact::OffsetContact>(),
    Plugin::strategy::<gather::Gather>(),
    Plugin::objective::<remainder::UsableRemainder>()
];
