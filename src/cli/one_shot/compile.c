/* `recount compile`: the circuit, on standard output or in a file that the library writes. */
#include "cli/one_shot/outlet.h"
#include "proto/line/options.h"

#include <string.h>

static void print_piece(void *context) {
    rc_outlet *out = context;
    const char *piece = recount_value_text(out->value);
    size_t size = strlen(piece);
    rc_append(out->pool, out->text, piece, size);
}

void rc_compile_main(rc_call *call) {
    const char *path = rc_outlet_path(call, RC_FLAG_OUT, "--out");
    const char *format = call->flags.values[RC_FLAG_FORMAT];
    rc_outlet *out = rc_new(call->pool, rc_outlet, 1);
    rc_outlet_open(out, call, NULL, print_piece, out);
    rc_one_shot *shot = out->shot;
    const recount_value *result =
        rc_outlet_finish(out, recount_compile(shot->session, shot->query, format, path, shot->result));
    if (!rc_boolean_field(result, "complete"))
        rc_complain("", rc_format(call->pool, "stopped early (%s), %s", rc_text_field(result, "reason"),
                                  out->value ? "so the circuit is cut short" : "without a circuit"));
    else if (shot->verbose)
        rc_complain("", rc_format(call->pool, "%.0f nodes and %.0f edges in %.3f seconds, for %s solutions",
                                  rc_real_field(result, "nodes"), rc_real_field(result, "edges"),
                                  rc_real_field(recount_value_field(result, "stats"), "seconds"),
                                  rc_text_field(result, "count")));
}
