//! Steps that the default pipelines need under a user's own rules and objectives. On other jobs they return at once.

mod legal_start;
mod regroup;
mod separator;
mod steer;

use marquetry_sdk::Plugin;

marquetry_sdk::library![
    Plugin::strategy::<legal_start::LegalStart>(),
    Plugin::strategy::<regroup::Regroup>(),
    Plugin::strategy::<steer::Steer>(),
];
