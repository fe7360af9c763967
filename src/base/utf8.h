#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Puts a question mark in place of each control character, and each byte that is not UTF-8. */
void utf8_make_printable(char *text);

/* The bytes before the first that is not UTF-8, or before the end. */
size_t utf8_valid_length(const char *text);

/* Whether the text is the beginning of one character, and no more. */
bool utf8_is_cut_character(const char *text);
