// A strategy: has the step's inner strategy nest two sheets anew at a time, and keeps what is better.
// Each thread gets a pair of its own, so the work grows only linearly with the sheets.

fn options() {
    #{ share: #{ default: 0.04, least: 0.001, most: 1, help: "The share of the budget for each pair." } }
}

// An entry for each sheet that is cut: the emptiest first, the others in a random order.
fn shuffled_sheets(layout) {
    let sheets = [];
    for (sheet, index) in layout.sheets() {
        for copy in 0..sheet.copies {
            sheets.insert(random_below(sheets.len() + 1), #{ index: index, filled: sheet.filled });
        }
    }
    let emptiest = 0;
    for (sheet, place) in sheets {
        if sheet.filled < sheets[emptiest].filled {
            emptiest = place;
        }
    }
    sheets.insert(0, sheets.remove(emptiest));
    sheets
}

fn run(options) {
    while spend(1) && best() != () {
        let layout = best();
        let sheets = shuffled_sheets(layout);
        let sub_jobs = [];
        while sub_jobs.len() < thread_count() && !sheets.is_empty() {
            let sub_job = new_sub_job(objective());
            for sheet in sheets.drain(0..min(2, sheets.len())) {
                sub_job.add_sheet(layout, sheet.index);
            }
            sub_job.submit(options.share);
            sub_jobs.push(sub_job);
        }

        // A result is never worse than the sheets that it started from.
        let next = new_layout();
        for sheet in sheets {
            next.copy_sheet(layout, sheet.index, 1);
        }
        for sub_job in sub_jobs {
            let result = sub_job.result();
            if result != () {
                for (sheet, index) in result.sheets() {
                    next.copy_sheet(result, index, sheet.copies);
                }
            }
        }
        offer(next);
    }
}
