#[doc(hidden)]
#[macro_export]
macro_rules! layout_service {
    ($callback:ident) => {
        $callback! {
            /// Layouts as plain lists of sheets and placements. Nothing is checked until one is offered.
            service layout: LayoutTable = 3 {
                /// A layout without sheets.
                fn new_layout(Engine) -> Layout;
                /// A layout that changes independently of this one.
                fn copy(Layout) -> Layout;
                /// Its sheets.
                fn sheets(Layout) -> Vec<Sheet>;
                /// The placements on one sheet, in the order they were made.
                fn placements(Layout, sheet: usize) -> Vec<Placement>;
                /// Adds an empty sheet that is cut `copies` times, and returns its index.
                fn add_sheet(Layout, stock: usize, copies: usize) -> usize;
                /// Puts a copy of a part on a sheet.
                fn add(Layout, sheet: usize, part: usize, pose: Pose);
                /// Gives a placement another pose.
                fn set_pose(Layout, sheet: usize, index: usize, pose: Pose);
                /// Appends a cut to a sheet's cuts.
                fn add_cut(Layout, sheet: usize, cut: Cut);
                /// Reports a piece of a sheet as material left for another job.
                fn add_offcut(Layout, sheet: usize, offcut: &Shape);
                /// Presses a sheet's parts together from the right: all slide at once, and turn as far as the job and the rules allow.
                /// They may overlap a little to begin with. At first they are pressed about `depth` mean part sizes into each other;
                /// at zero they are only parted. False, with nothing changed, unless the sheet then can be cut and ends by `limit`.
                fn press(Layout, sheet: usize, detail: f64, depth: f64, limit: f64) -> bool;
                /// Adds a sheet of another layout, with its placements and their locks, to be cut `copies` times. Returns its index.
                fn copy_sheet(Layout, source: &Layout, sheet: usize, copies: usize) -> usize;
            }
        }
    };
}
