#include "formats/decode.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "base/words.h"
#include "formats/xml.h"

enum { CHUNK = 1 << 16, LONGEST_PADDING = 255 };

/* Without a byte-order mark, UTF-16 and UTF-32 are recognised by the zero bytes around the first
 * ASCII character. */
static const char *wide_encoding(Bytes file) {
    if (file.size < 4)
        return NULL;
    const unsigned char *b = file.bytes;
    if (starts_with(file, "\xFF\xFE\0\0", 4) || (b[0] && !b[1] && !b[2] && !b[3]))
        return "UTF-32LE";
    if (starts_with(file, "\0\0\xFE\xFF", 4) || (!b[0] && !b[1] && !b[2] && b[3]))
        return "UTF-32BE";
    if (starts_with(file, "\xFF\xFE", 2) || (b[0] && !b[1] && b[2] && !b[3]))
        return "UTF-16LE";
    if (starts_with(file, "\xFE\xFF", 2) || (!b[0] && b[1] && !b[2] && b[3]))
        return "UTF-16BE";
    return NULL;
}

/* False if the file is not in that encoding; `text` then holds what came before the fault. */
static bool convert(Buffer *text, Bytes file, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    text->size = 0;
    if ((intptr_t)converter == -1) {
        text->failed |= errno == ENOMEM;
        return false;
    }
    char *in = (char *)file.bytes;
    bool valid = true;
    while (buffer_reserve(text, CHUNK) && valid && file.size > 0) {
        char *out = text->bytes + text->size;
        size_t room = CHUNK;
        /* The input is passed in slices, or iconv would decode all the rest again for each chunk of
         * output. */
        size_t slice = file.size < CHUNK / 4 ? file.size : CHUNK / 4;
        size_t left = slice;
        valid = iconv(converter, &in, &left, &out, &room) != (size_t)-1 ||
                (errno == EINVAL && slice < file.size);
        file.size -= slice - left;
        text->size += CHUNK - room;
    }
    iconv_close(converter);
    return valid && !text->failed;
}

static void normalise_lines(Buffer *text) {
    static const char mark[] = "\xEF\xBB\xBF";
    size_t from = 0;
    size_t to = 0;
    while (text->size - from >= 3 && memcmp(text->bytes + from, mark, 3) == 0)
        from += 3;
    for (; from < text->size; from++) {
        char byte = text->bytes[from];
        if (byte != '\r')
            text->bytes[to++] = byte;
        else if (from + 1 == text->size || text->bytes[from + 1] != '\n')
            text->bytes[to++] = '\n';
    }
    /* DOS editors end a file with Ctrl-Z. */
    text->size = to > 0 && text->bytes[to - 1] == '\x1A' ? to - 1 : to;
    text->bytes[text->size] = '\0';
}

/* Programs with fields of a fixed width leave NULs at the end of a field. False if there are NULs
 * elsewhere, or so many together that they may be a lost block of the disk. */
static bool remove_padding(Buffer *text) {
    char *end = text->bytes + text->size;
    char *kept = memchr(text->bytes, '\0', text->size);
    for (const char *at = kept; at && at < end;) {
        const char *run = at;
        while (at < end && !*at)
            at++;
        if (at - run > LONGEST_PADDING || (at < end && !strchr("\r\n\t,;|\"<", *at)))
            return false;
        size_t length = strnlen(at, (size_t)(end - at));
        memmove(kept, at, length);
        kept += length;
        at += length;
    }
    text->size = kept ? (size_t)(kept - text->bytes) : text->size;
    return true;
}

/* A text that was copied from a web page may still be in Markdown's fences. The lines stay, for
 * their numbers. */
static void remove_fences(Buffer *text) {
    char *first = text->bytes + strspn(text->bytes, " \t\n");
    char *last = strncmp(first, "```", 3) == 0 ? strstr(first, "\n```") : NULL;
    if (!last || last[strspn(last, "` \t\n")])
        return;
    text->size = (size_t)(last + 1 - text->bytes);
    text->bytes[text->size] = '\0';
    memset(first, ' ', strcspn(first, "\n"));
}

/* The encoding of text that is not Unicode. People who write Latin-1 mean Windows-1252. */
static const char *code_page(Bytes file, Encoding *encoding, XmlName *declared) {
    *declared = xml_encoding(file);
    if (encoding->name)
        return encoding->name;
    if (word_in(declared->text, "ISO-8859-1 latin1"))
        return "WINDOWS-1252";
    if (strncasecmp(declared->text, "UTF", 3) != 0 && !strcasestr(declared->text, "ASCII") &&
        is_encoding(declared->text))
        return declared->text;
    encoding->guessed = true;
    return "Windows-1252";
}

static bool is_no_other_format(Bytes file, Faults *faults) {
    static const struct {
        const char *start, *what, *advice;
    } formats[] = {
        {"7z\xBC\xAF", "a 7-Zip archive", "unpack it, or make a zip"},
        {"Rar!\x1A", "a RAR archive", "unpack it, or make a zip"},
        {"\xFD\x37zXZ", "compressed with xz", "unpack it"},
        {"\x28\xB5\x2F\xFD", "compressed with Zstandard", "unpack it"},
        {"PAR1\x15", "Parquet", "save the layer as GeoPackage or GeoJSON"},
        {"%PDF-", "a PDF", "ask for the layer or the sheet that it was made from"},
    };
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (starts_with(file, formats[i].start, strlen(formats[i].start)))
            return fail(faults, STATUS_UNREADABLE, "the file is %s; %s", formats[i].what,
                        formats[i].advice);
    return true;
}

bool decode_text(Buffer *text, Bytes file, Encoding *encoding, Faults *faults) {
    if (!is_no_other_format(file, faults))
        return false;
    XmlName declared;
    const char *legacy = encoding->name ? encoding->name : "Windows-1252";
    const char *wide = wide_encoding(file);
    bool marked = wide || starts_with(file, "\xEF\xBB\xBF", 3);
    bool converted = convert(text, file, wide ? wide : "UTF-8");
    if (!converted && !marked) {
        legacy = code_page(file, encoding, &declared);
        converted = convert(text, file, legacy);
    }
    if (text->failed)
        return fail_memory(faults);
    if (!converted && marked)
        return fail(faults, STATUS_UNREADABLE, "the file begins as %s, but is cut off or damaged",
                    wide ? wide : "UTF-8");
    if (!converted || !remove_padding(text))
        return fail(
            faults, STATUS_UNREADABLE,
            "the file is not text in UTF-8, UTF-16 or %s; the option encoding names another",
            legacy);
    normalise_lines(text);
    remove_fences(text);
    return true;
}

bool is_encoding(const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter == -1)
        return false;
    iconv_close(converter);
    return *name && !strpbrk(name, "/,");
}
