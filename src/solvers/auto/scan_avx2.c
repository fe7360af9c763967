/* The scan for eight slots at a time, in 32-bit lanes. */
#include "base/cpu.h"
#include "solvers/auto/scan.h"

/* Two paths, a service and a price of this size still fit a lane. */
#define LANE_LIMIT ((int64_t)1 << 28)

bool scan_suits_avx2(const Draft *draft) {
    const Problem *problem = draft->problem;
    bool suits = cpu_has_avx2() && draft->oracle->table.costs_into && problem->profile_count == 1;
    for (int mode = 0; mode < problem->mode_count; mode++)
        suits &= problem->modes[mode].cost < LANE_LIMIT;
    for (int fleet = 0; fleet < problem->fleet_count; fleet++)
        suits &= problem->fleets[fleet].capacity[0] < LANE_LIMIT;
    Load demand = 0;
    for (int task = 0; task < problem->task_count; task++)
        demand += problem->tasks[task].demand[0];
    return suits && demand < INT32_MAX;
}

#ifdef __x86_64__
#include <immintrin.h>
#include <stddef.h>

_Static_assert(offsetof(Visit, next_entry) == 4 && offsetof(Visit, trip) == 8 &&
                   offsetof(Visit, deadhead) == 16,
               "the lanes below");

typedef struct {
    __m256i exit, next_entry, trip, cost;
} Slots;

WITH_AVX2 static inline __m256i load_two(const Visit *low, const Visit *high, size_t offset) {
    return _mm256_loadu2_m128i((const __m128i *)((const char *)high + offset),
                               (const __m128i *)((const char *)low + offset));
}

/* Whole visits are loaded and transposed, which is several times quicker than a gather each. */
WITH_AVX2 static inline Slots load_slots(const Visit *visits, const int *at) {
    __m256i heads[4];
    __m256i tails[4];
    for (int i = 0; i < 4; i++) {
        heads[i] = load_two(&visits[at[i]], &visits[at[i + 4]], 0);
        tails[i] = load_two(&visits[at[i]], &visits[at[i + 4]], 16);
    }
    __m256i points01 = _mm256_unpacklo_epi32(heads[0], heads[1]);
    __m256i points23 = _mm256_unpacklo_epi32(heads[2], heads[3]);
    return (Slots){
        _mm256_unpacklo_epi64(points01, points23),
        _mm256_unpackhi_epi64(points01, points23),
        _mm256_unpacklo_epi64(_mm256_unpackhi_epi32(heads[0], heads[1]),
                              _mm256_unpackhi_epi32(heads[2], heads[3])),
        _mm256_unpacklo_epi64(_mm256_unpacklo_epi32(tails[0], tails[1]),
                              _mm256_unpacklo_epi32(tails[2], tails[3])),
    };
}

WITH_AVX2 static inline __m256i way_through(const Table *table, const Mode *mode, Slots slots) {
    __m256i in = _mm256_i32gather_epi32(&table->costs_into[(size_t)mode->entry * table->stride],
                                        slots.exit, 4);
    __m256i out = _mm256_i32gather_epi32(&table->costs[(size_t)mode->exit * table->stride],
                                         slots.next_entry, 4);
    return _mm256_add_epi32(_mm256_add_epi32(in, out), _mm256_set1_epi32((int)mode->cost));
}

/* Candidates for four slots, as 64-bit lanes. */
WITH_AVX2 static inline __m256i make_candidates(const Scan *scan, __m128i detour, __m128i overload,
                                                int first) {
    __m128i price = _mm256_cvttpd_epi32(
        _mm256_mul_pd(_mm256_cvtepi32_pd(overload), _mm256_set1_pd(scan->overload_price)));
    __m256i places = _mm256_add_epi64(_mm256_set1_epi64x(first), _mm256_setr_epi64x(0, 1, 2, 3));
    __m256i candidates = _mm256_or_si256(
        _mm256_slli_epi64(_mm256_cvtepi32_epi64(_mm_add_epi32(detour, price)), SLOT_BITS),
        _mm256_xor_si256(places, _mm256_set1_epi64x(scan->shuffle)));
    return _mm256_blendv_epi8(_mm256_set1_epi64x(INT64_MAX), candidates,
                              _mm256_cmpgt_epi64(_mm256_set1_epi64x(scan->count), places));
}

WITH_AVX2 static inline __m256i lesser(__m256i a, __m256i b) {
    return _mm256_blendv_epi8(a, b, _mm256_cmpgt_epi64(a, b));
}

WITH_AVX2 static Candidate scan_lanes(const Draft *draft, Scan scan, Candidate *candidates) {
    const Task *task = scan.task;
    Table table = draft->oracle->table;
    const Mode *modes = &draft->problem->modes[task->first_mode];
    __m256i least = _mm256_set1_epi64x(INT64_MAX);
    __m256i zero = _mm256_setzero_si256();
    for (int first = 0; first < scan.count; first += SCAN_LANES) {
        Slots slots = load_slots(draft->visits, &scan.slots[first]);
        __m256i way = way_through(&table, &modes[0], slots);
        if (task->mode_count == 2)
            way = _mm256_min_epi32(way, way_through(&table, &modes[1], slots));
        __m256i detour = _mm256_sub_epi32(way, slots.cost);
        __m256i room = _mm256_i32gather_epi32(
            (const int *)draft->trips,
            _mm256_mullo_epi32(slots.trip, _mm256_set1_epi32(sizeof(Trip) / 8)), 8);
        __m256i overload = _mm256_max_epi32(
            _mm256_sub_epi32(_mm256_set1_epi32((int)task->demand[0]), _mm256_max_epi32(room, zero)),
            zero);
        __m256i low = make_candidates(&scan, _mm256_castsi256_si128(detour),
                                      _mm256_castsi256_si128(overload), first);
        __m256i high = make_candidates(&scan, _mm256_extracti128_si256(detour, 1),
                                       _mm256_extracti128_si256(overload, 1), first + 4);
        _mm256_storeu_si256((__m256i *)&candidates[first], low);
        _mm256_storeu_si256((__m256i *)&candidates[first + 4], high);
        least = lesser(least, lesser(low, high));
    }
    least = lesser(least, _mm256_permute2x128_si256(least, least, 1));
    return min_i64(_mm256_extract_epi64(least, 0), _mm256_extract_epi64(least, 1));
}

Candidate scan_slots_avx2(const Draft *draft, const Scan *scan, Candidate *candidates) {
    bool fits = scan->task->mode_count <= 2 &&
                scan->overload_price * (double)scan->task->demand[0] <= (double)LANE_LIMIT;
    return fits ? scan_lanes(draft, *scan, candidates) : scan_slots(draft, scan, candidates);
}
#else
Candidate scan_slots_avx2(const Draft *draft, const Scan *scan, Candidate *candidates) {
    return scan_slots(draft, scan, candidates);
}
#endif
