/* The line styles, symbols and text that an SVG's map and its legend share. */
#pragma once

#include "formats/exports/canvas.h"

#define SERVED "fill=\"none\" stroke-width=\"3\""
#define DEADHEAD "fill=\"none\" stroke-width=\"1.4\" stroke-dasharray=\"4 4\""
#define UNSERVED "fill=\"none\" stroke=\"#000\" stroke-width=\"4\" stroke-dasharray=\"0.1 6\""
#define ARROW "M-5 -4.5L6 0L-5 4.5z"
#define DEPOT "M-7 -7h14v14h-14z"
#define FACILITY "M0 -9L9 7H-9z"
#define CROSS "M-6 -3l3 -3l3 3l3 -3l3 3l-3 3l3 3l-3 3l-3 -3l-3 3l-3 -3l3 -3z"
#define DOT "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0z"
#define CLOSED \
    "fill=\"none\" stroke=\"" CLOSED_COLOUR \
    "\" stroke-width=\"9\" stroke-linecap=\"butt\" stroke-dasharray=\"1.5 6\""
#define PAUSE "M-7 -7h5v14h-5zM2 -7h5v14h-5z"
#define FLAG "M-1 6v-18l15 5l-12 5v8z"

void put_symbol(Buffer *out, const char *shape, Bearing where, const char *colour);
void put_on_node(const Canvas *canvas, const char *shape, int node, const char *colour);

/* `style` is markup; `text` is escaped, and may be NULL. */
void put_text(Buffer *out, Position at, const char *style, const char *text);
