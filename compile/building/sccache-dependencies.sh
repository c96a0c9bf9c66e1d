# shellcheck shell=sh
# Follows sccache.sh. sccache cannot see the files that a macro reads, so it gets only what cargo downloaded, whose lints
# cargo silences.
cat >@SCRATCH_DIR@/rustc-cache <<END
#!/bin/sh
case "\$*" in *' --cap-lints allow'*) exec "$RUSTC_WRAPPER" "\$@" ;; esac
exec "\$@"
END
RUSTC_WRAPPER=@SCRATCH_DIR@/rustc-cache
chmod +x "$RUSTC_WRAPPER"
