/* The map formats. Each has a test that only its own files pass, and a reader. */
#pragma once

#include "formats/builder.h"
#include "formats/field.h"
#include "formats/maps/layer.h"
#include "formats/maps/options.h"

bool osm_pbf_recognises(const void *bytes, size_t size);
/* `max_size` bounds the blocks' size after decompression. */
void osm_pbf_read(Builder *builder, const MapOptions *options, const void *bytes, size_t size,
                  size_t max_size);

bool osm_xml_recognises(const char *text);
void osm_xml_read(Builder *builder, const MapOptions *options, const char *text);

bool overpass_recognises(const json_t *json);
void overpass_read(Builder *builder, const MapOptions *options, const Field *root);

bool geojson_recognises(const json_t *json);
void geojson_read(Builder *builder, const MapOptions *options, const Field *root);

bool csv_recognises(Builder *builder, const char *text);
void csv_read(Builder *builder, const MapOptions *options, const char *text);

/* Decides which of a GIS file's layers are streets and places, and reads those. */
void layers_read(Builder *builder, const MapOptions *options, const Layer *layers, int count);
