/* A user's program: counts, adds a clause and counts again. */
#include <recount/recount.h>

#include <stdio.h>

static bool add_and_count(recount_session *session, const int32_t *clause, size_t size) {
    recount_value *result = NULL;
    if (recount_add(session, clause, size) != RECOUNT_OK ||
        recount_count(session, NULL, &result) != RECOUNT_OK)
        return false;
    puts(recount_value_text(recount_value_field(result, "count")));
    recount_value_free(result);
    return true;
}

int main(void) {
    recount_session *session = recount_open();
    bool worked = session && add_and_count(session, (const int32_t[]){1, 2, 3}, 3) &&
                  add_and_count(session, (const int32_t[]){-1}, 1);
    recount_close(session);
    return !worked;
}
