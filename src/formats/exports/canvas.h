/* From an instance's positions to the page of an SVG. */
#pragma once

#include "formats/exports/export.h"

typedef struct {
    Export *export;
    double x_scale, scale; /* x_scale shortens longitudes; scale is pixels per unit of y */
    Position corner;       /* the top left one */
    double width, height;
} Canvas;

/* Fits the routes, and for a whole plan the unserved tasks too. */
Canvas canvas_fit(Export *export);
Position canvas_place(const Canvas *canvas, Position position);
bool canvas_shows(const Canvas *canvas, const Step *step);

/* Path data for the steps, which follow on from each other. */
void canvas_trace(const Canvas *canvas, const Step *first, const Step *last);

typedef struct {
    Position at;
    double degrees;
} Bearing;

/* Returns the steps' length in pixels, and sets `bearing` to the position and heading at `distance`
 * pixels along them. */
double canvas_follow(const Canvas *canvas, const Step *first, const Step *last, double distance,
                     Bearing *bearing);
