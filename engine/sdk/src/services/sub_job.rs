#[doc(hidden)]
#[macro_export]
macro_rules! sub_job_service {
    ($callback:ident) => {
        $callback! {
            /// Sub-jobs: some of the job's parts and stock, for the step's `inner` strategy to solve. Parts and stock keep their
            /// indices, every rule holds, and the no-fit polygons are shared.
            service sub_job: SubJobTable = 9 {
                /// A sub-job without parts or stock. Its objective is `min-length` on a roll, and else `min-cost` or `max-value`.
                fn new_sub_job(Engine, objective: &str) -> SubJob;
                /// Orders more copies of a part.
                fn add_part(SubJob, part: usize, quantity: usize);
                /// What a copy of the part is worth here. Unless it is set, that is its value in the job.
                fn set_value(SubJob, part: usize, value: f64);
                /// Provides more pieces of a stock.
                fn add_stock(SubJob, stock: usize, quantity: usize);
                /// Takes over one copy of a layout's sheet: its stock, its parts, and their poses to start from.
                fn add_sheet(SubJob, layout: &Layout, sheet: usize);
                /// Starts from this layout, less the copies that the sub-job does not order. Its locked placements stay.
                fn start_from(SubJob, layout: &Layout);
                /// Queues it, to be solved for a `share` of this step's budget. What it spends counts against the step.
                fn submit(SubJob, share: f64);
                /// The best layout, if one was found. It first solves all sub-jobs that are queued: side by side, and with
                /// several threads for each if there are enough. Only a step that does not run on every worker has threads to give.
                fn result(SubJob) -> Option<Layout>;
                /// How many queued sub-jobs are solved at the same time.
                fn thread_count(Engine) -> usize;
            }
        }
    };
}
