#include "formats/maps/values.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/words.h"

#define DIGITS "0123456789"

enum { LONGEST_NUMBER = 64 };

/* The length of the space or apostrophe that the text begins with, or 0. */
static size_t separator_length(const char *text) {
    static const char *const separators[] = {" ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"};
    for (size_t i = 0; i < sizeof separators / sizeof *separators; i++)
        if (strncmp(text, separators[i], strlen(separators[i])) == 0)
            return strlen(separators[i]);
    return 0;
}

static Mark mark_for(char sign) {
    return sign == '.' ? MARK_POINT : MARK_COMMA;
}

Mark decimal_mark_of(const char *text) {
    text += *text == '-' || *text == '+';
    const char *first = strpbrk(text, ".,");
    const char *last = first;
    for (const char *at = first; at; at = strpbrk(at + 1, ".,"))
        last = at;
    if (!first)
        return MARK_UNKNOWN;
    if (last != first)
        return *last == *first ? MARK_EITHER - mark_for(*last) : mark_for(*last);
    size_t before = (size_t)(first - text);
    bool may_group =
        before >= 1 && before <= 3 && *text != '0' && strspn(first + 1, DIGITS) == 3 && !first[4];
    return may_group ? MARK_UNKNOWN : mark_for(*first);
}

double parse_number(const char *text, Mark mark, bool *ambiguous) {
    Mark own = decimal_mark_of(text);
    bool undecided =
        own == MARK_UNKNOWN && strpbrk(text, ".,") && mark != MARK_POINT && mark != MARK_COMMA;
    char point = (own ? own : mark) == MARK_COMMA ? ',' : '.';
    char plain[LONGEST_NUMBER];
    size_t used = 0;
    bool in_fraction = false;
    *ambiguous = false;
    for (const char *at = text; *at; at++) {
        size_t separator = *at == '.' + ',' - point ? 1 : separator_length(at);
        if (separator && !in_fraction && at > text && isdigit((unsigned char)at[-1]) &&
            strspn(at + separator, DIGITS) == 3) {
            at += separator - 1;
            continue;
        }
        if (used + 1 == sizeof plain || (*at != point && !strchr(DIGITS "+-eE", *at)))
            return NAN;
        in_fraction |= *at == point;
        plain[used++] = (char)(*at == point ? '.' : *at);
    }
    plain[used] = '\0';
    char *end = NULL;
    double number = strtod(plain, &end);
    if (end == plain || *end || !isfinite(number))
        return NAN;
    *ambiguous = undecided;
    return undecided ? NAN : number + 0.0;
}

int parse_switch(const char *text) {
    if (word_in(text, "yes y true t 1 1.0 x on ja j oui si sí sì sim tak wahr vrai"))
        return 1;
    return word_in(text, "no n false f 0 0.0 - off nein nee nej non não nie falsch faux") ? 0
                                                                                          : NONE;
}

int parse_role(const char *text) {
    if (code_in(text, "depot yard garage betriebshof bauhof deposito"))
        return LIST_DEPOTS;
    if (code_in(text, "facility tip dump landfill transferstation wastetransferstation "
                      "disposalsite incinerator deponie decharge vertedero discarica"))
        return LIST_FACILITIES;
    return code_in(text, "stop customer bin container delivery pickup") ? LIST_STOPS : NONE;
}

int parse_service(const char *text) {
    for (int service = 0; SERVICE_NAMES[service]; service++)
        if (word_in(text, SERVICE_NAMES[service]))
            return service;
    return code_in(text, "bothsides bothkerbs bothcurbs") ? SERVICE_BOTH : NONE;
}

bool is_no_value(const char *text) {
    return word_in(text, "n/a na nan null none unknown");
}

/* The ASCII character for the three bytes at the start of the text, or 0. */
static char narrow_form(const unsigned char *text) {
    if (text[0] == 0xE2 && text[1] == 0x88 && text[2] == 0x92)
        return '-';
    bool is_wide = text[0] == 0xEF && (text[1] == 0xBC || text[1] == 0xBD);
    int code = is_wide ? ((text[1] & 1) << 6 | (text[2] & 0x3F)) + ' ' : 0;
    return (char)(code <= '~' ? code : 0);
}

bool copy_narrow(char *copy, size_t room, const char *text, size_t length) {
    size_t at = 0;
    for (; at < length && room > 1; room--) {
        char narrow = (char)(at + 2 < length ? narrow_form((const unsigned char *)text + at) : 0);
        *copy++ = (char)(narrow ? narrow : text[at]);
        at += narrow ? 3 : 1;
    }
    *copy = '\0';
    return at == length;
}

/* The letters from U+00C0 to U+00FF without their accents. */
static const char LATIN_LETTERS[] =
    "aaaaaaaceeeeiiiidnoooooxouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty";

static size_t add_letters(Code *code, const char *text, size_t length) {
    size_t used = 0;
    for (size_t i = 0; i < length && used + 2 < sizeof code->text; i++) {
        unsigned char letter = (unsigned char)text[i];
        /* An accent may also follow its letter, as a character from U+0300 on. */
        if (letter == 0xCC) {
            i++;
            continue;
        }
        if (letter == 0xC3 && i + 1 < length) {
            letter = (unsigned char)LATIN_LETTERS[text[++i] & 0x3F];
            if (letter == 's')
                code->text[used++] = 's';
        }
        if (isalnum(letter) || letter & 0x80)
            code->text[used++] = (char)tolower(letter);
    }
    return used;
}

/* The length of a decimal number without the zeros that end its fraction; 0 for any other text. */
static size_t number_length(const char *text, size_t length) {
    size_t sign = *text == '-';
    size_t whole = sign + strspn(text + sign, DIGITS);
    if (whole == sign || whole >= length)
        return whole > sign ? length : 0;
    if (text[whole] != '.' || whole + 1 + strspn(text + whole + 1, DIGITS) < length)
        return 0;
    while (length > whole && strchr("0.", text[length - 1]))
        length--;
    return length;
}

Code code_of_part(const char *part, size_t length) {
    Code code = {""};
    char text[2 * sizeof code.text] = "";
    copy_narrow(text, sizeof text, part, length);
    length = strlen(text);
    size_t digits = number_length(text, length);
    if (!digits && add_letters(&code, text, length) > 0)
        return code;
    for (size_t i = 0; i < (digits ? digits : length) && i + 1 < sizeof code.text; i++)
        code.text[i] = (char)(strchr(" ,;", text[i]) ? '_' : text[i]);
    return code;
}

Code code_of(const char *text) {
    return code_of_part(text, strnlen(text, 4 * sizeof(Code)));
}

bool code_in(const char *text, const char *codes) {
    return text && word_in(code_of(text).text, codes);
}

bool code_holds(const char *text, const char *parts) {
    Code code = code_of(text ? text : "");
    for (size_t length = 0; *parts; parts += length + (parts[length] == ' ')) {
        length = strcspn(parts, " ");
        if (memmem(code.text, strlen(code.text), parts, length))
            return true;
    }
    return false;
}
