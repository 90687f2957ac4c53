/* A command line on the UART, beside a thread that counts. `hirtos-emu console shell` and then `uart` reaches it. */
#include <hirtos.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define US_PER_MS 1000u
#define COUNT_MS 100u
#define DELETE 0x7F

static volatile unsigned counter;

HIRTOS_STACK(shell_stack, 2048);
HIRTOS_STACK(worker_stack, 1024);

static void worker(void *unused)
{
    (void)unused;
    for (;;) {
        hirtos_thread_delay(COUNT_MS * US_PER_MS);
        counter++;
    }
}

/* Echoes what is typed, as a serial terminal expects. Gives false at the end of the input. */
static bool read_line(char *line, size_t size)
{
    static int previous;
    size_t length = 0;
    for (int key; (key = getchar()) != EOF; fflush(stdout)) {
        bool second_of_pair = key == '\n' && previous == '\r';
        previous = key;
        if ((key == '\r' || key == '\n') && !second_of_pair) {
            line[length] = '\0';
            putchar('\n');
            return true;
        } else if ((key == '\b' || key == DELETE) && length > 0) {
            length--;
            fputs("\b \b", stdout);
        } else if (key >= ' ' && key < DELETE && length < size - 1) {
            line[length++] = (char)key;
            putchar(key);
        }
    }
    return false;
}

static void perform(const char *line)
{
    if (strcmp(line, "help") == 0) {
        puts("Commands: help, uptime, count, echo TEXT, quit");
    } else if (strcmp(line, "uptime") == 0) {
        printf("Up for %u ms\n", (unsigned)(hirtos_time_us() / US_PER_MS));
    } else if (strcmp(line, "count") == 0) {
        printf("The worker has counted to %u\n", counter);
    } else if (strncmp(line, "echo ", strlen("echo ")) == 0) {
        puts(line + strlen("echo "));
    } else if (strcmp(line, "quit") == 0) {
        exit(EXIT_SUCCESS);
    } else if (line[0] != '\0') {
        printf("No command is called %s; try help\n", line);
    }
}

static void shell(void *unused)
{
    (void)unused;
    puts("The shell is ready");
    for (char line[80];; perform(line)) {
        fputs("> ", stdout);
        fflush(stdout);
        if (!read_line(line, sizeof line)) {
            exit(EXIT_SUCCESS);
        }
    }
}

int main(void)
{
    if (hirtos_cpu_id() != 0) {
        return 0;
    }
    hirtos_initialize();
    hirtos_thread_create("worker", worker, NULL, 20, worker_stack, sizeof worker_stack);
    hirtos_thread_create("shell", shell, NULL, 10, shell_stack, sizeof shell_stack);
    hirtos_start_scheduler();
}
