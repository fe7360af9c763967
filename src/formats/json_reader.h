/* The parts of the reader of instance JSON. */
#pragma once

#include "formats/builder.h"
#include "formats/field.h"
#include "formats/json_fields.h"
#include "model/snap.h"

/* The range of a vehicle's rates, other than 0. */
#define LEAST_RATE 1e-6
#define GREATEST_RATE 1e6

typedef struct {
    Builder *builder;
    Instance *instance;
    bool nodes_listed;     /* if not, the links' ends create the nodes */
    Pointer first_amounts; /* where the number of dimensions was first seen; empty before that */
    bool network_is_sound;
    Snapper snapper; /* made when it is first needed */
    Ids turns;       /* by their links and node */
} JsonReader;

void instance_from_json(Builder *builder, const Field *root);

/* Reads each item of a list, and its id. */
typedef Label *ReadItem(JsonReader *reader, const Field *item, const char *id);
void read_list(JsonReader *reader, const Field *root, List list, ReadItem *read);

void read_name_and_meta(JsonReader *reader, const Field *object, const char **name,
                        const char **meta);

/* Each of these reads the member `key` of an object. */
double read_amount(const Field *object, const char *key, double fallback);
void read_amounts(JsonReader *reader, const Field *object, const char *key, double *amounts);
int read_whole(const Field *object, const char *key, int most, int fallback); /* from 1 */
bool read_flag(const Field *object, const char *key); /* false when absent */
int read_reference(JsonReader *reader, const Field *object, const char *key,
                   List list); /* or NONE */

/* The same for a field in hand, such as an item of a list. */
double amount_from(const Field *field, double fallback);
int reference_from(JsonReader *reader, const Field *field, List list);

/* Times are numbers, or clock times that stand for seconds. */
double read_time(const Field *object, const char *key, double fallback);
Window read_window(const Field *object, const char *key);
Windows read_windows(JsonReader *reader, const Field *object, const char *key);

/* A cost, and a time that defaults to it. */
Effort read_effort(const Field *object, const char *cost, const char *time);
uint64_t skill_bit(Instance *instance, const Field *field, const char *name); /* adds it if new */
uint64_t read_skills(JsonReader *reader, const Field *object);
void read_need(JsonReader *reader, const Field *object, Need *need);

/* Reads lon and lat, or x and y, according to `coordinates`. Returns false if both members are
 * absent. */
bool read_position(const Field *object, Coordinates coordinates, Position *position);
Position position_from(const Field *x, const Field *y, Coordinates coordinates);

/* The node at a longitude and latitude, for travel by a metric. It is added if it is new. */
int node_at(JsonReader *reader, const Field *item, Position position);

/* A number for each pair of the instance's nodes; NULL after a fault in its shape. */
double *read_matrix(JsonReader *reader, const Field *matrix);

/* Records a fault for each node without coordinates. `purpose` ends the message. */
void require_positions(const JsonReader *reader, const Field *root, const char *purpose);

/* The parts of an instance. The network is the nodes, the links and travel without links. */
void read_network(JsonReader *reader, const Field *root);
void read_turns(JsonReader *reader, const Field *root);
void read_vehicles(JsonReader *reader, const Field *root);
