#pragma once

/* Calls work(context, part) for each part from 0 to parts - 1 on up to `threads` threads, and waits
 * for all. Part 0 runs on the calling thread, and so does any that cannot get a thread. */
void parallel_run(int parts, int threads, void (*work)(void *context, int part), void *context);
