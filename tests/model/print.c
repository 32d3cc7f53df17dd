#include "model/truth.h"

#include <inttypes.h>

static void print_literals(FILE *stream, const literals *list) {
    for (size_t i = 0; i < list->size; i++)
        fprintf(stream, " %d", list->items[i]);
}

static void print_variables(FILE *stream, uint32_t bits, const char *first, const char *separator) {
    for (; bits != 0; bits &= bits - 1, first = separator)
        fprintf(stream, "%s%d", first, __builtin_ctz(bits) + 1);
}

void formula_print(FILE *stream, const formula *file) {
    fprintf(stream, "p %s %d %zu\n", file->dnf ? "dnf" : "cnf", file->variables, file->size);
    if (file->has_projection) {
        fputs("c p show", stream);
        print_variables(stream, file->projection, " ", " ");
        fputs(" 0\n", stream);
    }
    for (int32_t variable = 1; variable <= file->variables; variable++)
        if (file->weights[variable][0])
            fprintf(stream, "c p weight %d %s 0\nc p weight %d %s 0\n", variable, file->weights[variable][1],
                    -variable, file->weights[variable][0]);
    for (size_t i = 0; i < file->size; i++) {
        fputs(file->constraints[i].kind == PARITY ? "x" : "", stream);
        print_literals(stream, &file->constraints[i].of);
        fputs(" 0\n", stream);
    }
}

static void print_load(FILE *stream, const step *load, uint64_t seed, size_t index) {
    char path[64];
    snprintf(path, sizeof path, "model-%" PRIu64 "-%zu.cnf", seed, index);
    fprintf(stream, "load %s\n", path);
    FILE *file = fopen(path, "w");
    if (file) {
        formula_print(file, &load->file);
        fclose(file);
    }
    fputs("#", stream);
    for (size_t i = 0; i < load->file.size; i++) {
        fputs(load->file.constraints[i].kind == PARITY ? " x" : "", stream);
        print_literals(stream, &load->file.constraints[i].of);
        fputs(" 0", stream);
    }
    fprintf(stream, " in %s over %d variables", load->file.dnf ? "DNF" : "CNF", load->file.variables);
    if (load->file.has_projection)
        print_variables(stream, load->file.projection, ", projected on ", " ");
    fputs("\n", stream);
}

void script_print(FILE *stream, const script *steps) {
    tuning_print(stream, &steps->tuning);
    for (size_t i = 0; i < steps->size; i++) {
        line next = line_of(&steps->steps[i]);
        if (next.command == RELOAD)
            next.text = "saved.cnf";
        if (next.command == LOAD)
            print_load(stream, &steps->steps[i], steps->seed, i);
        else
            line_print(stream, &next);
        if (next.command == RESTART)
            tuning_print(stream, &steps->tuning);
    }
}
