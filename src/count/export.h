/* A circuit on its way out, as text. */
#ifndef RC_COUNT_EXPORT_H
#define RC_COUNT_EXPORT_H

#include <stddef.h>
#include <stdint.h>

typedef enum rc_circuit_format { RC_CIRCUIT_D4, RC_CIRCUIT_C2D } rc_circuit_format;

typedef struct rc_export {
    rc_circuit_format format;
    /* Receives the next piece, which is terminated and may end within a line. */
    void (*write)(void *context, const char *text, size_t size);
    void *context;

    /* Of what was written. */
    uint64_t nodes, edges;
    uint64_t variables; /* the largest */
} rc_export;

#endif
