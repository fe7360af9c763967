#include <criterion/criterion.h>
#include <math.h>
#include <stdio.h>

#include "base/random.h"
#include "formats/maps/area.h"
#include "formats/maps/values.h"

Test(values, numbers_as_spreadsheets_write_them) {
    static const struct {
        const char *text;
        Mark mark;
        double number;
    } cases[] = {
        {"12", MARK_UNKNOWN, 12},        {"1,5", MARK_UNKNOWN, 1.5},
        {"0,125", MARK_UNKNOWN, 0.125},  {"1.234,5", MARK_POINT, 1234.5},
        {"1,234.5", MARK_COMMA, 1234.5}, {"1 234,5", MARK_UNKNOWN, 1234.5},
        {"1'234", MARK_UNKNOWN, 1234},   {"1,234", MARK_POINT, 1234},
        {"1,234", MARK_COMMA, 1.234},    {"1.234.567", MARK_UNKNOWN, 1234567},
        {"1,5E+03", MARK_UNKNOWN, 1500}, {"-0.5", MARK_UNKNOWN, -0.5},
    };
    bool ambiguous = false;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        cr_expect_eq(parse_number(cases[i].text, cases[i].mark, &ambiguous), cases[i].number, "%s",
                     cases[i].text);
    static const char *const wrong[] = {"", "12 m", "1,2,3", "1 2", "nan", "0x10", "1e999", "1-2"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        cr_expect(isnan(parse_number(wrong[i], MARK_UNKNOWN, &ambiguous)) && !ambiguous, "%s",
                  wrong[i]);
    cr_expect(isnan(parse_number("1.234", MARK_UNKNOWN, &ambiguous)) && ambiguous);
    cr_expect(isnan(parse_number("1,234", MARK_EITHER, &ambiguous)) && ambiguous);
}

Test(values, any_grouped_number_reads_back) {
    Random random = {7};
    for (int i = 0; i < 2000; i++) {
        int thousands = 1 + random_below(&random, 999);
        int units = random_below(&random, 1000);
        int hundredths = random_below(&random, 100);
        const char *marks = (const char *[]){",.", ".,", " ,", "'."}[i % 4];
        char text[40];
        snprintf(text, sizeof text, "%d%c%03d%c%02d", thousands, marks[0], units, marks[1],
                 hundredths);
        bool ambiguous = false;
        cr_assert_float_eq(parse_number(text, MARK_UNKNOWN, &ambiguous),
                           thousands * 1000 + units + hundredths / 100.0, 1e-9, "%s", text);
    }
}

Test(values, codes_are_the_same_however_a_word_is_written) {
    static const char *const cases[][2] = {{"One-Way ", "oneway"},
                                           {"Straße", "strasse"},
                                           {"Länge", "lange"},
                                           {"La\u0308nge", "lange"},
                                           {"ＦＴ", "ft"},
                                           {"-1.00", "-1"},
                                           {"10", "10"},
                                           {"10.0", "10"},
                                           {"1.50", "1.5"},
                                           {"<>", "<>"},
                                           {"", ""}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Code code = code_of(cases[i][0]);
        cr_expect_str_eq(code.text, cases[i][1]);
    }
}

static bool holds(const json_t *polygons, Position position) {
    Arena arena = {0};
    bool is_inside = area_holds(area_index(&arena, polygons), position);
    arena_free(&arena);
    return is_inside;
}

static bool holds(const json_t *area, double x, double y) {
    Arena arena = {0};
    bool is_inside = area_holds(area_index(&arena, area), (Position){x, y});
    arena_free(&arena);
    return is_inside;
}

Test(values, an_area_with_a_hole_and_a_box) {
    json_t *given =
        json_string("{\"type\": \"Polygon\", \"coordinates\": [[[0,0],[4,0],[4,4],[0,4],[0,0]],"
                    "[[1,1],[2,1],[2,2],[1,2],[1,1]]]}");
    json_t *area = area_from_json(given);
    cr_expect(holds(area, (Position){3, 3}));
    cr_expect_not(holds(area, (Position){1.5, 1.5}));
    cr_expect_not(holds(area, (Position){5, 3}));
    json_t *again = area_from_json(area);
    cr_expect(json_equal(area, again));
    json_decref(again);
    json_decref(area);
    json_string_set(given, "0,0,2,1");
    area = area_from_json(given);
    cr_expect(holds(area, (Position){1.5, 0.5}) && !holds(area, (Position){0.5, 1.5}));
    json_decref(area);
    json_string_set(given, "0,0,2");
    cr_expect_null(area_from_json(given));
    json_decref(given);
}
