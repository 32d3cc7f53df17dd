/* `recount lsp`: the language server, on standard input and output. docs/editors.md says what it shows.
 *
 *   rpc/    messages in and out
 *   model/  a document's text, its settings, and all that is known of one version of it
 *   work/   the threads that find things out
 *   views/  the answers to the editor's requests
 *
 * The loop's thread owns every structure. A task reads only what no longer changes, and hands its results
 * over when it ends. */
#ifndef RC_PROTO_LSP_LSP_H
#define RC_PROTO_LSP_LSP_H

/* `argv[0]` is "lsp". Returns the exit status. */
int rc_lsp_main(int argc, char **argv);

#endif
