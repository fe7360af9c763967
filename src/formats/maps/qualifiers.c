#include "formats/maps/qualifiers.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/words.h"
#include "formats/maps/quantities.h"

/* A fleet that serves a street has these purposes there. */
#define OUR_PURPOSES "destination delivery"
#define OTHER_USERS "agricultural forestry emergency psv bus taxi disabled customers private permit"

/* OpenStreetMap allows 255 characters in a value. */
enum { LONGEST_VALUE = 256 };

/* By Profile, from the general to the specific. */
static const char *const VEHICLES[][5] = {{"vehicle", "motor_vehicle", "motorcar", "hgv"},
                                          {"foot"}};

/* A key's rank is the sum of these, the last once for each step along VEHICLES. */
enum { BY_CONDITION = 1, BY_PURPOSE = 2, BY_DIRECTION = 4, BY_VEHICLE = 8 };

static bool is_word(const char *text, size_t length, const char *word) {
    return strncasecmp(text, word, length) == 0 && word[length] == '\0';
}

/* 0 if the word names no class of vehicles that the profile belongs to. */
static int vehicle_rank(const char *word, size_t length, Profile profile) {
    for (int i = 0; VEHICLES[profile][i]; i++)
        if (is_word(word, length, VEHICLES[profile][i]))
            return (i + 1) * BY_VEHICLE;
    return 0;
}

/* 0 if the qualifier is for somebody else. */
static int qualifier_rank(const char *word, size_t length, Journey journey) {
    if (is_word(word, length, "conditional"))
        return BY_CONDITION;
    if (is_word(word, length, journey.direction == FORWARD ? "forward" : "backward"))
        return BY_DIRECTION;
    if (is_word(word, length, "destination") || is_word(word, length, "delivery"))
        return journey.has_business ? BY_PURPOSE : 0;
    return vehicle_rank(word, length, journey.options->profile);
}

/* NONE if the tag is of another key, or for somebody else. */
static int key_rank(const char *text, const char *key, Journey journey) {
    size_t length = strlen(key);
    int rank = 0;
    if (strncasecmp(text, key, length) != 0) {
        if (strcmp(key, "access") != 0)
            return NONE;
        length = strcspn(text, ":");
        if (!(rank = vehicle_rank(text, length, journey.options->profile)))
            return NONE;
    }
    for (text += length; *text == ':'; text += length) {
        length = strcspn(++text, ":");
        int own = qualifier_rank(text, length, journey);
        if (!own)
            return NONE;
        rank |= own;
    }
    return *text ? NONE : rank;
}

/* A weight or a length that the options do not give may be any. */
static Holds comparison_holds(char *text, char *sign, const MapOptions *options) {
    bool wants_more = *sign == '>';
    bool allows_equal = sign[1] == '=';
    *sign = '\0';
    const char *name = trim_spaces(text);
    name += strncasecmp(name, "max", 3) == 0 ? 3 : 0;
    for (SizeKind kind = 0; kind < SIZE_KINDS; kind++) {
        if (!word_in(name, kind == VEHICLE_WEIGHT ? "weight weightrating" : SIZE_NAMES[kind]))
            continue;
        double limit = parse_size_limit(sign + 1 + allows_equal, kind);
        double size = vehicle_size(options, kind);
        if (!isnan(limit) && size > 0)
            return (size == limit ? allows_equal : (size > limit) == wants_more) ? ALWAYS : NEVER;
    }
    return SOMETIMES;
}

static Holds term_holds(char *text, Journey journey) {
    char *sign = strpbrk(text, "<>");
    if (sign)
        return comparison_holds(text, sign, journey.options);
    Holds holds = NEVER;
    while (text) {
        const char *word = trim_spaces(strsep(&text, ";,"));
        if (word_in(word, "24/7") || (journey.has_business && word_in(word, OUR_PURPOSES)))
            return ALWAYS;
        if (!word_in(word, OUR_PURPOSES " " OTHER_USERS))
            holds = SOMETIMES;
    }
    return holds;
}

Holds condition_holds(const char *condition, Journey journey) {
    char copy[LONGEST_VALUE];
    snprintf(copy, sizeof copy, "%s", condition);
    for (char *bracket = copy; (bracket = strpbrk(bracket, "()"));)
        *bracket = ' ';
    Holds holds = ALWAYS;
    for (char *term = copy, *next = NULL; term; term = next) {
        if ((next = strcasestr(term, " and "))) {
            *next = '\0';
            next += strlen(" and ");
        }
        Holds own = term_holds(term, journey);
        holds = own < holds ? own : holds;
    }
    return holds;
}

/* Cuts the first "value @ condition" off a list. A semicolon divides the list unless it is part of
 * the condition: in brackets, or with no further "@" after it. */
static char *next_clause(char **list) {
    char *clause = *list;
    int depth = 0;
    *list = NULL;
    for (char *at = strchr(clause, '@'); at && *at && !*list; at++) {
        depth += (*at == '(') - (*at == ')');
        if (*at == ';' && depth <= 0 && at[1 + strcspn(at + 1, ";@")] == '@') {
            *at = '\0';
            *list = at + 1;
        }
    }
    return clause;
}

typedef struct {
    Ruling ruling;
    int rank, undecided_rank;
} Contest;

static void offer(Contest *contest, const Tag *tag, int rank, const char *value, Holds holds) {
    if (holds == ALWAYS && rank >= contest->rank) {
        contest->rank = rank;
        contest->ruling.tag = tag;
        contest->ruling.names_vehicle = rank >= BY_VEHICLE;
        snprintf(contest->ruling.value, sizeof contest->ruling.value, "%.63s", value);
    } else if (holds == SOMETIMES && rank > contest->undecided_rank) {
        contest->undecided_rank = rank;
        contest->ruling.undecided = tag;
    }
}

/* Of several clauses that hold, the last counts. */
static void offer_clauses(Contest *contest, const Tag *tag, int rank, Journey journey) {
    char copy[LONGEST_VALUE];
    snprintf(copy, sizeof copy, "%s", tag->value);
    for (char *list = copy; list;) {
        char *condition = next_clause(&list);
        const char *value = trim_spaces(strsep(&condition, "@"));
        offer(contest, tag, rank, value,
              condition ? condition_holds(condition, journey) : SOMETIMES);
    }
}

Ruling find_ruling(const Tags *tags, const char *key, Journey journey) {
    Contest contest = {.rank = NONE, .undecided_rank = NONE};
    for (int i = 0; i < tags->count; i++) {
        const Tag *tag = &tags->items[i];
        int rank = tag->value && *tag->value ? key_rank(tag->key, key, journey) : NONE;
        if (rank != NONE && rank & BY_CONDITION)
            offer_clauses(&contest, tag, rank, journey);
        else if (rank != NONE)
            offer(&contest, tag, rank, tag->value, ALWAYS);
    }
    if (contest.undecided_rank < contest.rank)
        contest.ruling.undecided = NULL;
    return contest.ruling;
}
