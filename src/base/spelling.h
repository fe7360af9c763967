#pragma once

/* Returns the name that a misspelt word most likely stands for, or NULL if none is close. The list
 * ends in NULL. */
const char *nearest_name(const char *word, const char *const *names);
