#include "store/secrets.h"

#include <assert.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

enum { SECRET_BYTES = 24 };

void random_id(char *id, size_t size) {
    unsigned char bytes[SECRET_BYTES];
    assert(size / 2 <= sizeof bytes);
    randombytes_buf(bytes, size / 2);
    sodium_bin2hex(id, size, bytes, size / 2);
}

Secret secret_new(const char *prefix) {
    char digits[2 * SECRET_BYTES + 1];
    Secret secret;
    random_id(digits, sizeof digits);
    snprintf(secret.text, sizeof secret.text, "%.10s%s", prefix, digits);
    return secret;
}

/* A secret is 192 random bits, which no one can guess at any speed. So a fast hash does, where a
 * password would need a slow one. */
Hash secret_hash(const char *secret) {
    unsigned char bytes[crypto_generichash_BYTES];
    Hash hash;
    crypto_generichash(bytes, sizeof bytes, (const unsigned char *)secret, strlen(secret), NULL, 0);
    sodium_bin2hex(hash.text, sizeof hash.text, bytes, sizeof bytes);
    return hash;
}

const char *plain_id(const char *id) {
    return id[strspn(id, "0123456789abcdef")] ? "" : id;
}
