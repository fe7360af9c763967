/* The flags and files of the commands that read instances. */
#pragma once

#include <jansson.h>

#include "base/faults.h"

typedef struct {
    const char *const *files;
    int file_count;
    const char *output; /* NULL for standard output */
    int format;         /* a position in the command's formats */
    json_t *settings;   /* the solve options */
    json_t *flags;      /* the command's own: a list of values for each */
} Arguments;

typedef struct {
    const char *name, *placeholder, *help; /* without a placeholder it takes no value */
} Flag;

enum { ANY_FILES = -1 }; /* but at least one */

typedef struct {
    const char *name;
    const char *files; /* as the usage line shows them */
    int file_count;
    const char *description;
    bool solves; /* its help lists every option, not only those for reading */
    /* The list ends in {0}, or is NULL. A flag hides any solve option of the same name. */
    const Flag *flags;
    const char *const *formats; /* end in NULL; NULL for only JSON */
    int (*run)(const Arguments *arguments);
} FileCommand;

/* Answers --help and bad usage itself; else checks the output's path and runs the command. Returns
 * the exit code. */
int run_file_command(const FileCommand *command, int argc, char **argv);

bool asks_for_help(int argc, char **argv);
const Flag *command_flag(const FileCommand *command, const char *name);
const char *const *command_formats(const FileCommand *command);

/* The last value of one of the command's own flags, or NULL. */
const char *arguments_flag(const Arguments *arguments, const char *name);

/* Adds a parameter given as NAME=VALUE. */
void settings_add_param(json_t *settings, const char *assignment, Faults *faults);
