/* The kernel for one kind of register. The includer defines KERNEL, its name; TARGET, its attributes; REGISTER,
 * the type; and REGISTER_WORDS. An instruction works on four registers, which hides the cost of reading it. */

#define PASS_WORDS ((size_t)4 * REGISTER_WORDS)
#define SLOT(operand) (slots + (size_t)4 * rc_lit_variable(operand))
#define MASK(operand) ((REGISTER){0} - (uint64_t)rc_lit_negated(operand))

TARGET static size_t KERNEL(rc_block *block) {
    const rc_program *program = block->program;
    const rc_instruction *end = program->instructions.items + program->instructions.size;
    REGISTER *slots = (REGISTER *)block->slots;
    size_t longest = 0;
    memset(slots, 0, 4 * sizeof *slots);
    for (size_t first = 0; first < RC_BLOCK_WORDS; first += PASS_WORDS) {
        uint64_t words[PASS_WORDS];
        REGISTER tags[4];
        for (size_t i = 0; i < PASS_WORDS; i++)
            words[i] = rc_word_tag(block->words[first + i]);
        memcpy(tags, words, sizeof tags);
        const rc_instruction *at = program->instructions.items;
        for (; at < end; at++) {
            REGISTER *result = slots + (size_t)4 * at->slot;
            if ((int32_t)(at->left | at->right) >= 0) {
                const REGISTER *left = SLOT(at->left);
                const REGISTER *right = SLOT(at->right);
                REGISTER flip_left = MASK(at->left);
                REGISTER flip_right = MASK(at->right);
                result[0] = (left[0] ^ flip_left) & (right[0] ^ flip_right);
                result[1] = (left[1] ^ flip_left) & (right[1] ^ flip_right);
                result[2] = (left[2] ^ flip_left) & (right[2] ^ flip_right);
                result[3] = (left[3] ^ flip_left) & (right[3] ^ flip_right);
            } else if (at->right == RC_NONE) {
                const REGISTER *alive = SLOT(at->left);
                REGISTER any = alive[0] | alive[1] | alive[2] | alive[3];
                memcpy(words, &any, sizeof any);
                if (rc_bits_first(words, REGISTER_WORDS) == UINT32_MAX)
                    break;
            } else if (block->coins[at->right].kind == RC_COIN_FAIR) {
                for (size_t i = 0; i < 4; i++) {
                    REGISTER word = tags[i] + block->coins[at->right].key;
                    result[i] = RC_MIX(word);
                }
            } else {
                for (size_t i = 0; i < PASS_WORDS; i++)
                    words[i] = rc_coin_toss(&block->coins[at->right], block->words[first + i]);
                memcpy(result, words, sizeof words);
            }
        }
        longest = RC_MAX(longest, (size_t)(at - program->instructions.items));
        store_outputs(block, at < end ? 1 : program->outputs.size, first, PASS_WORDS);
    }
    return longest;
}

#undef PASS_WORDS
#undef SLOT
#undef MASK
#undef KERNEL
#undef TARGET
#undef REGISTER
#undef REGISTER_WORDS
