#include "formats/maps/sheet.h"

#include <ctype.h>
#include <string.h>

#include "base/spelling.h"
#include "base/words.h"

enum { MOST_TITLE_LINES = 30, LONGEST_HEADING = 40 };

#define NO_BREAK_SPACE "\u00A0"

/* Our name for each column, and its headings in lower case without spaces and signs. */
static const struct {
    const char *name, *headings;
} COLUMNS[COLUMN_COUNT] = {
    {"cost", "cost"},
    {"length", "length len distance dist metres meters shapelength shapeleng"},
    {"time", "time traveltime duration"},
    {"service_cost", "servicecost"},
    {"service_time", "servicetime"},
    {"demand", "demand load quantity qty"},
    {"reverse_demand", "reversedemand"},
    {"max_height", "maxheight"},
    {"max_width", "maxwidth"},
    {"max_length", "maxlength"},
    {"max_weight", "maxweight"},
    {"lon", "lon lng long longitude"},
    {"lat", "lat latitude"},
    {"from_lon", "fromlon fromlng fromlongitude startlon startlng lonfrom lon1"},
    {"from_lat", "fromlat fromlatitude startlat latfrom lat1"},
    {"to_lon", "tolon tolng tolongitude endlon endlng lonto lon2"},
    {"to_lat", "tolat tolatitude endlat latto lat2"},
    {"x", "x easting"},
    {"y", "y northing"},
    {"from_x", "fromx startx xfrom x1"},
    {"from_y", "fromy starty yfrom y1"},
    {"to_x", "tox endx xto x2"},
    {"to_y", "toy endy yto y2"},
    {"wkt", "wkt geometry geom thegeom wktgeom"},
    {"from", "from fromnode fromid source start startnode node1 u"},
    {"to", "to tonode toid target end endnode node2 v"},
    {"id", "id linkid streetid stopid"},
    {"name", "name street streetname road roadname address"},
    {"oneway", "oneway isoneway"},
    {"required", "required serve"},
    {"service", "service"},
    {"highway", "highway"},
    {"maxspeed", "maxspeed speed"},
    {"role", "role type kind"},
    {"depot", "depot isdepot"},
    {"closed", "closed"},
    {"passes", "passes"},
    {"priority", "priority"},
    {"route", "route"},
    {"time_window", "timewindow"},
};

typedef enum { QUANTITY_OTHER, QUANTITY_LENGTH, QUANTITY_TIME, QUANTITY_WEIGHT } Quantity;

static const struct {
    const char *names;
    double factor;
    Quantity quantity;
} UNITS[] = {
    {"m metres meters", 1, QUANTITY_LENGTH}, {"km kilometres kilometers", 1000, QUANTITY_LENGTH},
    {"ft feet", 0.3048, QUANTITY_LENGTH},    {"mi miles", 1609.344, QUANTITY_LENGTH},
    {"s sec seconds", 1, QUANTITY_TIME},     {"min mins minutes", 60, QUANTITY_TIME},
    {"h hours", 3600, QUANTITY_TIME},        {"t tonnes", 1, QUANTITY_WEIGHT},
    {"kg", 0.001, QUANTITY_WEIGHT},
};

const char *column_name(Column column) {
    return COLUMNS[column].name;
}

/* Reads a cell that begins with a quote, up to the closing one. */
static const char *read_quoted(Sheet *sheet, const char *at) {
    for (at++; *at && (*at != '"' || at[1] == '"'); at++) {
        at += *at == '"';
        sheet->next_line += *at == '\n';
        buffer_add(&sheet->texts, *at == '\n' ? " " : at, 1);
    }
    sheet->unclosed = !*at;
    return at + (*at != '\0');
}

static void end_cell(Sheet *sheet, size_t start) {
    buffer_add(&sheet->texts, "", 1);
    if (sheet->texts.failed)
        return;
    char *cell = sheet->texts.bytes + start;
    char *kept = cell;
    for (const char *at = cell; *at; at++) {
        bool is_space = strncmp(at, NO_BREAK_SPACE, 2) == 0;
        *kept++ = (char)(is_space ? ' ' : *at);
        at += is_space;
    }
    *kept = '\0';
    if (sheet->count < MAX_CELLS)
        sheet->starts[sheet->count++] = (size_t)(trim_spaces(cell) - sheet->texts.bytes);
}

static bool read_row(Sheet *sheet) {
    const char ends[] = {sheet->delimiter, '\n', '\0'};
    const char *at = sheet->rest;
    if (!*at)
        return false;
    sheet->line = sheet->next_line++;
    sheet->texts.size = 0;
    sheet->count = 0;
    for (bool more = true; more; at += *at != '\0') {
        size_t start = sheet->texts.size;
        if (at[strspn(at, " ")] == '"')
            at = read_quoted(sheet, at + strspn(at, " "));
        size_t length = strcspn(at, ends);
        buffer_add(&sheet->texts, at, length);
        end_cell(sheet, start);
        at += length;
        more = *at == sheet->delimiter;
    }
    sheet->rest = at;
    sheet->builder->scratch.failed |= sheet->texts.failed;
    return !sheet->texts.failed;
}

static const char *cell_at(const Sheet *sheet, int place) {
    return place != NONE && place < sheet->count ? sheet->texts.bytes + sheet->starts[place] : "";
}

const char *sheet_cell(const Sheet *sheet, Column column) {
    const char *text = cell_at(sheet, sheet->places[column]);
    return *text ? text : NULL;
}

/* The cells up to the last that holds something. */
static int filled_width(const Sheet *sheet) {
    int width = sheet->count;
    while (width > 0 && !*cell_at(sheet, width - 1))
        width--;
    return width;
}

bool sheet_next(Sheet *sheet) {
    while (read_row(sheet))
        if (filled_width(sheet) > 0 || sheet->unclosed)
            return true;
    return false;
}

typedef struct {
    char text[LONGEST_HEADING];
} Heading;

static Heading plain_heading(const char *text, size_t length) {
    Heading heading = {""};
    for (size_t i = 0, used = 0; i < length && used + 1 < sizeof heading.text; i++)
        if (isalnum((unsigned char)text[i]) || text[i] & 0x80)
            heading.text[used++] = text[i];
    return heading;
}

static int column_headed(Heading heading) {
    for (int column = 0; column < COLUMN_COUNT; column++)
        if (word_in(heading.text, COLUMNS[column].headings))
            return column;
    return NONE;
}

static Quantity quantity_of(int column) {
    if (column == COLUMN_TIME || column == COLUMN_SERVICE_TIME)
        return QUANTITY_TIME;
    if (column == COLUMN_LENGTH || (column >= COLUMN_MAX_HEIGHT && column <= COLUMN_MAX_LENGTH))
        return QUANTITY_LENGTH;
    return column == COLUMN_MAX_WEIGHT ? QUANTITY_WEIGHT : QUANTITY_OTHER;
}

/* 0 for a unit that is not known, and 1 in a column whose units are the user's. */
static double unit_factor(int column, Heading unit) {
    for (size_t i = 0; i < sizeof UNITS / sizeof *UNITS; i++)
        if (UNITS[i].quantity == quantity_of(column) && word_in(unit.text, UNITS[i].names))
            return UNITS[i].factor;
    return quantity_of(column) == QUANTITY_OTHER ? 1 : 0;
}

/* A heading may end in a unit: "Length (km)", "demand_kg". */
static int read_heading(const char *text, double *unit) {
    size_t length = strlen(text);
    int column = column_headed(plain_heading(text, length));
    *unit = 1;
    if (column != NONE)
        return column;
    size_t before = strcspn(text, "([");
    bool bracketed = before < length;
    while (!bracketed && before > 0 && !strchr(" _/", text[before - 1]))
        before--;
    column = column_headed(plain_heading(text, before));
    Heading rest = plain_heading(text + before, length - before);
    *unit = unit_factor(column, rest);
    bool is_unit =
        column < COLUMN_LON &&
        word_in(rest.text, "m km ft mi miles s sec min h kg t l m3 metres meters seconds minutes");
    return bracketed || is_unit ? column : NONE;
}

static bool is_header(Sheet *sheet) {
    for (int column = 0; column < COLUMN_COUNT; column++)
        sheet->places[column] = NONE;
    for (int place = 0; place < sheet->count; place++) {
        double unit = 1;
        int column = read_heading(cell_at(sheet, place), &unit);
        if (column != NONE && !sheet_has(sheet, column)) {
            sheet->places[column] = place;
            sheet->units[column] = unit;
        }
    }
    sheet->width = sheet->count;
    bool has_pair = sheet_has(sheet, COLUMN_FROM) && sheet_has(sheet, COLUMN_TO);
    for (int column = COLUMN_LON; column < COLUMN_WKT; column += 2)
        has_pair |= sheet_has(sheet, column) && sheet_has(sheet, column + 1);
    return has_pair ||
           (sheet_has(sheet, COLUMN_WKT) && (sheet->count > 1 || sheet->delimiter == ','));
}

bool sheet_open(Sheet *sheet, Builder *builder, const char *text) {
    *sheet = (Sheet){builder};
    for (const char *delimiter = "\t;|,"; *delimiter; delimiter++) {
        sheet->delimiter = *delimiter;
        sheet->rest = text;
        sheet->next_line = 1;
        for (int rows = 0; rows < MOST_TITLE_LINES && sheet_next(sheet); rows++)
            if (is_header(sheet))
                return true;
        sheet->unclosed = false;
    }
    return false;
}

void sheet_close(Sheet *sheet) {
    buffer_free(&sheet->texts);
}

void sheet_check_header(Sheet *sheet) {
    const char *names[COLUMN_COUNT + 1] = {0};
    for (int column = 0; column < COLUMN_COUNT; column++)
        names[column] = COLUMNS[column].name;
    for (int place = 0; place < sheet->count; place++) {
        const char *text = cell_at(sheet, place);
        double unit = 1;
        int column = read_heading(text, &unit);
        const char *hint = strlen(text) > 4 ? nearest_name(text, names) : NULL;
        if (column != NONE && sheet->places[column] != place && column != COLUMN_NAME)
            sheet_fail(sheet, "the columns \"%s\" and \"%s\" both mean %s; rename or remove one",
                       cell_at(sheet, sheet->places[column]), text, column_name(column));
        else if (column != NONE && unit == 0)
            sheet_fail(sheet, "the unit of the column \"%s\" is none of %s", text,
                       column == COLUMN_MAX_WEIGHT ? "t, kg" : "m, km, ft, mi, s, min, h");
        else if (column == NONE && *text)
            builder_warn(sheet->builder, arena_format(&sheet->builder->instance->arena,
                                                      "The column \"%s\" is ignored%s%s%s", text,
                                                      hint ? "; did you mean \"" : ".",
                                                      hint ? hint : "", hint ? "\"?" : ""));
    }
}

bool sheet_check_row(Sheet *sheet) {
    bool ends_early = !*sheet->rest && sheet->rest[-1] != '\n' && sheet->count < sheet->width;
    if (sheet->unclosed || ends_early)
        return fail_at(sheet->builder->faults, STATUS_UNREADABLE, NULL, sheet->line,
                       "the file is cut off: %s",
                       sheet->unclosed ? "a quote is never closed" : "its last row lacks cells");
    return filled_width(sheet) <= sheet->width ||
           sheet_fail(sheet,
                      "the row has %d cells, but the header has %d; a cell that holds \"%c\", "
                      "as a name or a decimal number may, needs quotes around it",
                      filled_width(sheet), sheet->width, sheet->delimiter);
}
