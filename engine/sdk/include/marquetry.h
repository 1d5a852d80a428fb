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

#define MARQUETRY_ABI_VERSION 1u
#define MARQUETRY_OPTION_NUMBER 1u
#define MARQUETRY_OPTION_INTEGER 2u
#define MARQUETRY_OPTION_FLAG 3u
#define MARQUETRY_OPTION_TEXT 4u
#define MARQUETRY_KIND_STRATEGY 1u
#define MARQUETRY_KIND_CRITERION 2u
#define MARQUETRY_KIND_CONSTRAINT 3u
#define MARQUETRY_KIND_OBJECTIVE 4u
#define MARQUETRY_OBJECTIVE_MIN_LENGTH 1u
#define MARQUETRY_OBJECTIVE_MIN_COST 2u
#define MARQUETRY_OBJECTIVE_MAX_VALUE 4u
#define MARQUETRY_TRAIT_EVERY_WORKER 1u
#define MARQUETRY_TRAIT_USES_CRITERIA 2u
#define MARQUETRY_TRAIT_USES_INNER 4u
#define MARQUETRY_TRAIT_HONOURS_TURNS 8u
#define MARQUETRY_TRAIT_HONOURS_KEEP_OUTS 16u
#define MARQUETRY_TRAIT_HONOURS_DISTANCES 32u
#define MARQUETRY_TRAIT_HONOURS_LOCKS 128u
#define MARQUETRY_TRAIT_HONOURS_VETOES 64u
#define MARQUETRY_TRAIT_VETOES 256u
#define MARQUETRY_TRAIT_PENALISES 512u
#define MARQUETRY_TRAIT_CHECKS_ITS_VETOES 1024u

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

/* A position in the job's units; y points up. */
typedef struct MarquetryPoint {
    double x;
    double y;
} MarquetryPoint;

/* An axis-aligned rectangle. */
typedef struct MarquetryBounds {
    double left;
    double bottom;
    double right;
    double top;
} MarquetryBounds;

/* Where a part lies: its drawing is mirrored (x negated), turned, then moved by (x, y). */
typedef struct MarquetryPose {
    double x;
    double y;
    /* Degrees, counter-clockwise. */
    double rotation;
    bool mirror;
} MarquetryPose;

/* An orientation. */
typedef struct MarquetryTurn {
    /* Degrees, counter-clockwise. */
    double rotation;
    bool mirror;
} MarquetryTurn;

/* The rotations from `start` counter-clockwise over `sweep` degrees. */
typedef struct MarquetryTurnRange {
    double start;
    /* 0 for a single angle, 360 for all. */
    double sweep;
    bool mirror;
} MarquetryTurnRange;

/* A part of the job. */
typedef struct MarquetryPart {
    size_t index;
    size_t quantity;
    /* The first part with the same shape and the same rules: the two can trade places. */
    size_t twin;
    double area;
    double hull_area;
    double value;
    /* As drawn. */
    MarquetryBounds bounds;
} MarquetryPart;

/* A stock of the job. */
typedef struct MarquetryStock {
    size_t index;
    /* For unlimited stock, as many as there are copies of parts. */
    size_t quantity;
    /* Infinite for a roll, unless the job states one. */
    double cost;
    /* Infinite for a roll. */
    double area;
    /* A roll's `right` is infinite. */
    MarquetryBounds bounds;
    /* The distance by which a layout on it may be off. */
    double tolerance;
    bool is_roll;
    /* A roll or an axis-aligned rectangle, without holes. */
    bool is_plain;
} MarquetryStock;

/* A part at a pose on a sheet: one that is placed, or a candidate. */
typedef struct MarquetryPlacement {
    size_t part;
    size_t sheet;
    MarquetryPose pose;
    /* Of the true shape, where it lies. */
    MarquetryBounds bounds;
    bool locked;
} MarquetryPlacement;

/* One copy of a part in an order. */
typedef struct MarquetryPick {
    size_t part;
    MarquetryTurn turn;
    /* The criteria choose the orientation. They also do where the part has no room in `turn`. */
    bool free;
} MarquetryPick;

/* One piece of stock in a layout, a nest or an overlap. */
typedef struct MarquetrySheet {
    size_t stock;
    size_t copies;
    /* The x at which the used length ends: one margin past the last part. */
    double end;
    /* The area of the parts on it. */
    double filled;
} MarquetrySheet;

/* A straight cut, along the middle of the kerf. */
typedef struct MarquetryCut {
    MarquetryPoint from;
    MarquetryPoint to;
    /* The depth in the tree of cuts: 0 for an edge trim. */
    size_t stage;
    /* The index of the earlier cut that freed the piece, or -1. */
    int64_t parent;
} MarquetryCut;

/* Two items that overlap. */
typedef struct MarquetryContact {
    size_t first;
    /* Equal to `first` for an item that lies where its stock does not allow it. */
    size_t second;
    /* How far `first` has to move to be clear. */
    double depth;
    /* The unit vector along which it has to move. */
    MarquetryPoint direction;
    double weight;
} MarquetryContact;

/* What a layout achieves. */
typedef struct MarquetryFigures {
    /* The parts' area over the material used, from 0 to 1. */
    double utilisation;
    /* The used length of the roll, or of the sheet with the largest offcut. */
    double length;
    double cost;
    double value;
    /* The largest area that one sheet has left to the right of its used length. */
    double offcut;
    /* The area of the parts that are not placed. */
    double missing_area;
    /* One number for the job's objective, lower being better, that moves by about 0.01 for one point of utilisation. */
    double score;
    size_t sheets;
    size_t placed;
    size_t unplaced;
} MarquetryFigures;

typedef struct MarquetryPartSlice {
    const MarquetryPart *items;
    size_t count;
} MarquetryPartSlice;

typedef struct MarquetryStockSlice {
    const MarquetryStock *items;
    size_t count;
} MarquetryStockSlice;

typedef MarquetryHandle MarquetryShape;

typedef struct MarquetryTurnSlice {
    const MarquetryTurn *items;
    size_t count;
} MarquetryTurnSlice;

typedef struct MarquetryMaybeText {
    bool present;
    MarquetryText value;
} MarquetryMaybeText;

typedef struct MarquetryMaybeSize {
    bool present;
    size_t value;
} MarquetryMaybeSize;

typedef struct MarquetryTurnRangeSlice {
    const MarquetryTurnRange *items;
    size_t count;
} MarquetryTurnRangeSlice;

typedef struct MarquetrySizeSlice {
    const size_t *items;
    size_t count;
} MarquetrySizeSlice;

typedef struct MarquetryPointSlice {
    const MarquetryPoint *items;
    size_t count;
} MarquetryPointSlice;

typedef MarquetryHandle MarquetryLayout;

typedef struct MarquetrySheetSlice {
    const MarquetrySheet *items;
    size_t count;
} MarquetrySheetSlice;

typedef struct MarquetryPlacementSlice {
    const MarquetryPlacement *items;
    size_t count;
} MarquetryPlacementSlice;

typedef MarquetryHandle MarquetryNest;

typedef struct MarquetryMaybeBounds {
    bool present;
    MarquetryBounds value;
} MarquetryMaybeBounds;

typedef struct MarquetryMaybePlacement {
    bool present;
    MarquetryPlacement value;
} MarquetryMaybePlacement;

typedef MarquetryHandle MarquetryOverlap;

typedef MarquetryHandle MarquetrySnapshot;

typedef struct MarquetryContactSlice {
    const MarquetryContact *items;
    size_t count;
} MarquetryContactSlice;

typedef struct MarquetryDoubleSlice {
    const double *items;
    size_t count;
} MarquetryDoubleSlice;

typedef struct MarquetryMaybeDouble {
    bool present;
    double value;
} MarquetryMaybeDouble;

typedef struct MarquetryMaybeLayout {
    bool present;
    MarquetryLayout value;
} MarquetryMaybeLayout;

typedef struct MarquetryMaybeFigures {
    bool present;
    MarquetryFigures value;
} MarquetryMaybeFigures;

typedef MarquetryHandle MarquetryDecoder;

typedef struct MarquetryPickSlice {
    const MarquetryPick *items;
    size_t count;
} MarquetryPickSlice;

typedef MarquetryHandle MarquetrySubJob;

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

/* Service "job". The job: parts, stock, orientations and claimed keys. Parts and stock go by their index. */
typedef struct MarquetryJobTable {
    size_t size;
    bool (*objective)(const MarquetryHost *host, MarquetryHandle self, MarquetryText *result);
    bool (*spacing)(const MarquetryHost *host, MarquetryHandle self, double *result);
    bool (*margin)(const MarquetryHost *host, MarquetryHandle self, double *result);
    bool (*parts)(const MarquetryHost *host, MarquetryHandle self, MarquetryPartSlice *result);
    bool (*stocks)(const MarquetryHost *host, MarquetryHandle self, MarquetryStockSlice *result);
    bool (*part_id)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryText *result);
    bool (*stock_id)(const MarquetryHost *host, MarquetryHandle self, size_t stock, MarquetryText *result);
    bool (*part_shape)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryShape *result);
    bool (*stock_shape)(const MarquetryHost *host, MarquetryHandle self, size_t stock, MarquetryShape *result);
    bool (*turns)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, MarquetryTurnSlice *result);
    bool (*fits)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, bool *result);
    bool (*keep_out_region)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, MarquetryShape *result);
    bool (*extra_distance)(const MarquetryHost *host, MarquetryHandle self, size_t first, size_t second, double *result);
    bool (*job_key)(const MarquetryHost *host, MarquetryHandle self, MarquetryText key, MarquetryMaybeText *result);
    bool (*part_key)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryText key, MarquetryMaybeText *result);
    bool (*stock_key)(const MarquetryHost *host, MarquetryHandle self, size_t stock, MarquetryText key, MarquetryMaybeText *result);
    bool (*blame_job)(const MarquetryHost *host, MarquetryHandle self, MarquetryText key);
    bool (*blame_part)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryText key);
    bool (*blame_stock)(const MarquetryHost *host, MarquetryHandle self, size_t stock, MarquetryText key);
    bool (*turns_freely)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, bool *result);
    bool (*is_uniform)(const MarquetryHost *host, MarquetryHandle self, size_t stock, bool *result);
    bool (*barred_region)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, MarquetryTurn turn, MarquetryShape *result);
    bool (*setup_cost)(const MarquetryHost *host, MarquetryHandle self, double *result);
    bool (*kin)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryMaybeSize *result);
    bool (*most_extra_distance)(const MarquetryHost *host, MarquetryHandle self, size_t part, double *result);
} MarquetryJobTable;

/* `min-length`, `min-cost` or `max-value`. */
static inline bool marquetry_objective(const MarquetryHost *host, MarquetryText *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, objective);
    return table && marquetry_passed(host, table->objective(host, 0, result));
}

/* The least distance between two parts. */
static inline bool marquetry_spacing(const MarquetryHost *host, double *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, spacing);
    return table && marquetry_passed(host, table->spacing(host, 0, result));
}

/* The least distance from a part to the stock's edge and holes. */
static inline bool marquetry_margin(const MarquetryHost *host, double *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, margin);
    return table && marquetry_passed(host, table->margin(host, 0, result));
}

/* Every part, in the job's order. */
static inline bool marquetry_parts(const MarquetryHost *host, MarquetryPartSlice *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, parts);
    return table && marquetry_passed(host, table->parts(host, 0, result));
}

/* Every stock, in the job's order. */
static inline bool marquetry_stocks(const MarquetryHost *host, MarquetryStockSlice *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, stocks);
    return table && marquetry_passed(host, table->stocks(host, 0, result));
}

/* The part's name in the job. */
static inline bool marquetry_part_id(const MarquetryHost *host, size_t part, MarquetryText *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, part_id);
    return table && marquetry_passed(host, table->part_id(host, 0, part, result));
}

/* The stock's name in the job. */
static inline bool marquetry_stock_id(const MarquetryHost *host, size_t stock, MarquetryText *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, stock_id);
    return table && marquetry_passed(host, table->stock_id(host, 0, stock, result));
}

/* The part's true shape, as drawn. */
static inline bool marquetry_part_shape(const MarquetryHost *host, size_t part, MarquetryShape *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, part_shape);
    return table && marquetry_passed(host, table->part_shape(host, 0, part, result));
}

/* The stock's shape. A roll is cut off where it is sure to hold every part. */
static inline bool marquetry_stock_shape(const MarquetryHost *host, size_t stock, MarquetryShape *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, stock_shape);
    return table && marquetry_passed(host, table->stock_shape(host, 0, stock, result));
}

/* The orientations that the job and all constraints allow, and in which the part is no larger than the stock. Ranges of angles are sampled. It cannot be asked before the constraints have declared their rules. */
static inline bool marquetry_turns(const MarquetryHost *host, size_t part, size_t stock, MarquetryTurnSlice *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, turns);
    return table && marquetry_passed(host, table->turns(host, 0, part, stock, result));
}

/* Whether the part has a legal pose on that stock when it is empty. */
static inline bool marquetry_fits(const MarquetryHost *host, size_t part, size_t stock, bool *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, fits);
    return table && marquetry_passed(host, table->fits(host, 0, part, stock, result));
}

/* All regions of the stock that some region of the part must keep out of. */
static inline bool marquetry_keep_out_region(const MarquetryHost *host, size_t part, size_t stock, MarquetryShape *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, keep_out_region);
    return table && marquetry_passed(host, table->keep_out_region(host, 0, part, stock, result));
}

/* The distance that two parts keep beyond the job's spacing. */
static inline bool marquetry_extra_distance(const MarquetryHost *host, size_t first, size_t second, double *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, extra_distance);
    return table && marquetry_passed(host, table->extra_distance(host, 0, first, second, result));
}

/* A key at the top of the job that the engine does not read itself. The text is JSON. */
static inline bool marquetry_job_key(const MarquetryHost *host, MarquetryText key, MarquetryMaybeText *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, job_key);
    return table && marquetry_passed(host, table->job_key(host, 0, key, result));
}

/* Such a key of a part. The text is JSON. */
static inline bool marquetry_part_key(const MarquetryHost *host, size_t part, MarquetryText key, MarquetryMaybeText *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, part_key);
    return table && marquetry_passed(host, table->part_key(host, 0, part, key, result));
}

/* Such a key of a stock. The text is JSON. */
static inline bool marquetry_stock_key(const MarquetryHost *host, size_t stock, MarquetryText key, MarquetryMaybeText *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, stock_key);
    return table && marquetry_passed(host, table->stock_key(host, 0, stock, key, result));
}

/* Makes the error that this plugin fails with next point at a key of the job. */
static inline bool marquetry_blame_job(const MarquetryHost *host, MarquetryText key) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, blame_job);
    return table && marquetry_passed(host, table->blame_job(host, 0, key));
}

/* The same for a key of a part, or a path below it such as `zones/0/quality`. */
static inline bool marquetry_blame_part(const MarquetryHost *host, size_t part, MarquetryText key) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, blame_part);
    return table && marquetry_passed(host, table->blame_part(host, 0, part, key));
}

/* The same for a key of a stock. */
static inline bool marquetry_blame_stock(const MarquetryHost *host, size_t stock, MarquetryText key) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, blame_stock);
    return table && marquetry_passed(host, table->blame_stock(host, 0, stock, key));
}

/* Whether the part may take a whole range of angles on that stock, of which `turns` gives samples. */
static inline bool marquetry_turns_freely(const MarquetryHost *host, size_t part, size_t stock, bool *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, turns_freely);
    return table && marquetry_passed(host, table->turns_freely(host, 0, part, stock, result));
}

/* Whether parts that can be cut together can be so anywhere within the stock's margins, and at the job's spacing from any others: it is plain, no constraint vetoes, and none names a region of it, a distance, a grid or a group. */
static inline bool marquetry_is_uniform(const MarquetryHost *host, size_t stock, bool *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, is_uniform);
    return table && marquetry_passed(host, table->is_uniform(host, 0, stock, result));
}

/* The regions of the stock in which the part's centre may not lie when it is so turned. */
static inline bool marquetry_barred_region(const MarquetryHost *host, size_t part, size_t stock, MarquetryTurn turn, MarquetryShape *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, barred_region);
    return table && marquetry_passed(host, table->barred_region(host, 0, part, stock, turn, result));
}

/* What each different arrangement adds to the cost, however many copies of it are cut. */
static inline bool marquetry_setup_cost(const MarquetryHost *host, double *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, setup_cost);
    return table && marquetry_passed(host, table->setup_cost(host, 0, result));
}

/* The first of the parts that belong with this one, if any do: those of its declared groups, or else those that have its value of a key which a user's constraint with a veto or a check claims. */
static inline bool marquetry_kin(const MarquetryHost *host, size_t part, MarquetryMaybeSize *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, kin);
    return table && marquetry_passed(host, table->kin(host, 0, part, result));
}

/* The most distance beyond the job's spacing that the part keeps from any part. */
static inline bool marquetry_most_extra_distance(const MarquetryHost *host, size_t part, double *result) {
    const MarquetryJobTable *table = MARQUETRY_TABLE(host, "job", MarquetryJobTable, most_extra_distance);
    return table && marquetry_passed(host, table->most_extra_distance(host, 0, part, result));
}

/* Service "rules". What a constraint may say. A `reason` completes the sentence "part … is". */
typedef struct MarquetryRulesTable {
    size_t size;
    bool (*allow_turns)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, MarquetryTurnRangeSlice turns, MarquetryText reason);
    bool (*allow_turns_within)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, MarquetryShape region, MarquetryTurnRangeSlice turns, MarquetryText reason);
    bool (*keep_out)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryShape part_region, size_t stock, MarquetryShape stock_region, MarquetryText reason);
    bool (*keep_apart)(const MarquetryHost *host, MarquetryHandle self, size_t first, size_t second, double extra);
    bool (*mark_part_region)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryText label, MarquetryShape region);
    bool (*mark_stock_region)(const MarquetryHost *host, MarquetryHandle self, size_t stock, MarquetryText label, MarquetryShape region);
    bool (*mark_part_arrow)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryText label, MarquetryPoint from, MarquetryPoint to, bool one_way);
    bool (*mark_stock_arrow)(const MarquetryHost *host, MarquetryHandle self, size_t stock, MarquetryText label, MarquetryPoint from, MarquetryPoint to, bool one_way);
    bool (*fault)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, MarquetryText message);
    bool (*keep_off_stock)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, MarquetryText reason);
    bool (*keep_on_grid)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, MarquetryPoint point, MarquetryPoint origin, MarquetryPoint repeat, double within, MarquetryText reason);
    bool (*match_on_grid)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t stock, MarquetryPoint point, MarquetryText set, MarquetryPoint repeat, double within, MarquetryText reason);
    bool (*keep_on_one_sheet)(const MarquetryHost *host, MarquetryHandle self, MarquetrySizeSlice parts, MarquetryText reason);
    bool (*keep_within_span)(const MarquetryHost *host, MarquetryHandle self, MarquetrySizeSlice parts, double span, MarquetryText reason);
    bool (*keep_within_reach)(const MarquetryHost *host, MarquetryHandle self, MarquetrySizeSlice parts, double reach, MarquetryText reason);
    bool (*mark_part_point)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryText label, MarquetryPoint point);
    bool (*mark_stock_grid)(const MarquetryHost *host, MarquetryHandle self, size_t stock, MarquetryText label, MarquetryPoint origin, MarquetryPoint repeat);
} MarquetryRulesTable;

/* While declaring: on this stock the part may take only these orientations. */
static inline bool marquetry_allow_turns(const MarquetryHost *host, size_t part, size_t stock, MarquetryTurnRangeSlice turns, MarquetryText reason) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, allow_turns);
    return table && marquetry_passed(host, table->allow_turns(host, 0, part, stock, turns, reason));
}

/* While declaring: the same, wherever the centre of the part's drawn bounds lands in `region`. */
static inline bool marquetry_allow_turns_within(const MarquetryHost *host, size_t part, size_t stock, MarquetryShape region, MarquetryTurnRangeSlice turns, MarquetryText reason) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, allow_turns_within);
    return table && marquetry_passed(host, table->allow_turns_within(host, 0, part, stock, region, turns, reason));
}

/* While declaring: a region of the part, in its own coordinates, may not overlap a region of the stock. */
static inline bool marquetry_keep_out(const MarquetryHost *host, size_t part, MarquetryShape part_region, size_t stock, MarquetryShape stock_region, MarquetryText reason) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, keep_out);
    return table && marquetry_passed(host, table->keep_out(host, 0, part, part_region, stock, stock_region, reason));
}

/* While declaring: copies of two parts keep `extra` more distance than the job's spacing. */
static inline bool marquetry_keep_apart(const MarquetryHost *host, size_t first, size_t second, double extra) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, keep_apart);
    return table && marquetry_passed(host, table->keep_apart(host, 0, first, second, extra));
}

/* While declaring: pictures show this region on the part, and its label in the legend. */
static inline bool marquetry_mark_part_region(const MarquetryHost *host, size_t part, MarquetryText label, MarquetryShape region) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, mark_part_region);
    return table && marquetry_passed(host, table->mark_part_region(host, 0, part, label, region));
}

/* While declaring: pictures show this region on the stock. */
static inline bool marquetry_mark_stock_region(const MarquetryHost *host, size_t stock, MarquetryText label, MarquetryShape region) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, mark_stock_region);
    return table && marquetry_passed(host, table->mark_stock_region(host, 0, stock, label, region));
}

/* While declaring: pictures show this arrow on the part. */
static inline bool marquetry_mark_part_arrow(const MarquetryHost *host, size_t part, MarquetryText label, MarquetryPoint from, MarquetryPoint to, bool one_way) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, mark_part_arrow);
    return table && marquetry_passed(host, table->mark_part_arrow(host, 0, part, label, from, to, one_way));
}

/* While declaring: pictures show this arrow on the stock. */
static inline bool marquetry_mark_stock_arrow(const MarquetryHost *host, size_t stock, MarquetryText label, MarquetryPoint from, MarquetryPoint to, bool one_way) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, mark_stock_arrow);
    return table && marquetry_passed(host, table->mark_stock_arrow(host, 0, stock, label, from, to, one_way));
}

/* While checking a layout: it has this fault on that sheet. */
static inline bool marquetry_fault(const MarquetryHost *host, size_t sheet, MarquetryText message) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, fault);
    return table && marquetry_passed(host, table->fault(host, 0, sheet, message));
}

/* While declaring: the part may not be cut from this stock. */
static inline bool marquetry_keep_off_stock(const MarquetryHost *host, size_t part, size_t stock, MarquetryText reason) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, keep_off_stock);
    return table && marquetry_passed(host, table->keep_off_stock(host, 0, part, stock, reason));
}

/* While declaring: on this stock, a point of the part lands on the grid through `origin`, or at most `within` beside it along each axis. A `repeat` of 0 leaves that axis free. A part can have one grid on a stock. */
static inline bool marquetry_keep_on_grid(const MarquetryHost *host, size_t part, size_t stock, MarquetryPoint point, MarquetryPoint origin, MarquetryPoint repeat, double within, MarquetryText reason) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, keep_on_grid);
    return table && marquetry_passed(host, table->keep_on_grid(host, 0, part, stock, point, origin, repeat, within, reason));
}

/* While declaring: the same for a grid that may lie anywhere, as long as it lies alike for every copy of every part that names this `set`. */
static inline bool marquetry_match_on_grid(const MarquetryHost *host, size_t part, size_t stock, MarquetryPoint point, MarquetryText set, MarquetryPoint repeat, double within, MarquetryText reason) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, match_on_grid);
    return table && marquetry_passed(host, table->match_on_grid(host, 0, part, stock, point, set, repeat, within, reason));
}

/* While declaring: all copies of these parts lie on one sheet, which is cut once. */
static inline bool marquetry_keep_on_one_sheet(const MarquetryHost *host, MarquetrySizeSlice parts, MarquetryText reason) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, keep_on_one_sheet);
    return table && marquetry_passed(host, table->keep_on_one_sheet(host, 0, parts, reason));
}

/* While declaring: the same, and from the left of the first to the right of the last is at most `span`. */
static inline bool marquetry_keep_within_span(const MarquetryHost *host, MarquetrySizeSlice parts, double span, MarquetryText reason) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, keep_within_span);
    return table && marquetry_passed(host, table->keep_within_span(host, 0, parts, span, reason));
}

/* While declaring: the same, and the centres of their bounds are at most `reach` apart. */
static inline bool marquetry_keep_within_reach(const MarquetryHost *host, MarquetrySizeSlice parts, double reach, MarquetryText reason) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, keep_within_reach);
    return table && marquetry_passed(host, table->keep_within_reach(host, 0, parts, reach, reason));
}

/* While declaring: pictures show this point on the part. */
static inline bool marquetry_mark_part_point(const MarquetryHost *host, size_t part, MarquetryText label, MarquetryPoint point) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, mark_part_point);
    return table && marquetry_passed(host, table->mark_part_point(host, 0, part, label, point));
}

/* While declaring: pictures show the lines of this grid on the stock. A `repeat` of 0 has none across that axis. */
static inline bool marquetry_mark_stock_grid(const MarquetryHost *host, size_t stock, MarquetryText label, MarquetryPoint origin, MarquetryPoint repeat) {
    const MarquetryRulesTable *table = MARQUETRY_TABLE(host, "rules", MarquetryRulesTable, mark_stock_grid);
    return table && marquetry_passed(host, table->mark_stock_grid(host, 0, stock, label, origin, repeat));
}

/* Service "geometry". Shapes: regions of the plane, in any number of pieces and with holes. A shape never changes. */
typedef struct MarquetryGeometryTable {
    size_t size;
    bool (*polygon)(const MarquetryHost *host, MarquetryHandle self, MarquetryPointSlice points, MarquetryShape *result);
    bool (*rectangle)(const MarquetryHost *host, MarquetryHandle self, MarquetryBounds bounds, MarquetryShape *result);
    bool (*circle)(const MarquetryHost *host, MarquetryHandle self, MarquetryPoint centre, double diameter, MarquetryShape *result);
    bool (*area)(const MarquetryHost *host, MarquetryHandle self, double *result);
    bool (*perimeter)(const MarquetryHost *host, MarquetryHandle self, double *result);
    bool (*bounds)(const MarquetryHost *host, MarquetryHandle self, MarquetryBounds *result);
    bool (*centroid)(const MarquetryHost *host, MarquetryHandle self, MarquetryPoint *result);
    bool (*hull)(const MarquetryHost *host, MarquetryHandle self, MarquetryShape *result);
    bool (*ring_count)(const MarquetryHost *host, MarquetryHandle self, size_t *result);
    bool (*ring)(const MarquetryHost *host, MarquetryHandle self, size_t index, MarquetryPointSlice *result);
    bool (*offset)(const MarquetryHost *host, MarquetryHandle self, double distance, MarquetryShape *result);
    bool (*simplified_outward)(const MarquetryHost *host, MarquetryHandle self, double share, MarquetryShape *result);
    bool (*simplified_inward)(const MarquetryHost *host, MarquetryHandle self, double share, MarquetryShape *result);
    bool (*union_)(const MarquetryHost *host, MarquetryHandle self, MarquetryShape other, MarquetryShape *result);
    bool (*intersection)(const MarquetryHost *host, MarquetryHandle self, MarquetryShape other, MarquetryShape *result);
    bool (*difference)(const MarquetryHost *host, MarquetryHandle self, MarquetryShape other, MarquetryShape *result);
    bool (*moved)(const MarquetryHost *host, MarquetryHandle self, MarquetryPose pose, MarquetryShape *result);
    bool (*contains)(const MarquetryHost *host, MarquetryHandle self, MarquetryPoint point, bool *result);
    bool (*distance)(const MarquetryHost *host, MarquetryHandle self, MarquetryShape other, double *result);
    bool (*distance_to_boundary)(const MarquetryHost *host, MarquetryHandle self, MarquetryPoint point, double *result);
    bool (*no_fit)(const MarquetryHost *host, MarquetryHandle self, MarquetryShape moving, MarquetryShape *result);
    bool (*inner_fit)(const MarquetryHost *host, MarquetryHandle self, MarquetryShape moving, MarquetryShape *result);
    bool (*enclosed)(const MarquetryHost *host, MarquetryHandle self, MarquetryPointSlice points, MarquetryShape *result);
} MarquetryGeometryTable;

/* What a ring of points encloses. It may run either way, but not cross itself. */
static inline bool marquetry_polygon(const MarquetryHost *host, MarquetryPointSlice points, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, polygon);
    return table && marquetry_passed(host, table->polygon(host, 0, points, result));
}

/* An axis-aligned rectangle. */
static inline bool marquetry_rectangle(const MarquetryHost *host, MarquetryBounds bounds, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, rectangle);
    return table && marquetry_passed(host, table->rectangle(host, 0, bounds, result));
}

/* A polygon that closely contains the circle. */
static inline bool marquetry_circle(const MarquetryHost *host, MarquetryPoint centre, double diameter, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, circle);
    return table && marquetry_passed(host, table->circle(host, 0, centre, diameter, result));
}

/* Without its holes; zero for an empty shape. */
static inline bool marquetry_shape_area(const MarquetryHost *host, MarquetryShape self, double *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, area);
    return table && marquetry_passed(host, table->area(host, self, result));
}

/* The length of all its rings. */
static inline bool marquetry_shape_perimeter(const MarquetryHost *host, MarquetryShape self, double *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, perimeter);
    return table && marquetry_passed(host, table->perimeter(host, self, result));
}

/* The smallest rectangle around it. */
static inline bool marquetry_shape_bounds(const MarquetryHost *host, MarquetryShape self, MarquetryBounds *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, bounds);
    return table && marquetry_passed(host, table->bounds(host, self, result));
}

/* The centre of mass. */
static inline bool marquetry_shape_centroid(const MarquetryHost *host, MarquetryShape self, MarquetryPoint *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, centroid);
    return table && marquetry_passed(host, table->centroid(host, self, result));
}

/* The convex hull. */
static inline bool marquetry_shape_hull(const MarquetryHost *host, MarquetryShape self, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, hull);
    return table && marquetry_passed(host, table->hull(host, self, result));
}

/* How many outlines and holes it has. */
static inline bool marquetry_shape_ring_count(const MarquetryHost *host, MarquetryShape self, size_t *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, ring_count);
    return table && marquetry_passed(host, table->ring_count(host, self, result));
}

/* Outlines run counter-clockwise, each followed by its holes, which run clockwise. */
static inline bool marquetry_shape_ring(const MarquetryHost *host, MarquetryShape self, size_t index, MarquetryPointSlice *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, ring);
    return table && marquetry_passed(host, table->ring(host, self, index, result));
}

/* Grown by `distance`, or shrunk by a negative one. Arcs are approximated from outside. */
static inline bool marquetry_shape_offset(const MarquetryHost *host, MarquetryShape self, double distance, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, offset);
    return table && marquetry_passed(host, table->offset(host, self, distance, result));
}

/* A shape with fewer points that contains this one, and has at most `share` more area. */
static inline bool marquetry_shape_simplified_outward(const MarquetryHost *host, MarquetryShape self, double share, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, simplified_outward);
    return table && marquetry_passed(host, table->simplified_outward(host, self, share, result));
}

/* A shape with fewer points that lies inside this one, and has at most `share` less area. */
static inline bool marquetry_shape_simplified_inward(const MarquetryHost *host, MarquetryShape self, double share, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, simplified_inward);
    return table && marquetry_passed(host, table->simplified_inward(host, self, share, result));
}

/* What lies in either. */
static inline bool marquetry_shape_union(const MarquetryHost *host, MarquetryShape self, MarquetryShape other, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, union_);
    return table && marquetry_passed(host, table->union_(host, self, other, result));
}

/* What lies in both. */
static inline bool marquetry_shape_intersection(const MarquetryHost *host, MarquetryShape self, MarquetryShape other, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, intersection);
    return table && marquetry_passed(host, table->intersection(host, self, other, result));
}

/* What lies in this one only. */
static inline bool marquetry_shape_difference(const MarquetryHost *host, MarquetryShape self, MarquetryShape other, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, difference);
    return table && marquetry_passed(host, table->difference(host, self, other, result));
}

/* The shape at a pose. */
static inline bool marquetry_shape_moved(const MarquetryHost *host, MarquetryShape self, MarquetryPose pose, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, moved);
    return table && marquetry_passed(host, table->moved(host, self, pose, result));
}

/* Whether the point is inside. */
static inline bool marquetry_shape_contains(const MarquetryHost *host, MarquetryShape self, MarquetryPoint point, bool *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, contains);
    return table && marquetry_passed(host, table->contains(host, self, point, result));
}

/* The least distance between the two; zero where they overlap. */
static inline bool marquetry_shape_distance(const MarquetryHost *host, MarquetryShape self, MarquetryShape other, double *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, distance);
    return table && marquetry_passed(host, table->distance(host, self, other, result));
}

/* The distance from a point to the nearest edge. */
static inline bool marquetry_shape_distance_to_boundary(const MarquetryHost *host, MarquetryShape self, MarquetryPoint point, double *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, distance_to_boundary);
    return table && marquetry_passed(host, table->distance_to_boundary(host, self, point, result));
}

/* The shifts of `moving` at which it overlaps this shape. */
static inline bool marquetry_shape_no_fit(const MarquetryHost *host, MarquetryShape self, MarquetryShape moving, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, no_fit);
    return table && marquetry_passed(host, table->no_fit(host, self, moving, result));
}

/* The shifts of `moving` at which it lies inside this shape. */
static inline bool marquetry_shape_inner_fit(const MarquetryHost *host, MarquetryShape self, MarquetryShape moving, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, inner_fit);
    return table && marquetry_passed(host, table->inner_fit(host, self, moving, result));
}

/* What a ring that may cross itself goes round an odd number of times. It may be empty. */
static inline bool marquetry_enclosed(const MarquetryHost *host, MarquetryPointSlice points, MarquetryShape *result) {
    const MarquetryGeometryTable *table = MARQUETRY_TABLE(host, "geometry", MarquetryGeometryTable, enclosed);
    return table && marquetry_passed(host, table->enclosed(host, 0, points, result));
}

/* Service "layout". Layouts as plain lists of sheets and placements. Nothing is checked until one is offered. */
typedef struct MarquetryLayoutTable {
    size_t size;
    bool (*new_layout)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout *result);
    bool (*copy)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout *result);
    bool (*sheets)(const MarquetryHost *host, MarquetryHandle self, MarquetrySheetSlice *result);
    bool (*placements)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, MarquetryPlacementSlice *result);
    bool (*add_sheet)(const MarquetryHost *host, MarquetryHandle self, size_t stock, size_t copies, size_t *result);
    bool (*add)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, size_t part, MarquetryPose pose);
    bool (*set_pose)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, size_t index, MarquetryPose pose);
    bool (*add_cut)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, MarquetryCut cut);
    bool (*add_offcut)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, MarquetryShape offcut);
    bool (*press)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, double detail, double depth, double limit, bool *result);
    bool (*copy_sheet)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout source, size_t sheet, size_t copies, size_t *result);
} MarquetryLayoutTable;

/* A layout without sheets. */
static inline bool marquetry_new_layout(const MarquetryHost *host, MarquetryLayout *result) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, new_layout);
    return table && marquetry_passed(host, table->new_layout(host, 0, result));
}

/* A layout that changes independently of this one. */
static inline bool marquetry_layout_copy(const MarquetryHost *host, MarquetryLayout self, MarquetryLayout *result) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, copy);
    return table && marquetry_passed(host, table->copy(host, self, result));
}

/* Its sheets. */
static inline bool marquetry_layout_sheets(const MarquetryHost *host, MarquetryLayout self, MarquetrySheetSlice *result) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, sheets);
    return table && marquetry_passed(host, table->sheets(host, self, result));
}

/* The placements on one sheet, in the order they were made. */
static inline bool marquetry_layout_placements(const MarquetryHost *host, MarquetryLayout self, size_t sheet, MarquetryPlacementSlice *result) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, placements);
    return table && marquetry_passed(host, table->placements(host, self, sheet, result));
}

/* Adds an empty sheet that is cut `copies` times, and returns its index. */
static inline bool marquetry_layout_add_sheet(const MarquetryHost *host, MarquetryLayout self, size_t stock, size_t copies, size_t *result) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, add_sheet);
    return table && marquetry_passed(host, table->add_sheet(host, self, stock, copies, result));
}

/* Puts a copy of a part on a sheet. */
static inline bool marquetry_layout_add(const MarquetryHost *host, MarquetryLayout self, size_t sheet, size_t part, MarquetryPose pose) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, add);
    return table && marquetry_passed(host, table->add(host, self, sheet, part, pose));
}

/* Gives a placement another pose. */
static inline bool marquetry_layout_set_pose(const MarquetryHost *host, MarquetryLayout self, size_t sheet, size_t index, MarquetryPose pose) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, set_pose);
    return table && marquetry_passed(host, table->set_pose(host, self, sheet, index, pose));
}

/* Appends a cut to a sheet's cuts. */
static inline bool marquetry_layout_add_cut(const MarquetryHost *host, MarquetryLayout self, size_t sheet, MarquetryCut cut) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, add_cut);
    return table && marquetry_passed(host, table->add_cut(host, self, sheet, cut));
}

/* Reports a piece of a sheet as material left for another job. */
static inline bool marquetry_layout_add_offcut(const MarquetryHost *host, MarquetryLayout self, size_t sheet, MarquetryShape offcut) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, add_offcut);
    return table && marquetry_passed(host, table->add_offcut(host, self, sheet, offcut));
}

/* Presses a sheet's parts together from the right: all slide at once, and turn as far as the job and the rules allow. They may overlap a little to begin with. At first they are pressed about `depth` mean part sizes into each other; at zero they are only parted. False, with nothing changed, unless the sheet then can be cut and ends by `limit`. */
static inline bool marquetry_layout_press(const MarquetryHost *host, MarquetryLayout self, size_t sheet, double detail, double depth, double limit, bool *result) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, press);
    return table && marquetry_passed(host, table->press(host, self, sheet, detail, depth, limit, result));
}

/* Adds a sheet of another layout, with its placements and their locks, to be cut `copies` times. Returns its index. */
static inline bool marquetry_layout_copy_sheet(const MarquetryHost *host, MarquetryLayout self, MarquetryLayout source, size_t sheet, size_t copies, size_t *result) {
    const MarquetryLayoutTable *table = MARQUETRY_TABLE(host, "layout", MarquetryLayoutTable, copy_sheet);
    return table && marquetry_passed(host, table->copy_sheet(host, self, source, sheet, copies, result));
}

/* Service "placement". Nests: partial layouts that are always legal, and grow a part at a time. */
typedef struct MarquetryPlacementTable {
    size_t size;
    bool (*new_nest)(const MarquetryHost *host, MarquetryHandle self, double detail, MarquetryNest *result);
    bool (*to_nest)(const MarquetryHost *host, MarquetryHandle self, double detail, MarquetryNest *result);
    bool (*to_layout)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout *result);
    bool (*copy)(const MarquetryHost *host, MarquetryHandle self, MarquetryNest *result);
    bool (*sheets)(const MarquetryHost *host, MarquetryHandle self, MarquetrySheetSlice *result);
    bool (*placements)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, MarquetryPlacementSlice *result);
    bool (*used_bounds)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, MarquetryMaybeBounds *result);
    bool (*remaining)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t *result);
    bool (*open_sheet)(const MarquetryHost *host, MarquetryHandle self, size_t stock, MarquetryMaybeSize *result);
    bool (*close_before)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, double x);
    bool (*candidates)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t sheet, MarquetryPlacementSlice *result);
    bool (*candidates_turned)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t sheet, MarquetryTurn turn, MarquetryPlacementSlice *result);
    bool (*feasible_region)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t sheet, MarquetryTurn turn, MarquetryShape *result);
    bool (*candidate_at)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t sheet, MarquetryPose pose, MarquetryMaybePlacement *result);
    bool (*choose)(const MarquetryHost *host, MarquetryHandle self, MarquetryPlacementSlice candidates, MarquetryMaybePlacement *result);
    bool (*place)(const MarquetryHost *host, MarquetryHandle self, MarquetryPlacement candidate);
    bool (*place_best)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryMaybePlacement *result);
    bool (*place_best_turned)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryTurn turn, MarquetryMaybePlacement *result);
    bool (*remove)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, size_t index);
    bool (*pair_no_fit)(const MarquetryHost *host, MarquetryHandle self, size_t fixed, MarquetryTurn fixed_turn, size_t moving, MarquetryTurn moving_turn, MarquetryShape *result);
    bool (*close_behind)(const MarquetryHost *host, MarquetryHandle self, double length);
    bool (*place_best_on)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t sheet, MarquetryMaybePlacement *result);
    bool (*be_thorough)(const MarquetryHost *host, MarquetryHandle self);
} MarquetryPlacementTable;

/* A nest with nothing but the locked placements; on a roll, its one sheet is open. Outlines are simplified by adding at most `detail` of their area: 0 is exact, 0.005 is much faster on curves. */
static inline bool marquetry_new_nest(const MarquetryHost *host, double detail, MarquetryNest *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, new_nest);
    return table && marquetry_passed(host, table->new_nest(host, 0, detail, result));
}

/* A nest that starts with this layout's placements, a sheet for each copy. */
static inline bool marquetry_layout_to_nest(const MarquetryHost *host, MarquetryLayout self, double detail, MarquetryNest *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, to_nest);
    return table && marquetry_passed(host, table->to_nest(host, self, detail, result));
}

/* What is placed so far. */
static inline bool marquetry_nest_to_layout(const MarquetryHost *host, MarquetryNest self, MarquetryLayout *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, to_layout);
    return table && marquetry_passed(host, table->to_layout(host, self, result));
}

/* A nest that changes independently of this one. */
static inline bool marquetry_nest_copy(const MarquetryHost *host, MarquetryNest self, MarquetryNest *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, copy);
    return table && marquetry_passed(host, table->copy(host, self, result));
}

/* The open sheets. */
static inline bool marquetry_nest_sheets(const MarquetryHost *host, MarquetryNest self, MarquetrySheetSlice *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, sheets);
    return table && marquetry_passed(host, table->sheets(host, self, result));
}

/* The placements on one sheet, in the order they were made. */
static inline bool marquetry_nest_placements(const MarquetryHost *host, MarquetryNest self, size_t sheet, MarquetryPlacementSlice *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, placements);
    return table && marquetry_passed(host, table->placements(host, self, sheet, result));
}

/* The bounds around all parts on a sheet, if it has any. */
static inline bool marquetry_nest_used_bounds(const MarquetryHost *host, MarquetryNest self, size_t sheet, MarquetryMaybeBounds *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, used_bounds);
    return table && marquetry_passed(host, table->used_bounds(host, self, sheet, result));
}

/* How many copies of a part are still to be placed. */
static inline bool marquetry_nest_remaining(const MarquetryHost *host, MarquetryNest self, size_t part, size_t *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, remaining);
    return table && marquetry_passed(host, table->remaining(host, self, part, result));
}

/* Opens one more sheet and returns its index, unless that stock has run out. */
static inline bool marquetry_nest_open_sheet(const MarquetryHost *host, MarquetryNest self, size_t stock, MarquetryMaybeSize *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, open_sheet);
    return table && marquetry_passed(host, table->open_sheet(host, self, stock, result));
}

/* From now on no part reaches left of `x` on that sheet, which keeps a long roll fast. */
static inline bool marquetry_nest_close_before(const MarquetryHost *host, MarquetryNest self, size_t sheet, double x) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, close_before);
    return table && marquetry_passed(host, table->close_before(host, self, sheet, x));
}

/* The corners of the part's feasible region in every orientation, less those that a constraint vetoes. */
static inline bool marquetry_nest_candidates(const MarquetryHost *host, MarquetryNest self, size_t part, size_t sheet, MarquetryPlacementSlice *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, candidates);
    return table && marquetry_passed(host, table->candidates(host, self, part, sheet, result));
}

/* The same for one orientation. */
static inline bool marquetry_nest_candidates_turned(const MarquetryHost *host, MarquetryNest self, size_t part, size_t sheet, MarquetryTurn turn, MarquetryPlacementSlice *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, candidates_turned);
    return table && marquetry_passed(host, table->candidates_turned(host, self, part, sheet, turn, result));
}

/* The (x, y) of all poses at which the part could go in that orientation, vetoes aside. */
static inline bool marquetry_nest_feasible_region(const MarquetryHost *host, MarquetryNest self, size_t part, size_t sheet, MarquetryTurn turn, MarquetryShape *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, feasible_region);
    return table && marquetry_passed(host, table->feasible_region(host, self, part, sheet, turn, result));
}

/* The candidate for a pose of your own choosing, if it is legal. */
static inline bool marquetry_nest_candidate_at(const MarquetryHost *host, MarquetryNest self, size_t part, size_t sheet, MarquetryPose pose, MarquetryMaybePlacement *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, candidate_at);
    return table && marquetry_passed(host, table->candidate_at(host, self, part, sheet, pose, result));
}

/* The best of the candidates under the step's criteria, or the leftmost and then lowest if it has none. */
static inline bool marquetry_nest_choose(const MarquetryHost *host, MarquetryNest self, MarquetryPlacementSlice candidates, MarquetryMaybePlacement *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, choose);
    return table && marquetry_passed(host, table->choose(host, self, candidates, result));
}

/* Places a candidate. */
static inline bool marquetry_nest_place(const MarquetryHost *host, MarquetryNest self, MarquetryPlacement candidate) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, place);
    return table && marquetry_passed(host, table->place(host, self, candidate));
}

/* Places a copy at its best candidate on the first sheet with room, opening a sheet if need be. */
static inline bool marquetry_nest_place_best(const MarquetryHost *host, MarquetryNest self, size_t part, MarquetryMaybePlacement *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, place_best);
    return table && marquetry_passed(host, table->place_best(host, self, part, result));
}

/* The same for one orientation. */
static inline bool marquetry_nest_place_best_turned(const MarquetryHost *host, MarquetryNest self, size_t part, MarquetryTurn turn, MarquetryMaybePlacement *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, place_best_turned);
    return table && marquetry_passed(host, table->place_best_turned(host, self, part, turn, result));
}

/* Takes a placement off its sheet. The later ones move up. */
static inline bool marquetry_nest_remove(const MarquetryHost *host, MarquetryNest self, size_t sheet, size_t index) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, remove);
    return table && marquetry_passed(host, table->remove(host, self, sheet, index));
}

/* The (x, y) at which `moving` comes too near to `fixed` at the origin, under the spacing and the declared distances. It is the cached polygon that this nest uses. */
static inline bool marquetry_nest_pair_no_fit(const MarquetryHost *host, MarquetryNest self, size_t fixed, MarquetryTurn fixed_turn, size_t moving, MarquetryTurn moving_turn, MarquetryShape *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, pair_no_fit);
    return table && marquetry_passed(host, table->pair_no_fit(host, self, fixed, fixed_turn, moving, moving_turn, result));
}

/* Closes all but the last `length` of the used material, counted back over the sheets. */
static inline bool marquetry_nest_close_behind(const MarquetryHost *host, MarquetryNest self, double length) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, close_behind);
    return table && marquetry_passed(host, table->close_behind(host, self, length));
}

/* Places a copy at its best candidate on this sheet. */
static inline bool marquetry_nest_place_best_on(const MarquetryHost *host, MarquetryNest self, size_t part, size_t sheet, MarquetryMaybePlacement *result) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, place_best_on);
    return table && marquetry_passed(host, table->place_best_on(host, self, part, sheet, result));
}

/* From now on `place_best` takes more trouble over the rules. It avoids a pose that gives one more fault to a check which has refused a layout, and looks all over the stock before it gives a part up. */
static inline bool marquetry_nest_be_thorough(const MarquetryHost *host, MarquetryNest self) {
    const MarquetryPlacementTable *table = MARQUETRY_TABLE(host, "placement", MarquetryPlacementTable, be_thorough);
    return table && marquetry_passed(host, table->be_thorough(host, self));
}

/* Service "overlap". Overlaps: layouts whose parts may overlap, for searches that move them until none does. An item is one copy of a part, by its index. */
typedef struct MarquetryOverlapTable {
    size_t size;
    bool (*new_overlap)(const MarquetryHost *host, MarquetryHandle self, MarquetryOverlap *result);
    bool (*tune)(const MarquetryHost *host, MarquetryHandle self, MarquetryText name, double value);
    bool (*load)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout layout);
    bool (*to_layout)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout *result);
    bool (*snapshot)(const MarquetryHost *host, MarquetryHandle self, MarquetrySnapshot *result);
    bool (*restore)(const MarquetryHost *host, MarquetryHandle self, MarquetrySnapshot snapshot);
    bool (*sheets)(const MarquetryHost *host, MarquetryHandle self, MarquetrySheetSlice *result);
    bool (*open_sheet)(const MarquetryHost *host, MarquetryHandle self, size_t stock, MarquetryMaybeSize *result);
    bool (*close_sheet)(const MarquetryHost *host, MarquetryHandle self, size_t sheet);
    bool (*limit)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, double *result);
    bool (*resize)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, double limit, double seam, bool *result);
    bool (*item_count)(const MarquetryHost *host, MarquetryHandle self, size_t *result);
    bool (*item)(const MarquetryHost *host, MarquetryHandle self, size_t item, MarquetryPlacement *result);
    bool (*items)(const MarquetryHost *host, MarquetryHandle self, MarquetryPlacementSlice *result);
    bool (*remaining)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t *result);
    bool (*add)(const MarquetryHost *host, MarquetryHandle self, size_t part, MarquetryMaybeSize *result);
    bool (*add_near)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t sheet, MarquetryPoint point, double reach, MarquetryMaybeSize *result);
    bool (*remove)(const MarquetryHost *host, MarquetryHandle self, size_t item);
    bool (*put)(const MarquetryHost *host, MarquetryHandle self, size_t item, size_t sheet, MarquetryPose pose, bool *result);
    bool (*swap)(const MarquetryHost *host, MarquetryHandle self, size_t first, size_t second, bool *result);
    bool (*improve)(const MarquetryHost *host, MarquetryHandle self, size_t item, bool *result);
    bool (*sweep)(const MarquetryHost *host, MarquetryHandle self, size_t *result);
    bool (*total)(const MarquetryHost *host, MarquetryHandle self, double *result);
    bool (*overlapping)(const MarquetryHost *host, MarquetryHandle self, MarquetrySizeSlice *result);
    bool (*contacts)(const MarquetryHost *host, MarquetryHandle self, MarquetryContactSlice *result);
    bool (*reweigh)(const MarquetryHost *host, MarquetryHandle self, double least, double most, double decay);
    bool (*set_weight)(const MarquetryHost *host, MarquetryHandle self, size_t first, size_t second, double weight);
    bool (*reset_weights)(const MarquetryHost *host, MarquetryHandle self);
    bool (*relax)(const MarquetryHost *host, MarquetryHandle self, size_t steps, double reach, bool keep, double *result);
    bool (*confine)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, MarquetryBounds bounds, bool *result);
    bool (*slice)(const MarquetryHost *host, MarquetryHandle self, size_t sheet, MarquetryBounds bounds, MarquetryPoint seam, bool *result);
    bool (*pair_up)(const MarquetryHost *host, MarquetryHandle self, double *result);
} MarquetryOverlapTable;

/* An overlap without sheets or items. */
static inline bool marquetry_new_overlap(const MarquetryHost *host, MarquetryOverlap *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, new_overlap);
    return table && marquetry_passed(host, table->new_overlap(host, 0, result));
}

/* Sets `detail`, `jump`, `size_power`, `length_power`, `cells`, `window`, `candidates`, `steps`, `survey_rate`, `turn_rate`, `hopeless` or `promise`. The `overlap-search` options of the same names say what they do. */
static inline bool marquetry_overlap_tune(const MarquetryHost *host, MarquetryOverlap self, MarquetryText name, double value) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, tune);
    return table && marquetry_passed(host, table->tune(host, self, name, value));
}

/* Replaces sheets and items with the layout's, a sheet for each copy. A roll is limited to its used length. A slow load is cut short when the run's time ends, and then some items are missing. */
static inline bool marquetry_overlap_load(const MarquetryHost *host, MarquetryOverlap self, MarquetryLayout layout) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, load);
    return table && marquetry_passed(host, table->load(host, self, layout));
}

/* The items as they lie. It can be cut once the total overlap is zero. */
static inline bool marquetry_overlap_to_layout(const MarquetryHost *host, MarquetryOverlap self, MarquetryLayout *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, to_layout);
    return table && marquetry_passed(host, table->to_layout(host, self, result));
}

/* Remembers sheets, limits and items, but not weights. */
static inline bool marquetry_overlap_snapshot(const MarquetryHost *host, MarquetryOverlap self, MarquetrySnapshot *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, snapshot);
    return table && marquetry_passed(host, table->snapshot(host, self, result));
}

/* Goes back to a snapshot, and sets every weight to 1. */
static inline bool marquetry_overlap_restore(const MarquetryHost *host, MarquetryOverlap self, MarquetrySnapshot snapshot) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, restore);
    return table && marquetry_passed(host, table->restore(host, self, snapshot));
}

/* The open sheets. */
static inline bool marquetry_overlap_sheets(const MarquetryHost *host, MarquetryOverlap self, MarquetrySheetSlice *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, sheets);
    return table && marquetry_passed(host, table->sheets(host, self, result));
}

/* Opens one more sheet and returns its index, unless that stock has run out. */
static inline bool marquetry_overlap_open_sheet(const MarquetryHost *host, MarquetryOverlap self, size_t stock, MarquetryMaybeSize *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, open_sheet);
    return table && marquetry_passed(host, table->open_sheet(host, self, stock, result));
}

/* Drops a sheet with its items. Later sheets move up, and items change their indices. */
static inline bool marquetry_overlap_close_sheet(const MarquetryHost *host, MarquetryOverlap self, size_t sheet) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, close_sheet);
    return table && marquetry_passed(host, table->close_sheet(host, self, sheet));
}

/* The x at which a sheet's used length has to end. */
static inline bool marquetry_overlap_limit(const MarquetryHost *host, MarquetryOverlap self, size_t sheet, double *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, limit);
    return table && marquetry_passed(host, table->limit(host, self, sheet, result));
}

/* Sets that limit. Items right of `seam` move along with it, and items that no longer fit go to their best pose elsewhere. False if one has nowhere to go: restore a snapshot then. */
static inline bool marquetry_overlap_resize(const MarquetryHost *host, MarquetryOverlap self, size_t sheet, double limit, double seam, bool *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, resize);
    return table && marquetry_passed(host, table->resize(host, self, sheet, limit, seam, result));
}

/* How many items there are. */
static inline bool marquetry_overlap_item_count(const MarquetryHost *host, MarquetryOverlap self, size_t *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, item_count);
    return table && marquetry_passed(host, table->item_count(host, self, result));
}

/* Where an item lies. */
static inline bool marquetry_overlap_item(const MarquetryHost *host, MarquetryOverlap self, size_t item, MarquetryPlacement *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, item);
    return table && marquetry_passed(host, table->item(host, self, item, result));
}

/* Where every item lies. */
static inline bool marquetry_overlap_items(const MarquetryHost *host, MarquetryOverlap self, MarquetryPlacementSlice *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, items);
    return table && marquetry_passed(host, table->items(host, self, result));
}

/* How many copies of a part are not among the items. */
static inline bool marquetry_overlap_remaining(const MarquetryHost *host, MarquetryOverlap self, size_t part, size_t *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, remaining);
    return table && marquetry_passed(host, table->remaining(host, self, part, result));
}

/* Adds a copy of a part where it overlaps least, unless no sheet is large enough. Returns the item. */
static inline bool marquetry_overlap_add(const MarquetryHost *host, MarquetryOverlap self, size_t part, MarquetryMaybeSize *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, add);
    return table && marquetry_passed(host, table->add(host, self, part, result));
}

/* The same, with its centre within `reach` of a point on one sheet. */
static inline bool marquetry_overlap_add_near(const MarquetryHost *host, MarquetryOverlap self, size_t part, size_t sheet, MarquetryPoint point, double reach, MarquetryMaybeSize *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, add_near);
    return table && marquetry_passed(host, table->add_near(host, self, part, sheet, point, reach, result));
}

/* Removes an item. The last item takes its index. */
static inline bool marquetry_overlap_remove(const MarquetryHost *host, MarquetryOverlap self, size_t item) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, remove);
    return table && marquetry_passed(host, table->remove(host, self, item));
}

/* Moves an item to the nearest pose within the sheet's bounds. False if it is locked or cannot lie so there. */
static inline bool marquetry_overlap_put(const MarquetryHost *host, MarquetryOverlap self, size_t item, size_t sheet, MarquetryPose pose, bool *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, put);
    return table && marquetry_passed(host, table->put(host, self, item, sheet, pose, result));
}

/* Lets two items trade places. False if one is locked or cannot lie on the other's sheet. */
static inline bool marquetry_overlap_swap(const MarquetryHost *host, MarquetryOverlap self, size_t first, size_t second, bool *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, swap);
    return table && marquetry_passed(host, table->swap(host, self, first, second, result));
}

/* Moves an item to the pose with the least weighted overlap that one search finds. True if it moved. */
static inline bool marquetry_overlap_improve(const MarquetryHost *host, MarquetryOverlap self, size_t item, bool *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, improve);
    return table && marquetry_passed(host, table->improve(host, self, item, result));
}

/* Improves each overlapping item once, in random order. Returns how many it tried. */
static inline bool marquetry_overlap_sweep(const MarquetryHost *host, MarquetryOverlap self, size_t *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, sweep);
    return table && marquetry_passed(host, table->sweep(host, self, result));
}

/* The sum over overlapping pairs, without weights; zero when nothing overlaps. An item that breaks a declared rule or is vetoed counts as overlapping. */
static inline bool marquetry_overlap_total(const MarquetryHost *host, MarquetryOverlap self, double *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, total);
    return table && marquetry_passed(host, table->total(host, self, result));
}

/* The items that overlap something, in no particular order. */
static inline bool marquetry_overlap_overlapping(const MarquetryHost *host, MarquetryOverlap self, MarquetrySizeSlice *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, overlapping);
    return table && marquetry_passed(host, table->overlapping(host, self, result));
}

/* The overlapping pairs, each once. */
static inline bool marquetry_overlap_contacts(const MarquetryHost *host, MarquetryOverlap self, MarquetryContactSlice *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, contacts);
    return table && marquetry_passed(host, table->contacts(host, self, result));
}

/* Multiplies the weight of each overlapping pair by between `least` and `most`, the deepest by most, and that of every other pair by `decay`, down to 1. */
static inline bool marquetry_overlap_reweigh(const MarquetryHost *host, MarquetryOverlap self, double least, double most, double decay) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, reweigh);
    return table && marquetry_passed(host, table->reweigh(host, self, least, most, decay));
}

/* Sets one pair's weight, to 1 or more. */
static inline bool marquetry_overlap_set_weight(const MarquetryHost *host, MarquetryOverlap self, size_t first, size_t second, double weight) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, set_weight);
    return table && marquetry_passed(host, table->set_weight(host, self, first, second, weight));
}

/* Sets every weight to 1. */
static inline bool marquetry_overlap_reset_weights(const MarquetryHost *host, MarquetryOverlap self) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, reset_weights);
    return table && marquetry_passed(host, table->reset_weights(host, self));
}

/* Pushes all items at once along their contact normals, for at most `steps`, and returns the strain that is left: zero if that ended every overlap. Otherwise the items stay where they were, unless `keep` is set. It gives up once they would have to move further than `reach` mean part sizes. */
static inline bool marquetry_overlap_relax(const MarquetryHost *host, MarquetryOverlap self, size_t steps, double reach, bool keep, double *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, relax);
    return table && marquetry_passed(host, table->relax(host, self, steps, reach, keep, result));
}

/* A limit on all four sides: the sheet's items and their margin have to lie within `bounds`. Those that do stay where they are. False as for `resize`. */
static inline bool marquetry_overlap_confine(const MarquetryHost *host, MarquetryOverlap self, size_t sheet, MarquetryBounds bounds, bool *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, confine);
    return table && marquetry_passed(host, table->confine(host, self, sheet, bounds, result));
}

/* The same, but an item between `seam` and a side that moves goes along with that side. */
static inline bool marquetry_overlap_slice(const MarquetryHost *host, MarquetryOverlap self, size_t sheet, MarquetryBounds bounds, MarquetryPoint seam, bool *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, slice);
    return table && marquetry_passed(host, table->slice(host, self, sheet, bounds, seam, result));
}

/* Pairs the copies of each part, and moves them so that each is the other's image under a half turn about the centre of their sheet, up to its limit. From then on, an item that is improved, put or swapped takes its image along. Snapshots keep the pairs; loading, adding and removing end them. Returns the share of the items' area that is paired, which is 0 unless every sheet `is_uniform`. */
static inline bool marquetry_overlap_pair_up(const MarquetryHost *host, MarquetryOverlap self, double *result) {
    const MarquetryOverlapTable *table = MARQUETRY_TABLE(host, "overlap", MarquetryOverlapTable, pair_up);
    return table && marquetry_passed(host, table->pair_up(host, self, result));
}

/* Service "evaluation". What layouts and candidates are worth. */
typedef struct MarquetryEvaluationTable {
    size_t size;
    bool (*figures)(const MarquetryHost *host, MarquetryHandle self, MarquetryFigures *result);
    bool (*beats)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout other, bool *result);
    bool (*faults)(const MarquetryHost *host, MarquetryHandle self, MarquetryText *result);
    bool (*contact)(const MarquetryHost *host, MarquetryHandle self, MarquetryPlacementSlice candidates, double distance, MarquetryDoubleSlice *result);
    bool (*rank)(const MarquetryHost *host, MarquetryHandle self, MarquetryMaybeDouble *result);
} MarquetryEvaluationTable;

/* Length, utilisation, cost and value. It does not check the layout. */
static inline bool marquetry_layout_figures(const MarquetryHost *host, MarquetryLayout self, MarquetryFigures *result) {
    const MarquetryEvaluationTable *table = MARQUETRY_TABLE(host, "evaluation", MarquetryEvaluationTable, figures);
    return table && marquetry_passed(host, table->figures(host, self, result));
}

/* Whether this layout is better than the other, for the pipeline's own objective or else the job's. */
static inline bool marquetry_layout_beats(const MarquetryHost *host, MarquetryLayout self, MarquetryLayout other, bool *result) {
    const MarquetryEvaluationTable *table = MARQUETRY_TABLE(host, "evaluation", MarquetryEvaluationTable, beats);
    return table && marquetry_passed(host, table->beats(host, self, other, result));
}

/* What the exact check, the vetoes and the constraints' checks find, a line for each fault; empty for a layout that can be cut. */
static inline bool marquetry_layout_faults(const MarquetryHost *host, MarquetryLayout self, MarquetryText *result) {
    const MarquetryEvaluationTable *table = MARQUETRY_TABLE(host, "evaluation", MarquetryEvaluationTable, faults);
    return table && marquetry_passed(host, table->faults(host, self, result));
}

/* For each candidate, the share of its outline that is within `distance` of touching a part or the stock's edge. */
static inline bool marquetry_nest_contact(const MarquetryHost *host, MarquetryNest self, MarquetryPlacementSlice candidates, double distance, MarquetryDoubleSlice *result) {
    const MarquetryEvaluationTable *table = MARQUETRY_TABLE(host, "evaluation", MarquetryEvaluationTable, contact);
    return table && marquetry_passed(host, table->contact(host, self, candidates, distance, result));
}

/* What the pipeline's own objective gives the layout, lower being better, if the pipeline has one. */
static inline bool marquetry_layout_rank(const MarquetryHost *host, MarquetryLayout self, MarquetryMaybeDouble *result) {
    const MarquetryEvaluationTable *table = MARQUETRY_TABLE(host, "evaluation", MarquetryEvaluationTable, rank);
    return table && marquetry_passed(host, table->rank(host, self, result));
}

/* Service "run". Options, random numbers, the budget and the best layout. */
typedef struct MarquetryRunTable {
    size_t size;
    bool (*option_number)(const MarquetryHost *host, MarquetryHandle self, MarquetryText name, double *result);
    bool (*option_flag)(const MarquetryHost *host, MarquetryHandle self, MarquetryText name, bool *result);
    bool (*option_text)(const MarquetryHost *host, MarquetryHandle self, MarquetryText name, MarquetryText *result);
    bool (*constraint_option)(const MarquetryHost *host, MarquetryHandle self, MarquetryText constraint, MarquetryText name, MarquetryMaybeText *result);
    bool (*blame_option)(const MarquetryHost *host, MarquetryHandle self, MarquetryText name);
    bool (*worker)(const MarquetryHost *host, MarquetryHandle self, size_t *result);
    bool (*worker_count)(const MarquetryHost *host, MarquetryHandle self, size_t *result);
    bool (*random)(const MarquetryHost *host, MarquetryHandle self, double *result);
    bool (*random_below)(const MarquetryHost *host, MarquetryHandle self, size_t count, size_t *result);
    bool (*random_seed)(const MarquetryHost *host, MarquetryHandle self, uint64_t *result);
    bool (*spend)(const MarquetryHost *host, MarquetryHandle self, size_t iterations, bool *result);
    bool (*progress)(const MarquetryHost *host, MarquetryHandle self, double *result);
    bool (*iterations_left)(const MarquetryHost *host, MarquetryHandle self, MarquetryMaybeSize *result);
    bool (*is_out_of_time)(const MarquetryHost *host, MarquetryHandle self, bool *result);
    bool (*offer)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout layout, bool *result);
    bool (*best)(const MarquetryHost *host, MarquetryHandle self, MarquetryMaybeLayout *result);
    bool (*best_figures)(const MarquetryHost *host, MarquetryHandle self, MarquetryMaybeFigures *result);
    bool (*prove)(const MarquetryHost *host, MarquetryHandle self, double bound);
    bool (*share)(const MarquetryHost *host, MarquetryHandle self, size_t topic, MarquetryLayout layout, double score, bool *result);
    bool (*shared_layout)(const MarquetryHost *host, MarquetryHandle self, size_t topic, MarquetryMaybeLayout *result);
    bool (*shared_score)(const MarquetryHost *host, MarquetryHandle self, size_t topic, MarquetryMaybeDouble *result);
    bool (*has_inner)(const MarquetryHost *host, MarquetryHandle self, bool *result);
    bool (*run_inner)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout start, size_t iterations, MarquetryLayout *result);
    bool (*log)(const MarquetryHost *host, MarquetryHandle self, MarquetryText message);
    bool (*warn)(const MarquetryHost *host, MarquetryHandle self, MarquetryText message);
    bool (*has_vetoes)(const MarquetryHost *host, MarquetryHandle self, bool *result);
    bool (*has_rules)(const MarquetryHost *host, MarquetryHandle self, bool *result);
} MarquetryRunTable;

/* One of this plugin's number or integer options. */
static inline bool marquetry_option_number(const MarquetryHost *host, MarquetryText name, double *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, option_number);
    return table && marquetry_passed(host, table->option_number(host, 0, name, result));
}

/* One of its true-or-false options. */
static inline bool marquetry_option_flag(const MarquetryHost *host, MarquetryText name, bool *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, option_flag);
    return table && marquetry_passed(host, table->option_flag(host, 0, name, result));
}

/* Any of its options, as text. */
static inline bool marquetry_option_text(const MarquetryHost *host, MarquetryText name, MarquetryText *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, option_text);
    return table && marquetry_passed(host, table->option_text(host, 0, name, result));
}

/* An option of a constraint, as text, if the pipeline has that constraint. */
static inline bool marquetry_constraint_option(const MarquetryHost *host, MarquetryText constraint, MarquetryText name, MarquetryMaybeText *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, constraint_option);
    return table && marquetry_passed(host, table->constraint_option(host, 0, constraint, name, result));
}

/* Makes the error that this plugin fails with next point at one of its options. */
static inline bool marquetry_blame_option(const MarquetryHost *host, MarquetryText name) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, blame_option);
    return table && marquetry_passed(host, table->blame_option(host, 0, name));
}

/* Which worker this is, from 0. */
static inline bool marquetry_worker(const MarquetryHost *host, size_t *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, worker);
    return table && marquetry_passed(host, table->worker(host, 0, result));
}

/* How many workers run this step. */
static inline bool marquetry_worker_count(const MarquetryHost *host, size_t *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, worker_count);
    return table && marquetry_passed(host, table->worker_count(host, 0, result));
}

/* A number from 0 up to 1, from this worker's seeded generator. */
static inline bool marquetry_random(const MarquetryHost *host, double *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, random);
    return table && marquetry_passed(host, table->random(host, 0, result));
}

/* A whole number from 0 up to `count`, which is left out. */
static inline bool marquetry_random_below(const MarquetryHost *host, size_t count, size_t *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, random_below);
    return table && marquetry_passed(host, table->random_below(host, 0, count, result));
}

/* A seed for a generator of the plugin's own. */
static inline bool marquetry_random_seed(const MarquetryHost *host, uint64_t *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, random_seed);
    return table && marquetry_passed(host, table->random_seed(host, 0, result));
}

/* Counts iterations against the budget, and says whether any is left. Call it at least every few milliseconds; `spend(0)` only asks. */
static inline bool marquetry_spend(const MarquetryHost *host, size_t iterations, bool *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, spend);
    return table && marquetry_passed(host, table->spend(host, 0, iterations, result));
}

/* How much of this step's budget is used, from 0 to 1. */
static inline bool marquetry_progress(const MarquetryHost *host, double *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, progress);
    return table && marquetry_passed(host, table->progress(host, 0, result));
}

/* The iterations left to this worker, if the budget counts them. */
static inline bool marquetry_iterations_left(const MarquetryHost *host, MarquetryMaybeSize *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, iterations_left);
    return table && marquetry_passed(host, table->iterations_left(host, 0, result));
}

/* Whether the whole run, not just this step, has passed its time or been stopped. */
static inline bool marquetry_is_out_of_time(const MarquetryHost *host, bool *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, is_out_of_time);
    return table && marquetry_passed(host, table->is_out_of_time(host, 0, result));
}

/* Offers a layout; parts that it lacks count as unplaced. True if it beat the best and passed every rule. */
static inline bool marquetry_offer(const MarquetryHost *host, MarquetryLayout layout, bool *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, offer);
    return table && marquetry_passed(host, table->offer(host, 0, layout, result));
}

/* The best layout so far, from any worker or earlier step. */
static inline bool marquetry_best(const MarquetryHost *host, MarquetryMaybeLayout *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, best);
    return table && marquetry_passed(host, table->best(host, 0, result));
}

/* Its figures. */
static inline bool marquetry_best_figures(const MarquetryHost *host, MarquetryMaybeFigures *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, best_figures);
    return table && marquetry_passed(host, table->best_figures(host, 0, result));
}

/* States that no layout is shorter, cheaper or more valuable than `bound`. The run ends when one reaches it. */
static inline bool marquetry_prove(const MarquetryHost *host, double bound) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, prove);
    return table && marquetry_passed(host, table->prove(host, 0, bound));
}

/* Shows a layout, unchecked, to the other workers of this step. Under each topic the lowest score is kept. */
static inline bool marquetry_share(const MarquetryHost *host, size_t topic, MarquetryLayout layout, double score, bool *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, share);
    return table && marquetry_passed(host, table->share(host, 0, topic, layout, score, result));
}

/* The layout kept under a topic. */
static inline bool marquetry_shared_layout(const MarquetryHost *host, size_t topic, MarquetryMaybeLayout *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, shared_layout);
    return table && marquetry_passed(host, table->shared_layout(host, 0, topic, result));
}

/* Its score. */
static inline bool marquetry_shared_score(const MarquetryHost *host, size_t topic, MarquetryMaybeDouble *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, shared_score);
    return table && marquetry_passed(host, table->shared_score(host, 0, topic, result));
}

/* Whether the step names an `inner` strategy. */
static inline bool marquetry_has_inner(const MarquetryHost *host, bool *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, has_inner);
    return table && marquetry_passed(host, table->has_inner(host, 0, result));
}

/* Runs that strategy from `start` for at most `iterations`, which count against this step too, and returns the best layout that it offered, or else `start`. */
static inline bool marquetry_run_inner(const MarquetryHost *host, MarquetryLayout start, size_t iterations, MarquetryLayout *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, run_inner);
    return table && marquetry_passed(host, table->run_inner(host, 0, start, iterations, result));
}

/* A line for the run's log. */
static inline bool marquetry_log(const MarquetryHost *host, MarquetryText message) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, log);
    return table && marquetry_passed(host, table->log(host, 0, message));
}

/* A line that the user should see. */
static inline bool marquetry_warn(const MarquetryHost *host, MarquetryText message) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, warn);
    return table && marquetry_passed(host, table->warn(host, 0, message));
}

/* Whether a constraint of the pipeline vetoes placements. */
static inline bool marquetry_has_vetoes(const MarquetryHost *host, bool *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, has_vetoes);
    return table && marquetry_passed(host, table->has_vetoes(host, 0, result));
}

/* Whether the exact check of shapes is not all that can refuse a layout: a constraint vetoes, or has declared a grid or a group, or its check has refused a layout on this thread. One that this plugin builds in does not count. */
static inline bool marquetry_has_rules(const MarquetryHost *host, bool *result) {
    const MarquetryRunTable *table = MARQUETRY_TABLE(host, "run", MarquetryRunTable, has_rules);
    return table && marquetry_passed(host, table->has_rules(host, 0, result));
}

/* Service "decoder". Decoders: each turns an order of parts into a layout, a part at a time under the step's criteria, and gives it a cost. Lower is better. Once the step's time is up, the rest of an order stays unplaced. */
typedef struct MarquetryDecoderTable {
    size_t size;
    bool (*new_decoder)(const MarquetryHost *host, MarquetryHandle self, double detail, MarquetryDecoder *result);
    bool (*tune)(const MarquetryHost *host, MarquetryHandle self, MarquetryText name, double value);
    bool (*select)(const MarquetryHost *host, MarquetryHandle self, MarquetryText name, MarquetryText word);
    bool (*picks)(const MarquetryHost *host, MarquetryHandle self, MarquetryPickSlice *result);
    bool (*decode)(const MarquetryHost *host, MarquetryHandle self, MarquetryPickSlice order, MarquetryLayout *result);
    bool (*cost)(const MarquetryHost *host, MarquetryHandle self, MarquetryPickSlice order, double *result);
    bool (*costs)(const MarquetryHost *host, MarquetryHandle self, MarquetryPickSlice orders, size_t count, MarquetryDoubleSlice *result);
    bool (*winning_costs)(const MarquetryHost *host, MarquetryHandle self, MarquetryPickSlice orders, size_t count, double bar, MarquetryDoubleSlice *result);
    bool (*rate)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout layout, double *result);
    bool (*take_best)(const MarquetryHost *host, MarquetryHandle self, MarquetryMaybeLayout *result);
} MarquetryDecoderTable;

/* A decoder with an empty cache. `detail` is as for `new_nest`. */
static inline bool marquetry_new_decoder(const MarquetryHost *host, double detail, MarquetryDecoder *result) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, new_decoder);
    return table && marquetry_passed(host, table->new_decoder(host, 0, detail, result));
}

/* Sets `cache` or `reevaluation`. The `hill-climbing` options of the same names say what they do. */
static inline bool marquetry_decoder_tune(const MarquetryHost *host, MarquetryDecoder self, MarquetryText name, double value) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, tune);
    return table && marquetry_passed(host, table->tune(host, self, name, value));
}

/* Sets `placement`, `positions` or `evaluation`, likewise. */
static inline bool marquetry_decoder_select(const MarquetryHost *host, MarquetryDecoder self, MarquetryText name, MarquetryText word) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, select);
    return table && marquetry_passed(host, table->select(host, self, name, word));
}

/* An order of every copy that is not locked: the largest first, each in a free orientation. */
static inline bool marquetry_decoder_picks(const MarquetryHost *host, MarquetryDecoder self, MarquetryPickSlice *result) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, picks);
    return table && marquetry_passed(host, table->picks(host, self, result));
}

/* The layout that an order stands for. */
static inline bool marquetry_decoder_decode(const MarquetryHost *host, MarquetryDecoder self, MarquetryPickSlice order, MarquetryLayout *result) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, decode);
    return table && marquetry_passed(host, table->decode(host, self, order, result));
}

/* Its cost. */
static inline bool marquetry_decoder_cost(const MarquetryHost *host, MarquetryDecoder self, MarquetryPickSlice order, double *result) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, cost);
    return table && marquetry_passed(host, table->cost(host, self, order, result));
}

/* The costs of `count` orders of one length, given end to end. They are decoded in parallel. */
static inline bool marquetry_decoder_costs(const MarquetryHost *host, MarquetryDecoder self, MarquetryPickSlice orders, size_t count, MarquetryDoubleSlice *result) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, costs);
    return table && marquetry_passed(host, table->costs(host, self, orders, count, result));
}

/* The same, but an order is given up, and costs infinity, once it is sure to cost more than `bar` or than another of the orders. */
static inline bool marquetry_decoder_winning_costs(const MarquetryHost *host, MarquetryDecoder self, MarquetryPickSlice orders, size_t count, double bar, MarquetryDoubleSlice *result) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, winning_costs);
    return table && marquetry_passed(host, table->winning_costs(host, self, orders, count, bar, result));
}

/* The cost of any layout. */
static inline bool marquetry_decoder_rate(const MarquetryHost *host, MarquetryDecoder self, MarquetryLayout layout, double *result) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, rate);
    return table && marquetry_passed(host, table->rate(host, self, layout, result));
}

/* Of the layouts decoded since the last call, the best for the job's objective. */
static inline bool marquetry_decoder_take_best(const MarquetryHost *host, MarquetryDecoder self, MarquetryMaybeLayout *result) {
    const MarquetryDecoderTable *table = MARQUETRY_TABLE(host, "decoder", MarquetryDecoderTable, take_best);
    return table && marquetry_passed(host, table->take_best(host, self, result));
}

/* Service "sub_job". Sub-jobs: some of the job's parts and stock, for the step's `inner` strategy to solve. Parts and stock keep their indices, every rule holds, and the no-fit polygons are shared. */
typedef struct MarquetrySubJobTable {
    size_t size;
    bool (*new_sub_job)(const MarquetryHost *host, MarquetryHandle self, MarquetryText objective, MarquetrySubJob *result);
    bool (*add_part)(const MarquetryHost *host, MarquetryHandle self, size_t part, size_t quantity);
    bool (*set_value)(const MarquetryHost *host, MarquetryHandle self, size_t part, double value);
    bool (*add_stock)(const MarquetryHost *host, MarquetryHandle self, size_t stock, size_t quantity);
    bool (*add_sheet)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout layout, size_t sheet);
    bool (*start_from)(const MarquetryHost *host, MarquetryHandle self, MarquetryLayout layout);
    bool (*submit)(const MarquetryHost *host, MarquetryHandle self, double share);
    bool (*result)(const MarquetryHost *host, MarquetryHandle self, MarquetryMaybeLayout *result);
    bool (*thread_count)(const MarquetryHost *host, MarquetryHandle self, size_t *result);
} MarquetrySubJobTable;

/* A sub-job without parts or stock. Its objective is `min-length` on a roll, and else `min-cost` or `max-value`. */
static inline bool marquetry_new_sub_job(const MarquetryHost *host, MarquetryText objective, MarquetrySubJob *result) {
    const MarquetrySubJobTable *table = MARQUETRY_TABLE(host, "sub_job", MarquetrySubJobTable, new_sub_job);
    return table && marquetry_passed(host, table->new_sub_job(host, 0, objective, result));
}

/* Orders more copies of a part. */
static inline bool marquetry_subjob_add_part(const MarquetryHost *host, MarquetrySubJob self, size_t part, size_t quantity) {
    const MarquetrySubJobTable *table = MARQUETRY_TABLE(host, "sub_job", MarquetrySubJobTable, add_part);
    return table && marquetry_passed(host, table->add_part(host, self, part, quantity));
}

/* What a copy of the part is worth here. Unless it is set, that is its value in the job. */
static inline bool marquetry_subjob_set_value(const MarquetryHost *host, MarquetrySubJob self, size_t part, double value) {
    const MarquetrySubJobTable *table = MARQUETRY_TABLE(host, "sub_job", MarquetrySubJobTable, set_value);
    return table && marquetry_passed(host, table->set_value(host, self, part, value));
}

/* Provides more pieces of a stock. */
static inline bool marquetry_subjob_add_stock(const MarquetryHost *host, MarquetrySubJob self, size_t stock, size_t quantity) {
    const MarquetrySubJobTable *table = MARQUETRY_TABLE(host, "sub_job", MarquetrySubJobTable, add_stock);
    return table && marquetry_passed(host, table->add_stock(host, self, stock, quantity));
}

/* Takes over one copy of a layout's sheet: its stock, its parts, and their poses to start from. */
static inline bool marquetry_subjob_add_sheet(const MarquetryHost *host, MarquetrySubJob self, MarquetryLayout layout, size_t sheet) {
    const MarquetrySubJobTable *table = MARQUETRY_TABLE(host, "sub_job", MarquetrySubJobTable, add_sheet);
    return table && marquetry_passed(host, table->add_sheet(host, self, layout, sheet));
}

/* Starts from this layout, less the copies that the sub-job does not order. Its locked placements stay. */
static inline bool marquetry_subjob_start_from(const MarquetryHost *host, MarquetrySubJob self, MarquetryLayout layout) {
    const MarquetrySubJobTable *table = MARQUETRY_TABLE(host, "sub_job", MarquetrySubJobTable, start_from);
    return table && marquetry_passed(host, table->start_from(host, self, layout));
}

/* Queues it, to be solved for a `share` of this step's budget. What it spends counts against the step. */
static inline bool marquetry_subjob_submit(const MarquetryHost *host, MarquetrySubJob self, double share) {
    const MarquetrySubJobTable *table = MARQUETRY_TABLE(host, "sub_job", MarquetrySubJobTable, submit);
    return table && marquetry_passed(host, table->submit(host, self, share));
}

/* The best layout, if one was found. It first solves all sub-jobs that are queued: side by side, and with several threads for each if there are enough. Only a step that does not run on every worker has threads to give. */
static inline bool marquetry_subjob_result(const MarquetryHost *host, MarquetrySubJob self, MarquetryMaybeLayout *result) {
    const MarquetrySubJobTable *table = MARQUETRY_TABLE(host, "sub_job", MarquetrySubJobTable, result);
    return table && marquetry_passed(host, table->result(host, self, result));
}

/* How many queued sub-jobs are solved at the same time. */
static inline bool marquetry_thread_count(const MarquetryHost *host, size_t *result) {
    const MarquetrySubJobTable *table = MARQUETRY_TABLE(host, "sub_job", MarquetrySubJobTable, thread_count);
    return table && marquetry_passed(host, table->thread_count(host, 0, result));
}

#ifdef __cplusplus
}
#endif

#endif
