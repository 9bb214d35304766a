/* Runs a command, then reports on standard error its CPU and wall seconds and
   its peak memory in KiB. A child of the Python driver would inherit that
   driver's peak. */

#define _DEFAULT_SOURCE

#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double
now(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double) time.tv_sec + 1e-9 * (double) time.tv_nsec;
}

static double
seconds(struct timeval time)
{
    return (double) time.tv_sec + 1e-6 * (double) time.tv_usec;
}

int
main(int count, char **words)
{
    struct rusage usage;
    int status = 0;

    if (count < 2)
    {
        (void) fputs("usage: measure COMMAND [ARGUMENT...]\n", stderr);
        return 125;
    }

    const double start = now();
    const pid_t child = fork();

    if (child == 0)
    {
        execvp(words[1], words + 1);
        perror(words[1]);
        _exit(127);
    }
    if (child < 0 || wait4(child, &status, 0, &usage) < 0)
    {
        perror("measure");
        return 125;
    }
    (void) fprintf(stderr, "\n%.6f %.6f %ld\n",
                   seconds(usage.ru_utime) + seconds(usage.ru_stime),
                   now() - start, usage.ru_maxrss);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
