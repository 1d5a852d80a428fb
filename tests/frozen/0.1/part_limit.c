/* A constraint in C: at most so many parts on a sheet, as an unloading robot with a fixed number of bays needs.
 *
 *     cc -O2 -shared -fPIC -I engine/sdk/include examples/plugins/c/part_limit.c -o examples/plugins/c/libpart_limit.so
 *     marquetry solve examples/plugins/job.yaml --pipeline examples/plugins/c/pipeline.yaml -o layout.svg
 */
#include "marquetry.h"

static bool veto(const MarquetryHost *host, void *instance, MarquetryNest nest, MarquetryPlacementSlice candidates,
                 bool *allowed) {
    (void)instance;
    if (!candidates.count) return true;
    double most;
    MarquetryPlacementSlice placed;
    MARQUETRY_TRY(marquetry_option_number(host, marquetry_text("most"), &most));
    /* All candidates are on one sheet. */
    MARQUETRY_TRY(marquetry_nest_placements(host, nest, candidates.items[0].sheet, &placed));
    if (placed.count >= most) memset(allowed, false, candidates.count * sizeof *allowed);
    return true;
}

static bool check(const MarquetryHost *host, void *instance, MarquetryLayout layout) {
    (void)instance;
    double most;
    MarquetrySheetSlice sheets;
    MARQUETRY_TRY(marquetry_option_number(host, marquetry_text("most"), &most));
    MARQUETRY_TRY(marquetry_layout_sheets(host, layout, &sheets));
    for (size_t sheet = 0; sheet < sheets.count; sheet++) {
        MarquetryPlacementSlice placed;
        MARQUETRY_TRY(marquetry_layout_placements(host, layout, sheet, &placed));
        if (placed.count > most) MARQUETRY_TRY(marquetry_fault(host, sheet, marquetry_text("it holds too many parts")));
    }
    return true;
}

static const MarquetryOptionDescriptor options[] = {{
    .name = MARQUETRY_TEXT("most"),
    .help = MARQUETRY_TEXT("The most parts on one sheet."),
    .form = MARQUETRY_OPTION_INTEGER,
    .default_number = 8,
    .least = 1,
    .most = 1e9,
}};

static const MarquetryDescriptor descriptor = {
    .size = sizeof descriptor,
    .kind = MARQUETRY_KIND_CONSTRAINT,
    .traits = MARQUETRY_TRAIT_VETOES,
    .name = MARQUETRY_TEXT("part-limit"),
    .help = MARQUETRY_TEXT("Puts at most so many parts on a sheet."),
    .options = MARQUETRY_SLICE(options),
    .veto = veto,
    .check = check,
};

static const MarquetryDescriptor *const plugins[] = {&descriptor};
static const MarquetryLibrary library = {MARQUETRY_ABI_VERSION, MARQUETRY_SLICE(plugins)};

const MarquetryLibrary *marquetry_library(void) {
    return &library;
}
