#include "model/day_names.h"

#include <stdio.h>
#include <string.h>

#include "base/spelling.h"
#include "model/days.h"

/* A message may hold two lists. */
enum { LONGEST_LIST = 80 };

int day_find(const Instance *instance, const char *name) {
    for (int day = 0; day < instance->day_count; day++)
        if (strcmp(instance->days[day], name) == 0)
            return day;
    return NONE;
}

/* Day names are often cut short, so "Tuesday" may stand for "tue", and "Tue" for "tuesday". */
static const char *nearest_day(const Instance *instance, const char *name) {
    const char *names[MAX_DAYS + 1] = {0};
    memcpy(names, instance->days, (size_t)instance->day_count * sizeof *names);
    const char *nearest = nearest_name(name, names);
    for (int day = 0; !nearest && day < instance->day_count; day++) {
        size_t shorter = strnlen(names[day], strlen(name));
        if (shorter >= 2 && strncasecmp(names[day], name, shorter) == 0)
            nearest = names[day];
    }
    return nearest;
}

DaysText day_unknown(const Instance *instance, const char *name) {
    const char *hint = nearest_day(instance, name);
    DaysText message;
    if (instance->day_count == 0)
        snprintf(message.text, sizeof message.text,
                 "there is no day \"%.40s\", since the instance has no days", name);
    else
        snprintf(message.text, sizeof message.text,
                 "there is no day \"%.40s\" among %.150s%s%.40s%s", name,
                 days_list(instance, all_days(instance)).text, hint ? "; did you mean \"" : "",
                 hint ? hint : "", hint ? "\"?" : "");
    return message;
}

DaysText days_list(const Instance *instance, Days days) {
    DaysText list = {0};
    size_t used = 0;
    for (; days && used < LONGEST_LIST; days &= days - 1) {
        const char *separator = days_count(days) > 1 ? ", " : " and ";
        used += (size_t)snprintf(list.text + used, sizeof list.text - used, "%s%.40s",
                                 used ? separator : "", instance->days[days_first(days)]);
    }
    if (days)
        snprintf(list.text + used, sizeof list.text - used, " and %d more", days_count(days));
    return list;
}

DaysText days_phrase(const Instance *instance, Days days) {
    DaysText phrase = {0};
    if (instance->day_count > 0)
        snprintf(phrase.text, sizeof phrase.text, " on %.150s", days_list(instance, days).text);
    return phrase;
}
