#include "formats/gdal/child/library.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "formats/gdal/message.h"

Library gdal;

static char first_error[300];
static bool has_error;

static void note_error(CPLErr level, CPLErrorNum number, const char *text) {
    (void)number;
    if (level >= CE_Failure && !has_error)
        snprintf(first_error, sizeof first_error, "%s", text);
    has_error |= level >= CE_Failure;
}

const char *library_error(void) {
    const char *error = has_error ? first_error : NULL;
    has_error = false;
    return error;
}

static bool is_missing(Faults *faults) {
    const char *version = strrchr(GDAL_LIBRARY, '.') + 1;
    return fail(faults, STATUS_UNREADABLE,
                NEEDS_GDAL "; install the package libgdal%s (or libgdal-dev), " WITHOUT_GDAL
                           " (%.150s)",
                version, dlerror());
}

/* These libraries would start threads as they load, or look for the user's own data. */
static void set_environment(void) {
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    setenv("OMP_NUM_THREADS", "1", 1);
    setenv("PROJ_NETWORK", "OFF", 1);
    setenv("PROJ_SKIP_READ_USER_WRITABLE_DIRECTORY", "YES", 1);
}

#define FIND(name) gdal.name = (__typeof__(gdal.name))dlsym(library, #name);
#define AS_SYMBOL(name) #name,

bool library_load(Faults *faults) {
    static const char *const needed[] = {GDAL_FUNCTIONS(AS_SYMBOL)};
    set_environment();
    const char *path = getenv("ARCROUTE_GDAL_LIBRARY");
    void *library = dlopen(path && *path ? path : GDAL_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        return is_missing(faults);
    for (size_t i = 0; i < sizeof needed / sizeof *needed; i++)
        if (!dlsym(library, needed[i]))
            return is_missing(faults);
    GDAL_FUNCTIONS(FIND)
    FREEXL_FUNCTIONS(FIND)
    gdal.CPLSetErrorHandler(note_error);
    return true;
}
