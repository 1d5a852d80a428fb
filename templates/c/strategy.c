#include "marquetry.h"

#include <stdlib.h>

typedef struct {
    size_t part;
    double area, rank;
} Entry;

static int by_rank(const void *first, const void *second) {
    double a = ((const Entry *)first)->rank, b = ((const Entry *)second)->rank;
    return (a < b) - (a > b);
}

/* A nest is a layout that is always legal. The step's criteria choose where each part goes. */
static bool place_all(const MarquetryHost *host, MarquetryNest nest, const Entry *order, size_t count) {
    for (size_t index = 0; index < count; index++) {
        size_t remaining;
        MarquetryMaybePlacement placed;
        MARQUETRY_TRY(marquetry_nest_remaining(host, nest, order[index].part, &remaining));
        if (remaining) MARQUETRY_TRY(marquetry_nest_place_best(host, nest, order[index].part, &placed));
    }

    /* The engine checks the layout, and keeps it if it is the best so far. */
    MarquetryLayout layout;
    bool is_best;
    MARQUETRY_TRY(marquetry_nest_to_layout(host, nest, &layout));
    bool succeeded = marquetry_offer(host, layout, &is_best);
    host->release(host, layout);
    return succeeded;
}

static bool search(const MarquetryHost *host, Entry *order, size_t count) {
    double noise = 0, random;
    for (bool more = true; more;) {
        for (size_t index = 0; index < count; index++) {
            MARQUETRY_TRY(marquetry_random(host, &random));
            order[index].rank = order[index].area * (1 + noise * random);
        }
        qsort(order, count, sizeof *order, by_rank);

        MarquetryNest nest;
        MARQUETRY_TRY(marquetry_new_nest(host, 0.005, &nest));
        bool succeeded = place_all(host, nest, order, count);
        host->release(host, nest);
        MARQUETRY_TRY(succeeded);
        MARQUETRY_TRY(marquetry_spend(host, 1, &more));
        MARQUETRY_TRY(marquetry_option_number(host, marquetry_text("noise"), &noise));
    }
    return true;
}

static bool run(const MarquetryHost *host, void *instance) {
    (void)instance;
    /* A slice from a service lasts until the next service call. */
    MarquetryPartSlice parts;
    MARQUETRY_TRY(marquetry_parts(host, &parts));
    size_t count = 0;
    for (size_t part = 0; part < parts.count; part++) count += parts.items[part].quantity;
    Entry *order = calloc(count + 1, sizeof *order), *next = order;
    if (!order) return marquetry_fail(host, "out of memory");
    for (size_t part = 0; part < parts.count; part++) {
        for (size_t copy = 0; copy < parts.items[part].quantity; copy++) {
            *next++ = (Entry){.part = part, .area = parts.items[part].area};
        }
    }
    bool succeeded = search(host, order, count);
    free(order);
    return succeeded;
}

static const MarquetryOptionDescriptor options[] = {{
    .name = MARQUETRY_TEXT("noise"),
    .help = MARQUETRY_TEXT("How far an order strays from largest-first."),
    .form = MARQUETRY_OPTION_NUMBER,
    .default_number = 0.5,
    .most = 100,
}};

static const MarquetryDescriptor descriptor = {
    .size = sizeof descriptor,
    .kind = MARQUETRY_KIND_STRATEGY,
    .traits = MARQUETRY_TRAIT_EVERY_WORKER | MARQUETRY_TRAIT_USES_CRITERIA | MARQUETRY_TRAIT_HONOURS_TURNS |
              MARQUETRY_TRAIT_HONOURS_KEEP_OUTS | MARQUETRY_TRAIT_HONOURS_DISTANCES | MARQUETRY_TRAIT_HONOURS_VETOES |
              MARQUETRY_TRAIT_HONOURS_LOCKS,
    .name = MARQUETRY_TEXT("@NAME@"),
    .help = MARQUETRY_TEXT("Places the parts in many orders, each a little off largest-first."),
    .options = MARQUETRY_SLICE(options),
    .run = run,
};

static const MarquetryDescriptor *const plugins[] = {&descriptor};
static const MarquetryLibrary library = {MARQUETRY_ABI_VERSION, MARQUETRY_SLICE(plugins)};

const MarquetryLibrary *marquetry_library(void) {
    return &library;
}
