/* Has the inner strategy nest half of the order, and cuts each sheet of that twice. */
#include "marquetry.h"

static bool run(const MarquetryHost *host, void *instance) {
    (void)instance;
    MarquetrySubJob half;
    MARQUETRY_TRY(marquetry_new_sub_job(host, marquetry_text("min-cost"), &half));
    MARQUETRY_TRY(marquetry_subjob_add_stock(host, half, 0, 10));
    for (size_t part = 0; part < 8; part++) MARQUETRY_TRY(marquetry_subjob_add_part(host, half, part, 2));
    MARQUETRY_TRY(marquetry_subjob_submit(host, half, 1.0));

    MarquetryMaybeLayout found;
    MARQUETRY_TRY(marquetry_subjob_result(host, half, &found));
    if (!found.present) return marquetry_fail(host, "the half has no layout");

    MarquetrySheetSlice sheets;
    MARQUETRY_TRY(marquetry_layout_sheets(host, found.value, &sheets));
    MarquetryLayout whole;
    MARQUETRY_TRY(marquetry_new_layout(host, &whole));
    for (size_t sheet = 0, added; sheet < sheets.count; sheet++) {
        MARQUETRY_TRY(marquetry_layout_copy_sheet(host, whole, found.value, sheet, 2, &added));
    }
    bool is_best;
    return marquetry_offer(host, whole, &is_best);
}

static const MarquetryDescriptor descriptor = {
    .size = sizeof descriptor,
    .kind = MARQUETRY_KIND_STRATEGY,
    .traits = MARQUETRY_TRAIT_USES_INNER,
    .name = MARQUETRY_TEXT("halves"),
    .run = run,
};

static const MarquetryDescriptor *const plugins[] = {&descriptor};
static const MarquetryLibrary library = {MARQUETRY_ABI_VERSION, MARQUETRY_SLICE(plugins)};

const MarquetryLibrary *marquetry_library(void) {
    return &library;
}
