#include "formats/maps/addresses/street_names.h"

#include <ctype.h>
#include <string.h>

#include "formats/maps/values.h"

enum { MOST_PARTS = 5, LONGEST_TEXT = 300 };

/* Each word becomes its shortest usual form, since "St" may be a street or a saint. Those that
 * become nothing are often left out. */
static const struct {
    const char *word, *form;
} FORMS[] = {
    {"street", "st"},    {"saint", "st"},     {"sankt", "st"},
    {"road", "rd"},      {"avenue", "av"},    {"ave", "av"},
    {"avenida", "av"},   {"avda", "av"},      {"lane", "ln"},
    {"drive", "dr"},     {"doctor", "dr"},    {"doktor", "dr"},
    {"doutor", "dr"},    {"close", "cl"},     {"court", "ct"},
    {"crescent", "cr"},  {"cres", "cr"},      {"place", "pl"},
    {"plaza", "pl"},     {"square", "sq"},    {"terrace", "ter"},
    {"terr", "ter"},     {"tce", "ter"},      {"gardens", "gdns"},
    {"grove", "gr"},     {"boulevard", "bd"}, {"blvd", "bd"},
    {"highway", "hwy"},  {"parkway", "pkwy"}, {"circle", "cir"},
    {"parade", "pde"},   {"way", "wy"},       {"mount", "mt"},
    {"park", "pk"},      {"trail", "trl"},    {"north", "n"},
    {"south", "s"},      {"east", "e"},       {"west", "w"},
    {"northeast", "ne"}, {"northwest", "nw"}, {"southeast", "se"},
    {"southwest", "sw"}, {"rue", "r"},        {"rua", "r"},
    {"calle", "c"},      {"chemin", "ch"},    {"impasse", "imp"},
    {"route", "rte"},    {"travessa", "tv"},  {"trav", "tv"},
    {"estrada", "estr"}, {"praca", "pc"},     {"professor", "prof"},
    {"piazza", "pza"},   {"ulica", ""},       {"ul", ""},
    {"the", ""},         {"de", ""},          {"da", ""},
    {"do", ""},          {"du", ""},          {"des", ""},
    {"del", ""},         {"dos", ""},         {"das", ""},
};

/* German and Dutch join these to the name. */
static const struct {
    const char *ending, *form;
} ENDINGS[] = {{"strasse", "st"}, {"straat", "st"}, {"str", "st"}, {"platz", "pl"}, {"gasse", "g"}};

/* The letters from U+0100 to U+017F without their accents. */
static const char EXTENDED_LETTERS[] =
    "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkkllllllllllnnnnnnnnnoooooooorrrrrr"
    "ssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
_Static_assert(sizeof EXTENDED_LETTERS == 0x80 + 1, "a letter for each code");

typedef struct {
    char text[160];
    size_t length;
} Key;

/* An umlaut is also written with an e after its letter, so that e is left out. */
static void add_letters(Key *key, const char *letters, size_t length) {
    for (size_t i = 0; i < length && key->length + 1 < sizeof key->text; i++) {
        unsigned char letter = (unsigned char)letters[i];
        if ((letter == 0xC4 || letter == 0xC5) && i + 1 < length)
            letter = (unsigned char)EXTENDED_LETTERS[(letter & 1) << 6 | (letters[++i] & 0x3F)];
        else if (letter == 'e' && i > 0 && strchr("aou", letters[i - 1]))
            continue;
        key->text[key->length++] = (char)letter;
    }
}

static void add_word(Key *key, const char *word) {
    size_t length = strlen(word);
    for (size_t i = 0; i < sizeof FORMS / sizeof *FORMS; i++) {
        if (*word == *FORMS[i].word && strcmp(word, FORMS[i].word) == 0) {
            add_letters(key, FORMS[i].form, strlen(FORMS[i].form));
            return;
        }
    }
    const char *form = "";
    for (size_t i = 0; !*form && i < sizeof ENDINGS / sizeof *ENDINGS; i++) {
        size_t ending = strlen(ENDINGS[i].ending);
        if (length >= ending && strcmp(word + length - ending, ENDINGS[i].ending) == 0) {
            length -= ending;
            form = ENDINGS[i].form;
        }
    }
    add_letters(key, word, length);
    add_letters(key, form, strlen(form));
}

/* "12" and "12a" are house numbers, and "5th" is part of a name. */
static bool is_house_number(const char *word) {
    return isdigit((unsigned char)*word) && strlen(word + strspn(word, "0123456789")) <= 1;
}

/* The part of the text up to a comma, in the form in which names are compared. */
static Key key_of(const char *text, bool keeps_numbers) {
    Key key = {0};
    while (*(text += strspn(text, " .-/")) && *text != ',') {
        size_t length = strcspn(text, " .-/,");
        Code word = code_of_part(text, length);
        if (keeps_numbers || !is_house_number(word.text))
            add_word(&key, word.text);
        text += length;
    }
    return key;
}

bool street_names_init(StreetNames *names, const Map *map) {
    *names = (StreetNames){.of_way = ARENA_NEW(map->arena, int, map->way_count)};
    for (int way = 0; names->of_way && way < map->way_count; way++) {
        Key key = key_of(map->ways[way].name ? map->ways[way].name : "", true);
        if (key.length && ids_find(&names->by_key, key.text) == NONE)
            ids_add(&names->by_key, key.text, way);
        names->of_way[way] = ids_find(&names->by_key, key.text);
    }
    map->arena->failed |= names->by_key.failed;
    return !map->arena->failed;
}

void street_names_free(StreetNames *names) {
    ids_free(&names->by_key);
}

int street_named(const StreetNames *names, const char *text) {
    int street = NONE;
    if (!text || strnlen(text, LONGEST_TEXT) == LONGEST_TEXT)
        return NONE;
    for (int part = 0; street == NONE && text && part < MOST_PARTS; part++) {
        street = ids_find(&names->by_key, key_of(text, true).text);
        if (street == NONE)
            street = ids_find(&names->by_key, key_of(text, false).text);
        text = strchr(text, ',') ? strchr(text, ',') + 1 : NULL;
    }
    return street;
}
