#pragma once

#include "cli/arguments.h"

/* The command's usage and options, on standard output. */
void print_help(const FileCommand *command);
