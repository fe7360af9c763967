/* OpenStreetMap's tags, and the values of a feature under their columns' names. */
#pragma once

typedef struct {
    const char *key, *value;
} Tag;

typedef struct {
    Tag *items;
    int count;
} Tags;

/* NULL if absent. Keys match in any letter case. */
const char *tag(const Tags *tags, const char *key);
