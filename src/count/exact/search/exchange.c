#include "count/exact/search/exchange.h"

#include <assert.h>

static uint32_t add_node(rc_exchange *exchange, const rc_parcel *parcel, rc_node node, rc_u32s *words,
                         rc_ticks *ticks) {
    rc_reserve(exchange->pool, *words, 1);
    rc_assign(exchange->pool, *words, parcel->words.items + node.words, node.word_count);
    for (uint32_t *word = words->items; word < words->items + words->size;) {
        rc_list children = rc_branch_at(word).children;
        for (word = children.begin; word < children.end; word++)
            *word = exchange->own_nodes.items[*word];
    }
    return rc_circuit_add(exchange->circuit, (rc_list){words->items, words->items + words->size},
                          (rc_key){parcel->keys.items + node.key, node.key_size, node.version, node.hash},
                          ticks);
}

void rc_exchange_receive(rc_exchange *exchange, const rc_parcel *incoming, rc_parcel *outgoing,
                         rc_ticks *ticks) {
    assert(exchange->sent == exchange->circuit->nodes.size);
    outgoing->echoes.size = outgoing->nodes.size = outgoing->words.size = outgoing->keys.size = 0;
    rc_append(exchange->pool, exchange->own_nodes, incoming->echoes.items, incoming->echoes.size);
    rc_u32s words = {0};
    for (size_t i = 0; i < incoming->nodes.size; i++) {
        rc_push(exchange->pool, outgoing->echoes, (uint32_t)exchange->own_nodes.size);
        uint32_t node = add_node(exchange, incoming, incoming->nodes.items[i], &words, ticks);
        rc_push(exchange->pool, exchange->own_nodes, node);
    }
    rc_release(words);
    exchange->sent = exchange->circuit->nodes.size;
}

void rc_exchange_send(rc_exchange *exchange, rc_parcel *outgoing, rc_ticks *ticks) {
    const rc_circuit *circuit = exchange->circuit;
    rc_reserve(exchange->pool, outgoing->words, 1);
    rc_reserve(exchange->pool, outgoing->keys, 1);
    for (; exchange->sent < circuit->nodes.size; exchange->sent++) {
        rc_node node = circuit->nodes.items[exchange->sent];
        rc_push(exchange->pool, outgoing->nodes, node);
        rc_last(outgoing->nodes).words = outgoing->words.size;
        rc_last(outgoing->nodes).key = outgoing->keys.size;
        rc_append(exchange->pool, outgoing->words, circuit->words.items + node.words, node.word_count);
        rc_append(exchange->pool, outgoing->keys, circuit->keys.items + node.key, node.key_size);
        ticks->spent += 10 + node.word_count / 4 + node.key_size / 2;
    }
}
