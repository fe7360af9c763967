#include "formats/gdal/code_page.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

#include "base/utf8.h"
#include "base/words.h"
#include "formats/decode.h"

/* No byte of a code page becomes more than this many of UTF-8. */
enum { MOST_GROWTH = 4 };

bool code_page_open(CodePage *page, const char *name, Arena *arena) {
    /* ArcGIS writes "1251", "ANSI 1251" or "OEM 866". */
    const char *number = strchr(name, ' ') ? strchr(name, ' ') + 1 : name;
    if (*number && !number[strspn(number, "0123456789")])
        name = arena_format(arena, "CP%s", number);
    if (!name || word_in(name, "UTF-8 UTF8") || !is_encoding(name))
        return false;
    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter != -1)
        *page = (CodePage){name, converter};
    return page->name != NULL;
}

void code_page_close(CodePage *page) {
    if (page->name)
        iconv_close(page->converter);
    *page = (CodePage){0};
}

static const char *as_utf8(CodePage *page, const char *text, const char *first_accent,
                           Arena *arena) {
    const char *end = text + utf8_valid_length(text);
    page->with_accents += end > first_accent;
    if (!*end)
        return text;
    bool is_cut = utf8_is_cut_character(end);
    page->cut += is_cut;
    page->invalid += !is_cut;
    const char *kept = is_cut ? arena_format(arena, "%.*s", (int)(end - text), text) : NULL;
    return kept ? kept : "";
}

static const char *converted(CodePage *page, const char *text, Arena *arena) {
    size_t left = strlen(text);
    size_t room = MOST_GROWTH * left;
    char *copy = arena_array(arena, room + 1, 1);
    char *end = copy;
    if (!copy)
        return "";
    bool valid =
        iconv(page->converter, &(char *){(char *)text}, &left, &end, &room) != (size_t)-1 ||
        errno == EINVAL;
    iconv(page->converter, NULL, NULL, &end, &room); /* Some hold back a letter for its accent. */
    valid &= !copy[utf8_valid_length(copy)];
    page->invalid += !valid;
    return valid ? copy : "";
}

const char *code_page_text(CodePage *page, const char *text, Arena *arena) {
    const char *first_accent = text;
    while (*first_accent && (unsigned char)*first_accent < 0x80)
        first_accent++;
    if (!*first_accent)
        return text;
    return page->name ? converted(page, text, arena) : as_utf8(page, text, first_accent, arena);
}
