/* Prints as JSON, one a line, the trees that libglobus-rsl makes of the NUL-ended
 * specifications on standard input. A specification that it refuses gives null.
 */
#include <ctype.h>
#include <globus_common.h>
#include <globus_rsl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static const char *const OPERATORS[] = {
    [GLOBUS_RSL_EQ] = "=",  [GLOBUS_RSL_NEQ] = "!=",  [GLOBUS_RSL_GT] = ">",
    [GLOBUS_RSL_LT] = "<",  [GLOBUS_RSL_GTEQ] = ">=", [GLOBUS_RSL_LTEQ] = "<=",
    [GLOBUS_RSL_AND] = "&", [GLOBUS_RSL_OR] = "|",    [GLOBUS_RSL_MULTIREQ] = "+",
};

static void print_string(const char *text, bool in_normal_form)
{
    putchar('"');
    for (; *text; text++) {
        const int byte = (unsigned char)*text;
        if (byte < ' ' || byte == '"' || byte == '\\')
            printf("\\u%04x", (unsigned)byte);
        else if (!in_normal_form)
            putchar(byte);
        else if (byte != '_')
            putchar(tolower(byte));
    }
    putchar('"');
}

static void print_list(globus_list_t *list, void (*print_item)(void *))
{
    putchar('[');
    for (globus_list_t *rest = list; !globus_list_empty(rest); rest = globus_list_rest(rest)) {
        if (rest != list)
            putchar(',');
        print_item(globus_list_first(rest));
    }
    putchar(']');
}

static void print_value(void *value)
{
    if (globus_rsl_value_is_literal(value))
        print_string(globus_rsl_value_literal_get_string(value), false);
    else if (globus_rsl_value_is_sequence(value))
        print_list(globus_rsl_value_sequence_get_value_list(value), print_value);
    else
        printf("null");
}

static void print_request(void *request)
{
    if (globus_rsl_is_boolean(request)) {
        printf("{\"op\":\"%s\",\"requests\":", OPERATORS[globus_rsl_boolean_get_operator(request)]);
        print_list(globus_rsl_boolean_get_operand_list(request), print_request);
    } else {
        printf("{\"attribute\":");
        print_string(globus_rsl_relation_get_attribute(request), true);
        printf(",\"op\":\"%s\",\"values\":", OPERATORS[globus_rsl_relation_get_operator(request)]);
        print_value(globus_rsl_relation_get_value_sequence(request));
    }
    putchar('}');
}

int main(void)
{
    char *text = NULL;
    size_t capacity = 0;

    if (globus_module_activate(GLOBUS_RSL_MODULE) != GLOBUS_SUCCESS)
        return EXIT_FAILURE;
    while (getdelim(&text, &capacity, '\0', stdin) > 0) {
        globus_rsl_t *request = globus_rsl_parse(text);
        if (request) {
            print_request(request);
            globus_rsl_free_recursive(request);
        } else {
            printf("null");
        }
        putchar('\n');
    }
    free(text);
    return EXIT_SUCCESS;
}
