//! Pieces that are drawn as one half.

use super::{BOUNDARY, MIRROR_LINE};
use crate::curves::{Affine, Curve, rough_bounds, sketch};
use crate::drawing::{LineRole, Path, Role, curves_of};

/// Makes a whole piece of a half that is drawn on one side of its mirror line.
pub(super) fn unfold(paths: &mut Vec<Path>) {
    let Some(fold) = paths.iter().find(|path| path.pen.layer == MIRROR_LINE && path.start() != path.end()) else {
        return;
    };
    let run = fold.end() - fold.start();
    let frame = Affine::along(run * run.length().recip(), fold.start());
    let (to_fold, reach) = (frame.inverse(), 2e-4 * rough_bounds(curves_of(paths)).longer_side());
    let heights = |curves: &[Curve]| sketch(curves).into_iter().map(move |point| to_fold.apply(point).y);
    let boundary = || paths.iter().filter(|path| path.pen.layer == BOUNDARY).flat_map(|path| heights(&path.curves));
    if boundary().any(|height| height > reach) && boundary().any(|height| height < -reach) {
        return;
    }
    let is_on_fold = |curves: &[Curve]| heights(curves).all(|height| height.abs() <= reach);
    let mirror = to_fold.then(Affine::scale(1.0, -1.0)).then(frame);
    for path in std::mem::take(paths) {
        if path.pen.role == Some(Role::Cut) {
            let halves = path.curves.iter().flat_map(Curve::exploded).map(|curve| path.with_curve(curve));
            paths.extend(halves.filter(|half| !is_on_fold(&half.curves)).flat_map(|half| [half.mapped(mirror), half]));
        } else {
            let is_mark = matches!(path.pen.role, Some(Role::Mark(role)) if role != LineRole::Grain);
            paths.extend((is_mark && !is_on_fold(&path.curves)).then(|| path.mapped(mirror)));
            paths.push(path);
        }
    }
}
