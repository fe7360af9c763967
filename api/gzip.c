#include "api/gzip.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

bool accepts_gzip(const char *header) {
    const char *item = header ? strcasestr(header, "gzip") : NULL;
    const char *weight = item ? strpbrk(item, "=,") : NULL;
    return item && (!weight || *weight == ',' || strtod(weight + 1, NULL) > 0);
}

/* The fastest level is enough: solutions are so repetitive that it compresses them to a tenth. */
char *gzip(const char *bytes, size_t *size) {
    z_stream stream = {.next_in = (const unsigned char *)bytes, .avail_in = (uInt)*size};
    if (*size > INT_MAX || deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + 16, 8,
                                        Z_DEFAULT_STRATEGY) != Z_OK)
        return NULL;
    stream.avail_out = (uInt)deflateBound(&stream, *size);
    char *compressed = malloc(stream.avail_out);
    stream.next_out = (unsigned char *)compressed;
    if (compressed && deflate(&stream, Z_FINISH) == Z_STREAM_END) {
        *size = stream.total_out;
    } else {
        free(compressed);
        compressed = NULL;
    }
    deflateEnd(&stream);
    return compressed;
}
