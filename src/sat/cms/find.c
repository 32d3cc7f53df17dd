/* Compiled once for the libraries and once for the program. The libraries are linked to the shim. The program
 * loads it as a module, because CryptoMiniSat and the C++ runtime take longer to load than a small count
 * takes, and most counts need neither. */
#include "sat/cms/shim.h"

#if defined(RC_CMS_LINKED)

const rc_shim *rc_shim_find(rc_error *error) {
    (void)error;
    return &rc_cms_shim;
}

#elif defined(RC_CMS_MODULE)

#include <dlfcn.h>
#include <stdio.h>

static const rc_shim *refuse(rc_error *error, const char *cause) {
    error->status = RECOUNT_ERROR_UNSUPPORTED;
    (void)snprintf(error->message, sizeof error->message,
                   "CryptoMiniSat cannot be loaded: %s; install it and recount again, or use solver=native",
                   cause);
    return NULL;
}

/* The loader looks along the program's run path, and remembers a module that it has, so this is cheap after
 * the first time. The module is never closed. */
const rc_shim *rc_shim_find(rc_error *error) {
    void *module = dlopen(RC_CMS_MODULE, RTLD_NOW | RTLD_LOCAL);
    if (!module)
        return refuse(error, dlerror());
    const rc_shim *shim = dlsym(module, "rc_cms_shim");
    if (!shim || shim->release != RECOUNT_VERSION_NUMBER)
        return refuse(error, RC_CMS_MODULE " belongs to another release of recount");
    return shim;
}

#else

const rc_shim *rc_shim_find(rc_error *error) {
    *error =
        (rc_error){RECOUNT_ERROR_UNSUPPORTED,
                   "this recount was built without CryptoMiniSat; install it (on Debian: apt-get install "
                   "libcryptominisat5-dev) and build recount again, or use solver=native"};
    return NULL;
}

#endif
