/* Reading JSON while knowing where each value is, so that every fault gets its pointer. A reader
 * records the fault, returns the fallback and goes on. */
#pragma once

#include <jansson.h>

#include "base/faults.h"

/* A field points to its parent, and so must not outlive it. */
typedef struct Field {
    const json_t *json; /* NULL when absent or null */
    Faults *faults;     /* NULL: faults go unrecorded */
    const struct Field *parent;
    const char *key; /* at the root: the whole pointer; NULL in an array */
    int index;
} Field;

typedef struct {
    char text[sizeof(((Fault *)NULL)->pointer)];
} Pointer;

/* The pointer to a key, which is escaped, under another pointer. */
Pointer pointer_to(const char *parent, const char *key);
Pointer field_pointer(const Field *field);

Field field_root(const json_t *json, const char *pointer, Faults *faults);
Field field_member(const Field *object, const char *key);
Field field_item(const Field *array, int index);

/* Records a fault there, and returns false. */
bool field_fail(const Field *field, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Whether the field is present. If not, a fault is recorded. */
bool field_require(const Field *field);

/* Whether the field is an object. Records a fault if it is absent or anything else, and one for
 * each key that is not in the NULL-terminated list `known`. A NULL `known` allows any key. */
bool field_is_object(const Field *field, const char *const *known);

/* The length of an array; 0 when absent. */
int field_length(const Field *field);

double field_number(const Field *field, double min, double max, double fallback);
bool field_boolean(const Field *field, bool fallback);
const char *field_string(const Field *field);

/* The position of its text in `choices`, which ends in NULL. */
int field_choice(const Field *field, const char *const *choices, int fallback);

typedef struct {
    char digits[24];
} IdText;

/* A string, or an integer written into `room`; NULL when absent. */
const char *field_id(const Field *field, IdText *room);
