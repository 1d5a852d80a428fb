/* The plugin interface of Marquetry, for C99 and C++.
 *
 * Generated from the SDK; do not edit. To renew it: UPDATE_GENERATED=1 cargo test -p marquetry-sdk --test header
 *
 * A function that returns false has failed, and has left a message. Results go through the last parameter.
 * Slices and texts passed as arguments last for the call; those that a service returns, until the next service call.
 * A shape, layout, nest, overlap or snapshot that a service returns is yours: free it with host->release.
 * Structs that may grow start with their size. No exception or longjmp may leave a plugin's function.
 */
#ifndef MARQUETRY_H
#define MARQUETRY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

@CONSTANTS@

/* Names an object that the engine keeps. It is good on the thread that got it, until it is released. */
typedef uint64_t MarquetryHandle;

/* UTF-8, not terminated. */
typedef struct MarquetryText {
    const char *items;
    size_t count;
} MarquetryText;

typedef struct MarquetryTextSlice {
    const MarquetryText *items;
    size_t count;
} MarquetryTextSlice;

/* Initialisers: for a text from a string literal, and for a slice from an array. */
#define MARQUETRY_TEXT(literal) {"" literal, sizeof(literal) - 1}
#define MARQUETRY_SLICE(array) {array, sizeof(array) / sizeof((array)[0])}

/* Passes a failure on to the engine. */
#define MARQUETRY_TRY(call) do { if (!(call)) return false; } while (0)

@TYPES@

/* The engine, as one plugin instance sees it. It is good on that instance's thread, until the instance is destroyed. */
typedef struct MarquetryHost MarquetryHost;
struct MarquetryHost {
    size_t size;
    /* The table of a service, or null. The engine owns it for ever. */
    const void *(*service)(const MarquetryHost *host, MarquetryText name);
    /* Why the last service call failed. The engine owns the text, until the next call. */
    MarquetryText (*last_error)(const MarquetryHost *host);
    /* Gives the reason why the plugin is about to return false. The engine copies it. */
    void (*fail)(const MarquetryHost *host, MarquetryText message);
    /* Frees an object that a service returned. Objects passed to a callback belong to the engine. */
    void (*release)(const MarquetryHost *host, MarquetryHandle object);
};

/* One option that a pipeline may set under `with:`. */
typedef struct MarquetryOptionDescriptor {
    MarquetryText name;
    MarquetryText help;
    /* One of the MARQUETRY_OPTION_ constants. */
    uint32_t form;
    /* The default of a number, an integer or a flag (0 or 1). */
    double default_number;
    MarquetryText default_text;
    /* The range of a number or an integer. With both zero there is none. */
    double least;
    double most;
    MarquetryTextSlice choices;
} MarquetryOptionDescriptor;

/* One plugin. `create` may be called on any thread, and on several at once; the other functions only on the thread that
 * created the instance. Those that the plugin does not need may be null. */
typedef struct MarquetryDescriptor {
    /* sizeof(MarquetryDescriptor) */
    size_t size;
    /* One of the MARQUETRY_KIND_ constants. */
    uint32_t kind;
    /* MARQUETRY_TRAIT_ bits. */
    uint32_t traits;
    /* The MARQUETRY_OBJECTIVE_ bits that a strategy serves; none stands for all. */
    uint32_t objectives;
    MarquetryText name;
    MarquetryText help;
    struct {
        const MarquetryOptionDescriptor *items;
        size_t count;
    } options;
    /* The job keys that it reads, as `job.KEY`, `part.KEY` or `stock.KEY`. */
    MarquetryTextSlice claims;
    /* The constraints that a strategy builds in, so that it needs no veto from them. */
    MarquetryTextSlice builds_in;
    /* The built-in pipeline whose steps suit a constraint; empty for the usual ones. */
    MarquetryText default_pipeline;
    /* Passed to `create`. */
    const void *context;
    bool (*create)(const MarquetryHost *host, const void *context, void **instance);
    void (*destroy)(void *instance);
    /* A strategy searches until it is done, or the `spend` service says that the budget is. */
    bool (*run)(const MarquetryHost *host, void *instance);
    /* A criterion writes one score per candidate, lower being better. */
    bool (*score)(const MarquetryHost *host, void *instance, MarquetryNest nest, MarquetryPlacementSlice candidates,
                  double *scores);
    /* A constraint declares turns, keep-outs, distances, grids and groups, once per job. */
    bool (*declare)(const MarquetryHost *host, void *instance);
    /* It clears `allowed` for each candidate that may not join the nest. */
    bool (*veto)(const MarquetryHost *host, void *instance, MarquetryNest nest, MarquetryPlacementSlice candidates,
                 bool *allowed);
    /* It judges a whole layout, calling the `fault` service for each thing wrong with it. */
    bool (*check)(const MarquetryHost *host, void *instance, MarquetryLayout layout);
    /* A constraint or an objective adds cuts and offcuts to a layout that is about to be written. */
    bool (*annotate)(const MarquetryHost *host, void *instance, MarquetryLayout layout);
    /* sizeof(MarquetryOptionDescriptor), so that it can grow. Zero stands for its size up to `choices`. */
    size_t option_size;
    /* A constraint writes about how far each candidate has to move to be legal, and leaves 0 for one that is. */
    bool (*penalty)(const MarquetryHost *host, void *instance, MarquetryNest nest, MarquetryPlacementSlice candidates,
                    double *distances);
    /* An objective ranks a whole layout, lower being better. */
    bool (*rank)(const MarquetryHost *host, void *instance, MarquetryLayout layout, double *rank);
} MarquetryDescriptor;

/* The library owns it, and all it points to, for ever. Any thread may read it. */
typedef struct MarquetryLibrary {
    /* MARQUETRY_ABI_VERSION */
    uint32_t abi_version;
    struct {
        const MarquetryDescriptor *const *items;
        size_t count;
    } plugins;
} MarquetryLibrary;

#ifdef _WIN32
#define MARQUETRY_EXPORT __declspec(dllexport)
#else
#define MARQUETRY_EXPORT __attribute__((visibility("default")))
#endif

/* The one symbol that a plugin library defines. */
MARQUETRY_EXPORT const MarquetryLibrary *marquetry_library(void);

static inline MarquetryText marquetry_text(const char *terminated) {
    MarquetryText text = {terminated, strlen(terminated)};
    return text;
}

/* For `return marquetry_fail(host, "why");` */
static inline bool marquetry_fail(const MarquetryHost *host, const char *message) {
    host->fail(host, marquetry_text(message));
    return false;
}

/* The table of a service, if it is long enough to hold the function at `offset`. */
static inline const void *marquetry_table(const MarquetryHost *host, const char *service, size_t offset) {
    const void *table = host->service(host, marquetry_text(service));
    if (table && *(const size_t *)table > offset) return table;
    marquetry_fail(host, "it needs a newer Marquetry: a service lacks a function");
    return NULL;
}

#define MARQUETRY_TABLE(host, service, type, function) (const type *)marquetry_table(host, service, offsetof(type, function))

/* Makes a service's reason for failing the plugin's own. */
static inline bool marquetry_passed(const MarquetryHost *host, bool succeeded) {
    if (!succeeded) host->fail(host, host->last_error(host));
    return succeeded;
}

/* The services follow. Each is a table of functions, which take the object that they are a method of, or 0 for the
 * engine. After each table come functions that look it up and call through it; a hot loop can keep the table instead. */

@SERVICES@

#ifdef __cplusplus
}
#endif

#endif
