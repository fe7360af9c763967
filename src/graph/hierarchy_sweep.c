#include "graph/hierarchy_sweep.h"

#include <string.h>

#include "base/cpu.h"
#include "base/minmax.h"

/* 64 ranks of the whole hierarchy. */
typedef struct {
    uint64_t rising, falling; /* those above a source, and those above a target */
    int before;               /* how many lower ranks are selected */
} RankBits;

static uint64_t bit_of(int rank) {
    return (uint64_t)1 << rank % 64;
}

static uint64_t *word_of(RankBits *bits, int rank, bool rising) {
    return rising ? &bits[rank / 64].rising : &bits[rank / 64].falling;
}

static int selected_rank(const RankBits *bits, int rank) {
    const RankBits *word = &bits[rank / 64];
    return word->before + __builtin_popcountll((word->rising | word->falling) & (bit_of(rank) - 1));
}

/* The lowest marked rank from this one on; `end` if there is none. */
static int next_marked(RankBits *bits, int rank, int end, bool rising) {
    for (; rank < end; rank = rank / 64 * 64 + 64) {
        uint64_t word = *word_of(bits, rank, rising) >> rank % 64;
        if (word)
            return rank + __builtin_ctzll(word);
    }
    return end;
}

/* Marks the vertices and all that lie above them, and returns how many shortcuts these have. */
static int mark_above(RankBits *bits, const Hierarchy *hierarchy, const int *vertices, int count,
                      bool rising) {
    const Shortcuts *arcs = rising ? &hierarchy->up : &hierarchy->down;
    int end = hierarchy->vertex_count;
    int shortcuts = 0;
    for (int i = 0; i < count; i++) {
        int rank = hierarchy->ranks[vertices[i]];
        *word_of(bits, rank, rising) |= bit_of(rank);
    }
    for (int rank = next_marked(bits, 0, end, rising); rank < end;
         rank = next_marked(bits, rank + 1, end, rising))
        for (int i = arcs->first[rank]; i < arcs->first[rank + 1]; i++, shortcuts++)
            *word_of(bits, arcs->items[i].vertex, rising) |= bit_of(arcs->items[i].vertex);
    return shortcuts;
}

static void copy_marked(const Selection *selection, RankBits *bits, const Hierarchy *hierarchy,
                        bool rising) {
    const Shortcuts *from = rising ? &hierarchy->up : &hierarchy->down;
    const Shortcuts *to = rising ? &selection->up : &selection->down;
    int end = hierarchy->vertex_count;
    int count = 0;
    for (int rank = next_marked(bits, 0, end, rising); rank < end;
         rank = next_marked(bits, rank + 1, end, rising)) {
        for (int i = from->first[rank]; i < from->first[rank + 1]; i++)
            to->items[count++] =
                (Shortcut){selected_rank(bits, from->items[i].vertex), NONE, from->items[i].leg};
        to->first[selected_rank(bits, rank) + 1] = count;
    }
    for (int rank = 0; rank < selection->vertex_count; rank++)
        to->first[rank + 1] = max_int(to->first[rank + 1], to->first[rank]);
}

bool hierarchy_select(Selection *selection, Arena *arena, const Hierarchy *hierarchy,
                      const int *sources, const int *targets, int count) {
    int words = hierarchy->vertex_count / 64 + 1;
    RankBits *bits = ARENA_NEW(arena, RankBits, words);
    if (!bits)
        return false;
    int ups = mark_above(bits, hierarchy, sources, count, true);
    int downs = mark_above(bits, hierarchy, targets, count, false);
    int vertices = 0;
    for (RankBits *word = bits; word < bits + words; word++) {
        word->before = vertices;
        vertices += __builtin_popcountll(word->rising | word->falling);
    }
    *selection =
        (Selection){vertices,
                    {ARENA_NEW(arena, int, vertices + 1), ARENA_NEW(arena, Shortcut, ups)},
                    {ARENA_NEW(arena, int, vertices + 1), ARENA_NEW(arena, Shortcut, downs)},
                    ARENA_NEW(arena, int, count),
                    ARENA_NEW(arena, int, count)};
    if (arena->failed)
        return false;
    copy_marked(selection, bits, hierarchy, true);
    copy_marked(selection, bits, hierarchy, false);
    for (int i = 0; i < count; i++) {
        selection->sources[i] = selected_rank(bits, hierarchy->ranks[sources[i]]);
        selection->targets[i] = selected_rank(bits, hierarchy->ranks[targets[i]]);
    }
    return true;
}

#define INLINE static inline __attribute__((always_inline))

INLINE void relax(Lanes *restrict to, const Lanes *restrict from, PackedLeg leg) {
    for (int lane = 0; lane < SWEEP_SOURCES; lane++)
        to->from[lane] = min_i64(to->from[lane], from->from[lane] + leg);
}

INLINE Lanes unreached(void) {
    Lanes lanes;
    for (int lane = 0; lane < SWEEP_SOURCES; lane++)
        lanes.from[lane] = PACKED_NO_WAY;
    return lanes;
}

/* A vertex's lanes are cleared only when the rising sweep first reaches it, since that sweep
 * reaches few vertices. */
INLINE Lanes *reach(Lanes *lanes, bool *reached, int rank) {
    if (!reached[rank])
        lanes[rank] = unreached();
    reached[rank] = true;
    return &lanes[rank];
}

INLINE void sweep(const Selection *selection, const int *sources, int count, Lanes *lanes,
                  bool *reached) {
    Shortcuts up = selection->up;
    Shortcuts down = selection->down;
    for (int lane = 0; lane < count; lane++)
        reach(lanes, reached, sources[lane])->from[lane] = 0;
    for (int rank = 0; rank < selection->vertex_count; rank++)
        for (int i = up.first[rank]; reached[rank] && i < up.first[rank + 1]; i++)
            relax(reach(lanes, reached, up.items[i].vertex), &lanes[rank], up.items[i].leg);
    for (int rank = selection->vertex_count - 1; rank >= 0; rank--) {
        Lanes own = reached[rank] ? lanes[rank] : unreached();
        for (int i = down.first[rank]; i < down.first[rank + 1]; i++)
            relax(&own, &lanes[down.items[i].vertex], down.items[i].leg);
        lanes[rank] = own;
    }
}

WITH_AVX2 static void sweep_avx2(const Selection *selection, const int *sources, int count,
                                 Lanes *lanes, bool *reached) {
    sweep(selection, sources, count, lanes, reached);
}

void hierarchy_sweep(const Selection *selection, int first_source, int count, Lanes *lanes,
                     bool *reached) {
    memset(reached, 0, (size_t)selection->vertex_count * sizeof *reached);
    if (cpu_has_avx2())
        sweep_avx2(selection, &selection->sources[first_source], count, lanes, reached);
    else
        sweep(selection, &selection->sources[first_source], count, lanes, reached);
}
