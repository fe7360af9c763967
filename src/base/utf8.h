#pragma once

/* Puts a question mark in place of each control character, and each byte that is not UTF-8. */
void utf8_make_printable(char *text);
