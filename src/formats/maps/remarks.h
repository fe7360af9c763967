/* Tags that could change a route, and that the instance does not follow to the letter. */
#pragma once

#include <stdbool.h>

#include "formats/maps/tags.h"

typedef enum {
    REMARK_UNREADABLE_LIMIT,
    REMARK_UNKNOWN_ACCESS,
    REMARK_UNKNOWN_ONEWAY,
    REMARK_CONDITIONAL,
    REMARK_NOT_READ,
    REMARK_BANNED,
    REMARK_PRIVATE,
    REMARK_ACCESS_ONLY,
    REMARK_FERRY_CLOSED,
    REMARK_FERRY_DURATION,
    REMARK_KINDS
} RemarkKind;

/* Of one way or node: the first tag of each kind, or else a NULL key. Starts as {0}. */
typedef struct {
    Tag tags[REMARK_KINDS];
} Remarks;

/* `cause` may be NULL. */
static inline void remark(Remarks *remarks, RemarkKind kind, const Tag *cause) {
    if (cause && !remarks->tags[kind].key)
        remarks->tags[kind] = *cause;
}

static inline bool has_remarks(const Remarks *remarks) {
    for (RemarkKind kind = 0; kind < REMARK_KINDS; kind++)
        if (remarks->tags[kind].key)
            return true;
    return false;
}
