/* Slurm's hostlist code as a command, for the peer tests and the benchmark.
 *
 * With an argument it prints that hostlist's names; without one it folds the names on standard
 * input. It only calls the string functions, and never looks for a controller.
 */
#include <slurm/slurm.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The type became a pointer to a named structure in Slurm 23.11. */
typedef __typeof__(slurm_hostlist_create(NULL)) list;

static int expand(const char *text)
{
    list hosts = slurm_hostlist_create(text);
    char *name;

    if (!hosts)
        return 2;
    while ((name = slurm_hostlist_shift(hosts))) {
        puts(name);
        free(name);
    }
    return 0;
}

static int fold(void)
{
    static char folded[1 << 26];
    list hosts = slurm_hostlist_create(NULL);
    char line[2048];

    while (fgets(line, sizeof line, stdin)) {
        line[strcspn(line, "\r\n")] = '\0';
        slurm_hostlist_push_host(hosts, line);
    }
    if (slurm_hostlist_ranged_string(hosts, sizeof folded, folded) < 0)
        return 2;
    return puts(folded) < 0 ? 2 : 0;
}

int main(int count, char **arguments)
{
    return count > 1 ? expand(arguments[1]) : fold();
}
