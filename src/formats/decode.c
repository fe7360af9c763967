#include "formats/decode.h"

#include <errno.h>
#include <iconv.h>
#include <limits.h>
#include <stdint.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

#include "formats/maps/readers.h"

enum { CHUNK = 1 << 16 };

typedef struct {
    const unsigned char *bytes;
    size_t size;
} Bytes;

static bool starts_with(Bytes file, const char *prefix, size_t length) {
    return file.size >= length && memcmp(file.bytes, prefix, length) == 0;
}

static bool is_gzip(Bytes file) {
    return starts_with(file, "\x1F\x8B", 2);
}

static bool too_large(size_t max_size, Faults *faults) {
    return fail(faults, STATUS_TOO_LARGE, "the file holds more than the limit of %zu bytes",
                max_size);
}

static bool gunzip(Buffer *out, Bytes file, size_t max_size, Faults *faults) {
    z_stream stream = {.next_in = file.bytes, .avail_in = (uInt)file.size};
    int result = inflateInit2(&stream, MAX_WBITS + 16);
    while (result == Z_OK && out->size <= max_size && buffer_reserve(out, CHUNK)) {
        stream.next_out = (unsigned char *)out->bytes + out->size;
        stream.avail_out = CHUNK;
        result = inflate(&stream, Z_NO_FLUSH);
        out->size += CHUNK - stream.avail_out;
        if (result == Z_STREAM_END && stream.avail_in > 0 && *stream.next_in != 0)
            result = inflateReset(&stream); /* gzip files can be joined end to end */
    }
    inflateEnd(&stream);
    if (out->failed || result == Z_MEM_ERROR)
        return fail_memory(faults);
    if (out->size > max_size)
        return too_large(max_size, faults);
    return result == Z_STREAM_END ||
           fail(faults, STATUS_UNREADABLE, "the gzip file is cut off or damaged");
}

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

static bool to_utf8(Buffer *text, Bytes file, Encoding *encoding, Faults *faults) {
    if (osm_pbf_recognises(file.bytes, file.size)) {
        buffer_add(text, file.bytes, file.size);
        return !text->failed || fail_memory(faults);
    }
    if (starts_with(file, "PK\3\4", 4) || starts_with(file, "\xD0\xCF\x11\xE0", 4) ||
        starts_with(file, "BZh9", 4))
        return fail(
            faults, STATUS_UNREADABLE,
            "the file is a workbook or an archive; save the sheet as CSV, or unpack the file");
    const char *wide = wide_encoding(file);
    bool marked = wide || starts_with(file, "\xEF\xBB\xBF", 3);
    bool converted = convert(text, file, wide ? wide : "UTF-8");
    if (!converted && !marked) {
        converted = convert(text, file, encoding->name ? encoding->name : "WINDOWS-1252");
        encoding->guessed = !encoding->name;
    }
    if (text->failed)
        return fail_memory(faults);
    if (!converted && marked)
        return fail(faults, STATUS_UNREADABLE, "the file begins as %s, but is cut off or damaged",
                    wide ? wide : "UTF-8");
    if (!converted || memchr(text->bytes, '\0', text->size))
        return fail(
            faults, STATUS_UNREADABLE,
            "the file is not text in UTF-8, UTF-16 or %s; the option encoding names another",
            encoding->name ? encoding->name : "Windows-1252");
    normalise_lines(text);
    return true;
}

bool decode_text(Buffer *text, const void *bytes, size_t size, size_t max_size, Encoding *encoding,
                 Faults *faults) {
    Bytes file = {bytes, size};
    if (size > max_size || size > UINT_MAX)
        return too_large(max_size < UINT_MAX ? max_size : UINT_MAX, faults);
    if (!is_gzip(file))
        return to_utf8(text, file, encoding, faults);
    Buffer unzipped = {0};
    bool decoded =
        gunzip(&unzipped, file, max_size, faults) &&
        to_utf8(text, (Bytes){(unsigned char *)unzipped.bytes, unzipped.size}, encoding, faults);
    buffer_free(&unzipped);
    return decoded;
}

bool is_encoding(const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    if ((intptr_t)converter == -1)
        return false;
    iconv_close(converter);
    return *name && !strpbrk(name, "/,");
}
