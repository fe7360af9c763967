#include "formats/exports/instructions.h"

#include <ctype.h>
#include <string.h>

#include "formats/exports/junctions.h"
#include "formats/exports/road_words.h"

static void write_turn(Buffer *out, const char *turn) {
    if (strcmp(turn, "U-turn") == 0)
        buffer_add_text(out, "turn round, ");
    else
        buffer_format(out, "%s %s, ", strcmp(turn, "straight on") == 0 ? "go" : "turn", turn);
}

static void write_distance(Buffer *out, double metres) {
    if (metres < 995)
        buffer_format(out, "%.0f m", fmax(round(metres / 10) * 10, 10));
    else
        buffer_format(out, "%.1f km", metres / 1000);
}

static void write_move(Buffer *out, Export *export, const Stretch *stretch) {
    if (stretch->keep)
        buffer_format(out, "keep %s, ", stretch->keep);
    else if (stretch->turn)
        write_turn(out, stretch->turn);
    buffer_add_text(out, stretch_action(export, stretch));
    const char *road = stretch->name ? stretch->name : describe_road(export, stretch);
    if (road)
        buffer_format(out, "%s %s%s", stretch->first->type == STEP_DRIVE ? " along" : "",
                      stretch->name ? "" : "the ", road);
    buffer_add_text(out, " for ");
    write_distance(out, stretch->distance);
    if (stretch->until)
        buffer_format(out, " to %s%s",
                      junction_degree(export, stretch->last->to) == 1 ? "the " : "",
                      stretch->until);
    if (stretch->passes)
        buffer_format(out, " (pass %d of %d)", stretch->pass, stretch->passes);
}

void write_instruction(Buffer *out, Export *export, const Route *route, const Stretch *stretch) {
    size_t start = out->size;
    if (step_moves(stretch->first))
        write_move(out, export, stretch);
    else if (stretch->first->type == STEP_BREAK)
        buffer_add_text(out, break_text(export, route, stretch->first));
    else
        buffer_format(out, "%s at %s", stretch_action(export, stretch), stretch->name);
    if (out->size > start)
        out->bytes[start] = (char)toupper((unsigned char)out->bytes[start]);
}
