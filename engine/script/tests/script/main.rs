//! What can be tested without an engine. Scripts at work are tested end to end, in the root package.

mod generated;
mod loading;
