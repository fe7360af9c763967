#include <criterion/criterion.h>
#include <string.h>

#include "base/random.h"
#include "formats/maps/tables/shape.h"

enum { MOST_PARTS = 3, MOST_POSITIONS = 5 };

typedef struct {
    int part_count, counts[MOST_PARTS];
    Position positions[MOST_PARTS][MOST_POSITIONS];
    bool has_height, has_measure, is_big_endian, is_iso;
} Lines;

static Lines random_lines(Random *random) {
    int form = random_below(random, 16);
    Lines lines = {1 + random_below(random, MOST_PARTS), .has_height = form & 1, form & 2, form & 4,
                   form & 8};
    for (int part = 0; part < lines.part_count; part++) {
        lines.counts[part] = 2 + random_below(random, MOST_POSITIONS - 1);
        for (int at = 0; at < lines.counts[part]; at++)
            lines.positions[part][at] = (Position){at + random_below(random, 1000) / 1e4,
                                                   -random_below(random, 1000000) / 7.0};
    }
    return lines;
}

static void put_whole(Buffer *hex, const Lines *lines, uint64_t whole, int size) {
    for (int i = 0; i < size; i++)
        buffer_format(hex, "%02X",
                      (unsigned)(whole >> 8 * (lines->is_big_endian ? size - 1 - i : i) & 0xFF));
}

static void put_head(Buffer *hex, const Lines *lines, uint64_t type, int srid, int count) {
    uint64_t iso = 1000 * lines->has_height + 2000 * lines->has_measure;
    uint64_t bits = (uint64_t)(4 * lines->has_height + 2 * lines->has_measure + (srid > 0)) << 29;
    put_whole(hex, lines, !lines->is_big_endian, 1);
    put_whole(hex, lines, type + (lines->is_iso ? iso : bits), 4);
    if (srid && !lines->is_iso)
        put_whole(hex, lines, (uint64_t)srid, 4);
    put_whole(hex, lines, (uint64_t)count, 4);
}

static void write_both(const Lines *lines, Buffer *hex, Buffer *text) {
    put_head(hex, lines, 5, 27700, lines->part_count);
    buffer_format(text, "%sMULTILINESTRING %s%s(", lines->is_iso ? "" : "SRID=27700;",
                  lines->has_height ? "Z" : "", lines->has_measure ? "M" : "");
    for (int part = 0; part < lines->part_count; part++) {
        put_head(hex, lines, 2, 0, lines->counts[part]);
        buffer_add_text(text, part ? "), (" : "(");
        for (int at = 0; at < lines->counts[part]; at++) {
            double numbers[] = {lines->positions[part][at].x, lines->positions[part][at].y, 8, 9};
            buffer_add_text(text, at ? "," : "");
            for (int i = 0; i < 2 + lines->has_height + lines->has_measure; i++) {
                uint64_t bits = 0;
                memcpy(&bits, &numbers[i], sizeof bits);
                put_whole(hex, lines, bits, sizeof bits);
                buffer_format(text, " %.17g", numbers[i]);
            }
        }
    }
    buffer_add_text(text, "))");
}

static void expect_part(const Part *part, const Position *positions, int count) {
    cr_assert(part->kind == PART_LINE && part->count == count);
    for (int at = 0; at < count; at++)
        cr_assert(part->positions[at].x == positions[at].x &&
                  part->positions[at].y == positions[at].y);
}

/* Reads the text whole, and then cut off at any place, which must fail. */
static void expect_lines(const Lines *lines, Buffer *text, bool (*read)(const char *, Shape *),
                         Random *random) {
    Shape shape = {0};
    Arena arena = {0};
    Part *parts = NULL;
    cr_assert(looks_like_geometry(text->bytes) && read(text->bytes, &shape), "%s", text->bytes);
    cr_assert_eq(shape.srid, lines->is_iso ? 0 : 27700);
    cr_assert_eq(shape_keep(&shape, &arena, &parts), lines->part_count);
    for (int part = 0; part < lines->part_count; part++)
        expect_part(&parts[part], lines->positions[part], lines->counts[part]);
    text->bytes[random_below(random, (int)text->size)] = '\0';
    cr_assert_not(read(text->bytes, &shape), "%s", text->bytes);
    shape_free(&shape);
    arena_free(&arena);
    buffer_free(text);
}

Test(shapes, any_lines_read_back_from_wkb_and_wkt) {
    Random random = {15};
    for (int i = 0; i < 500; i++) {
        Lines lines = random_lines(&random);
        Buffer hex = {0};
        Buffer text = {0};
        write_both(&lines, &hex, &text);
        expect_lines(&lines, &hex, wkb_read, &random);
        expect_lines(&lines, &text, wkt_read, &random);
    }
}

Test(shapes, counts_and_depths_are_not_trusted) {
    Shape shape = {0};
    Buffer hex = {0};
    Buffer text = {0};
    cr_expect_not(wkb_read("0102000000FFFFFFFF", &shape));
    cr_expect_not(wkb_read("0103000000FFFFFFFFFFFFFFFF", &shape));
    cr_expect_not(wkt_read("LINESTRING (0 0, nan 1)", &shape));
    for (int depth = 0; depth < 100 * 1000; depth++) {
        buffer_add_text(&hex, "010700000001000000");
        buffer_add_text(&text, "GEOMETRYCOLLECTION(");
    }
    cr_expect_not(wkb_read(hex.bytes, &shape));
    cr_expect_not(wkt_read(text.bytes, &shape));
    buffer_free(&hex);
    buffer_free(&text);
    shape_free(&shape);
}

Test(shapes, other_texts_do_not_look_like_them) {
    static const char *const texts[] = {"Point Road", "Point (north)", "0102", "{A1B2}",
                                        "01a94f3bd1e7c2558f0d6b7a9c4e1f20837d5b6a9c0e4f1a"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        cr_expect_not(looks_like_geometry(texts[i]), "%s", texts[i]);
}
