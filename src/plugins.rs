//! The only place that names the first-party plugins.

use marquetry_runtime::Registry;
use std::sync::LazyLock;

static REGISTRY: LazyLock<Registry> = LazyLock::new(|| {
    let mut registry = Registry::new(include!(concat!(env!("OUT_DIR"), "/files.rs")));
    for library in [
        marquetry_best_fit::library(),
        marquetry_bottom_left::library(),
        marquetry_compaction::library(),
        marquetry_criteria::library(),
        marquetry_cut_length::library(),
        marquetry_directionality::library(),
        marquetry_guillotine::library(),
        marquetry_lattice::library(),
        marquetry_leather_vns::library(),
        marquetry_orders::library(),
        marquetry_overlap_search::library(),
        marquetry_quality_zones::library(),
        marquetry_rule_search::library(),
        marquetry_sequence_search::library(),
        marquetry_tabu_thresholding::library(),
        marquetry_ties::library(),
        marquetry_two_stage::library(),
    ] {
        registry.link(library).expect("the linked plugins have distinct names");
    }
    registry
});

/// The linked plugins and the built-in files.
pub fn registry() -> &'static Registry {
    &REGISTRY
}
