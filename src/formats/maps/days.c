#include "formats/maps/days.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/minmax.h"
#include "base/words.h"
#include "formats/json_out.h"
#include "formats/maps/values.h"
#include "model/day_names.h"
#include "model/days.h"

enum { WEEK = 7, LONGEST_NAME = 60 };

/* As code_of gives them, in English, German, French, Spanish, Portuguese, Italian and Dutch. Short
 * forms that mean different days in two of these are left out. */
static const char *const WEEKDAYS[WEEK] = {
    "mon monday mondays mo montag lundi lunes lun segunda segundafeira seg lunedi maandag",
    "tue tuesday tuesdays tues tu dienstag di mardi martes mar terca tercafeira ter martedi "
    "dinsdag",
    "wed wednesday wednesdays weds we mittwoch mi mercredi mer miercoles mie quarta quartafeira "
    "qua mercoledi woensdag wo",
    "thu thursday thursdays thur thurs th donnerstag do jeudi jeu jueves jue quinta quintafeira "
    "qui giovedi gio donderdag",
    "fri friday fridays fr freitag vendredi ven viernes vie sexta sextafeira sex venerdi vrijdag "
    "vr",
    "sat saturday saturdays sa samstag sonnabend samedi sam sabado sab sabato zaterdag za",
    "sun sunday sundays su sonntag so dimanche dim domingo dom domenica zondag zo",
};

typedef struct {
    char text[LONGEST_NAME + 1];
} Word;

/* Takes the next word of a list; false at its end. A word that is too long becomes empty. */
static bool next_word(const char **rest, const char *separators, Word *word) {
    while (**rest == ' ' || (**rest && strchr(separators, **rest)))
        ++*rest;
    size_t length = strcspn(*rest, separators);
    snprintf(word->text, sizeof word->text, "%.*s", length > LONGEST_NAME ? 0 : (int)length, *rest);
    trim_spaces(word->text);
    *rest += length;
    return length > 0;
}

static int weekday_of(const char *text) {
    Code code = code_of(text);
    for (int day = 0; day < WEEK; day++)
        if (word_in(code.text, WEEKDAYS[day]))
            return day;
    return NONE;
}

/* 0 unless the text is a whole number from 1 to MAX_DAYS. */
static int count_in(const char *text) {
    char *end = NULL;
    long number = strtol(text, &end, 10);
    return !end[strspn(end, " ")] && number >= 1 && number <= MAX_DAYS ? (int)number : 0;
}

/* Cuts "mon-fri" after its first day, and returns its last; NULL if there is no dash. */
static const char *cut_range(Word *word) {
    char *dash = strchr(word->text, '-');
    if (dash)
        *dash++ = '\0';
    return dash;
}

static void push_weekdays(json_t **names, int first, int count) {
    for (int day = first; day < first + count; day++)
        json_push(names, json_stringn(WEEKDAYS[day % WEEK], 3));
}

static void push_numbers(json_t **names, int first, int last) {
    for (int day = first; day <= last; day++) {
        Word word;
        snprintf(word.text, sizeof word.text, "%d", day);
        json_push(names, json_string(word.text));
    }
}

static void push_days(json_t **names, const Word *word) {
    Word first = *word;
    const char *last = cut_range(&first);
    int from = weekday_of(first.text);
    if (last && from != NONE && weekday_of(last) != NONE)
        push_weekdays(names, from, (weekday_of(last) - from + WEEK) % WEEK + 1);
    else if (last && count_in(first.text) && count_in(first.text) < count_in(last))
        push_numbers(names, count_in(first.text), count_in(last));
    else
        json_push(names, json_string(word->text));
}

static bool is_cycle(const json_t *names) {
    size_t count = json_array_size(names);
    for (size_t i = 0; count <= MAX_DAYS && i < count; i++) {
        for (size_t earlier = 0; earlier < i; earlier++)
            if (json_equal(json_array_get(names, earlier), json_array_get(names, i)))
                return false;
        if (json_string_length(json_array_get(names, i)) == 0)
            return false;
    }
    return count > 0 && count <= MAX_DAYS;
}

/* A string, or an integer written into `room`; NULL for anything else. */
static const char *text_of(const json_t *json, Word *room) {
    snprintf(room->text, sizeof room->text, "%" JSON_INTEGER_FORMAT, json_integer_value(json));
    return json_is_integer(json) ? room->text : json_string_value(json);
}

json_t *days_from_json(const json_t *given) {
    json_t *names = json_array();
    Word word;
    const char *text = text_of(given, &word);
    if (text && !text[strspn(text, "-.0123456789")] && !strchr(text + (*text != '\0'), '-')) {
        if (count_in(text) <= WEEK)
            push_weekdays(&names, 0, count_in(text));
        else
            push_numbers(&names, 1, count_in(text));
    } else {
        while (text && json_array_size(names) <= MAX_DAYS && next_word(&text, ",;", &word))
            push_days(&names, &word);
    }
    for (size_t i = 0; i < json_array_size(given) && i <= MAX_DAYS; i++) {
        text = text_of(json_array_get(given, i), &word);
        json_push(&names, json_string(text ? text : ""));
    }
    if (is_cycle(names))
        return names;
    json_decref(names);
    return NULL;
}

static void push_frequency(json_t **list, const char *classes, size_t length, const char *number) {
    int count = number ? count_in(number) : 0;
    json_push(list, count ? json_pack("[s%i]", classes, length, count) : NULL);
}

static void push_frequencies(json_t **list, const json_t *given) {
    Word room;
    const char *text = text_of(given, &room);
    const char *equals = text ? strchr(text, '=') : NULL;
    const char *classes = NULL;
    json_t *number = NULL;
    if (json_is_string(json_array_get(given, 0)) && json_is_integer(json_array_get(given, 1)) &&
        json_array_size(given) == 2)
        push_frequency(list, json_string_value(json_array_get(given, 0)),
                       json_string_length(json_array_get(given, 0)),
                       text_of(json_array_get(given, 1), &room));
    else if (equals)
        push_frequency(list, text, (size_t)(equals - text), equals + 1);
    else if (json_object_size(given) == 0)
        push_frequency(list, "", 0, text);
    json_object_foreach((json_t *)given, classes, number) {
        push_frequency(list, classes, strlen(classes), text_of(number, &room));
    }
}

json_t *frequencies_from_json(const json_t *given) {
    json_t *list = json_array();
    if (json_array_size(given) == 0)
        push_frequencies(&list, given);
    for (size_t i = 0; i < json_array_size(given); i++)
        push_frequencies(&list, json_array_get(given, i));
    return list;
}

static int frequency_at(const MapOptions *options, size_t index) {
    return (int)json_integer_value(json_array_get(json_array_get(options->frequencies, index), 1));
}

void set_cycle(Builder *builder, const MapOptions *options) {
    Instance *instance = builder->instance;
    int most = 1;
    for (size_t i = 0; i < json_array_size(options->days); i++) {
        const char *name = json_string_value(json_array_get(options->days, i));
        if ((instance->days[instance->day_count] = arena_text(&instance->arena, name)))
            instance->day_count++;
    }
    for (size_t i = 0; i < json_array_size(options->frequencies); i++)
        most = max_int(most, frequency_at(options, i));
    if (most > 1 && !options->days)
        fail_at(builder->faults, STATUS_INVALID, "/frequency", 0,
                "a frequency of %d needs the option days, such as mon-fri (--days mon-fri)", most);
    else if (most > cycle_length(instance) && !instance->arena.failed)
        fail_at(builder->faults, STATUS_INVALID, "/frequency", 0,
                "frequency is %d, but the option days has only %d", most, instance->day_count);
}

/* By its own name, by another for the same weekday, or by its position from 1. */
static int day_in_word(const Instance *instance, const char *word) {
    Code code = code_of(word);
    int weekday = weekday_of(word);
    int found = day_find(instance, word);
    for (int day = 0; found == NONE && day < instance->day_count; day++)
        if (strcmp(code_of(instance->days[day]).text, code.text) == 0)
            found = day;
    for (int day = 0; found == NONE && weekday != NONE && day < instance->day_count; day++)
        if (code_in(instance->days[day], WEEKDAYS[weekday]))
            found = day;
    int position = count_in(code.text);
    return found == NONE && position <= instance->day_count ? position - 1 : found;
}

static Days days_in_word(const Instance *instance, Word word) {
    int day = day_in_word(instance, word.text);
    const char *second = day == NONE ? cut_range(&word) : NULL;
    int last = second ? day_in_word(instance, second) : day;
    day = second ? day_in_word(instance, word.text) : day;
    if (day == NONE || last == NONE)
        return 0;
    Days days = days_of_one(last);
    for (; day != last; day = (day + 1) % instance->day_count)
        days |= days_of_one(day);
    return days;
}

/* A day's own name may hold any of the signs that divide a list. */
static Days days_in_list(const Instance *instance, const char *text, const char *separators) {
    Days days = 0;
    for (Word word; next_word(&text, separators, &word);) {
        Days more = days_in_word(instance, word);
        if (!more && !word_in(word.text, "and und et y e en"))
            return 0;
        days |= more;
    }
    return days;
}

Days days_in_text(const Instance *instance, const char *text) {
    Days days = days_in_list(instance, text, ",;");
    return days ? days : days_in_list(instance, text, ",;/+& ");
}

Visits visits_or_usual(const MapOptions *options, const Road *road, Visits own) {
    int of_all = 1;
    int of_class = 0;
    for (size_t i = 0; !own.frequency && i < json_array_size(options->frequencies); i++) {
        const char *classes =
            json_string_value(json_array_get(json_array_get(options->frequencies, i), 0));
        if (!*classes || word_in(classes, "all"))
            of_all = frequency_at(options, i);
        else if (road && road_is_among(road, classes))
            of_class = frequency_at(options, i);
    }
    return own.frequency ? own : (Visits){of_class ? of_class : of_all};
}

Visits visits_for_both(Visits a, Visits b) {
    Days days = a.days | b.days;
    return (Visits){max_int(max_int(a.frequency, b.frequency), days_count(days)), days};
}

/* Where no evenly spaced days include those that are asked for, each further day halves the longest
 * gap. */
static Days fill_gaps(int length, Days days, int frequency) {
    while (days_count(days) < frequency) {
        int middle = 0;
        int longest = 0;
        for (int day = 0, gap = 0; day < 2 * length; day++) {
            gap = days_have(days, day % length) ? 0 : gap + 1;
            if (gap > longest) {
                longest = gap;
                middle = (day - gap / 2) % length;
            }
        }
        days |= days_of_one(middle);
    }
    return days;
}

void set_visits(Builder *builder, const Label *task, Need *need, Visits visits) {
    Instance *instance = builder->instance;
    need->frequency = visits.frequency > 1 ? visits.frequency : 0;
    if (need->route && need->frequency)
        fail(builder->faults, STATUS_INVALID,
             "%.60s has a route, which runs on one day, so it cannot be served on %d", task->id,
             need->frequency);
    if (!visits.days)
        return;
    Days patterns[MAX_DAY_PATTERNS];
    int count = need_list_patterns(instance, need, visits.days, all_days(instance), patterns);
    if (count == 0)
        patterns[count++] = fill_gaps(instance->day_count, visits.days, visits.frequency);
    Days *items = ARENA_NEW(&instance->arena, Days, count);
    need->frequency = 0;
    if (items)
        need->patterns =
            (DayPatterns){memcpy(items, patterns, (size_t)count * sizeof *items), count};
}
