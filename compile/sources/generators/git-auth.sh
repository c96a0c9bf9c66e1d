# shellcheck shell=sh
# Sourced: gives git the credentials of the file `hosts`, whose lines are `KIND HOST USER`, and sets private_hosts.
# The credential of line N, from 0, is mounted as N. What is made of it is written to memory, and so to no layer.
credentials=@CREDENTIALS_DIR@ settings=@MEMORY_DIR@ private_hosts='' number=0

while read -r kind host user; do
  credential=$credentials/$number name=${host%:*}
  [ -s "$credential" ] || [ -S "$credential" ] || fail "no_credential $host"
  number=$((number + 1))
  private_hosts=${private_hosts:+$private_hosts,}$name
  case $kind in
    ssh)
      git config --file "$settings/git" "url.ssh://$user@$host/.insteadOf" "https://$name/"
      printf 'Host %s\n  IdentityAgent %s\n' "$name" "$credential" >>"$settings/ssh"
      continue
      ;;
    token) header="Basic $({ printf x-access-token: && tr -d '\r\n' <"$credential"; } | base64 -w 0)" ;;
    header) header=$(tr -d '\r\n' <"$credential") ;;
  esac
  git config --file "$settings/git" "http.https://$host/.extraHeader" "Authorization: $header"
done <"${0%/*}/hosts"

if [ -f "$settings/git" ]; then git config --global --add include.path "$settings/git"; fi
if [ -f "$settings/ssh" ]; then
  # A host that the worker knows must keep its key. An unknown one is accepted: go.sum vouches for what it sends.
  cat >>"$settings/ssh" <<END
Host *
  Include ~/.ssh/config /etc/ssh/ssh_config
  StrictHostKeyChecking accept-new
  BatchMode yes
END
  export GIT_SSH_COMMAND="ssh -F $settings/ssh"
fi
