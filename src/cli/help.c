#include "cli/help.h"

#include <math.h>
#include <string.h>

#include "jobs/option_table.h"

enum { FLAG_WIDTH = 24 };

static void print_row(const char *term, const char *text) {
    if (strlen(term) > FLAG_WIDTH)
        printf("  %s\n  %-*s %s\n", term, FLAG_WIDTH, "", text);
    else
        printf("  %-*s %s\n", FLAG_WIDTH, term, text);
}

static void print_default(const Option *option) {
    if (isnan(option->preset))
        return;
    if (option->kind == KIND_SOLVER)
        printf("; default %s", SOLVERS[(int)option->preset]->name);
    else if (option->kind == KIND_CHOICE)
        printf("; default %s", option->choices[(int)option->preset]);
    else if (option->kind == KIND_SWITCH)
        printf("; default %s", option->preset != 0 ? "true" : "false");
    else
        printf("; default %.15g", option->preset);
}

static void print_entry(const char *term, const Option *option) {
    print_row(term, option->help);
    if (option->kind >= KIND_PARAMS)
        return;
    char expectation[600];
    option_expectation(option, expectation, sizeof expectation);
    printf("  %-*s (%s", FLAG_WIDTH, "", expectation);
    print_default(option);
    puts(")");
}

typedef struct {
    char text[80];
} Term;

static Term term_for(const char *name, const char *placeholder) {
    Term term;
    snprintf(term.text, sizeof term.text, "--%s %s", name, placeholder ? placeholder : "");
    for (char *mark = strchr(term.text, '_'); mark; mark = strchr(mark, '_'))
        *mark = '-';
    return term;
}

static void print_flag(const Option *option) {
    print_entry(
        term_for(option->kind == KIND_PARAMS ? "param" : option->name, option->placeholder).text,
        option);
}

static void print_solver(const Solver *solver) {
    printf("\nSolver %s: %s\n", solver->name, solver->summary);
    for (int i = 0; i < solver->param_count; i++) {
        Option option = option_from_param(&solver->params[i]);
        print_entry(option.name, &option);
    }
    if (solver->rules == ALL_RULES)
        return;
    fputs("  Refuses:", stdout);
    for (Rule rule = 0; rule < RULE_COUNT; rule++)
        if (!(solver->rules >> rule & 1))
            printf(" %s", rule_name(rule));
    puts("");
}

void print_help(const FileCommand *command) {
    printf("Usage: arcroute %s %s [OPTIONS]\n\n%s\nA file may be - for standard input.\n\n"
           "Options:\n",
           command->name, command->files, command->description);
    for (const Flag *flag = command->flags; flag && flag->name; flag++)
        print_row(term_for(flag->name, flag->placeholder).text, flag->help);
    for (int i = 0; i < OPTION_COUNT; i++)
        if ((command->solves || OPTIONS[i].for_reading) && !command_flag(command, OPTIONS[i].name))
            print_flag(&OPTIONS[i]);
    print_entry("--format NAME", &(Option){.kind = KIND_CHOICE,
                                           .choices = command_formats(command),
                                           .help = "The format of the result."});
    print_row("--output FILE", "Where the result goes, in place of standard output.");
    print_row("--help", "Show this text.");
    for (const Solver *const *solver = SOLVERS; command->solves && *solver; solver++)
        print_solver(*solver);
}
