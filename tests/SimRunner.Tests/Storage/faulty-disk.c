// A file server with one fault, which the variable FAULT names. It is loaded with LD_PRELOAD.
//   fsync, close   That call reports a full quota and loses half of the file, if its path holds the text in FAULT_IN.
//   flock          There are no locks.
//   times          The time of a file cannot be set, as when it is another user's.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static int is(const char *fault) { return strcmp(getenv("FAULT"), fault) == 0; }

static int fail(int error) { errno = error; return -1; }

static int loses(int fd, const char *fault)
{
    char link[64], path[4096] = {0};
    struct stat file;
    if (!is(fault) || fstat(fd, &file) || !S_ISREG(file.st_mode) || file.st_size < 2000
        || (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY)
        return 0;
    snprintf(link, sizeof link, "/proc/self/fd/%d", fd);
    return readlink(link, path, sizeof path - 1) > 0 && strstr(path, getenv("FAULT_IN"))
        && ftruncate(fd, file.st_size / 2) == 0;
}

int fsync(int fd) { return loses(fd, "fsync") ? fail(EDQUOT) : syscall(SYS_fsync, fd); }

int close(int fd)
{
    int lost = loses(fd, "close"), result = syscall(SYS_close, fd);
    return lost ? fail(EDQUOT) : result;
}

int flock(int fd, int operation)
{
    return is("flock") ? fail(ENOSYS) : syscall(SYS_flock, fd, operation);
}

int futimens(int fd, const struct timespec times[2])
{
    return is("times") ? fail(EPERM) : syscall(SYS_utimensat, fd, NULL, times, 0);
}

int utimensat(int folder, const char *path, const struct timespec times[2], int flags)
{
    return is("times") ? fail(EPERM) : syscall(SYS_utimensat, folder, path, times, flags);
}
