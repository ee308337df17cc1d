#!/bin/sh
# Cargo's compiler wrapper under test.sh. Test programs are compiled in parallel and with little optimisation.
# A profile cannot do that: it would also change the library and the binary, which would then be built again.
set -eu
for argument in "$@"; do
    if [ "$argument" = --test ]; then
        set -- "$@" -C codegen-units=16 -C opt-level=1
        break
    fi
done
exec ${HEDGEROW_OUTER_WRAPPER:+"$HEDGEROW_OUTER_WRAPPER"} "$@"
