#include "tester/options.h"

#include "tester/reply.h"

#include <stdlib.h>

static size_t place_of(const options *list, const char *key) {
    size_t place = 0;
    while (place < list->size && strcmp(list->items[place].key, key) != 0)
        place++;
    return place;
}

void options_put(options *list, const char *key, const char *value) {
    size_t place = place_of(list, key);
    if (place == MOST_OPTIONS)
        return;
    list->size += place == list->size;
    list->items[place].key = key;
    snprintf(list->items[place].value, TEXT_SIZE, "%s", value);
}

void options_put_number(options *list, const char *key, int32_t number) {
    char value[TEXT_SIZE];
    snprintf(value, sizeof value, "%d", number);
    options_put(list, key, value);
}

/* A large epsilon gives a small threshold, and so cells below the whole even for few solutions. */
void options_put_random(options *list, rc_random *dice) {
    static const char *const epsilons[] = {"0.5", "0.8", "1.5", "3", "3", "8"};
    static const char *const deltas[] = {"0.05", "0.1", "0.2", "0.2", "0.4"};
    static const char *const solvers[] = {"auto", "native", "cryptominisat"};
    static const char *const switches[] = {"reuse", "gauss", "detach", "extract", "multisample", "extend"};
    static const char *const arithmetics[] = {"auto", "rational", "rational", "float"};
    int32_t choice = below(dice, 14);
    if (choice < 4)
        options_put(list, "epsilon", PICK(dice, epsilons));
    else if (choice < 6)
        options_put(list, "delta", PICK(dice, deltas));
    else if (choice < 7)
        options_put(list, "solver", PICK(dice, solvers));
    else if (choice < 8)
        options_put_number(list, "threads", between(dice, 1, 3));
    else if (choice < 9)
        options_put_number(list, "seed", between(dice, 1, 1000));
    else if (choice < 10)
        options_put_number(list, "memory", one_in(dice, 4) ? between(dice, 2, 1000) : 1);
    else if (choice < 11)
        options_put(list, "arithmetic", PICK(dice, arithmetics));
    else if (choice < 12 && one_in(dice, 2))
        options_put(list, "simd", "off");
    else {
        const char *key = PICK(dice, switches);
        options_put(list, key, one_in(dice, 2) ? "on" : "off");
    }
}

void options_put_stop(options *list, rc_random *dice, int32_t bits) {
    if (one_in(dice, 2)) {
        options_put_number(list, "budget", of_any_size(dice, bits - 2));
        return;
    }
    list->stop.look = (unsigned)of_any_size(dice, bits);
    list->stop.cancels = !one_in(dice, 3);
}

bool option_is(recount_session *session, const options *list, const char *key, const char *word) {
    size_t place = place_of(list, key);
    if (place < list->size)
        return strcmp(list->items[place].value, word) == 0;
    recount_value *all;
    recount_get(session, &all);
    bool same =
        text_of(all, key) ? says(all, key, word) : strcmp(word, flag_of(all, key) ? "on" : "off") == 0;
    recount_value_free(all);
    return same;
}

double option_number(recount_session *session, const options *list, const char *key) {
    size_t place = place_of(list, key);
    if (place < list->size)
        return strtod(list->items[place].value, NULL);
    recount_value *all;
    recount_get(session, &all);
    double number = number_of(all, key);
    recount_value_free(all);
    return number;
}
