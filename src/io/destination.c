#include "io/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define TEMPLATE_END "XXXXXX"

enum
{
    MAX_LINKS = 40,
    MAX_LINK_LENGTH = 4096
};

static const char *
base_name(const char *path)
{
    const char *slash = strrchr(path, '/');

    return slash != NULL ? slash + 1 : path;
}

/* The path of `name` in the folder of `path`. */
static char *
beside(io_pool *pool, const char *path, const char *name)
{
    return io_print(pool, "%.*s%s", (int) (base_name(path) - path), path,
                    name);
}

/* Renaming onto a link would replace the link, so find what it points at,
   which need not exist yet. */
static const char *
follow_links(io_pool *pool, const char *path)
{
    char target[MAX_LINK_LENGTH];

    for (int i = 0; i < MAX_LINKS; i++)
    {
        const ssize_t length = readlink(path, target, sizeof target - 1);

        if (length < 0)
            break;
        target[length] = '\0';
        path = beside(pool, target[0] == '/' ? "" : path, target);
    }
    return path;
}

/* One spelling for each place in the file system. */
static const char *
canonical(io_pool *pool, const char *path)
{
    char *folder = realpath(beside(pool, path, "."), NULL);

    if (folder != NULL)
        path = io_print(pool, "%s/%s", folder, base_name(path));
    free(folder);
    return path;
}

/* The descriptor that `name` stands for, or -1. Such a name may lead to a file
   that the shell has open for appending, which must not be replaced. */
static int
named_descriptor(const char *name)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};

    if (name == NULL || strcmp(name, "-") == 0 ||
        strcmp(name, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(name, "/dev/stderr") == 0)
        return STDERR_FILENO;
    for (size_t i = 0; i < IO_COUNT(folders); i++)
        if (strncmp(name, folders[i], strlen(folders[i])) == 0)
        {
            const char *digits = name + strlen(folders[i]);
            const size_t length = strspn(digits, "0123456789");

            if (length > 0 && length < 9 && digits[length] == '\0')
                return (int) strtol(digits, NULL, 10);
        }
    return -1;
}

/* Signals wait, so that a handler never misses a file that exists. */
static int
create_temporary(io_destination *destination, int *descriptor)
{
    const size_t length = sizeof TEMPLATE_END - 1;
    char *name = destination->temporary;
    sigset_t all, before;

    memcpy(name + strlen(name) - length, TEMPLATE_END, length);
    (void) sigfillset(&all);
    (void) pthread_sigmask(SIG_BLOCK, &all, &before);
    *descriptor = mkstemp(name);

    const int error = *descriptor < 0 ? errno : 0;

    destination->staged = *descriptor >= 0;
    (void) pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

static int
prepare_file(io_destination *destination, io_pool *pool)
{
    int descriptor;

    destination->path = canonical(pool, follow_links(pool, destination->name));
    destination->temporary =
        beside(pool, destination->path, ".berngal-" TEMPLATE_END);

    const int error = create_temporary(destination, &descriptor);

    if (error == 0)
        (void) close(descriptor);
    io_destination_abandon(destination);
    return error;
}

int
io_destination_prepare(io_destination *destination, io_pool *pool,
                       const char *name)
{
    struct stat status;

    destination->descriptor = named_descriptor(name);
    destination->stream = destination->descriptor >= 0;
    destination->name =
        destination->descriptor == STDOUT_FILENO ? "standard output" : name;
    if (destination->stream)
        return fcntl(destination->descriptor, F_GETFL) < 0 ? errno : 0;
    if (stat(name, &status) != 0)
        return errno == ENOENT && *base_name(name) != '\0'
                   ? prepare_file(destination, pool)
                   : errno;
    if (S_ISDIR(status.st_mode))
        return EISDIR;
    if (access(name, W_OK) != 0)
        return errno;
    if (S_ISREG(status.st_mode))
        return prepare_file(destination, pool);
    destination->stream = true;
    destination->path = name;
    return 0;
}

bool
io_same_destination(const io_destination *a, const io_destination *b)
{
    return !a->stream && !b->stream && strcmp(a->path, b->path) == 0;
}

bool
io_destination_replaces(const io_destination *destination, const char *path)
{
    struct stat ours, theirs;

    return !destination->stream && stat(destination->path, &ours) == 0 &&
           stat(path, &theirs) == 0 && ours.st_dev == theirs.st_dev &&
           ours.st_ino == theirs.st_ino;
}

static int
write_all(int descriptor, const io_buffer *bytes)
{
    for (size_t done = 0; done < bytes->length;)
    {
        const ssize_t count =
            write(descriptor, bytes->data + done, bytes->length - done);

        if (count >= 0)
            done += (size_t) count;
        else if (errno != EINTR)
            return errno;
    }
    return 0;
}

/* The owner and mode of the file being replaced, or those of a new file. Some
   file systems have neither, so a refusal is no failure. */
static void
set_permissions(int descriptor, const char *path)
{
    struct stat old;

    if (stat(path, &old) != 0)
    {
        const mode_t mask = umask(0);

        (void) umask(mask);
        old.st_mode = 0666 & ~mask;
    }
    else if (fchown(descriptor, old.st_uid, old.st_gid) != 0 &&
             fchown(descriptor, (uid_t) -1, old.st_gid) != 0)
        old.st_mode &= ~(mode_t) S_IRWXG; /* meant for another group */
    (void) fchmod(descriptor, old.st_mode & 0777);
}

static int
close_after(int descriptor, int error)
{
    return close(descriptor) != 0 && error == 0 ? errno : error;
}

static int
write_temporary(io_destination *destination, const io_buffer *bytes)
{
    int descriptor;
    int error = create_temporary(destination, &descriptor);

    if (error != 0)
        return error;
    set_permissions(descriptor, destination->path);
    error = write_all(descriptor, bytes);
    if (error == 0 && fsync(descriptor) != 0 && errno != EINVAL)
        error = errno;
    return close_after(descriptor, error);
}

int
io_destination_write(io_destination *destination, const io_buffer *bytes)
{
    if (!destination->stream)
        return write_temporary(destination, bytes);
    if (destination->path == NULL)
        return write_all(destination->descriptor, bytes);

    const int descriptor = open(destination->path, O_WRONLY | O_NOCTTY);

    if (descriptor < 0)
        return errno;
    return close_after(descriptor, write_all(descriptor, bytes));
}

int
io_destination_commit(io_destination *destination)
{
    if (destination->staged &&
        rename(destination->temporary, destination->path) != 0)
        return errno;
    destination->staged = false;
    return 0;
}

void
io_destination_abandon(io_destination *destination)
{
    if (destination->staged)
        (void) unlink(destination->temporary);
    destination->staged = false;
}
