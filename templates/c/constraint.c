#include "marquetry.h"

static bool is(MarquetryText text, const char *word) {
    return text.count == strlen(word) && memcmp(text.items, word, text.count) == 0;
}

/* Called once per job. For a rule that cannot be declared, set `veto` and `check` in the descriptor. */
static bool declare(const MarquetryHost *host, void *instance) {
    (void)instance;
    double room;
    MarquetryPartSlice parts;
    MARQUETRY_TRY(marquetry_option_number(host, marquetry_text("room"), &room));
    MARQUETRY_TRY(marquetry_parts(host, &parts));
    for (size_t part = 0; part < parts.count; part++) {
        /* A key's value comes as JSON. */
        MarquetryMaybeText fragile;
        MARQUETRY_TRY(marquetry_part_key(host, part, marquetry_text("fragile"), &fragile));
        if (!fragile.present || is(fragile.value, "false")) continue;
        if (!is(fragile.value, "true")) {
            MARQUETRY_TRY(marquetry_blame_part(host, part, marquetry_text("fragile")));
            return marquetry_fail(host, "`fragile` must be true or false");
        }
        for (size_t other = 0; other < parts.count; other++) {
            MARQUETRY_TRY(marquetry_keep_apart(host, part, other, room));
        }
    }
    return true;
}

static const MarquetryOptionDescriptor options[] = {{
    .name = MARQUETRY_TEXT("room"),
    .help = MARQUETRY_TEXT("The distance around a fragile part, beyond the job's spacing."),
    .form = MARQUETRY_OPTION_NUMBER,
    .default_number = 10,
    .most = 1e6,
}};

static const MarquetryText claims[] = {MARQUETRY_TEXT("part.fragile")};

static const MarquetryDescriptor descriptor = {
    .size = sizeof descriptor,
    .kind = MARQUETRY_KIND_CONSTRAINT,
    .name = MARQUETRY_TEXT("@NAME@"),
    .help = MARQUETRY_TEXT("Gives parts marked `fragile: true` more room."),
    .options = MARQUETRY_SLICE(options),
    .claims = MARQUETRY_SLICE(claims),
    .declare = declare,
};

static const MarquetryDescriptor *const plugins[] = {&descriptor};
static const MarquetryLibrary library = {MARQUETRY_ABI_VERSION, MARQUETRY_SLICE(plugins)};

const MarquetryLibrary *marquetry_library(void) {
    return &library;
}
