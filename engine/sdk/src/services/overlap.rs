#[doc(hidden)]
#[macro_export]
macro_rules! overlap_service {
    ($callback:ident) => {
        $callback! {
            /// Overlaps: layouts whose parts may overlap, for searches that move them until none does.
            /// An item is one copy of a part, by its index.
            service overlap: OverlapTable = 5 {
                /// An overlap without sheets or items.
                fn new_overlap(Engine) -> Overlap;
                /// Sets `detail`, `jump`, `size_power`, `length_power`, `cells`, `window`, `candidates`, `steps`, `survey_rate`,
                /// `turn_rate`, `hopeless` or `promise`.
                /// The `overlap-search` options of the same names say what they do.
                fn tune(Overlap, name: &str, value: f64);
                /// Replaces sheets and items with the layout's, a sheet for each copy. A roll is limited to its used length.
                /// A slow load is cut short when the run's time ends, and then some items are missing.
                fn load(Overlap, layout: &Layout);
                /// The items as they lie. It can be cut once the total overlap is zero.
                fn to_layout(Overlap) -> Layout;
                /// Remembers sheets, limits and items, but not weights.
                fn snapshot(Overlap) -> Snapshot;
                /// Goes back to a snapshot, and sets every weight to 1.
                fn restore(Overlap, snapshot: &Snapshot);
                /// The open sheets.
                fn sheets(Overlap) -> Vec<Sheet>;
                /// Opens one more sheet and returns its index, unless that stock has run out.
                fn open_sheet(Overlap, stock: usize) -> Option<usize>;
                /// Drops a sheet with its items. Later sheets move up, and items change their indices.
                fn close_sheet(Overlap, sheet: usize);
                /// The x at which a sheet's used length has to end.
                fn limit(Overlap, sheet: usize) -> f64;
                /// Sets that limit. Items right of `seam` move along with it, and items that no longer fit go to their best pose
                /// elsewhere. False if one has nowhere to go: restore a snapshot then.
                fn resize(Overlap, sheet: usize, limit: f64, seam: f64) -> bool;
                /// How many items there are.
                fn item_count(Overlap) -> usize;
                /// Where an item lies.
                fn item(Overlap, item: usize) -> Placement;
                /// Where every item lies.
                fn items(Overlap) -> Vec<Placement>;
                /// How many copies of a part are not among the items.
                fn remaining(Overlap, part: usize) -> usize;
                /// Adds a copy of a part where it overlaps least, unless no sheet is large enough. Returns the item.
                fn add(Overlap, part: usize) -> Option<usize>;
                /// The same, with its centre within `reach` of a point on one sheet.
                fn add_near(Overlap, part: usize, sheet: usize, point: Point, reach: f64) -> Option<usize>;
                /// Removes an item. The last item takes its index.
                fn remove(Overlap, item: usize);
                /// Moves an item to the nearest pose within the sheet's bounds. False if it is locked or cannot lie so there.
                fn put(Overlap, item: usize, sheet: usize, pose: Pose) -> bool;
                /// Lets two items trade places. False if one is locked or cannot lie on the other's sheet.
                fn swap(Overlap, first: usize, second: usize) -> bool;
                /// Moves an item to the pose with the least weighted overlap that one search finds. True if it moved.
                fn improve(Overlap, item: usize) -> bool;
                /// Improves each overlapping item once, in random order. Returns how many it tried.
                fn sweep(Overlap) -> usize;
                /// The sum over overlapping pairs, without weights; zero when nothing overlaps. An item that breaks a
                /// declared rule or is vetoed counts as overlapping.
                fn total(Overlap) -> f64;
                /// The items that overlap something, in no particular order.
                fn overlapping(Overlap) -> Vec<usize>;
                /// The overlapping pairs, each once.
                fn contacts(Overlap) -> Vec<Contact>;
                /// Multiplies the weight of each overlapping pair by between `least` and `most`, the deepest by most, and that of
                /// every other pair by `decay`, down to 1.
                fn reweigh(Overlap, least: f64, most: f64, decay: f64);
                /// Sets one pair's weight, to 1 or more.
                fn set_weight(Overlap, first: usize, second: usize, weight: f64);
                /// Sets every weight to 1.
                fn reset_weights(Overlap);
                /// Pushes all items at once along their contact normals, for at most `steps`, and returns the strain that is left:
                /// zero if that ended every overlap. Otherwise the items stay where they were, unless `keep` is set.
                /// It gives up once they would have to move further than `reach` mean part sizes.
                fn relax(Overlap, steps: usize, reach: f64, keep: bool) -> f64;
                /// A limit on all four sides: the sheet's items and their margin have to lie within `bounds`. Those that do stay
                /// where they are. False as for `resize`.
                fn confine(Overlap, sheet: usize, bounds: Bounds) -> bool;
                /// The same, but an item between `seam` and a side that moves goes along with that side.
                fn slice(Overlap, sheet: usize, bounds: Bounds, seam: Point) -> bool;
                /// Pairs the copies of each part, and moves them so that each is the other's image under a half turn about the
                /// centre of their sheet, up to its limit. From then on, an item that is improved, put or swapped takes its image
                /// along. Snapshots keep the pairs; loading, adding and removing end them. Returns the share of the items' area
                /// that is paired, which is 0 unless every sheet `is_uniform`.
                fn pair_up(Overlap) -> f64;
            }
        }
    };
}
