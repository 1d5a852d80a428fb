//! The closed lines of a group: joined, mended where that is safe, and judged.

use super::contour::Contour;
use super::join::{Joined, are_tabs, join, join_areas};
use super::mend::{is_sketchy, loops, parted};
use super::nesting::positions;
use super::styles::Hint;
use super::verdict::{Verdict, judge};
use super::{BoxIndex, Path, Setting, curves_of};
use crate::curves::sketch;
use marquetry_geometry::{Bounds, Point};
use std::collections::{BTreeMap, BTreeSet};

/// In millimetres.
const WIDEST_TAB: f64 = 5.0;

pub(super) struct Outlines {
    pub contours: Vec<Contour>,
    /// One for each contour.
    pub verdicts: Vec<Verdict>,
    /// Runs of paths that close nothing, each in order.
    pub chains: Vec<Vec<Path>>,
    /// A point of each path that was drawn a second time.
    pub duplicates: Vec<Point>,
}

/// `closes_gaps` reads an open outline as if it were closed. The error is a point where thousands are piled up.
pub(super) fn find(paths: Vec<Path>, closes_gaps: bool, setting: &Setting) -> Result<Outlines, Point> {
    let mut joined = join_by_style(paths, setting);
    let mut verdicts = judge(&joined.contours, &positions(&joined.contours, setting.tolerance)?, setting);
    let loose = take_loose(&mut joined, &verdicts, setting);
    if !loose.is_empty() && mend(loose, &mut joined, closes_gaps, setting) {
        verdicts = judge(&joined.contours, &positions(&joined.contours, setting.tolerance)?, setting);
    }
    let Joined { contours, chains, duplicates } = joined;
    Ok(Outlines { contours, verdicts, chains, duplicates })
}

/// Lines that are drawn alike join first, so that an engraved line does not lead an outline astray.
fn join_by_style(paths: Vec<Path>, setting: &Setting) -> Joined {
    let styles = setting.styles;
    let mut batches: BTreeMap<Option<usize>, Vec<Path>> = BTreeMap::new();
    for (rank, mut path) in paths.into_iter().enumerate() {
        path.rank = Some(rank);
        let is_certain = styles.of(&path.pen).role == super::Role::Cut;
        batches.entry((!is_certain).then(|| styles.number(&path.pen))).or_default().push(path);
    }
    let is_mixed = batches.len() > 1;
    let mut all = Joined::default();
    let splits = setting.options.drawing.split;
    for batch in batches.into_values() {
        let batch = if splits { parted(&batch, setting.tolerance, f64::INFINITY) } else { batch };
        all.append(join_areas(batch, setting.tolerance, setting.widest_mend, splits));
    }
    if is_mixed {
        let solid = all.chains.extract_if(.., |chain| !styles.of(&chain[0].pen).is_dashed()).flatten().collect();
        all.append(join(solid, setting.tolerance, setting.widest_mend));
    }
    all.contours.sort_by_key(|contour| contour.rank);
    all
}

/// Takes out the open runs that lie mostly outside every outline. Only these can be what is left of one.
fn take_loose(joined: &mut Joined, verdicts: &[Verdict], setting: &Setting) -> Vec<Vec<Path>> {
    let Joined { contours, chains, .. } = joined;
    let is_part = |(contour, verdict): &(&Contour, &Verdict)| {
        let style = setting.styles.of(contour.pen());
        let may_be_frame =
            style.hint() == Hint::Frame || style.is_blank() || setting.options.drawing.frame == Some(true);
        matches!(verdict, Verdict::Outline(_)) && !may_be_frame
    };
    let outlines: Vec<&Contour> = contours.iter().zip(verdicts).filter(is_part).map(|(contour, _)| contour).collect();
    let index = BoxIndex::new(outlines.iter().map(|outline| outline.bounds));
    let is_inside = |point: &Point| {
        index.near(*point, setting.tolerance).into_iter().any(|near| outlines[near].holds(*point, setting.tolerance))
    };
    let is_loose = |chain: &mut Vec<Path>| {
        let points = sketch(curves_of(chain));
        points.len() > 1 && super::join::samples(&points, 7).filter(is_inside).count() < 5
    };
    chains.extract_if(.., is_loose).collect()
}

/// Makes what it can of the loose runs, and says whether that has given any contour.
fn mend(loose: Vec<Vec<Path>>, joined: &mut Joined, closes_gaps: bool, setting: &Setting) -> bool {
    let mut found = Vec::new();
    let mut by_style: BTreeMap<usize, Vec<Vec<Path>>> = BTreeMap::new();
    loose.into_iter().for_each(|chain| by_style.entry(setting.styles.number(&chain[0].pen)).or_default().push(chain));
    let is_mixed = by_style.len() > 1;
    let mut left = Vec::new();
    for chains in by_style.into_values() {
        left.extend(rejoin(chains, joined, &mut found, setting));
    }
    if is_mixed {
        // A dashed line may be one side of an outline, as where a pattern is cut on the fold.
        left = rejoin(left, joined, &mut found, setting);
    }
    // Centre lines and the like are never what is left of an outline.
    joined
        .chains
        .extend(left.extract_if(.., |chain| chain.iter().all(|path| setting.styles.of(&path.pen).is_dashed())));
    let (open, strays) = loops(left, setting.tolerance);
    joined.chains.extend(strays);
    for mut contour in open {
        let widths: Vec<f64> = contour.gaps.iter().map(|gap| gap[0].distance(gap[1])).collect();
        let are_narrow = widths.iter().all(|&width| width <= setting.length(WIDEST_TAB))
            && widths.iter().sum::<f64>() < 0.1 * contour.region.perimeter();
        let has_tabs = are_narrow && are_tabs(&widths) && setting.options.join_tolerance.is_none();
        if (closes_gaps || has_tabs) && contour.crossing.is_none() && !is_sketchy(&contour) {
            contour.gaps.clear();
        }
        found.push(contour);
    }
    let has_found = !found.is_empty();
    joined.contours.append(&mut found);
    joined.contours.sort_by_key(|contour| contour.rank);
    has_found
}

/// Joins the runs anew, parted where they overlap, together with the contours that they lean on: where two parts share
/// an edge that is drawn once, only one of them has closed. Gives back what is still open.
fn rejoin(chains: Vec<Vec<Path>>, joined: &mut Joined, found: &mut Vec<Contour>, setting: &Setting) -> Vec<Vec<Path>> {
    let Setting { tolerance, widest_mend, styles, .. } = *setting;
    let contours = &mut joined.contours;
    let index = BoxIndex::new(contours.iter().map(|contour| contour.bounds));
    let mut leant_on = BTreeSet::new();
    for chain in &chains {
        for end in [chain[0].start(), chain[chain.len() - 1].end()] {
            let is_support = |&number: &usize| {
                let contour = &contours[number];
                styles.of(&chain[0].pen).is_like(styles.of(contour.pen()))
                    && contour.region.distance_to_boundary(end) <= tolerance
            };
            leant_on.extend(index.meeting(Bounds::around([end]).grown(tolerance), 20).into_iter().filter(is_support));
        }
    }
    let supports = || leant_on.iter().map(|&number| &contours[number]);
    let paths: Vec<Path> =
        chains.iter().flatten().chain(supports().flat_map(|contour| &contour.paths)).cloned().collect();
    let mut anew = join(parted(&paths, tolerance, 4.0 * widest_mend), tolerance, widest_mend);
    let gained = anew.contours.iter().map(|contour| contour.area).sum::<f64>()
        - supports().map(|contour| contour.area).sum::<f64>();
    let least = supports().map(|contour| 2e-3 * contour.area).sum::<f64>() + widest_mend.powi(2);
    if gained <= least {
        return chains;
    }
    leant_on.into_iter().rev().for_each(|number| drop(contours.remove(number)));
    joined.duplicates.append(&mut anew.duplicates);
    // What now lies in an outline is a slit or a stub, and no longer loose.
    let verdicts = vec![Verdict::Outline(super::verdict::Company::Alone); anew.contours.len()];
    let left = take_loose(&mut anew, &verdicts, setting);
    joined.chains.append(&mut anew.chains);
    found.append(&mut anew.contours);
    left
}
