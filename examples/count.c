/* The C API in short: build a formula, count, try a change and take it back, draw samples.
 *
 *     cc count.c $(pkg-config --cflags --libs recount) */
#include <recount/recount.h>

#include <stdio.h>
#include <stdlib.h>

enum { RADIO = 1, SCREEN, NAVIGATION, CAMERA };

static void check(const recount_session *session, recount_status status) {
    if (status == RECOUNT_OK)
        return;
    fprintf(stderr, "%s: %s\n", recount_status_word(status), recount_message(session));
    exit(EXIT_FAILURE);
}

static void print_count(recount_session *session, const char *what) {
    recount_value *answer;
    check(session, recount_count(session, NULL, &answer));
    printf("%s: %s\n", what, recount_value_text(recount_value_field(answer, "count")));
    recount_value_free(answer);
}

static void print_samples(recount_session *session, uint64_t how_many) {
    recount_value *answer;
    check(session, recount_sample(session, NULL, how_many, &answer));
    const recount_value *samples = recount_value_field(answer, "samples");
    for (size_t i = 0; i < recount_value_size(samples); i++) {
        const recount_value *sample = recount_value_item(samples, i);
        printf("sample:");
        for (size_t j = 0; j < recount_value_size(sample); j++)
            printf(" %d", recount_value_literals(sample)[j]);
        printf("\n");
    }
    recount_value_free(answer);
}

int main(void) {
    recount_session *session = recount_open();
    if (!session)
        return EXIT_FAILURE;

    /* Navigation and the camera each need the screen. */
    const int32_t rules[] = {-NAVIGATION, SCREEN, 0, -CAMERA, SCREEN, 0};
    check(session, recount_add(session, rules, sizeof rules / sizeof *rules));
    print_count(session, "cars");

    check(session, recount_push(session));
    check(session, recount_add(session, (int32_t[]){RADIO, NAVIGATION}, 2));
    print_count(session, "with a radio or navigation");
    check(session, recount_pop(session, 1));

    print_samples(session, 3);
    recount_close(session);
    return EXIT_SUCCESS;
}
