// A constraint: parts of one shade are cut near each other, where the material's colour is the same.
//
// In the job, parts that have to match carry the same `shade: NAME`.

fn describe() {
    #{ claims: ["part.shade"] }
}

fn options() {
    #{ reach: #{ default: 1000.0, least: 0, help: "The furthest that the centres of two parts of one shade may be apart." } }
}

fn setup() {
    this.shades = parts().map(|part| part_key(part, "shade"));
}

// The placements, in a nest or a layout, that have this shade.
fn of_shade(placed, shade) {
    let found = [];
    for sheet in 0..placed.sheets().len() {
        for placement in placed.placements(sheet) {
            if this.shades[placement.part] == shade {
                found.push(placement);
            }
        }
    }
    found
}

fn too_far(first, second, reach) {
    let from = first.bounds.centre();
    let to = second.bounds.centre();
    first.sheet != second.sheet || hypot(to.x - from.x, to.y - from.y) > reach
}

// While parts are placed: true for each candidate that may not join the nest.
fn veto_all(candidates, options, nest) {
    let shade = this.shades[candidates[0].part];
    let partners = if shade == () { [] } else { this.of_shade(nest, shade) };
    let reach = options.reach;
    candidates.map(|candidate| partners.some(|partner| too_far(candidate, partner, reach)))
}

// Before any layout is accepted, whoever made it.
fn check(layout, options) {
    for (shade, part) in this.shades {
        if shade == () || this.shades.index_of(|other| other == shade) < part {
            continue;
        }
        let group = this.of_shade(layout, shade);
        for (first, index) in group {
            for second in group.extract(0, index) {
                // The allowance is for rounding.
                if too_far(first, second, options.reach * 1.000001) {
                    fault(first.sheet, `"${part_id(first.part)}" is too far from "${part_id(second.part)}" to match its shade`);
                }
            }
        }
    }
}
