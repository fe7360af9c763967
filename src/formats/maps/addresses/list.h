/* The addresses of a map, from when they are read until they are part of its instance. */
#pragma once

#include "formats/maps/days.h"

typedef struct MapAddress {
    Address address;    /* its texts are in the instance's arena */
    const char *street; /* as the list spells it, or NULL */
    double time;        /* that serving it takes */
    Visits visits;
    int way;        /* NONE until it is placed */
    double offset;  /* along the way, from its first point */
    Direction kerb; /* the direction along the way that has it on the kerb */
} MapAddress;

/* Starts as {0}, and lives in the builder's scratch arena. */
typedef struct AddressList {
    MapAddress *items;
    int count, room;
    Coordinates coordinates; /* COORDINATES_NONE for x and y that are in the map's own system */
    bool *has_column;        /* by entry of the option `column`: it names one of the list's */
    MapAddress **placed;     /* by way, and then along it */
    int placed_count;
} AddressList;

/* What a list says of one address. Each number is NAN where it says nothing. */
typedef struct {
    const char *id, *name, *street, *house_number;
    double demand[MAX_DIMENSIONS];
    double time, bins, bin_weight, bin_time;
} AddressFields;

#define NO_ADDRESS_FIELDS ((AddressFields){.demand = {NAN, NAN, NAN, NAN}, NAN, NAN, NAN, NAN})

/* Adds an address without a position, and fills in from the options what the fields lack. NULL when
 * memory runs out or the list is full. */
MapAddress *add_address(Builder *builder, const MapOptions *options, const AddressFields *fields);

/* Reads the file of the option `addresses` into its list. */
void read_address_file(Builder *builder, const MapOptions *options);

/* The placed addresses of a way from one offset up to another. Returns how many they are. */
int addresses_between(const AddressList *list, int way, double from, double to,
                      MapAddress ***first);
