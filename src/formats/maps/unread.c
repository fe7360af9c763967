#include "formats/maps/unread.h"

#include <stdio.h>
#include <string.h>

#include "base/words.h"

#define LIMITS \
    "maxheight maxwidth maxlength maxweight maxweightrating maxgcweight maxgcweightrating"
#define MODES "access vehicle motor_vehicle motorcar hgv"

/* The qualifiers of a limit that are read, and those that make it somebody else's or only a note.
 */
#define READ MODES " physical legal forward backward conditional destination delivery"
#define NOT_OURS \
    "bus psv tourist_bus coach taxi emergency agricultural forestry bicycle motorcycle foot " \
    "tram caravan motorhome trailer signed source note type check_date"

static bool has_unread_qualifier(char *qualifiers) {
    bool is_unread = false;
    while (qualifiers) {
        const char *word = strsep(&qualifiers, ":");
        if (word_in(word, NOT_OURS))
            return false;
        is_unread |= !word_in(word, READ);
    }
    return is_unread;
}

/* In a list such as "yes|no", a lane without a value is open. */
static bool closes_every_lane(const char *value) {
    char copy[256];
    snprintf(copy, sizeof copy, "%s", value);
    for (char *rest = copy; rest;)
        if (!word_in(strsep(&rest, "|"), "no psv bus taxi private"))
            return false;
    return true;
}

static bool is_unread(const Tag *tag) {
    char key[64];
    char *qualifiers = key;
    snprintf(key, sizeof key, "%.63s", tag->key);
    const char *stem = strsep(&qualifiers, ":");
    if (!qualifiers && word_in(stem, "goods"))
        return word_in(tag->value, "no");
    if (!qualifiers)
        return word_in(stem, "maxaxleload maxbogieload maxaxles narrow construction seasonal") &&
               !word_in(tag->value, "no none minor widening");
    if (word_in(stem, LIMITS))
        return has_unread_qualifier(qualifiers);
    return word_in(stem, MODES) && word_in(qualifiers, "lanes lanes:forward lanes:backward") &&
           closes_every_lane(tag->value);
}

void remark_on_unread_tags(const Tags *tags, Remarks *remarks) {
    for (int i = 0; i < tags->count; i++)
        if (tags->items[i].value && is_unread(&tags->items[i]))
            remark(remarks, REMARK_NOT_READ, &tags->items[i]);
}
