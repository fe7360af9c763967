/* The program's commands. Each takes its own name as argv[0] and returns the exit code. */
#pragma once

enum { EXIT_BAD_INPUT = 2, EXIT_INCOMPLETE = 3 };

int serve_command(int argc, char **argv);
int worker_command(int argc, char **argv);
int jobs_command(int argc, char **argv);
int keys_command(int argc, char **argv);
int backup_command(int argc, char **argv);
int migrate_store_command(int argc, char **argv);
int solve_command(int argc, char **argv);
int convert_command(int argc, char **argv);
int inspect_command(int argc, char **argv);
int bound_command(int argc, char **argv);
int export_command(int argc, char **argv);
int bench_command(int argc, char **argv);
int check_command(int argc, char **argv);
