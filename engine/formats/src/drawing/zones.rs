//! The outlines of a drawing that mark zones of a quality.

use super::draft::{Draft, Drafts};
use super::findings::Findings;
use super::join::join;
use super::nesting::positions;
use super::{Path, Purpose, Setting};
use crate::Result;
use crate::document::parse_value;
use crate::job::shape::zone_entries;

pub(super) fn attach(
    quality: &str,
    paths: Vec<Path>,
    drafts: &mut Drafts,
    setting: &Setting,
    findings: &mut Findings,
) -> Result<()> {
    paths.iter().for_each(|path| setting.styles.record(&path.pen, "zone"));
    let joined = join(paths, setting.tolerance, setting.widest_mend);
    if let Some(chain) = joined.chains.first() {
        let gap = findings.gap([chain[0].start(), chain[chain.len() - 1].end()]);
        return Err(findings
            .import
            .error(format!("a zone on layer {} does not close: there is {gap}", chain[0].pen.layer)));
    }
    let contours = &joined.contours;
    let positions = positions(contours, setting.tolerance).map_err(|point| findings.heap(point))?;
    // Zones may overlap, and then none is a hole in another.
    let overlap = positions.iter().any(|position| !position.crossings.is_empty());
    let mut holes = vec![Some(Vec::new()); contours.len()];
    for (number, position) in positions.iter().enumerate().filter(|_| !overlap) {
        if !position.twins.is_empty() {
            holes[number] = None;
        } else if position.around.len() % 2 == 1 {
            holes[number] = None;
            holes[position.around[0]].iter_mut().for_each(|holes| holes.push(&contours[number]));
        }
    }
    // A stock's zones are flaws, a part's are allowances: both err on the safe side.
    let purpose = if setting.purpose == Purpose::Stock { Purpose::Parts } else { Purpose::Stock };
    for (outline, holes) in contours.iter().zip(holes).filter_map(|(outline, holes)| Some((outline, holes?))) {
        let zone = Draft::new(outline, holes, purpose, setting).item.shape;
        let near = drafts.meeting(zone.bounds()).into_iter();
        let overlaps = near.map(|owner| (drafts.all[owner].item.shape.intersection(&zone).area(), owner));
        match overlaps.filter(|overlap| overlap.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, owner)) => drafts.all[owner].item.add_zones(zone_entries(&parse_value(quality), &zone)),
            None => findings.leave_out("zones outside every outline", outline.start()),
        }
    }
    Ok(())
}
