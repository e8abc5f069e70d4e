/* A progress line on standard error, for long work on a terminal only. */
#ifndef DGC_CLI_PROGRESS_H
#define DGC_CLI_PROGRESS_H

void cli_progress_start(void);
void cli_progress_erase(void);

#endif
