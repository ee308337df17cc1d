#!/bin/sh
# Cargo's compiler wrapper under test.sh. Test programs are compiled in parallel and with little optimisation.
# A profile cannot do that: it would also change the library and the binary, which would then be built again.
set -eu
case " $* " in
*" src/lib.rs "*" --test "*) set -- "$@" -C codegen-units=16 -C opt-level=1 -C lto=off ;;
# These only call the library and the binary, which are optimised.
*" --test "*) set -- "$@" -C codegen-units=16 -C opt-level=0 ;;
esac
exec ${HEDGEROW_OUTER_WRAPPER:+"$HEDGEROW_OUTER_WRAPPER"} "$@"
