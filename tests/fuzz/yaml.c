/* The YAML reader. Aliases make the tree a graph, so only its top is looked at. */
#include "base/yaml.h"
#include "fuzz/fuzz.h"

static void check_node(const rc_yaml *node, int depth) {
    PROMISE(node->kind != RC_YAML_SCALAR || is_text(node->text));
    PROMISE(node->keys.size == (node->kind == RC_YAML_MAP ? node->items.size : 0));
    for (size_t i = 0; i < node->keys.size; i++)
        PROMISE(rc_yaml_field(node, node->keys.items[i]->text) == node->items.items[i]);
    for (size_t i = 0; depth > 0 && i < node->items.size; i++)
        check_node(node->items.items[i], depth - 1);
}

static void read_yaml(void *context) {
    const fuzz_input *input = context;
    const rc_yaml *root = rc_yaml_read(input->pool, "input", input->bytes, input->size);
    check_node(root, 2);
    rc_yaml_check_keys(root, "the input", (const char *const[]){"epsilon", "runs", NULL});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) { return fuzz_run(read_yaml, data, size); }
