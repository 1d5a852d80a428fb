// Gives parts marked `fragile: true` more room.

fn describe() {
    #{ claims: ["part.fragile"] }
}

fn options() {
    #{ room: #{ default: 10.0, least: 0, help: "The distance around a fragile part, beyond the job's spacing." } }
}

// Called once per job. For a rule that cannot be declared, write `fn veto(candidate, options, nest)` to turn
// positions down, and `fn check(layout, options)` to call `fault` on whole layouts.
fn declare(options) {
    for part in parts() {
        if part_key(part, "fragile") ?? false {
            for other in parts() {
                keep_apart(part.index, other.index, options.room);
            }
        }
    }
}
