//! Criteria that choose among the legal positions of a part. In a chain, later ones break the ties of earlier ones.

mod bounds;
mod hull;

use marquetry_sdk::Plugin;

marquetry_sdk::library![
    Plugin::criterion::<bounds::BottomLeft>(),
    Plugin::criterion::<bounds::MinLength>(),
    Plugin::criterion::<bounds::MinCenterDistance>(),
    Plugin::criterion::<bounds::MinBoundingBox>(),
    Plugin::criterion::<bounds::TwoPhase>(),
    Plugin::criterion::<hull::MinConvexHull>(),
];
