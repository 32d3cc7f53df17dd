/* A circuit in c2d's format, by the truth table of each node. */
#include "model/play.h"

enum { WORDS = ASSIGNMENTS / 64 };

typedef struct node {
    uint32_t variables;
    uint64_t table[WORDS];
} node;

static long next_number(const char **text) {
    char *end;
    long number = strtol(*text, &end, 10);
    *text = end;
    return number;
}

static void read_literal(const char **text, node *own) {
    int32_t literal = (int32_t)next_number(text);
    own->variables = bit_of(literal);
    for (uint32_t word = 0; word < WORDS; word++)
        own->table[word] = literal_word(literal, 64 * word);
}

static void read_operands(player *game, const char **text, const node *nodes, node *own, bool is_and) {
    memset(own->table, is_and ? 0xFF : 0, sizeof own->table);
    for (long i = 0, count = next_number(text); i < count; i++) {
        long index = next_number(text);
        if (!expect(game, index >= 0 && index < own - nodes, "an operand comes after its user"))
            return;
        const node *operand = &nodes[index];
        uint64_t shared = 0;
        for (size_t word = 0; word < WORDS; word++) {
            uint64_t both = own->table[word] & operand->table[word];
            own->table[word] = is_and ? both : own->table[word] | operand->table[word];
            shared |= both;
        }
        expect(game, !is_and || !(own->variables & operand->variables), "an AND is not decomposable");
        expect(game, is_and || !shared, "an OR is not deterministic");
        expect(game, is_and || i == 0 || own->variables == operand->variables, "an OR is not smooth");
        own->variables |= operand->variables;
    }
}

static void check_root(player *game, const node *root) {
    const solutions *truth = &game->truth;
    uint32_t point = 0;
    while (point < ASSIGNMENTS &&
           (root->table[point / 64] >> point % 64 & 1) == truth->projected[point & truth->projection])
        point++;
    expect(game, point == ASSIGNMENTS, "the circuit is wrong at the bits %#x", point);
    expect(game, truth->count == 0 || root->variables == truth->projection,
           "the circuit's variables are not the projection");
}

void check_circuit(player *game, const recount_value *reply) {
    const char *text = text_of(reply, "circuit");
    expect(game, (text != NULL) == flag_of(reply, "complete"), "only a complete reply has a circuit");
    size_t count = (size_t)number_of(reply, "nodes");
    expect(game, !text || count > 0, "a circuit has no node");
    if (!text || count == 0)
        return;
    expect(game, strtod(text_of(reply, "count"), NULL) == (double)game->truth.count,
           "the circuit's count is wrong");
    node *nodes = calloc(count, sizeof *nodes);
    if (!nodes)
        abort();
    text += strcspn(text, "\n");
    for (node *own = nodes; own < nodes + count && expect(game, *text && text[1], "a node is missing");
         own++) {
        char kind = text[1];
        text += 2;
        if (kind == 'O')
            next_number(&text);
        if (kind == 'L')
            read_literal(&text, own);
        else
            read_operands(game, &text, nodes, own, kind == 'A');
    }
    expect(game, strcmp(text, "\n") == 0, "the circuit goes on after its root");
    check_root(game, &nodes[count - 1]);
    game->tally->circuits++;
    free(nodes);
}
