/* The input JSON of the VROOM solver: jobs, vehicles and matrices. */
#pragma once

#include "formats/builder.h"
#include "formats/field.h"

bool vroom_recognises(const json_t *json);
void vroom_read(Builder *builder, const Field *root);
