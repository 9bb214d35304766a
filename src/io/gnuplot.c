#include "io/gnuplot.h"

#include <errno.h>
#include <spawn.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum
{
    STREAMS = 3 /* standard input, output and error */
};

const char *
io_gnuplot_find(io_pool *pool)
{
    const char *folders = getenv("PATH");

    if (folders == NULL)
        folders = "/usr/local/bin:/usr/bin:/bin";
    while (*(folders += strspn(folders, ":")) != '\0')
    {
        const size_t length = strcspn(folders, ":");
        const char *path =
            io_print(pool, "%.*s/gnuplot", (int) length, folders);
        struct stat status;

        if (stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
            access(path, X_OK) == 0)
            return path;
        folders += length;
    }
    return NULL;
}

static void
close_stream(void *stream)
{
    (void) fclose(stream);
}

/* Nameless files cannot fill up as pipes do, and leave nothing behind. */
static int
open_streams(FILE **streams, io_pool *pool, const io_buffer *script)
{
    for (int i = 0; i < STREAMS; i++)
    {
        streams[i] = tmpfile();
        if (streams[i] == NULL)
            return errno;
        io_adopt(pool, streams[i], close_stream);
    }
    if (fputs(script->data, streams[STDIN_FILENO]) == EOF ||
        fflush(streams[STDIN_FILENO]) != 0 ||
        fseek(streams[STDIN_FILENO], 0, SEEK_SET) != 0)
        return errno;
    return 0;
}

static int
run_program(int *status, const char *program, FILE *const *streams,
            volatile sig_atomic_t *child)
{
    char name[] = "gnuplot", option[] = "--default-settings";
    char *const arguments[] = {name, option, NULL};
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    pid_t process = 0;

    if (error != 0)
        return error;
    for (int i = 0; i < STREAMS && error == 0; i++)
        error =
            posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    if (error == 0)
        error =
            posix_spawn(&process, program, &actions, NULL, arguments, environ);
    (void) posix_spawn_file_actions_destroy(&actions);
    *child = error == 0 ? process : 0;
    while (error == 0 && waitpid(process, status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    *child = 0;
    return error;
}

static int
read_back(io_buffer *buffer, FILE *stream)
{
    return fseek(stream, 0, SEEK_SET) == 0 &&
                   io_put_stream(buffer, stream, SIZE_MAX)
               ? 0
               : errno;
}

/* gnuplot does not notice when its output is cut short by a full disk. */
static bool
is_complete(const io_buffer *image)
{
    static const char *const endings[] = {"</svg>", "IEND", "%%EOF"};

    for (size_t i = 0; i < IO_COUNT(endings); i++)
        for (size_t back = strlen(endings[i]);
             back <= 16 && back <= image->length; back++)
            if (memcmp(image->data + image->length - back, endings[i],
                       strlen(endings[i])) == 0)
                return true;
    return false;
}

static const char *
last_line(io_buffer *text)
{
    while (text->length > 0 && text->data[text->length - 1] == '\n')
        text->data[--text->length] = '\0';

    const char *newline = strrchr(text->data, '\n');
    const char *line = newline != NULL ? newline + 1 : text->data;

    return line + strspn(line, " ");
}

const char *
io_gnuplot_run(io_buffer *image, io_pool *pool, const char *program,
               const io_buffer *script, volatile sig_atomic_t *child)
{
    io_buffer *complaints = io_buffer_new(pool);
    FILE *streams[STREAMS] = {NULL};
    int status = 0, error = open_streams(streams, pool, script);

    if (error == 0)
        error = run_program(&status, program, streams, child);
    if (error == 0)
        error = read_back(image, streams[STDOUT_FILENO]);
    if (error == 0)
        error = read_back(complaints, streams[STDERR_FILENO]);
    if (error != 0)
        return strerror(error);
    if (status == 0 && is_complete(image))
        return NULL;
    return complaints->length > 0 ? last_line(complaints)
                                  : "it gave no complete picture";
}
