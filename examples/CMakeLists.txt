add_executable(count count.c)
target_link_libraries(count PRIVATE recount::recount)

add_executable(leakage leakage/leakage.c)
target_link_libraries(leakage PRIVATE recount::recount m)

# Scripts that know the model checker by this path read its plain table.
file(GENERATE OUTPUT aigcount CONTENT [[#!/bin/sh
exec "$(dirname "$(readlink -f "$0")")/../aigcount" --output plain "$@"
]] FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
