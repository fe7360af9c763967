/* The flags and files of the commands that read an instance. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

enum { MAX_FILES = 2 };

typedef struct Arguments {
    const char *files[MAX_FILES];
    const char *output; /* NULL for standard output */
    json_t *settings;   /* the solve options */
} Arguments;

typedef struct {
    const char *name;
    const char *files; /* as the usage line shows them */
    int file_count;
    const char *description;
    bool solves; /* its help lists every option, not only those for reading */
    int (*run)(const Arguments *arguments);
} FileCommand;

/* Answers --help and bad usage itself; else checks the output's path and runs the command. Returns
 * the exit code. */
int run_file_command(const FileCommand *command, int argc, char **argv);

bool asks_for_help(int argc, char **argv);
