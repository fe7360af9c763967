#include "formats/maps/tables/levels.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

enum { HIGHEST = 255, NO_LEVEL = -HIGHEST - 1 };

/* The ways that end at a point or pass through it on one level. */
typedef struct {
    int arms; /* 1 for each end, and 2 for each way through */
    int point;
    bool is_stated; /* by the levels of ends */
} Storey;

typedef struct {
    Levels *levels;
    bool by_layers;
    int ground;
    int *arms; /* by point, on all levels */
    Storey *storeys;
    int count, room;
    Ids by_key;
} Parting;

static int level_of(const char *text) {
    if (!text)
        return NO_LEVEL;
    if (isalpha((unsigned char)*text))
        return text[1] ? NO_LEVEL : toupper((unsigned char)*text);
    char *end = NULL;
    long level = strtol(text, &end, 10);
    return end > text && level >= -HIGHEST && level <= HIGHEST ? (int)level : NO_LEVEL;
}

void levels_add(Levels *levels, int first, const char *from, const char *to) {
    const Map *map = levels->map;
    while ((from || to) && levels->first_way + levels->count < map->way_count) {
        int way = levels->first_way + levels->count;
        EndLevels *ends =
            arena_grow(map->arena, levels->ends, levels->count, &levels->room, sizeof *ends);
        if (!ends)
            return;
        levels->ends = ends;
        ends[levels->count++] = (EndLevels){way == first ? level_of(from) : NO_LEVEL,
                                            way == map->way_count - 1 ? level_of(to) : NO_LEVEL};
    }
}

/* The commonest level, which is 0 in most layers, but 1, 13 or M in some. */
static int find_ground(const Levels *levels) {
    int counts[2 * HIGHEST + 2] = {0};
    int ground = 0;
    for (int i = 0; i < levels->count; i++) {
        counts[levels->ends[i].from - NO_LEVEL]++;
        counts[levels->ends[i].to - NO_LEVEL]++;
    }
    for (int level = -HIGHEST; level <= HIGHEST; level++)
        if (counts[level - NO_LEVEL] > counts[ground - NO_LEVEL])
            ground = level;
    return ground;
}

/* Counted from the ground; NO_LEVEL if the layer gives none. */
static int stated_level(const Parting *parting, int way, bool at_last) {
    const Levels *levels = parting->levels;
    int index = way - levels->first_way;
    if (index >= levels->count)
        return NO_LEVEL;
    int level = at_last ? levels->ends[index].to : levels->ends[index].from;
    return level == NO_LEVEL ? level : (int)fmax(level - parting->ground, -HIGHEST);
}

/* NULL on the ground, and when memory runs out. */
static Storey *storey_at(Parting *parting, int index, int at) {
    const Map *map = parting->levels->map;
    const Way *way = &map->ways[index];
    bool is_end = at == 0 || at == way->count - 1;
    int stated = is_end ? stated_level(parting, index, at > 0) : NO_LEVEL;
    int level = stated == NO_LEVEL ? parting->by_layers * way->road.layer : stated;
    if (level == 0)
        return NULL;
    char key[32];
    snprintf(key, sizeof key, "%d %d", way->points[at], level);
    int found = parting->storeys ? ids_find(&parting->by_key, key) : NONE;
    if (found == NONE) {
        Storey *storeys = arena_grow(map->arena, parting->storeys, parting->count, &parting->room,
                                     sizeof *storeys);
        if (!storeys)
            return NULL;
        parting->storeys = storeys;
        storeys[found = parting->count++] = (Storey){0, NONE};
        ids_add(&parting->by_key, key, found);
    }
    parting->storeys[found].is_stated |= stated != NO_LEVEL;
    return &parting->storeys[found];
}

/* A bridge ends where the road goes on, so a layer parts ways only where both pass through. Levels
 * of ends are exact, but two lone ends are one road whose level changes. */
static bool is_apart(const Storey *storey, int all_arms) {
    int others = all_arms - storey->arms;
    return storey->is_stated ? others > 0 && all_arms > 2 : others >= 2 && storey->arms >= 2;
}

static void count_arms(Parting *parting, int index) {
    const Way *way = &parting->levels->map->ways[index];
    for (int at = 0; at < way->count; at++) {
        int arms = (at > 0) + (at < way->count - 1);
        Storey *storey = storey_at(parting, index, at);
        parting->arms[way->points[at]] += arms;
        if (storey)
            storey->arms += arms;
    }
}

static void part_way(Parting *parting, int index) {
    Map *map = parting->levels->map;
    Way *way = &map->ways[index];
    for (int at = 0; at < way->count; at++) {
        int shared = way->points[at];
        Storey *storey = storey_at(parting, index, at);
        if (!storey || !is_apart(storey, parting->arms[shared]))
            continue;
        if (storey->point == NONE && (storey->point = map_add_point(map, NULL)) != NONE)
            map->points[storey->point] = (MapPoint){NULL, map->points[shared].position, true};
        if (storey->point != NONE)
            way->points[at] = storey->point;
    }
}

void levels_part(Levels *levels, bool by_layers) {
    Map *map = levels->map;
    Parting parting = {levels, by_layers, find_ground(levels),
                       ARENA_NEW(map->arena, int, map->point_count)};
    if (!builder_is_sound(map->builder))
        return;
    /* A way with an end off the ground passes over or under what it crosses. */
    for (int i = levels->first_way; i < levels->first_way + levels->count; i++)
        for (int end = 0; end < 2; end++)
            if (!map->ways[i].road.layer && stated_level(&parting, i, end) != NO_LEVEL)
                map->ways[i].road.layer = stated_level(&parting, i, end);
    for (int i = levels->first_way; i < map->way_count; i++)
        count_arms(&parting, i);
    for (int i = levels->first_way; i < map->way_count; i++)
        part_way(&parting, i);
    map->arena->failed |= parting.by_key.failed;
    ids_free(&parting.by_key);
}
