/* A plan as the features of a map: one for each stretch, place, closed link and unserved task. */
#pragma once

#include "formats/exports/export.h"

typedef enum { THEME_ROUTE, THEME_PLACE, THEME_CLOSED, THEME_UNSERVED } Theme;

typedef struct {
    const char *key;
    const char *text; /* NULL for a number */
    double number;
} Property;

enum { MAX_PROPERTIES = 24 };

typedef struct {
    Theme theme;
    const Step *first, *last; /* a line if they move, and else a point */
    bool lists_links;         /* the ids of the steps' links are a further property, "links" */
    Property properties[MAX_PROPERTIES];
    int property_count;
} PlanFeature;

/* A feature lasts only for the call. */
void visit_features(Export *export, void (*visit)(void *context, const PlanFeature *feature),
                    void *context);

/* Writes the property "links" as a JSON list. */
void write_link_ids(Buffer *out, const Instance *instance, const PlanFeature *feature);
