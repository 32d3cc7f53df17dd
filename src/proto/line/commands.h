/* The one table of commands, behind dispatch, arity, help and completion. */
#ifndef RC_PROTO_LINE_COMMANDS_H
#define RC_PROTO_LINE_COMMANDS_H

#include <stdbool.h>
#include <stddef.h>

enum { RC_PROTOCOL_VERSION = 1, RC_ANY_NUMBER = -1 };

typedef enum rc_command_kind { RC_COMMAND_EDIT, RC_COMMAND_QUERY, RC_COMMAND_CONTROL } rc_command_kind;

/* What a command's words can be completed with. */
typedef enum rc_operands {
    RC_OPERANDS_NONE,
    RC_OPERANDS_VARIABLES,
    RC_OPERANDS_CONSTRAINT,
    RC_OPERANDS_PATH,
    RC_OPERANDS_OPTION,
    RC_OPERANDS_COMMAND
} rc_operands;

struct rc_request;

typedef struct rc_command {
    const char *name;
    void (*run)(struct rc_request *request);
    rc_command_kind kind;
    int fewest, most; /* words after the name */
    rc_operands operands;
    const char *usage, *summary, *example;
} rc_command;

extern const rc_command rc_commands[];
extern const size_t rc_command_count;

/* In any letter case; NULL if there is none. */
const rc_command *rc_command_find(const char *name, size_t size);

/* The same, but fails with `syntax` and a suggestion. */
const rc_command *rc_command_require(const char *name, size_t size);

#endif
