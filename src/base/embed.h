#pragma once

/* Defines `name` as the text of a file, given from the project's root, with a NUL after it. */
#define EMBED_TEXT(name, path) \
    __asm__(".pushsection .rodata\n.globl " #name "\n" #name ":\n.incbin \"" path \
            "\"\n.byte 0\n.popsection"); \
    extern const char name[] __attribute__((visibility("hidden"))) // NOLINT(*-macro-parentheses)
