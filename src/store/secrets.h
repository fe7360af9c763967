/* Random ids and secrets, and the hashes by which the store knows a secret. */
#pragma once

#include <stddef.h>

typedef struct {
    char text[64];
} Secret;

typedef struct {
    char text[65];
} Hash;

/* Fills `size` bytes with random hexadecimal digits and a NUL. The size is odd. */
void random_id(char *id, size_t size);

/* The prefix lets the log and secret scanners recognise it. */
Secret secret_new(const char *prefix);
Hash secret_hash(const char *secret);

/* PostgreSQL would fail on bytes that are not UTF-8, so an id that is not hexadecimal is replaced
 * by one that matches nothing. */
const char *plain_id(const char *id);
