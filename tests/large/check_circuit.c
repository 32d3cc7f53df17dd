/* A circuit in c2d's format. It is too wide for truth tables, so it is counted, with and without some
 * literals, and must be decomposable and smooth. */
#include "large/play.h"

#include <math.h>
#include <stdlib.h>

enum { WORDS = MOST_VARIABLES / 64 + 1, CONDITIONS = 2 };

typedef struct node {
    uint64_t variables[WORDS];
    double counts[2]; /* of all its solutions, and of those that keep the conditions */
} node;

static long next_number(const char **text) {
    char *end;
    long number = strtol(*text, &end, 10);
    *text = end;
    return number;
}

static node literal_node(long literal, span conditions) {
    node own = {.counts = {1, 1}};
    own.variables[labs(literal) / 64 % WORDS] = UINT64_C(1) << labs(literal) % 64;
    for (size_t i = 0; i < conditions.size; i++)
        own.counts[1] *= conditions.items[i] != -literal;
    return own;
}

static node inner_node(player *game, const char **text, const node *nodes, long known, bool is_and) {
    node own = {.counts = {is_and, is_and}};
    for (long i = 0, count = next_number(text); i < count; i++) {
        long index = next_number(text);
        if (!expect(game, index >= 0 && index < known, "an operand comes after its user"))
            break;
        for (size_t word = 0; word < WORDS; word++) {
            uint64_t theirs = nodes[index].variables[word];
            expect(game, !is_and || !(own.variables[word] & theirs), "an AND is not decomposable");
            expect(game, is_and || i == 0 || own.variables[word] == theirs, "an OR is not smooth");
            own.variables[word] |= theirs;
        }
        for (size_t j = 0; j < 2; j++)
            own.counts[j] =
                is_and ? own.counts[j] * nodes[index].counts[j] : own.counts[j] + nodes[index].counts[j];
    }
    return own;
}

static node root_of(player *game, const char *text, long count, span conditions) {
    node *nodes = calloc((size_t)count + 1, sizeof *nodes);
    if (!nodes)
        abort();
    text += strcspn(text, "\n");
    long known = 0;
    for (; known < count && *text && text[1]; known++) {
        char kind = text[1];
        text += 2;
        if (kind == 'O')
            next_number(&text);
        nodes[known] = kind == 'L' ? literal_node(next_number(&text), conditions)
                                   : inner_node(game, &text, nodes, known, kind == 'A');
    }
    expect(game, count > 0 && known == count && strcmp(text, "\n") == 0, "\"nodes\" is wrong");
    node root = nodes[known - (known > 0)];
    free(nodes);
    return root;
}

void check_circuit(player *game, const line *query, const recount_value *reply) {
    if (!flag_of(reply, "complete"))
        return;
    int32_t projected[MOST_VARIABLES], literals[MOST_VARIABLES + CONDITIONS];
    int32_t width = (int32_t)list_projected(&game->state.now, projected);
    span conditions = {literals + query->size, width > 0 ? CONDITIONS : 0};
    for (size_t i = 0; i < query->size + conditions.size; i++)
        literals[i] = i < query->size ? query->literals[i]
                                      : signed_at_random(&game->dice, projected[below(&game->dice, width)]);
    node root = root_of(game, text_of(reply, "circuit"), (long)number_of(reply, "nodes"), conditions);
    amount truth;
    for (size_t i = 0; i < 2; i++)
        if (find_truth(game, (span){literals, query->size + i * conditions.size}, SOLUTIONS, &truth))
            expect(game, fabs(root.counts[i] - truth.value) <= 1e-11 * truth.value,
                   "the circuit has %g solutions, not %g", root.counts[i], truth.value);
    game->tally->circuits++;
}
