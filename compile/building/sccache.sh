# shellcheck shell=sh
RUSTC_WRAPPER=$(PATH=$PATH:@SCCACHE_DIR@ command -v sccache)
# Steps that share the host's network would otherwise talk to one another's servers. Older versions know only the port.
SCCACHE_SERVER_PORT=$((10000 + $(od -An -N2 -tu2 /dev/urandom) % 20000))
export RUSTC_WRAPPER SCCACHE_SERVER_PORT SCCACHE_SERVER_UDS=@SCRATCH_DIR@/sccache.sock
