#include "marquetry.h"

#include <stdlib.h>

/* The engine makes one instance per thread. */
typedef struct {
    double gravity;
} Instance;

static bool create(const MarquetryHost *host, const void *context, void **instance) {
    (void)context;
    Instance made;
    MARQUETRY_TRY(marquetry_option_number(host, marquetry_text("gravity"), &made.gravity));
    *instance = malloc(sizeof made);
    if (!*instance) return marquetry_fail(host, "out of memory");
    *(Instance *)*instance = made;
    return true;
}

/* The candidates are the legal positions of one part. The lowest score wins. */
static bool score(const MarquetryHost *host, void *instance, MarquetryNest nest, MarquetryPlacementSlice candidates,
                  double *scores) {
    (void)host, (void)nest;
    const Instance *self = instance;
    for (size_t index = 0; index < candidates.count; index++) {
        MarquetryBounds bounds = candidates.items[index].bounds;
        scores[index] = bounds.right + self->gravity * bounds.top;
    }
    return true;
}

static const MarquetryOptionDescriptor options[] = {{
    .name = MARQUETRY_TEXT("gravity"),
    .help = MARQUETRY_TEXT("How much height counts against length."),
    .form = MARQUETRY_OPTION_NUMBER,
    .default_number = 0.1,
    .most = 100,
}};

static const MarquetryDescriptor descriptor = {
    .size = sizeof descriptor,
    .kind = MARQUETRY_KIND_CRITERION,
    .name = MARQUETRY_TEXT("@NAME@"),
    .help = MARQUETRY_TEXT("Ends each part as far left as it can, and rather low than high."),
    .options = MARQUETRY_SLICE(options),
    .create = create,
    .destroy = free,
    .score = score,
};

static const MarquetryDescriptor *const plugins[] = {&descriptor};
static const MarquetryLibrary library = {MARQUETRY_ABI_VERSION, MARQUETRY_SLICE(plugins)};

const MarquetryLibrary *marquetry_library(void) {
    return &library;
}
