# shellcheck shell=sh
# Only a running step can tell whether the client offers a remote cache. Its socket is no SSH agent.
tinsmith_socket=/tmp/dalec/bazel-remote.sock
if [ -S "$tinsmith_socket" ]; then
  printf '%s --remote_cache=unix:%s\n' build "$tinsmith_socket" fetch "$tinsmith_socket" >>/etc/bazel.bazelrc
fi
if [ "${SSH_AUTH_SOCK:-}" = "$tinsmith_socket" ]; then unset SSH_AUTH_SOCK; fi
