#pragma once

#include <stdbool.h>

/* Whether the word is in a list, in any letter case. Spaces, commas and semicolons divide the list.
 * Either may be NULL. */
bool word_in(const char *word, const char *list);

/* Cuts the spaces, tabs and line ends off both ends, in place. */
char *trim_spaces(char *text);
