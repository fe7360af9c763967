/* The file of the option `addresses` as a table, and its rows as addresses. It is read with a
 * builder of its own, so that its faults and warnings are not taken for the map's. */
#include <string.h>

#include "base/words.h"
#include "formats/formats.h"
#include "formats/json_out.h"
#include "formats/maps/addresses/list.h"
#include "formats/maps/readers.h"
#include "formats/maps/tables/layers.h"
#include "formats/maps/tables/reading.h"
#include "model/geometry.h"

static const FieldKind FIELDS[] = {
    FIELD_SERVICE_TIME, FIELD_DEMAND,     FIELD_DEMAND_2,    FIELD_DEMAND_3, FIELD_DEMAND_4,
    FIELD_BINS,         FIELD_BIN_WEIGHT, FIELD_BIN_TIME,    FIELD_ID,       FIELD_NAME,
    FIELD_STREET,       FIELD_EXCLUDE,    FIELD_HOUSE_NUMBER};

typedef struct {
    Builder *builder; /* the map's */
    const MapOptions *options;
    Map map; /* with the list's own builder, and the options as they apply to it */
    Reading *reading;
    int without_demand;
} ListReader;

static bool is_for_list(FieldKind field) {
    bool found = field == FIELD_FREQUENCY || field == FIELD_DAY ||
                 (field >= FIELD_LON && field <= FIELD_GEOMETRY);
    for (size_t i = 0; i < sizeof FIELDS / sizeof *FIELDS; i++)
        found |= field == FIELDS[i];
    return found;
}

static bool is_own_choice(const ListReader *reader, size_t index) {
    return index < json_array_size(reader->options->address_columns);
}

/* An entry of the option `column` holds for the list too, where it names one of the list's columns.
 */
static json_t *choices_for(const ListReader *reader, const Table *table) {
    const MapOptions *options = &reader->map.options;
    json_t *choices = json_array();
    for (size_t i = 0; i < count_choices(options); i++) {
        Choice choice = choice_at(options, i, table);
        if (is_own_choice(reader, i) || (choice.column && is_for_list(choice.field)))
            json_push(&choices, json_incref(json_array_get(options->columns, i)));
    }
    return choices;
}

static void claim_columns(const ListReader *reader) {
    const MapOptions *options = reader->options;
    bool *has_column = ARENA_NEW(&reader->builder->scratch, bool, count_choices(options));
    for (size_t i = 0; has_column && i < count_choices(options); i++) {
        Choice choice = choice_at(options, i, reader->reading->table);
        has_column[i] = choice.column && is_for_list(choice.field);
    }
    options->addresses->has_column = has_column;
}

/* A row whose coordinates cannot be read is an address without a position, and so no fault. */
static void survey(Reading *reading) {
    Table *table = reading->table;
    for (int i = 0; i < table->column_count; i++) {
        Meaning *meaning = &table->columns[i]->meaning;
        const Unit *unit = meaning->unit;
        *meaning = address_meaning_of(table->columns[i]->heading);
        meaning->unit = meaning->unit ? meaning->unit : unit;
    }
    table->holds_faults = true;
    find_geometry(reading);
    table->holds_faults = false;
}

static bool has_positions(const Reading *reading) {
    return reading->kinds & (ROW_POINTS | ROW_POLYGONS);
}

static bool is_called_addresses(const Reading *reading) {
    return has_positions(reading) &&
           code_holds(reading->table->name, "addr adres direcc enderec bins house haus");
}

static bool has_points(const Reading *reading) {
    return reading->kinds & ROW_POINTS && !code_holds(reading->table->name, "depot facilit");
}

static bool is_any_layer(const Reading *reading) {
    return !reading->table->is_left_out;
}

/* The layer that the option names, or the only one that passes the first test that any passes. */
static Reading *choose_layer(Reading *readings, int count) {
    static bool (*const tests[])(const Reading *) = {is_called_addresses, has_points, has_positions,
                                                     is_any_layer};
    const char *wanted = json_string_value(json_array_get(readings->map->options.layers, 0));
    const char *names = "";
    Reading *chosen = NULL;
    int passed = 0;
    for (size_t test = 0; passed == 0 && test < sizeof tests / sizeof *tests; test++) {
        for (Reading *reading = readings; reading < readings + count; reading++) {
            const char *name = reading->table->name ? reading->table->name : "";
            names =
                test == 0 && strlen(names) < 200 ? list_with(reading->table, names, name) : names;
            if (tests[test](reading) && (!wanted || strcasecmp(name, wanted) == 0) && ++passed)
                chosen = reading;
        }
    }
    if (passed != 1)
        fail(readings->table->builder->faults, STATUS_INVALID,
             "%s; the option address_layer takes one of %s",
             passed ? "several layers may be the addresses" : "the file has no such layer", names);
    return passed == 1 ? chosen : NULL;
}

/* Leaves each row one point or none: its first, or the centre of its first building. Returns how
 * many more of them are off the earth than on it. */
static int keep_one_point(Table *table) {
    int balance = 0;
    for (Row *row = table->rows; row < table->rows + table->row_count; row++) {
        Part *best = NULL;
        for (int i = row->part_count - 1; i >= 0; i--) {
            Part *part = &row->parts[i];
            if (part->count > 0 &&
                (part->kind == PART_POINT ||
                 (part->kind == PART_OUTER_RING && (!best || best->kind == part->kind))))
                best = part;
        }
        Position centre = best ? ring_centre(best->positions, best->count) : (Position){NAN, NAN};
        row->part_count = best && fabs(centre.x) <= MAX_NUMBER && fabs(centre.y) <= MAX_NUMBER;
        if (row->part_count) {
            best->positions[0] = centre;
            row->parts[0] = (Part){PART_POINT, best->positions, 1};
            balance += why_not_on_earth(centre) ? 1 : -1;
        }
    }
    return balance;
}

/* In any system on the earth, 0,0 stands for an address that a geocoder did not find. */
static void drop_origins(Table *table) {
    for (Row *row = table->rows; row < table->rows + table->row_count; row++)
        if (row->part_count && row->parts->positions->x == 0 && row->parts->positions->y == 0)
            row->part_count = 0;
}

/* The option crs is the list's only if the list names no system and is not in degrees. */
static Coordinates locate(ListReader *reader) {
    Reading *reading = reader->reading;
    Table *table = reading->table;
    MapOptions *options = &reader->map.options;
    bool is_projected = keep_one_point(table) > 0;
    bool names_system = table->crs || reading->srid;
    options->crs = options->address_crs;
    if (!options->crs && !names_system && is_projected)
        options->crs = reader->options->crs;
    if (!options->crs && !names_system)
        return reading->source == FIELD_LON ? COORDINATES_LON_LAT : COORDINATES_NONE;
    if (!word_in(options->crs, "plane"))
        drop_origins(table);
    place_on_earth(reading);
    return reading->coordinates == COORDINATES_LON_LAT ? COORDINATES_LON_LAT : COORDINATES_NONE;
}

static bool check_positions(const Reading *reading) {
    Table *table = reading->table;
    const char *headings = "";
    if (has_positions(reading)) {
        if (table->held)
            table_warn(table, "Some positions cannot be read, such as this: %s.", table->held);
        return true;
    }
    if (table->held)
        return fail(table->builder->faults, STATUS_INVALID, "%s", table->held);
    for (int i = 0; i < table->column_count && strlen(headings) < 120; i++)
        headings = list_with(table, headings, table->columns[i]->heading);
    return table_fail(table, NULL, NULL,
                      "there are no points and no buildings%s%s. Addresses are not looked up, so a "
                      "sheet needs lon and lat, x and y, or wkt; the option address_column names "
                      "them, as lon=COLUMN",
                      *headings ? " in the columns " : "", headings);
}

/* A list in GeoJSON, such as [12, 0.24], has become "12;0.24". */
static void read_demands(Reading *reading, double *demands) {
    const Use *use = use_in_row(reading, FIELD_DEMAND);
    const char *whole = use ? use->column->text : "";
    char *rest = strchr(whole, ';') ? arena_text(reading->table->arena, whole) : NULL;
    demands[0] = rest ? NAN : amount_in_row(reading, FIELD_DEMAND);
    for (int k = 1; k < MAX_DIMENSIONS; k++)
        demands[k] = amount_in_row(reading, FIELD_DEMAND_2 + k - 1);
    for (int k = 0; rest && k < MAX_DIMENSIONS; k++) {
        demands[k] = amount_of(reading, use, trim_spaces(strsep(&rest, ";")));
        if (!(demands[k] >= 0 && demands[k] <= MAX_NUMBER) || (rest && k + 1 == MAX_DIMENSIONS)) {
            refuse_value(reading, FIELD_DEMAND,
                         table_text(reading->table, "must be 1 to %d numbers, not \"%s\"",
                                    MAX_DIMENSIONS, excerpt(reading->table, whole)));
            return;
        }
    }
}

static void read_address(ListReader *reader) {
    Reading *reading = reader->reading;
    const Row *row = reading->row;
    const char *id = text_in_row(reading, FIELD_ID);
    AddressFields fields = {id ? id : row->id,
                            text_in_row(reading, FIELD_NAME),
                            text_in_row(reading, FIELD_STREET),
                            text_in_row(reading, FIELD_HOUSE_NUMBER),
                            .time = amount_in_row(reading, FIELD_SERVICE_TIME),
                            amount_in_row(reading, FIELD_BINS),
                            amount_in_row(reading, FIELD_BIN_WEIGHT),
                            amount_in_row(reading, FIELD_BIN_TIME)};
    read_demands(reading, fields.demand);
    /* Among weights, a count of bins would be a wrong weight. */
    if (isnan(fields.demand[0]) && isnan(fields.bin_weight) &&
        isnan(reader->options->bin_weight[0]) &&
        (reading->uses[FIELD_DEMAND] || reading->uses[FIELD_BIN_WEIGHT])) {
        fields.demand[0] = 0;
        reader->without_demand++;
    }
    MapAddress *added = add_address(reader->builder, reader->options, &fields);
    if (!added)
        return;
    added->visits = read_visits(reading);
    added->address.located = row->part_count > 0;
    if (added->address.located)
        added->address.position = row->parts->positions[0];
    want_columns(row);
}

static void read_rows(ListReader *reader) {
    Reading *reading = reader->reading;
    Table *table = reading->table;
    int excluded = 0;
    begin_judging(reading, ROW_ANY);
    for (size_t i = 0; i < sizeof FIELDS / sizeof *FIELDS; i++) {
        find_columns(reading, FIELDS[i], FIELDS[i]);
        keep_uses(reading, FIELDS[i], FIELDS[i]);
    }
    judge_days(reading);
    for (int i = 0; i < table->row_count && !reader->builder->is_full; i++) {
        take_row(reading, &table->rows[i]);
        if (switch_in_row(reading, FIELD_EXCLUDE) == 1)
            excluded++;
        else
            read_address(reader);
    }
    take_row(reading, NULL);
    if (excluded == table->row_count)
        table_fail(table, NULL, NULL, "every row is excluded");
    else if (excluded)
        table_warn(table, "%d row%s excluded.", excluded, excluded == 1 ? " is" : "s are");
    if (reader->without_demand)
        table_warn(table, "%d row%s no demand, and %s 0. The option bin_weight gives one.",
                   reader->without_demand, reader->without_demand == 1 ? " has" : "s have",
                   reader->without_demand == 1 ? "counts as" : "count as");
    warn_of_table(reading);
}

static void read_chosen_layer(ListReader *reader) {
    MapOptions *options = &reader->map.options;
    json_t *choices = choices_for(reader, reader->reading->table);
    options->columns = choices;
    reader->map.arena->failed |= !choices;
    reader->reading->is_read = true;
    claim_columns(reader);
    if (choices && check_choices(options, &reader->reading->table, 1) &&
        check_positions(reader->reading)) {
        reader->options->addresses->coordinates = locate(reader);
        read_rows(reader);
    }
    json_decref(choices);
}

static void read_tables(ListReader *reader, Table *tables, int count) {
    Reading *readings = ARENA_NEW(reader->map.arena, Reading, count);
    if (!builder_is_sound(reader->map.builder))
        return;
    for (int i = 0; i < count; i++) {
        readings[i] = (Reading){&tables[i], &reader->map, .role = NONE, .is_address_list = true};
        survey(&readings[i]);
    }
    if (!reader->map.arena->failed && (reader->reading = choose_layer(readings, count)))
        read_chosen_layer(reader);
    if (reader->builder->report && !reader->map.arena->failed)
        report_layers(reader->builder, "address_layers", readings, count);
}

static void read_single_table(ListReader *reader, const Document *document) {
    Builder *builder = reader->map.builder;
    Field root = field_root(document->json, "", builder->faults);
    Table table;
    table_init(&table, builder);
    if (geojson_recognises(document->json))
        table_from_geojson(&table, &root);
    else if (document->text && !osm_pbf_recognises(document->text, document->size) &&
             !osm_xml_recognises(document->text))
        table_from_csv(&table, &reader->map.options, document->text);
    else
        fail(builder->faults, STATUS_INVALID,
             "this is no sheet, GeoJSON or GIS layer; for the map's own, give addresses as osm");
    read_tables(reader, &table, 1);
    table_free(&table);
}

static void read_layers(ListReader *reader, const Document *document) {
    Builder *builder = reader->map.builder;
    const MapOptions *options = &reader->map.options;
    Layers layers;
    Table *tables =
        document_layers(document, options->address_crs, options->layers, &layers, builder->faults)
            ? tables_from_layers(builder, options, layers.items, layers.count)
            : NULL;
    for (int i = 0; i < layers.warning_count; i++)
        builder_warn(builder, arena_text(&builder->instance->arena, layers.warnings[i]));
    if (layers.encoding_is_guessed)
        builder_warn(builder, GUESSED_ENCODING_WARNING);
    if (tables)
        read_tables(reader, tables, layers.count);
    for (int i = 0; tables && i < layers.count; i++)
        table_free(&tables[i]);
    layers_free(&layers);
}

static void pass_on_faults(const Faults *own, Faults *faults) {
    for (const Fault *fault = own->items; fault < own->items + own->count; fault++) {
        char pointer[sizeof fault->pointer + 20];
        snprintf(pointer, sizeof pointer, "/addresses%.199s", fault->pointer);
        if (fault->line)
            fail_at(faults, own->status, pointer, 0, "line %d of the addresses: %s", fault->line,
                    fault->message);
        else
            fail_at(faults, own->status, pointer, 0, "in the addresses: %s", fault->message);
    }
    faults->dropped += own->dropped;
}

/* The entries of address_column come first, and so win. */
static json_t *all_choices(const MapOptions *options) {
    const json_t *lists[] = {options->address_columns, options->columns};
    json_t *choices = json_array();
    for (int list = 0; list < 2; list++)
        for (size_t i = 0; i < json_array_size(lists[list]); i++)
            json_push(&choices, json_incref(json_array_get(lists[list], i)));
    return choices;
}

static void read_with(Builder *own, ListReader *reader) {
    const Document *document = reader->options->address_file;
    MapOptions options = *reader->options;
    json_t *choices = all_choices(&options);
    options.columns = choices;
    options.layers = options.address_layers;
    options.crs = options.address_crs;
    options.frequencies = NULL;
    options.addresses = NULL;
    own->scratch.failed |= !choices;
    own->max_nodes = reader->builder->max_nodes;
    map_init(&reader->map, own, &options);
    if (document->encoding_is_guessed)
        builder_warn(own, GUESSED_ENCODING_WARNING);
    if (document_has_layers(document))
        read_layers(reader, document);
    else
        read_single_table(reader, document);
    json_decref(choices);
}

void read_address_file(Builder *builder, const MapOptions *options) {
    Faults faults = {0};
    Builder own;
    if (builder_init(&own, &faults)) {
        read_with(&own, &(ListReader){builder, options});
        for (int i = 0; i < own.instance->warning_count; i++)
            builder_warn(builder, arena_format(&builder->instance->arena, "Addresses: %s",
                                               own.instance->warnings[i]));
        instance_free(builder_finish(&own));
    }
    pass_on_faults(&faults, builder->faults);
}
