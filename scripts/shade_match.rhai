// A constraint: parts of one shade are cut near each other, where the material's colour is the same.
//
// In the job, parts that have to match carry the same `shade: NAME`.

fn describe() {
    #{ claims: ["part.shade"] }
}

fn options() {
    #{ reach: #{ default: 1000.0, least: 0, help: "The furthest that the centres of two parts of one shade may be apart." } }
}

fn declare(options) {
    let shades = #{};
    for part in parts() {
        let shade = part_key(part, "shade");
        if shade != () {
            shades[`${shade}`] = (shades.get(`${shade}`) ?? []) + [part];
        }
    }
    for shade in shades.keys() {
        keep_within_reach(shades[shade], options.reach, `too far away to match the shade "${shade}"`);
    }
}
