/* The map of a whole cycle, coloured by day so that its zones show. */
#pragma once

#include "formats/exports/canvas.h"

/* Work of several days has no one colour. */
#define REPEATED_COLOUR "#555"

/* Draws the streets and stops that are served on several days first, and the others on top. */
void draw_week(const Canvas *canvas);

bool has_repeated_work(Export *export);
