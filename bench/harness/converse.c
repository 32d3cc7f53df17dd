/* converse COMMAND...
 *
 * Sends each line of standard input to the command and waits for one line back. Prints
 * "seconds resident-pages reply" for each. A round trip can take less time than Python needs for a call. */
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "probe.h"

typedef struct partner {
    pid_t process;
    FILE *requests, *replies;
} partner;

static partner start(char **command) {
    int down[2], up[2];
    if (pipe(down) != 0 || pipe(up) != 0)
        give_up("pipe");
    pid_t process = fork();
    if (process < 0)
        give_up("fork");
    if (process == 0) {
#ifdef PR_SET_PDEATHSIG
        prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
        dup2(down[0], STDIN_FILENO);
        dup2(up[1], STDOUT_FILENO);
        close(down[1]);
        close(up[0]);
        execvp(command[0], command);
        give_up(command[0]);
    }
    close(down[0]);
    close(up[1]);
    return (partner){process, fdopen(down[1], "w"), fdopen(up[0], "r")};
}

static long resident_pages(pid_t process) {
    char text[128];
    snprintf(text, sizeof text, "/proc/%d/statm", process);
    FILE *file = fopen(text, "r");
    if (!file) /* a system without /proc */
        return 0;
    if (!fgets(text, sizeof text, file))
        give_up("statm");
    fclose(file);
    char *second_field;
    strtol(text, &second_field, 10);
    return strtol(second_field, NULL, 10);
}

int main(int argc, char **argv) {
    if (argc < 2)
        return 2;
    partner other = start(argv + 1);
    char *request = NULL, *reply = NULL;
    size_t request_room = 0, reply_room = 0;
    while (getline(&request, &request_room, stdin) > 0) {
        double sent = now();
        fputs(request, other.requests);
        if (fflush(other.requests) != 0 || getline(&reply, &reply_room, other.replies) <= 0)
            give_up("no reply");
        double seconds = now() - sent;
        printf("%.9f %ld %s", seconds, resident_pages(other.process), reply);
    }
    free(request);
    free(reply);
    fclose(other.requests);
    int status;
    return waitpid(other.process, &status, 0) < 0 || status != 0;
}
