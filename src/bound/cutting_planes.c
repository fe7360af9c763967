#include "bound/cutting_planes.h"

#include <math.h>

#include "bound/program.h"
#include "bound/separate.h"

static bool may_go_on(const Bounder *bounder, const Program *program, const Separator *separator) {
    return (double)program->work + separator_work(separator) < bounder->budget->work &&
           !bounder_has_enough(bounder) && !deadline_passed(&bounder->budget->deadline);
}

static bool add_cutting_planes(Bounder *bounder, Program *program, Separator *separator) {
    double reached = 0;
    for (int idle = 0;
         idle < bounder->budget->patience && may_go_on(bounder, program, separator);) {
        separate(separator);
        idle++;
        if (cuts_count(&separator->cuts) == 0 && program->work > 0)
            continue;
        if (!program_add_cuts(program, &separator->cuts))
            return false;
        ProgramState state = PROGRAM_UNFINISHED;
        while (state == PROGRAM_UNFINISHED && may_go_on(bounder, program, separator)) {
            state = program_solve(program);
            double bound = program_bound(program);
            if (bounder_record(bounder, &bounder->relaxation, bound) ||
                bound > reached * (1 + 1e-6))
                idle = 0;
            reached = fmax(reached, bound);
        }
        if (state == PROGRAM_STUCK)
            break;
    }
    return true;
}

bool cutting_planes_run(Bounder *bounder) {
    Program program = {0};
    Separator *separator = ARENA_NEW(&bounder->arena, Separator, 1);
    if (!separator)
        return false;
    bool done = program_init(&program, &bounder->arena, &bounder->relaxation) &&
                separator_init(separator, &bounder->arena, &bounder->relaxation, program.passes,
                               &bounder->budget->deadline) &&
                add_cutting_planes(bounder, &program, separator);
    separator_free(separator);
    program_free(&program);
    return done;
}
