/* Columns that are OpenStreetMap's tags, and a council's that only have their names. */
#include <ctype.h>
#include <string.h>

#include "base/words.h"
#include "formats/maps/tables/reading.h"

#define ACCESS_KEYS "access vehicle motor_vehicle motorcar hgv goods foot"
#define ACCESS_VALUES \
    "yes no private destination delivery designated permissive customers official agricultural " \
    "forestry permit discouraged unknown use_sidepath emergency"

/* The other keys that the reader of tags knows, before any colon. */
#define RULE_KEYS "junction area motorroad barrier locked"
#define OSM_ONLY_KEYS \
    "oneway maxspeed maxheight maxwidth maxlength maxweight maxweightrating maxgcweight " \
    "maxgcweightrating maxaxleload width noexit " \
    "duration ferry expressway impassable smoothness"

/* A line with one of these and no road class is something else than a street. */
#define OTHER_LINES \
    "railway waterway building boundary landuse natural power barrier leisure amenity man_made " \
    "aeroway aerialway"

static bool is_lower_case(const char *text) {
    for (; *text; text++)
        if (isupper((unsigned char)*text))
            return false;
    return true;
}

static bool has_stem(const char *key, const char *stems) {
    char stem[24] = "";
    size_t length = strcspn(key, ":");
    if (length < sizeof stem)
        memcpy(stem, key, length);
    return word_in(stem, stems);
}

static bool is_access(const char *text) {
    return word_in(text, ACCESS_VALUES) || strpbrk(text, ";@");
}

static bool is_access_as_tagged(const char *text) {
    return is_access(text) && is_lower_case(text);
}

static bool holds_tag(const Reading *reading, const Column *column) {
    const char *key = column->heading;
    bool is_as_tagged = is_lower_case(key);
    if (has_stem(key, ACCESS_KEYS)) {
        double share = share_of(column, is_as_tagged ? is_access : is_access_as_tagged);
        return reading->is_osm ? share >= 0.5 || share_of(column, is_lower_case) == 1 : share == 1;
    }
    if (has_stem(key, RULE_KEYS))
        return is_as_tagged || share_of(column, is_lower_case) == 1;
    if (word_in(key, "oneway maxspeed"))
        return false;
    return has_stem(key, OSM_ONLY_KEYS) && (strchr(key, ':') || (reading->is_osm && is_as_tagged));
}

void judge_tags(Reading *reading) {
    const Table *table = reading->table;
    for (int i = 0; i < table->column_count; i++) {
        Column *column = table->columns[i];
        FieldKind field = column->meaning.field;
        column->is_tag = column->count && !column->is_chosen &&
                         !(field != NO_FIELD && reading->is_chosen[field]) &&
                         !(table->is_sheet && column->meaning.match == MATCH_SYNONYM) &&
                         holds_tag(reading, column);
        if (column->is_tag && !column->field) {
            column->field = column->heading;
            column->note = "OpenStreetMap's tag";
        }
    }
}

bool is_other_line(const Reading *reading) {
    if (text_in_row(reading, FIELD_HIGHWAY))
        return reading->is_osm && word_in(tag_in_row(reading, "subtype"), "rail water");
    if (word_in(tag_in_row(reading, "route"), "ferry shuttle_train"))
        return false;
    for (const Cell *cell = reading->row->cells; cell; cell = cell->next)
        if (word_in(cell->column->heading, OTHER_LINES) && is_lower_case(cell->column->heading) &&
            is_lower_case(cell->text) && parse_switch(cell->text) != 0)
            return true;
    /* An export of all OpenStreetMap's lines has many that are no street, under any key. */
    return reading->is_osm &&
           (text_in_row(reading, FIELD_OSM_ID) || tag_in_row(reading, "subtype")) &&
           !text_in_row(reading, FIELD_DEMAND) && !text_in_row(reading, FIELD_REQUIRED);
}

const char *tag_in_row(const Reading *reading, const char *key) {
    int index = ids_find(&reading->table->columns_by_heading, key);
    return index == NONE ? NULL : reading->table->columns[index]->text;
}

bool is_osm_value(const Reading *reading, FieldKind field, const char *text) {
    if (!text)
        return false;
    if (field == FIELD_PRIORITY)
        return word_in(text, "forward backward");
    if (field == FIELD_SERVICE)
        return reading->is_osm && parse_service(text) == NONE &&
               (parse_switch(text) == NONE || !reading->table->is_sheet);
    return field == FIELD_ROUTE && (reading->is_osm || !reading->table->is_sheet) &&
           word_in(text, "road ferry shuttle_train bus trolleybus tram train railway bicycle mtb "
                         "hiking foot running horse piste ski canoe detour power pipeline");
}

/* In a layer from OpenStreetMap, a column that is not known here may be known to the reader of
 * tags. */
static bool is_passed_on(const Reading *reading, const Cell *cell) {
    const Column *column = cell->column;
    return column->is_tag || is_osm_value(reading, column->meaning.field, cell->text) ||
           (reading->is_osm && column->meaning.field == NO_FIELD && !column->is_chosen &&
            is_lower_case(column->heading) && !has_stem(column->heading, ACCESS_KEYS));
}

Tags tags_in_row(Reading *reading, const Tag *given, int count) {
    Buffer *tags = &reading->tags;
    tags->size = 0;
    for (int i = 0; i < count; i++)
        if (given[i].value)
            buffer_add(tags, &given[i], sizeof *given);
    for (const Cell *cell = reading->row->cells; cell; cell = cell->next)
        if (is_passed_on(reading, cell) && cell->text == cell->column->text)
            buffer_add(tags, &(Tag){cell->column->heading, cell->text}, sizeof(Tag));
    reading->table->arena->failed |= tags->failed;
    return (Tags){(Tag *)tags->bytes, (int)(tags->size / sizeof(Tag))};
}
