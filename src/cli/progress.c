#include "cli/progress.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_WIDTH = 24, USUAL_COLUMNS = 80 };

#define CLEAR_TO_END "\033[K"

bool progress_is_visible(void) {
    const char *terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

static int columns(void) {
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
                                                                           : USUAL_COLUMNS;
}

void progress_draw(double share, const char *text) {
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i + 0.5 < share * BAR_WIDTH ? '#' : '.';
    char line[200];
    snprintf(line, sizeof line, "[%s] %s", bar, text);
    /* A line that wraps cannot be redrawn. */
    fprintf(stderr, "\r%.*s" CLEAR_TO_END, columns() - 1, line);
}

void progress_clear(void) {
    fputs("\r" CLEAR_TO_END, stderr);
}
