/* Brings a layer's texts to UTF-8. A shapefile may not name its encoding, or name a wrong one, and
 * cuts a long text at any byte. */
#pragma once

#include <iconv.h>

#include "base/arena.h"

/* Starts as {0}, which takes texts for UTF-8 and counts what speaks for and against that. */
typedef struct {
    const char *name; /* of the encoding from which texts are converted, or NULL */
    iconv_t converter;
    int with_accents, cut, invalid; /* texts */
} CodePage;

/* Text in another encoding is hardly ever valid UTF-8, but its last letter can look like a cut
 * one. */
static inline bool seems_utf8(const CodePage *page) {
    return page->invalid == 0 && page->cut <= page->with_accents;
}

/* Begins to convert from an encoding that a .cpg file or the user names. False if it is not known,
 * or is UTF-8. */
bool code_page_open(CodePage *page, const char *name, Arena *arena);
void code_page_close(CodePage *page);

/* The text itself, or a copy in the arena; empty if it is invalid or memory runs out. A character
 * that is cut at the end is dropped. */
const char *code_page_text(CodePage *page, const char *text, Arena *arena);
