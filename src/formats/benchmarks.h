/* The benchmark formats. Each has a reader, and a function that recognises the format from the
 * current line. */
#pragma once

#include "formats/lines.h"

bool carplib_recognises(Lines *lines);
void carplib_read(Lines *lines);

bool nearp_recognises(Lines *lines);
void nearp_read(Lines *lines);

bool nearp_turns_recognises(Lines *lines);
void nearp_turns_read(Lines *lines);

bool vrplib_recognises(Lines *lines);
void vrplib_read(Lines *lines);

bool cordeau_recognises(Lines *lines);
void cordeau_read(Lines *lines);

bool solomon_recognises(Lines *lines);
void solomon_read(Lines *lines);
