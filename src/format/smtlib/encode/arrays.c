/* Arrays as clauses, all stated in advance.
 *
 * Each read of an array variable gets variables of its own, and two reads agree if their indices do
 * (Ackermann's reduction). An equation of arrays is a variable too. If it is true, the arrays agree at every
 * index that any term mentions and at RC_ELSEWHERE, which stands for all other indices; if it is false, they
 * differ at a new index. A solution then gives each array its reads, and elsewhere its read at RC_ELSEWHERE.
 */
#include "format/smtlib/encode/encode.h"

static rc_term array_of(const rc_smt_script *script, rc_term read) {
    return rc_term_operand(&script->terms, read, 0);
}

static rc_term index_of(const rc_smt_script *script, rc_term read) {
    return rc_term_operand(&script->terms, read, 1);
}

static bool is_constant(rc_signal signal) { return signal == RC_TRUE || signal == RC_FALSE; }

/* Requires that two words are equal if `condition` holds. */
static void require_equal_if(rc_gates *gates, rc_signal condition, rc_word a, rc_word b) {
    if (condition == RC_FALSE)
        return;
    rc_gates_spend(gates, 2 * (uint64_t)a.width);
    for (uint32_t bit = 0; bit < a.width; bit++) {
        if (a.bits[bit] == b.bits[bit])
            continue;
        rc_gates_require_any(gates, (rc_signal[]){-condition, -a.bits[bit], b.bits[bit]}, 3);
        rc_gates_require_any(gates, (rc_signal[]){-condition, a.bits[bit], -b.bits[bit]}, 3);
    }
    rc_gates_deliver(gates);
}

/* ---- Reads */

static void agree_with(rc_smt_script *script, rc_term read, const rc_u32s *others) {
    rc_gates *gates = &script->encoding.gates;
    rc_terms_spend(&script->terms, others->size / 16);
    for (size_t i = 0; i < others->size; i++) {
        rc_term other = others->items[i];
        if (array_of(script, other) != array_of(script, read) || index_of(script, other) == RC_ELSEWHERE)
            continue;
        rc_signal same = rc_word_equal(gates, rc_smt_word_of(script, index_of(script, read)),
                                       rc_smt_word_of(script, index_of(script, other)));
        require_equal_if(gates, same, rc_smt_word_of(script, read), rc_smt_word_of(script, other));
    }
}

/* A choice among the elements that the index can be, given its bits from `bit` up as they are in `place`. Of
 * width 0 if one of those has no variables. It recurses once for each bit that is not constant. */
static rc_word choose_element(rc_smt_script *script, rc_term read, mpz_ptr place, uint32_t bit) {
    rc_terms *terms = &script->terms;
    rc_word index = rc_smt_word_of(script, index_of(script, read));
    while (bit > 0 && is_constant(index.bits[bit - 1])) {
        bit--;
        (index.bits[bit] == RC_TRUE ? mpz_setbit : mpz_clrbit)(place, bit);
    }
    if (bit == 0) {
        rc_term element =
            rc_term_find_read(terms, array_of(script, read), rc_term_value(terms, place, index.width));
        bool known = element != 0 && rc_term_noted(terms, element, RC_NOTE_WORD) != 0;
        return known ? rc_smt_word_of(script, element) : (rc_word){0};
    }
    mpz_setbit(place, --bit);
    rc_word high = choose_element(script, read, place, bit);
    mpz_clrbit(place, bit);
    rc_word low = high.width > 0 ? choose_element(script, read, place, bit) : high;
    return low.width > 0 ? rc_word_ite(&script->encoding.gates, index.bits[bit], high, low) : low;
}

/* A look-up in a table needs no variables of its own, and leaves no doubt about which elements are read. */
static bool look_up(rc_smt_script *script, rc_term read) {
    rc_word index = rc_smt_word_of(script, index_of(script, read));
    size_t places = 1;
    for (uint32_t bit = 0; bit < index.width && places <= script->encoding.elements.size; bit++)
        places *= is_constant(index.bits[bit]) ? 1 : 2;
    if (places > script->encoding.elements.size)
        return false;
    mpz_ptr place = rc_integer_new(script->reading->scratch);
    rc_word chosen = choose_element(script, read, place, index.width);
    rc_free(place);
    if (chosen.width == 0)
        return false;
    chosen.bits = rc_duplicate(script->reading->scratch, chosen.bits, chosen.width, sizeof *chosen.bits);
    rc_smt_keep_word(script, read, chosen);
    return true;
}

void rc_smt_blast_read(rc_smt_script *script, rc_term read) {
    rc_smt_encoding *encoding = &script->encoding;
    rc_term index = index_of(script, read);
    if (index == RC_ELSEWHERE) {
        rc_smt_declare_unknown(script, read);
        rc_push(script->pool, encoding->elements, read);
    } else if (rc_term_is(&script->terms, index, RC_OP_VALUE)) {
        rc_smt_declare_element(script, read);
        agree_with(script, read, &encoding->symbolic_reads);
        rc_push(script->pool, encoding->elements, read);
    } else if (!look_up(script, read)) {
        rc_smt_declare_unknown(script, read);
        agree_with(script, read, &encoding->elements);
        agree_with(script, read, &encoding->symbolic_reads);
        rc_push(script->pool, encoding->symbolic_reads, read);
        /* A model must say where the read was. */
        rc_word place = rc_smt_word_of(script, index);
        for (uint32_t bit = 0; bit < place.width; bit++)
            if (!is_constant(place.bits[bit]))
                rc_gates_literal(&encoding->gates, place.bits[bit]);
    }
}

/* ---- Equations */

void rc_smt_blast_equation(rc_smt_script *script, rc_term equation) {
    rc_smt_declare_unknown(script, equation);
    rc_push(script->pool, script->encoding.equations, equation);
}

static uint32_t index_width_of(const rc_smt_script *script, rc_term equation) {
    return rc_term_at(&script->terms, rc_term_operand(&script->terms, equation, 0))->index_width;
}

static void select_both(rc_smt_script *script, rc_term equation, rc_term index, rc_word sides[2]) {
    rc_term elements[2];
    for (uint32_t side = 0; side < 2; side++) {
        elements[side] =
            rc_term_select(&script->terms, rc_term_operand(&script->terms, equation, side), index);
        rc_smt_blast(script, elements[side]);
    }
    for (uint32_t side = 0; side < 2; side++)
        sides[side] = rc_smt_word_of(script, elements[side]);
}

static void spell_out_at(rc_smt_script *script, rc_term equation, rc_term index) {
    rc_terms_spend(&script->terms, 1);
    if (index != RC_ELSEWHERE && rc_term_width(&script->terms, index) != index_width_of(script, equation))
        return;
    rc_word sides[2];
    select_both(script, equation, index, sides);
    require_equal_if(&script->encoding.gates, rc_smt_word_of(script, equation).bits[0], sides[0], sides[1]);
}

static void add_index(rc_smt_script *script, rc_term index) {
    if (index == RC_ELSEWHERE || rc_term_noted(&script->terms, index, RC_NOTE_IS_INDEX))
        return;
    rc_push(script->pool, script->encoding.indices, index);
    rc_term_take_note(&script->terms, index, RC_NOTE_IS_INDEX, 1);
}

/* RC_ELSEWHERE exists only while the stores cannot cover every index. After that all are named. */
static void begin_equation(rc_smt_script *script, rc_term equation) {
    rc_terms *terms = &script->terms;
    rc_gates *gates = &script->encoding.gates;
    uint32_t width = index_width_of(script, equation);
    rc_term witness = rc_term_variable(terms, width, 0);
    rc_smt_declare_unknown(script, witness);
    rc_word sides[2];
    select_both(script, equation, witness, sides);
    rc_signal holds = rc_smt_word_of(script, equation).bits[0];
    rc_gates_require_any(gates, (rc_signal[]){holds, -rc_word_equal(gates, sides[0], sides[1])}, 2);
    rc_gates_deliver(gates);
    if (width >= 31 || terms->stores >> width == 0)
        spell_out_at(script, equation, RC_ELSEWHERE);
    else
        for (long index = 0; index >> width == 0; index++)
            add_index(script, rc_term_number(terms, index, width));
}

void rc_smt_spell_out_equations(rc_smt_script *script) {
    rc_smt_encoding *encoding = &script->encoding;
    rc_smt_progress *done = &encoding->progress;
    const rc_terms *terms = &script->terms;
    while (encoding->equations.size > 0) {
        if (done->index_terms < terms->nodes.size) {
            rc_term term = (rc_term)done->index_terms++;
            if ((rc_term_is(terms, term, RC_OP_READ) || rc_term_is(terms, term, RC_OP_STORE)) &&
                !rc_term_at(terms, term)->open)
                add_index(script, index_of(script, term));
        } else if (done->equations < encoding->equations.size) {
            rc_term equation = encoding->equations.items[done->equations++];
            begin_equation(script, equation);
            for (size_t i = 0; i < done->indices; i++)
                spell_out_at(script, equation, encoding->indices.items[i]);
        } else if (done->indices < encoding->indices.size) {
            rc_term index = encoding->indices.items[done->indices++];
            for (size_t i = 0; i < done->equations; i++)
                spell_out_at(script, encoding->equations.items[i], index);
        } else {
            return;
        }
    }
}

/* ---- Definitions. A model checker equates each step's memory with a term over the last one. Reading through
 * that term is far smaller than an equation. */

typedef struct search {
    rc_terms *terms;
    rc_term variable;
    rc_term oldest; /* no older term can lead to the variable */
    bool found;
} search;

/* A read of the variable is no use of it, since that has variables of its own. */
static void search_term(void *context, rc_term term) {
    search *job = context;
    rc_terms *terms = job->terms;
    if (term < job->oldest || rc_term_image(terms, term) != 0)
        return;
    rc_term_set_image(terms, term, term);
    job->found = job->found || term == job->variable;
    if (rc_term_noted(terms, term, RC_NOTE_DEFINITION) != 0)
        rc_term_await(terms, rc_term_noted(terms, term, RC_NOTE_DEFINITION));
    for (uint32_t i = rc_term_is(terms, term, RC_OP_READ); i < rc_term_arity(terms, term); i++)
        rc_term_await(terms, rc_term_operand(terms, term, i));
}

static bool depends_on(rc_smt_script *script, rc_term array, rc_term variable) {
    search job = {&script->terms, variable,
                  script->encoding.progress.newest_definition < variable ? variable : 0, false};
    rc_terms_start_pass(job.terms);
    rc_term_walk(job.terms, array, search_term, &job);
    return job.found;
}

/* An equation that is spelled out has its own idea of the variable, so after one there are no definitions. */
bool rc_smt_define_array(rc_smt_script *script, rc_term variable, rc_term array) {
    rc_terms *terms = &script->terms;
    if (!rc_term_is(terms, variable, RC_OP_VARIABLE) ||
        rc_term_noted(terms, variable, RC_NOTE_DEFINITION) != 0 || script->encoding.equations.size > 0 ||
        depends_on(script, array, variable))
        return false;
    rc_smt_demand_projection(script);
    rc_term_take_note(terms, variable, RC_NOTE_DEFINITION, array);
    script->encoding.progress.newest_definition = RC_MAX(script->encoding.progress.newest_definition, array);
    for (rc_term read = variable, end = (rc_term)terms->nodes.size; read < end; read++) {
        if (!rc_term_is(terms, read, RC_OP_READ) || array_of(script, read) != variable ||
            rc_term_at(terms, read)->open)
            continue;
        rc_term element = rc_term_select(terms, array, index_of(script, read));
        rc_smt_blast(script, read);
        rc_smt_encode(script, element);
        require_equal_if(&script->encoding.gates, RC_TRUE, rc_smt_word_of(script, read),
                         rc_smt_word_of(script, element));
    }
    return true;
}
