#include "base/utf8.h"

static int utf8_length(const unsigned char *text) {
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xC2 || text[0] > 0xF4)
        return 0;
    int length = text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : 4;
    unsigned code = text[0] & (0x7FU >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3FU);
    }
    static const unsigned lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    bool surrogate = code >= 0xD800 && code < 0xE000;
    return code < lowest[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

void utf8_make_printable(char *text) {
    for (unsigned char *at = (unsigned char *)text; *at;) {
        int length = utf8_length(at);
        if (length == 0 || *at < ' ' || *at == 0x7F)
            *at++ = '?';
        else
            at += length;
    }
}

size_t utf8_valid_length(const char *text) {
    const unsigned char *at = (const unsigned char *)text;
    for (int length = 0; *at && (length = utf8_length(at));)
        at += length;
    return (size_t)((const char *)at - text);
}

bool utf8_is_cut_character(const char *text) {
    const unsigned char *at = (const unsigned char *)text;
    if (*at < 0xC2 || *at > 0xF4)
        return false;
    int missing = 1 + (*at >= 0xE0) + (*at >= 0xF0);
    while ((*++at & 0xC0) == 0x80)
        missing--;
    return missing > 0 && !*at;
}
