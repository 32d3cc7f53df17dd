/* Under ASan a new Z3 context takes far longer than reading an input. So the targets look Z3's functions up
 * here instead of with dlsym, and one context serves many inputs. */
#include <dlfcn.h>
#include <string.h>

enum { USES = 1000 };

static void *(*make_context)(void *config);
static void (*delete_context)(void *context);
static void *context;
static unsigned uses;

static void *lend_context(void *config) {
    if (!context)
        context = make_context(config);
    return context;
}

static void take_context_back(void *lent) {
    if (++uses % USES == 0) {
        delete_context(lent);
        context = NULL;
    }
}

void *find_with_shared_context(void *library, const char *name) {
    void *function = dlsym(library, name);
    if (strcmp(name, "Z3_mk_context_rc") == 0) {
        memcpy(&make_context, &function, sizeof function);
        return lend_context;
    }
    if (strcmp(name, "Z3_del_context") == 0) {
        memcpy(&delete_context, &function, sizeof function);
        return take_context_back;
    }
    return function;
}
