/* A script of commands over some hundred variables. Every sub-sequence of a script is a script too: a step
 * that makes no sense where it stands is left out. That is what lets a failure shrink. */
#ifndef TESTS_LARGE_SCRIPT_H
#define TESTS_LARGE_SCRIPT_H

#include "tester/tuning.h"

enum { MOST_VARIABLES = 360, MOST_STEPS = 2400, MOST_LITERALS = 40000 };

typedef struct span {
    const int32_t *items;
    size_t size;
} span;

#define SPAN(...) ((span){(int32_t[]){__VA_ARGS__}, sizeof((int32_t[]){__VA_ARGS__}) / sizeof(int32_t)})

typedef struct step {
    command command;
    int32_t number;
    const char *text;
    size_t first, size; /* in the script's literals */
    options options;
} step;

typedef struct script {
    tuning tuning;
    size_t size, literal_count;
    step steps[MOST_STEPS];
    int32_t literals[MOST_LITERALS];
} script;

/* There is one saved file, at `path`. */
static inline line line_of(const script *steps, size_t index, const char *path) {
    const step *any = &steps->steps[index];
    const char *text = any->command == SAVE || any->command == LOAD ? path : any->text;
    return (line){any->command, any->number, text, &steps->literals[any->first], any->size, &any->options};
}

void script_generate(script *result, uint64_t seed);

#endif
