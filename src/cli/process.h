/* What a program may decide for its process and a library may not. */
#ifndef RC_CLI_PROCESS_H
#define RC_CLI_PROCESS_H

/* Call it first. */
void rc_prepare_process(void);

#endif
