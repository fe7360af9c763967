#pragma once

/* The name, of a list that ends in NULL, that the word was most likely meant to be; NULL if none
 * is near. */
const char *nearest_name(const char *word, const char *const *names);
