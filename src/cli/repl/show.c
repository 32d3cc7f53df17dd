#include "cli/repl/show.h"

#include "cli/console/listing.h"
#include "proto/line/options.h"
#include "proto/line/text/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { KEY_COLUMNS = 18, USAGE_COLUMNS = 34 };

char *rc_show_amount(const rc_view *view, uint64_t amount, const char *noun) {
    const char *digits = rc_human_grouped(view->scratch, rc_format(view->scratch, "%" PRIu64, amount));
    return rc_format(view->scratch, "%s %s%s", digits, noun, amount == 1 ? "" : "s");
}

char *rc_show_literal(const rc_view *view, const recount_session *session, int32_t literal) {
    rc_chars word = {0};
    rc_literal_write(view->scratch, &word, literal, recount_name_of(session, abs(literal)));
    rc_push(view->scratch, word, '\0');
    return word.items;
}

size_t rc_show_time(const rc_view *view, const recount_value *result) {
    double seconds = rc_real_field(recount_value_field(result, "stats"), "seconds");
    const char *reason = rc_text_field(result, "reason"), *lead = " in";
    if (reason)
        lead = rc_format(view->scratch, "; %s%s after", strcmp(reason, "cancelled") == 0 ? "" : "stopped by ",
                         reason);
    const char *text = rc_format(view->scratch, "%s %s", lead, rc_human_duration(view->scratch, seconds));
    rc_terminal_put(&view->terminal, reason ? RC_INK_YELLOW : RC_INK_FAINT, text);
    return strlen(text);
}

static const char *plain_text(const rc_view *view, const recount_value *value) {
    switch (recount_value_type(value)) {
    case RECOUNT_BOOLEAN:
        return recount_value_boolean(value) ? "yes" : "no";
    case RECOUNT_INTEGER:
        return rc_format(view->scratch, "%" PRId64, recount_value_integer(value));
    case RECOUNT_REAL:
        return rc_format(view->scratch, "%.9g", recount_value_real(value));
    case RECOUNT_TEXT:
        return recount_value_text(value);
    case RECOUNT_LIST: {
        const char *text = "";
        for (size_t i = 0; i < recount_value_size(value); i++)
            text = rc_format(view->scratch, "%s%s%s", text, i > 0 ? ", " : "",
                             plain_text(view, recount_value_item(value, i)));
        return text;
    }
    default:
        return "none";
    }
}

static void show_record(const rc_view *view, const recount_value *record) {
    for (size_t i = 0; i < recount_value_size(record); i++)
        rc_list_entry(view->scratch, &view->terminal, KEY_COLUMNS, recount_value_key(record, i),
                      plain_text(view, recount_value_item(record, i)));
}

static void show_stats(rc_view *view, const rc_reply *reply) { show_record(view, reply->value); }

/* In the words that `set` takes. */
static void show_options(rc_view *view, const rc_reply *reply) {
    for (size_t i = 0; i < recount_value_size(reply->value); i++) {
        const recount_value *value = recount_value_item(reply->value, i);
        const char *state = recount_value_boolean(value) ? "on" : "off";
        rc_list_entry(view->scratch, &view->terminal, KEY_COLUMNS, recount_value_key(reply->value, i),
                      recount_value_type(value) == RECOUNT_BOOLEAN ? state : plain_text(view, value));
    }
}

static void show_hello(rc_view *view, const rc_reply *reply) {
    RC_SHOW(view, RC_INK_PLAIN, "recount %s, protocol %d\nMethods: %s\nLimits:\n",
            rc_text_field(reply->value, "version"), RC_PROTOCOL_VERSION,
            plain_text(view, recount_value_field(reply->value, "methods")));
    show_record(view, recount_value_field(reply->value, "limits"));
}

static void show_topic(const rc_view *view, const rc_command *topic) {
    RC_SHOW(view, RC_INK_BOLD, "%s\n", topic->usage);
    RC_SHOW(view, RC_INK_PLAIN, "  %s\n  example: ", topic->summary);
    RC_SHOW(view, RC_INK_CYAN, "%s\n", topic->example);
    if (topic->kind == RC_COMMAND_QUERY)
        RC_SHOW(view, RC_INK_FAINT, "  KEY=VALUE sets an option for this query; 'help set' lists them\n");
    if (topic->operands == RC_OPERANDS_CONSTRAINT)
        RC_SHOW(view, RC_INK_PLAIN,
                "  From tight to loose:  !  &  |  =>  <=>\n"
                "  atmost(2, Bell, Rack, Light), atleast(...) and exactly(...) count what holds.\n"
                "  A model's attributes can be compared: sum(Price) <= 500\n");
    if (topic->operands != RC_OPERANDS_OPTION)
        return;
    RC_SHOW(view, RC_INK_PLAIN, "Options:\n");
    const recount_value *options = recount_value_field(rc_description(view->scratch), "options");
    for (size_t i = 0; i < recount_value_size(options); i++) {
        const recount_value *option = recount_value_item(options, i);
        rc_list_entry(view->scratch, &view->terminal, KEY_COLUMNS, rc_text_field(option, "name"),
                      rc_option_help(view->scratch, option));
    }
}

static void show_help(rc_view *view, const rc_reply *reply) {
    static const char *const headings[] = {"Edits", "Queries", "Others"};
    if (reply->topic) {
        show_topic(view, reply->topic);
        return;
    }
    for (size_t i = 0; i < rc_command_count; i++) {
        const rc_command *command = &rc_commands[i];
        if (i == 0 || command->kind != command[-1].kind)
            RC_SHOW(view, RC_INK_PLAIN, "%s:\n", headings[command->kind]);
        rc_list_entry(view->scratch, &view->terminal, USAGE_COLUMNS, command->usage, command->summary);
    }
    RC_SHOW(view, RC_INK_PLAIN,
            "A LIT is a number or a name, negated by -. 'help COMMAND' gives an example. Try:\n");
    RC_SHOW(view, RC_INK_CYAN,
            "  add radio navigation\n  require navigation => screen\n  count\n  why -radio -screen\n");
}

static void show_saved(rc_view *view, const rc_reply *reply) {
    (void)reply;
    RC_SHOW(view, RC_INK_FAINT, "saved\n");
}

static void show_circuit(rc_view *view, const rc_reply *reply) {
    const char *text = rc_text_field(reply->value, "circuit");
    RC_SHOW(view, RC_INK_PLAIN, "%s", text ? text : "");
    if (rc_boolean_field(reply->value, "complete"))
        RC_SHOW(view, RC_INK_BOLD, "%s, %s",
                rc_show_amount(view, (uint64_t)rc_real_field(reply->value, "nodes"), "node"),
                rc_show_amount(view, (uint64_t)rc_real_field(reply->value, "edges"), "edge"));
    else
        RC_SHOW(view, RC_INK_PLAIN, "no circuit");
    rc_show_time(view, reply->value);
    RC_SHOW(view, RC_INK_PLAIN, "\n");
}

static void show_success(rc_view *view, const rc_reply *reply) {
    static const struct {
        const char *command;
        void (*show)(rc_view *view, const rc_reply *reply);
    } forms[] = {{"count", rc_show_count},      {"marginals", rc_show_marginals},
                 {"sample", rc_show_samples},   {"solve", rc_show_solution},
                 {"enumerate", rc_show_models}, {"get", show_options},
                 {"stats", show_stats},         {"hello", show_hello},
                 {"help", show_help},           {"save", show_saved},
                 {"list", rc_show_list},        {"why", rc_show_reasons},
                 {"compile", show_circuit}};
    if (reply->command->kind == RC_COMMAND_EDIT)
        rc_show_edit(view, reply);
    for (size_t i = 0; i < RC_COUNT_OF(forms); i++)
        if (strcmp(forms[i].command, reply->command->name) == 0)
            forms[i].show(view, reply);
}

static void show_json(const rc_view *view, const rc_reply *reply) {
    rc_chars line = {0};
    rc_reply_write(view->scratch, &line, reply);
    fwrite(line.items, 1, line.size, view->terminal.file);
}

void rc_show_reply(rc_view *view, const rc_reply *reply) {
    if (reply->tag) {
        show_json(view, reply);
        return;
    }
    for (size_t i = 0; i < reply->warning_count; i++) {
        RC_SHOW(view, RC_INK_YELLOW, "warning: ");
        RC_SHOW(view, RC_INK_PLAIN, "%s\n", reply->warnings[i]);
    }
    if (reply->status != RECOUNT_OK) {
        RC_SHOW(view, RC_INK_RED, "error: ");
        RC_SHOW(view, RC_INK_PLAIN, "%s\n", reply->message);
    } else if (!reply->silent) {
        show_success(view, reply);
    }
}
