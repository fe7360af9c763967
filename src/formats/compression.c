#include "formats/compression.h"

#include <bzlib.h>
#include <limits.h>
#define ZLIB_CONST
#include <zlib.h>

enum { CHUNK = 1 << 16 };

typedef enum { OUTCOME_WHOLE, OUTCOME_DAMAGED, OUTCOME_NO_MEMORY } Outcome;

bool fail_too_large(size_t max_size, Faults *faults) {
    return fail(faults, STATUS_TOO_LARGE, "the file holds more than the limit of %zu bytes",
                max_size);
}

static bool is_gzip(Bytes file) {
    return starts_with(file, "\x1F\x8B", 2);
}

static bool is_bzip2(Bytes file) {
    return starts_with(file, "BZh", 3) && file.size > 3 && file.bytes[3] >= '1' &&
           file.bytes[3] <= '9';
}

/* In both formats files can be joined end to end, as parallel compressors do, and may be padded
 * with zeros. */

static Outcome gunzip(Buffer *out, Bytes file, size_t max_size) {
    z_stream stream = {.next_in = file.bytes, .avail_in = (uInt)file.size};
    int result = inflateInit2(&stream, MAX_WBITS + 16);
    while (result == Z_OK && out->size <= max_size && buffer_reserve(out, CHUNK)) {
        stream.next_out = (unsigned char *)out->bytes + out->size;
        stream.avail_out = CHUNK;
        result = inflate(&stream, Z_NO_FLUSH);
        out->size += CHUNK - stream.avail_out;
        if (result == Z_STREAM_END && stream.avail_in > 0 && *stream.next_in != 0)
            result = inflateReset(&stream);
    }
    inflateEnd(&stream);
    if (result == Z_MEM_ERROR)
        return OUTCOME_NO_MEMORY;
    return result == Z_STREAM_END ? OUTCOME_WHOLE : OUTCOME_DAMAGED;
}

/* Reads one stream, and leaves the rest in `file`. */
static int bunzip_stream(Buffer *out, Bytes *file, size_t max_size) {
    bz_stream stream = {.next_in = (char *)file->bytes, .avail_in = (unsigned)file->size};
    int result = BZ2_bzDecompressInit(&stream, 0, 0);
    while (result == BZ_OK && out->size <= max_size && buffer_reserve(out, CHUNK)) {
        stream.next_out = out->bytes + out->size;
        stream.avail_out = CHUNK;
        result = BZ2_bzDecompress(&stream);
        out->size += CHUNK - stream.avail_out;
        if (result == BZ_OK && stream.avail_in == 0 && stream.avail_out > 0)
            result = BZ_UNEXPECTED_EOF;
    }
    *file = (Bytes){(unsigned char *)stream.next_in, stream.avail_in};
    BZ2_bzDecompressEnd(&stream);
    return result;
}

static Outcome bunzip(Buffer *out, Bytes file, size_t max_size) {
    int result = BZ_STREAM_END;
    while (result == BZ_STREAM_END && file.size > 0 && *file.bytes != 0)
        result = bunzip_stream(out, &file, max_size);
    if (result == BZ_MEM_ERROR)
        return OUTCOME_NO_MEMORY;
    return result == BZ_STREAM_END ? OUTCOME_WHOLE : OUTCOME_DAMAGED;
}

bool decompress(Bytes *file, Buffer *room, size_t max_size, Faults *faults) {
    if (file->size > max_size || file->size > UINT_MAX)
        return fail_too_large(max_size < UINT_MAX ? max_size : UINT_MAX, faults);
    bool gzipped = is_gzip(*file);
    if (!gzipped && !is_bzip2(*file))
        return true;
    Outcome outcome = gzipped ? gunzip(room, *file, max_size) : bunzip(room, *file, max_size);
    if (room->failed || outcome == OUTCOME_NO_MEMORY)
        return fail_memory(faults);
    if (room->size > max_size)
        return fail_too_large(max_size, faults);
    *file = (Bytes){(unsigned char *)room->bytes, room->size};
    return outcome == OUTCOME_WHOLE ||
           fail(faults, STATUS_UNREADABLE, "the %s file is cut off or damaged",
                gzipped ? "gzip" : "bzip2");
}
