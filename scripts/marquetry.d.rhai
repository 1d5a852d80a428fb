/// What Marquetry offers to scripts. Generated from its services.
module static;

/// `min-length`, `min-cost` or `max-value`.
fn objective() -> String;

/// The least distance between two parts.
fn spacing() -> float;

/// The least distance from a part to the stock's edge and holes.
fn margin() -> float;

/// Every part, in the job's order.
fn parts() -> Array;

/// Every stock, in the job's order.
fn stocks() -> Array;

/// The part's name in the job.
fn part_id(part: int) -> String;

/// The stock's name in the job.
fn stock_id(stock: int) -> String;

/// The part's true shape, as drawn.
fn part_shape(part: int) -> Shape;

/// The stock's shape. A roll is cut off where it is sure to hold every part.
fn stock_shape(stock: int) -> Shape;

/// The orientations that the job and all constraints allow, and in which the part is no larger than the stock. Ranges of angles are sampled. It cannot be asked before the constraints have declared their rules.
fn turns(part: int, stock: int) -> Array;

/// Whether the part has a legal pose on that stock when it is empty.
fn fits(part: int, stock: int) -> bool;

/// All regions of the stock that some region of the part must keep out of.
fn keep_out_region(part: int, stock: int) -> Shape;

/// The distance that two parts keep beyond the job's spacing.
fn extra_distance(first: int, second: int) -> float;

/// A key at the top of the job that the engine does not read itself.
fn job_key(key: String) -> ?;

/// Such a key of a part.
fn part_key(part: int, key: String) -> ?;

/// Such a key of a stock.
fn stock_key(stock: int, key: String) -> ?;

/// Makes the error that this plugin fails with next point at a key of the job.
fn blame_job(key: String) -> ();

/// The same for a key of a part, or a path below it such as `zones/0/quality`.
fn blame_part(part: int, key: String) -> ();

/// The same for a key of a stock.
fn blame_stock(stock: int, key: String) -> ();

/// Whether the part may take a whole range of angles on that stock, of which `turns` gives samples.
fn turns_freely(part: int, stock: int) -> bool;

/// Whether parts that can be cut together can be so anywhere within the stock's margins, and at the job's spacing from any others: it is plain, no constraint vetoes, and none names a region of it, a distance, a grid or a group.
fn is_uniform(stock: int) -> bool;

/// The regions of the stock in which the part's centre may not lie when it is so turned.
fn barred_region(part: int, stock: int, turn: Turn) -> Shape;

/// What each different arrangement adds to the cost, however many copies of it are cut.
fn setup_cost() -> float;

/// The first of the parts that belong with this one, if any do: those of its declared groups, or else those that have its value of a key which a user's constraint with a veto or a check claims.
fn kin(part: int) -> ?;

/// The most distance beyond the job's spacing that the part keeps from any part.
fn most_extra_distance(part: int) -> float;

/// While declaring: on this stock the part may take only these orientations.
fn allow_turns(part: int, stock: int, turns: Array, reason: String) -> ();

/// While declaring: the same, wherever the centre of the part's drawn bounds lands in `region`.
fn allow_turns_within(part: int, stock: int, region: Shape, turns: Array, reason: String) -> ();

/// While declaring: a region of the part, in its own coordinates, may not overlap a region of the stock.
fn keep_out(part: int, part_region: Shape, stock: int, stock_region: Shape, reason: String) -> ();

/// While declaring: copies of two parts keep `extra` more distance than the job's spacing.
fn keep_apart(first: int, second: int, extra: float) -> ();

/// While declaring: pictures show this region on the part, and its label in the legend.
fn mark_part_region(part: int, label: String, region: Shape) -> ();

/// While declaring: pictures show this region on the stock.
fn mark_stock_region(stock: int, label: String, region: Shape) -> ();

/// While declaring: pictures show this arrow on the part.
fn mark_part_arrow(part: int, label: String, from: Point, to: Point, one_way: bool) -> ();

/// While declaring: pictures show this arrow on the stock.
fn mark_stock_arrow(stock: int, label: String, from: Point, to: Point, one_way: bool) -> ();

/// While checking a layout: it has this fault on that sheet.
fn fault(sheet: int, message: String) -> ();

/// While declaring: the part may not be cut from this stock.
fn keep_off_stock(part: int, stock: int, reason: String) -> ();

/// While declaring: on this stock, a point of the part lands on the grid through `origin`, or at most `within` beside it along each axis. A `repeat` of 0 leaves that axis free. A part can have one grid on a stock.
fn keep_on_grid(part: int, stock: int, point: Point, origin: Point, repeat: Point, within: float, reason: String) -> ();

/// While declaring: the same for a grid that may lie anywhere, as long as it lies alike for every copy of every part that names this `set`.
fn match_on_grid(part: int, stock: int, point: Point, set: String, repeat: Point, within: float, reason: String) -> ();

/// While declaring: all copies of these parts lie on one sheet, which is cut once.
fn keep_on_one_sheet(parts: Array, reason: String) -> ();

/// While declaring: the same, and from the left of the first to the right of the last is at most `span`.
fn keep_within_span(parts: Array, span: float, reason: String) -> ();

/// While declaring: the same, and the centres of their bounds are at most `reach` apart.
fn keep_within_reach(parts: Array, reach: float, reason: String) -> ();

/// While declaring: pictures show this point on the part.
fn mark_part_point(part: int, label: String, point: Point) -> ();

/// While declaring: pictures show the lines of this grid on the stock. A `repeat` of 0 has none across that axis.
fn mark_stock_grid(stock: int, label: String, origin: Point, repeat: Point) -> ();

/// What a ring of points encloses. It may run either way, but not cross itself.
fn polygon(points: Array) -> Shape;

/// An axis-aligned rectangle.
fn rectangle(bounds: Bounds) -> Shape;

/// A polygon that closely contains the circle.
fn circle(centre: Point, diameter: float) -> Shape;

/// Without its holes; zero for an empty shape.
fn area(_: Shape) -> float;

/// The length of all its rings.
fn perimeter(_: Shape) -> float;

/// The smallest rectangle around it.
fn bounds(_: Shape) -> Bounds;

/// The centre of mass.
fn centroid(_: Shape) -> Point;

/// The convex hull.
fn hull(_: Shape) -> Shape;

/// How many outlines and holes it has.
fn ring_count(_: Shape) -> int;

/// Outlines run counter-clockwise, each followed by its holes, which run clockwise.
fn ring(_: Shape, index: int) -> Array;

/// Grown by `distance`, or shrunk by a negative one. Arcs are approximated from outside.
fn offset(_: Shape, distance: float) -> Shape;

/// A shape with fewer points that contains this one, and has at most `share` more area.
fn simplified_outward(_: Shape, share: float) -> Shape;

/// A shape with fewer points that lies inside this one, and has at most `share` less area.
fn simplified_inward(_: Shape, share: float) -> Shape;

/// What lies in either.
fn union(_: Shape, other: Shape) -> Shape;

/// What lies in both.
fn intersection(_: Shape, other: Shape) -> Shape;

/// What lies in this one only.
fn difference(_: Shape, other: Shape) -> Shape;

/// The shape at a pose.
fn moved(_: Shape, pose: Pose) -> Shape;

/// Whether the point is inside.
fn contains(_: Shape, point: Point) -> bool;

/// The least distance between the two; zero where they overlap.
fn distance(_: Shape, other: Shape) -> float;

/// The distance from a point to the nearest edge.
fn distance_to_boundary(_: Shape, point: Point) -> float;

/// The shifts of `moving` at which it overlaps this shape.
fn no_fit(_: Shape, moving: Shape) -> Shape;

/// The shifts of `moving` at which it lies inside this shape.
fn inner_fit(_: Shape, moving: Shape) -> Shape;

/// What a ring that may cross itself goes round an odd number of times. It may be empty.
fn enclosed(points: Array) -> Shape;

/// A layout without sheets.
fn new_layout() -> Layout;

/// A layout that changes independently of this one.
fn copy(_: Layout) -> Layout;

/// Its sheets.
fn sheets(_: Layout) -> Array;

/// The placements on one sheet, in the order they were made.
fn placements(_: Layout, sheet: int) -> Array;

/// Adds an empty sheet that is cut `copies` times, and returns its index.
fn add_sheet(_: Layout, stock: int, copies: int) -> int;

/// Puts a copy of a part on a sheet.
fn add(_: Layout, sheet: int, part: int, pose: Pose) -> ();

/// Gives a placement another pose.
fn set_pose(_: Layout, sheet: int, index: int, pose: Pose) -> ();

/// Appends a cut to a sheet's cuts.
fn add_cut(_: Layout, sheet: int, cut: Cut) -> ();

/// Reports a piece of a sheet as material left for another job.
fn add_offcut(_: Layout, sheet: int, offcut: Shape) -> ();

/// Presses a sheet's parts together from the right: all slide at once, and turn as far as the job and the rules allow. They may overlap a little to begin with. At first they are pressed about `depth` mean part sizes into each other; at zero they are only parted. False, with nothing changed, unless the sheet then can be cut and ends by `limit`.
fn press(_: Layout, sheet: int, detail: float, depth: float, limit: float) -> bool;

/// Adds a sheet of another layout, with its placements and their locks, to be cut `copies` times. Returns its index.
fn copy_sheet(_: Layout, source: Layout, sheet: int, copies: int) -> int;

/// A nest with nothing but the locked placements; on a roll, its one sheet is open. Outlines are simplified by adding at most `detail` of their area: 0 is exact, 0.005 is much faster on curves.
fn new_nest(detail: float) -> Nest;

/// A nest that starts with this layout's placements, a sheet for each copy.
fn to_nest(_: Layout, detail: float) -> Nest;

/// What is placed so far.
fn to_layout(_: Nest) -> Layout;

/// A nest that changes independently of this one.
fn copy(_: Nest) -> Nest;

/// The open sheets.
fn sheets(_: Nest) -> Array;

/// The placements on one sheet, in the order they were made.
fn placements(_: Nest, sheet: int) -> Array;

/// The bounds around all parts on a sheet, if it has any.
fn used_bounds(_: Nest, sheet: int) -> ?;

/// How many copies of a part are still to be placed.
fn remaining(_: Nest, part: int) -> int;

/// Opens one more sheet and returns its index, unless that stock has run out.
fn open_sheet(_: Nest, stock: int) -> ?;

/// From now on no part reaches left of `x` on that sheet, which keeps a long roll fast.
fn close_before(_: Nest, sheet: int, x: float) -> ();

/// The corners of the part's feasible region in every orientation, less those that a constraint vetoes.
fn candidates(_: Nest, part: int, sheet: int) -> Array;

/// The same for one orientation.
fn candidates_turned(_: Nest, part: int, sheet: int, turn: Turn) -> Array;

/// The (x, y) of all poses at which the part could go in that orientation, vetoes aside.
fn feasible_region(_: Nest, part: int, sheet: int, turn: Turn) -> Shape;

/// The candidate for a pose of your own choosing, if it is legal.
fn candidate_at(_: Nest, part: int, sheet: int, pose: Pose) -> ?;

/// The best of the candidates under the step's criteria, or the leftmost and then lowest if it has none.
fn choose(_: Nest, candidates: Array) -> ?;

/// Places a candidate.
fn place(_: Nest, candidate: Placement) -> ();

/// Places a copy at its best candidate on the first sheet with room, opening a sheet if need be.
fn place_best(_: Nest, part: int) -> ?;

/// The same for one orientation.
fn place_best_turned(_: Nest, part: int, turn: Turn) -> ?;

/// Takes a placement off its sheet. The later ones move up.
fn remove(_: Nest, sheet: int, index: int) -> ();

/// The (x, y) at which `moving` comes too near to `fixed` at the origin, under the spacing and the declared distances. It is the cached polygon that this nest uses.
fn pair_no_fit(_: Nest, fixed: int, fixed_turn: Turn, moving: int, moving_turn: Turn) -> Shape;

/// Closes all but the last `length` of the used material, counted back over the sheets.
fn close_behind(_: Nest, length: float) -> ();

/// Places a copy at its best candidate on this sheet.
fn place_best_on(_: Nest, part: int, sheet: int) -> ?;

/// From now on `place_best` takes more trouble over the rules. It avoids a pose that gives one more fault to a check which has refused a layout, and looks all over the stock before it gives a part up.
fn be_thorough(_: Nest) -> ();

/// An overlap without sheets or items.
fn new_overlap() -> Overlap;

/// Sets `detail`, `jump`, `size_power`, `length_power`, `cells`, `window`, `candidates`, `steps`, `survey_rate`, `turn_rate`, `hopeless` or `promise`. The `overlap-search` options of the same names say what they do.
fn tune(_: Overlap, name: String, value: float) -> ();

/// Replaces sheets and items with the layout's, a sheet for each copy. A roll is limited to its used length. A slow load is cut short when the run's time ends, and then some items are missing.
fn load(_: Overlap, layout: Layout) -> ();

/// The items as they lie. It can be cut once the total overlap is zero.
fn to_layout(_: Overlap) -> Layout;

/// Remembers sheets, limits and items, but not weights.
fn snapshot(_: Overlap) -> Snapshot;

/// Goes back to a snapshot, and sets every weight to 1.
fn restore(_: Overlap, snapshot: Snapshot) -> ();

/// The open sheets.
fn sheets(_: Overlap) -> Array;

/// Opens one more sheet and returns its index, unless that stock has run out.
fn open_sheet(_: Overlap, stock: int) -> ?;

/// Drops a sheet with its items. Later sheets move up, and items change their indices.
fn close_sheet(_: Overlap, sheet: int) -> ();

/// The x at which a sheet's used length has to end.
fn limit(_: Overlap, sheet: int) -> float;

/// Sets that limit. Items right of `seam` move along with it, and items that no longer fit go to their best pose elsewhere. False if one has nowhere to go: restore a snapshot then.
fn resize(_: Overlap, sheet: int, limit: float, seam: float) -> bool;

/// How many items there are.
fn item_count(_: Overlap) -> int;

/// Where an item lies.
fn item(_: Overlap, item: int) -> Placement;

/// Where every item lies.
fn items(_: Overlap) -> Array;

/// How many copies of a part are not among the items.
fn remaining(_: Overlap, part: int) -> int;

/// Adds a copy of a part where it overlaps least, unless no sheet is large enough. Returns the item.
fn add(_: Overlap, part: int) -> ?;

/// The same, with its centre within `reach` of a point on one sheet.
fn add_near(_: Overlap, part: int, sheet: int, point: Point, reach: float) -> ?;

/// Removes an item. The last item takes its index.
fn remove(_: Overlap, item: int) -> ();

/// Moves an item to the nearest pose within the sheet's bounds. False if it is locked or cannot lie so there.
fn put(_: Overlap, item: int, sheet: int, pose: Pose) -> bool;

/// Lets two items trade places. False if one is locked or cannot lie on the other's sheet.
fn swap(_: Overlap, first: int, second: int) -> bool;

/// Moves an item to the pose with the least weighted overlap that one search finds. True if it moved.
fn improve(_: Overlap, item: int) -> bool;

/// Improves each overlapping item once, in random order. Returns how many it tried.
fn sweep(_: Overlap) -> int;

/// The sum over overlapping pairs, without weights; zero when nothing overlaps. An item that breaks a declared rule or is vetoed counts as overlapping.
fn total(_: Overlap) -> float;

/// The items that overlap something, in no particular order.
fn overlapping(_: Overlap) -> Array;

/// The overlapping pairs, each once.
fn contacts(_: Overlap) -> Array;

/// Multiplies the weight of each overlapping pair by between `least` and `most`, the deepest by most, and that of every other pair by `decay`, down to 1.
fn reweigh(_: Overlap, least: float, most: float, decay: float) -> ();

/// Sets one pair's weight, to 1 or more.
fn set_weight(_: Overlap, first: int, second: int, weight: float) -> ();

/// Sets every weight to 1.
fn reset_weights(_: Overlap) -> ();

/// Pushes all items at once along their contact normals, for at most `steps`, and returns the strain that is left: zero if that ended every overlap. Otherwise the items stay where they were, unless `keep` is set. It gives up once they would have to move further than `reach` mean part sizes.
fn relax(_: Overlap, steps: int, reach: float, keep: bool) -> float;

/// A limit on all four sides: the sheet's items and their margin have to lie within `bounds`. Those that do stay where they are. False as for `resize`.
fn confine(_: Overlap, sheet: int, bounds: Bounds) -> bool;

/// The same, but an item between `seam` and a side that moves goes along with that side.
fn slice(_: Overlap, sheet: int, bounds: Bounds, seam: Point) -> bool;

/// Pairs the copies of each part, and moves them so that each is the other's image under a half turn about the centre of their sheet, up to its limit. From then on, an item that is improved, put or swapped takes its image along. Snapshots keep the pairs; loading, adding and removing end them. Returns the share of the items' area that is paired, which is 0 unless every sheet `is_uniform`.
fn pair_up(_: Overlap) -> float;

/// Length, utilisation, cost and value. It does not check the layout.
fn figures(_: Layout) -> Figures;

/// Whether this layout is better than the other, for the pipeline's own objective or else the job's.
fn beats(_: Layout, other: Layout) -> bool;

/// What the exact check, the vetoes and the constraints' checks find, a line for each fault; empty for a layout that can be cut.
fn faults(_: Layout) -> String;

/// For each candidate, the share of its outline that is within `distance` of touching a part or the stock's edge.
fn contact(_: Nest, candidates: Array, distance: float) -> Array;

/// What the pipeline's own objective gives the layout, lower being better, if the pipeline has one.
fn rank(_: Layout) -> ?;

/// One of this plugin's number or integer options.
fn option_number(name: String) -> float;

/// One of its true-or-false options.
fn option_flag(name: String) -> bool;

/// Any of its options, as text.
fn option_text(name: String) -> String;

/// An option of a constraint, as text, if the pipeline has that constraint.
fn constraint_option(constraint: String, name: String) -> ?;

/// Makes the error that this plugin fails with next point at one of its options.
fn blame_option(name: String) -> ();

/// Which worker this is, from 0.
fn worker() -> int;

/// How many workers run this step.
fn worker_count() -> int;

/// A number from 0 up to 1, from this worker's seeded generator.
fn random() -> float;

/// A whole number from 0 up to `count`, which is left out.
fn random_below(count: int) -> int;

/// A seed for a generator of the plugin's own.
fn random_seed() -> int;

/// Counts iterations against the budget, and says whether any is left. Call it at least every few milliseconds; `spend(0)` only asks.
fn spend(iterations: int) -> bool;

/// How much of this step's budget is used, from 0 to 1.
fn progress() -> float;

/// The iterations left to this worker, if the budget counts them.
fn iterations_left() -> ?;

/// Whether the whole run, not just this step, has passed its time or been stopped.
fn is_out_of_time() -> bool;

/// Offers a layout; parts that it lacks count as unplaced. True if it beat the best and passed every rule.
fn offer(layout: Layout) -> bool;

/// The best layout so far, from any worker or earlier step.
fn best() -> ?;

/// Its figures.
fn best_figures() -> ?;

/// States that no layout is shorter, cheaper or more valuable than `bound`. The run ends when one reaches it.
fn prove(bound: float) -> ();

/// Shows a layout, unchecked, to the other workers of this step. Under each topic the lowest score is kept.
fn share(topic: int, layout: Layout, score: float) -> bool;

/// The layout kept under a topic.
fn shared_layout(topic: int) -> ?;

/// Its score.
fn shared_score(topic: int) -> ?;

/// Whether the step names an `inner` strategy.
fn has_inner() -> bool;

/// Runs that strategy from `start` for at most `iterations`, which count against this step too, and returns the best layout that it offered, or else `start`.
fn run_inner(start: Layout, iterations: int) -> Layout;

/// A line for the run's log.
fn log(message: String) -> ();

/// A line that the user should see.
fn warn(message: String) -> ();

/// Whether a constraint of the pipeline vetoes placements.
fn has_vetoes() -> bool;

/// Whether the exact check of shapes is not all that can refuse a layout: a constraint vetoes, or has declared a grid or a group, or its check has refused a layout on this thread. One that this plugin builds in does not count.
fn has_rules() -> bool;

/// A decoder with an empty cache. `detail` is as for `new_nest`.
fn new_decoder(detail: float) -> Decoder;

/// Sets `cache` or `reevaluation`. The `hill-climbing` options of the same names say what they do.
fn tune(_: Decoder, name: String, value: float) -> ();

/// Sets `placement`, `positions` or `evaluation`, likewise.
fn select(_: Decoder, name: String, word: String) -> ();

/// An order of every copy that is not locked: the largest first, each in a free orientation.
fn picks(_: Decoder) -> Array;

/// The layout that an order stands for.
fn decode(_: Decoder, order: Array) -> Layout;

/// Its cost.
fn cost(_: Decoder, order: Array) -> float;

/// The costs of `count` orders of one length, given end to end. They are decoded in parallel.
fn costs(_: Decoder, orders: Array, count: int) -> Array;

/// The same, but an order is given up, and costs infinity, once it is sure to cost more than `bar` or than another of the orders.
fn winning_costs(_: Decoder, orders: Array, count: int, bar: float) -> Array;

/// The cost of any layout.
fn rate(_: Decoder, layout: Layout) -> float;

/// Of the layouts decoded since the last call, the best for the job's objective.
fn take_best(_: Decoder) -> ?;

/// A sub-job without parts or stock. Its objective is `min-length` on a roll, and else `min-cost` or `max-value`.
fn new_sub_job(objective: String) -> SubJob;

/// Orders more copies of a part.
fn add_part(_: SubJob, part: int, quantity: int) -> ();

/// What a copy of the part is worth here. Unless it is set, that is its value in the job.
fn set_value(_: SubJob, part: int, value: float) -> ();

/// Provides more pieces of a stock.
fn add_stock(_: SubJob, stock: int, quantity: int) -> ();

/// Takes over one copy of a layout's sheet: its stock, its parts, and their poses to start from.
fn add_sheet(_: SubJob, layout: Layout, sheet: int) -> ();

/// Starts from this layout, less the copies that the sub-job does not order. Its locked placements stay.
fn start_from(_: SubJob, layout: Layout) -> ();

/// Queues it, to be solved for a `share` of this step's budget. What it spends counts against the step.
fn submit(_: SubJob, share: float) -> ();

/// The best layout, if one was found. It first solves all sub-jobs that are queued: side by side, and with several threads for each if there are enough. Only a step that does not run on every worker has threads to give.
fn result(_: SubJob) -> ?;

/// How many queued sub-jobs are solved at the same time.
fn thread_count() -> int;

/// From left to right.
fn width(_: Bounds) -> float;

/// From bottom to top.
fn height(_: Bounds) -> float;

/// The point in the middle.
fn centre(_: Bounds) -> Point;

/// The smallest bounds around both.
fn union(_: Bounds, other: Bounds) -> Bounds;

/// Its rotation and mirroring.
fn turn(_: Pose) -> Turn;

/// Where a point of the part's drawing lands.
fn apply(_: Pose, point: Point) -> Point;

/// The pose with this orientation.
fn at(_: Turn, x: float, y: float) -> Pose;

/// A position in the job's units; y points up.
fn point(x: float, y: float) -> Point;

fn get x(_: Point) -> float;

fn set x(_: Point, value: float) -> ();

fn get y(_: Point) -> float;

fn set y(_: Point, value: float) -> ();

/// An axis-aligned rectangle.
fn bounds(left: float, bottom: float, right: float, top: float) -> Bounds;

fn get left(_: Bounds) -> float;

fn set left(_: Bounds, value: float) -> ();

fn get bottom(_: Bounds) -> float;

fn set bottom(_: Bounds, value: float) -> ();

fn get right(_: Bounds) -> float;

fn set right(_: Bounds, value: float) -> ();

fn get top(_: Bounds) -> float;

fn set top(_: Bounds, value: float) -> ();

/// Where a part lies: its drawing is mirrored (x negated), turned, then moved by (x, y).
fn pose(x: float, y: float, rotation: float, mirror: bool) -> Pose;

fn get x(_: Pose) -> float;

fn set x(_: Pose, value: float) -> ();

fn get y(_: Pose) -> float;

fn set y(_: Pose, value: float) -> ();

/// Degrees, counter-clockwise.
fn get rotation(_: Pose) -> float;

fn set rotation(_: Pose, value: float) -> ();

fn get mirror(_: Pose) -> bool;

fn set mirror(_: Pose, value: bool) -> ();

/// An orientation.
fn turn(rotation: float, mirror: bool) -> Turn;

/// Degrees, counter-clockwise.
fn get rotation(_: Turn) -> float;

fn set rotation(_: Turn, value: float) -> ();

fn get mirror(_: Turn) -> bool;

fn set mirror(_: Turn, value: bool) -> ();

/// The rotations from `start` counter-clockwise over `sweep` degrees.
fn turn_range(start: float, sweep: float, mirror: bool) -> TurnRange;

fn get start(_: TurnRange) -> float;

fn set start(_: TurnRange, value: float) -> ();

/// 0 for a single angle, 360 for all.
fn get sweep(_: TurnRange) -> float;

fn set sweep(_: TurnRange, value: float) -> ();

fn get mirror(_: TurnRange) -> bool;

fn set mirror(_: TurnRange, value: bool) -> ();

/// A part of the job.
fn part(index: int, quantity: int, twin: int, area: float, hull_area: float, value: float, bounds: Bounds) -> Part;

fn get index(_: Part) -> int;

fn set index(_: Part, value: int) -> ();

fn get quantity(_: Part) -> int;

fn set quantity(_: Part, value: int) -> ();

/// The first part with the same shape and the same rules: the two can trade places.
fn get twin(_: Part) -> int;

fn set twin(_: Part, value: int) -> ();

fn get area(_: Part) -> float;

fn set area(_: Part, value: float) -> ();

fn get hull_area(_: Part) -> float;

fn set hull_area(_: Part, value: float) -> ();

fn get value(_: Part) -> float;

fn set value(_: Part, value: float) -> ();

/// As drawn.
fn get bounds(_: Part) -> Bounds;

fn set bounds(_: Part, value: Bounds) -> ();

/// A stock of the job.
fn stock(index: int, quantity: int, cost: float, area: float, bounds: Bounds, tolerance: float, is_roll: bool, is_plain: bool) -> Stock;

fn get index(_: Stock) -> int;

fn set index(_: Stock, value: int) -> ();

/// For unlimited stock, as many as there are copies of parts.
fn get quantity(_: Stock) -> int;

fn set quantity(_: Stock, value: int) -> ();

/// Infinite for a roll, unless the job states one.
fn get cost(_: Stock) -> float;

fn set cost(_: Stock, value: float) -> ();

/// Infinite for a roll.
fn get area(_: Stock) -> float;

fn set area(_: Stock, value: float) -> ();

/// A roll's `right` is infinite.
fn get bounds(_: Stock) -> Bounds;

fn set bounds(_: Stock, value: Bounds) -> ();

/// The distance by which a layout on it may be off.
fn get tolerance(_: Stock) -> float;

fn set tolerance(_: Stock, value: float) -> ();

fn get is_roll(_: Stock) -> bool;

fn set is_roll(_: Stock, value: bool) -> ();

/// A roll or an axis-aligned rectangle, without holes.
fn get is_plain(_: Stock) -> bool;

fn set is_plain(_: Stock, value: bool) -> ();

/// A part at a pose on a sheet: one that is placed, or a candidate.
fn placement(part: int, sheet: int, pose: Pose, bounds: Bounds, locked: bool) -> Placement;

fn get part(_: Placement) -> int;

fn set part(_: Placement, value: int) -> ();

fn get sheet(_: Placement) -> int;

fn set sheet(_: Placement, value: int) -> ();

fn get pose(_: Placement) -> Pose;

fn set pose(_: Placement, value: Pose) -> ();

/// Of the true shape, where it lies.
fn get bounds(_: Placement) -> Bounds;

fn set bounds(_: Placement, value: Bounds) -> ();

fn get locked(_: Placement) -> bool;

fn set locked(_: Placement, value: bool) -> ();

/// One copy of a part in an order.
fn pick(part: int, turn: Turn, free: bool) -> Pick;

fn get part(_: Pick) -> int;

fn set part(_: Pick, value: int) -> ();

fn get turn(_: Pick) -> Turn;

fn set turn(_: Pick, value: Turn) -> ();

/// The criteria choose the orientation. They also do where the part has no room in `turn`.
fn get free(_: Pick) -> bool;

fn set free(_: Pick, value: bool) -> ();

/// One piece of stock in a layout, a nest or an overlap.
fn sheet(stock: int, copies: int, end: float, filled: float) -> Sheet;

fn get stock(_: Sheet) -> int;

fn set stock(_: Sheet, value: int) -> ();

fn get copies(_: Sheet) -> int;

fn set copies(_: Sheet, value: int) -> ();

/// The x at which the used length ends: one margin past the last part.
fn get end(_: Sheet) -> float;

fn set end(_: Sheet, value: float) -> ();

/// The area of the parts on it.
fn get filled(_: Sheet) -> float;

fn set filled(_: Sheet, value: float) -> ();

/// A straight cut, along the middle of the kerf.
fn cut(from: Point, to: Point, stage: int, parent: int) -> Cut;

fn get from(_: Cut) -> Point;

fn set from(_: Cut, value: Point) -> ();

fn get to(_: Cut) -> Point;

fn set to(_: Cut, value: Point) -> ();

/// The depth in the tree of cuts: 0 for an edge trim.
fn get stage(_: Cut) -> int;

fn set stage(_: Cut, value: int) -> ();

/// The index of the earlier cut that freed the piece, or -1.
fn get parent(_: Cut) -> int;

fn set parent(_: Cut, value: int) -> ();

/// Two items that overlap.
fn contact(first: int, second: int, depth: float, direction: Point, weight: float) -> Contact;

fn get first(_: Contact) -> int;

fn set first(_: Contact, value: int) -> ();

/// Equal to `first` for an item that lies where its stock does not allow it.
fn get second(_: Contact) -> int;

fn set second(_: Contact, value: int) -> ();

/// How far `first` has to move to be clear.
fn get depth(_: Contact) -> float;

fn set depth(_: Contact, value: float) -> ();

/// The unit vector along which it has to move.
fn get direction(_: Contact) -> Point;

fn set direction(_: Contact, value: Point) -> ();

fn get weight(_: Contact) -> float;

fn set weight(_: Contact, value: float) -> ();

/// What a layout achieves.
fn figures(utilisation: float, length: float, cost: float, value: float, offcut: float, missing_area: float, score: float, sheets: int, placed: int, unplaced: int) -> Figures;

/// The parts' area over the material used, from 0 to 1.
fn get utilisation(_: Figures) -> float;

fn set utilisation(_: Figures, value: float) -> ();

/// The used length of the roll, or of the sheet with the largest offcut.
fn get length(_: Figures) -> float;

fn set length(_: Figures, value: float) -> ();

fn get cost(_: Figures) -> float;

fn set cost(_: Figures, value: float) -> ();

fn get value(_: Figures) -> float;

fn set value(_: Figures, value: float) -> ();

/// The largest area that one sheet has left to the right of its used length.
fn get offcut(_: Figures) -> float;

fn set offcut(_: Figures, value: float) -> ();

/// The area of the parts that are not placed.
fn get missing_area(_: Figures) -> float;

fn set missing_area(_: Figures, value: float) -> ();

/// One number for the job's objective, lower being better, that moves by about 0.01 for one point of utilisation.
fn get score(_: Figures) -> float;

fn set score(_: Figures, value: float) -> ();

fn get sheets(_: Figures) -> int;

fn set sheets(_: Figures, value: int) -> ();

fn get placed(_: Figures) -> int;

fn set placed(_: Figures, value: int) -> ();

fn get unplaced(_: Figures) -> int;

fn set unplaced(_: Figures, value: int) -> ();
