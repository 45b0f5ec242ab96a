// SPDX-License-Identifier: GPL-2.0-only
/*
 * The test rig's agent in the guest.
 *
 * It rings a doorbell, which stops the machine. The host reads the last answer
 * from the shared window, leaves a request there and starts the machine again.
 * So no guest time passes but what a request takes. tools/rig/link.py is the
 * other end.
 *
 * Usage: agent ADDRESS WINDOW_SIZE
 */

#define _GNU_SOURCE
#define _FILE_OFFSET_BITS 64

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
#include <linux/types.h>
#include <sys/mman.h>
#include <sys/wait.h>

#define DOORBELL_SIZE	0x10000
#define NSEC_PER_SEC	1000000000

enum operation {
	OP_RUN = 1,	/* a shell command and its input; gives its output and errors */
	OP_PUT,		/* a path and its contents */
	OP_GET,		/* a path; gives its contents */
	OP_SLEEP,
	OP_LOG,		/* gives the kernel's new log records */
};

/* Requests and answers both carry two strings of bytes, one after the other. */
struct message {
	__u32 operation;	/* cleared by the answer */
	__s32 status;		/* exit status, or a negative errno */
	__u64 nanoseconds;	/* how long to wait; in an answer, the monotonic clock */
	__u32 length[2];
	char data[];
};

static struct message *message;
static size_t capacity;

static struct timespec duration(void)
{
	return (struct timespec){ message->nanoseconds / NSEC_PER_SEC,
				  message->nanoseconds % NSEC_PER_SEC };
}

/* Write the request's second string to a file. */
static int deliver(int fd)
{
	const char *next = message->data + message->length[0];
	size_t left = message->length[1];

	while (left) {
		ssize_t done = write(fd, next, left);

		if (done <= 0)
			return done ? -errno : -EIO;
		next += done;
		left -= done;
	}
	return 0;
}

/* Add the rest of a file to one of the answer's strings. */
static int collect(int fd, __u32 *length, int which)
{
	for (;;) {
		size_t used = length[0] + length[1];
		ssize_t done;

		if (used == capacity)
			return -EMSGSIZE;
		done = read(fd, message->data + used, capacity - used);
		if (done <= 0)
			return done ? -errno : 0;
		length[which] += done;
	}
}

static int wait_for(pid_t pid, const sigset_t *child)
{
	struct timespec limit = duration();
	int status;

	while (waitpid(pid, &status, WNOHANG) != pid) {
		if (sigtimedwait(child, NULL, &limit) < 0 && errno == EAGAIN) {
			kill(-pid, SIGKILL);
			return -ETIMEDOUT;
		}
	}
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static int spawn_and_wait(const int *streams)
{
	char *const argv[] = { "sh", "-c", message->data, NULL };
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	sigset_t none, child;
	int error;
	pid_t pid;

	sigemptyset(&none);
	sigemptyset(&child);
	sigaddset(&child, SIGCHLD);
	sigprocmask(SIG_BLOCK, &child, NULL);

	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK);
	posix_spawn_file_actions_init(&actions);
	for (int i = 0; i < 3; i++)
		posix_spawn_file_actions_adddup2(&actions, streams[i], i);
	error = posix_spawn(&pid, "/bin/busybox", &actions, &attributes, argv, environ);
	posix_spawn_file_actions_destroy(&actions);
	posix_spawnattr_destroy(&attributes);

	return error ? -error : wait_for(pid, &child);
}

/* The streams are files, not pipes, so that a job left in the background holds nothing up. */
static int run(__u32 *length)
{
	int streams[3], status;

	for (int i = 0; i < 3; i++) {
		streams[i] = memfd_create("stream", MFD_CLOEXEC);
		if (streams[i] < 0)
			err(1, "memfd_create");
		/* So that our seeking cannot make such a job overwrite anything. */
		fcntl(streams[i], F_SETFL, O_APPEND);
	}

	status = deliver(streams[0]);
	lseek(streams[0], 0, SEEK_SET);
	if (!status)
		status = spawn_and_wait(streams);

	for (int i = 1; i < 3; i++) {
		lseek(streams[i], 0, SEEK_SET);
		status = collect(streams[i], length, i - 1) ?: status;
	}
	for (int i = 0; i < 3; i++)
		close(streams[i]);
	return status;
}

static int transfer(__u32 *length, int flags)
{
	int fd = open(message->data, flags, 0755);
	int status;

	if (fd < 0)
		return -errno;
	status = flags == O_RDONLY ? collect(fd, length, 0) : deliver(fd);
	close(fd);
	return status;
}

static int serve(__u32 *length, int log)
{
	struct timespec pause = duration();
	int status;

	switch (message->operation) {
	case OP_RUN:
		return run(length);
	case OP_PUT:
		return transfer(length, O_WRONLY | O_CREAT | O_TRUNC);
	case OP_GET:
		return transfer(length, O_RDONLY);
	case OP_SLEEP:
		return nanosleep(&pause, NULL) ? -errno : 0;
	case OP_LOG:
		status = collect(log, length, 0);
		return status == -EAGAIN ? 0 : status;
	default:
		return -EINVAL;
	}
}

int main(int argc, char **argv)
{
	int memory = open("/dev/mem", O_RDWR | O_CLOEXEC);
	int log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	size_t window_size;
	__u32 *doorbell;

	if (argc != 3)
		errx(2, "usage: agent ADDRESS WINDOW_SIZE");
	if (memory < 0 || log < 0)
		err(1, "/dev/mem or /dev/kmsg");

	window_size = strtoul(argv[2], NULL, 0);
	doorbell = mmap(NULL, DOORBELL_SIZE + window_size, PROT_READ | PROT_WRITE, MAP_SHARED,
			memory, strtoul(argv[1], NULL, 0));
	if (doorbell == MAP_FAILED)
		err(1, "mmap");
	message = (void *)doorbell + DOORBELL_SIZE;
	capacity = window_size - sizeof(*message);

	for (;;) {
		__u32 length[2] = {};
		struct timespec now;

		clock_gettime(CLOCK_MONOTONIC, &now);
		message->nanoseconds = (__u64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
		message->operation = 0;
		__atomic_store_n(doorbell, 1, __ATOMIC_RELEASE);
		while (!__atomic_load_n(&message->operation, __ATOMIC_ACQUIRE))
			continue;

		message->status = serve(length, log);
		message->length[0] = length[0];
		message->length[1] = length[1];
	}
}
