# shellcheck shell=sh disable=SC2154
systemd_is_running() {
  [ -d /run/systemd/system ]
}

# install_values UNIT KEY
install_values() (
  section=
  while IFS='= ' read -r key values || [ -n "$key" ]; do
    case $key in \[*) section=$key ;; esac
    if [ "$section$key" = "[Install]$2" ]; then printf '%s\n' "$values"; fi
  done <"$unit_dir/$1"
)

# links_of UNIT [SEEN]: prints "UNIT LINK" for each link that enabling makes, for a machine that has no systemd yet.
links_of() (
  case " ${2-} " in *" $1 "*) exit ;; esac
  [ -f "$unit_dir/$1" ] || exit 0
  instance=$1
  case $1 in *@.*) instance=${1%@*}@$(install_values "$1" DefaultInstance).${1##*.} ;; esac
  for name in $(install_values "$1" WantedBy); do printf '%s %s.wants/%s\n' "$1" "$name" "$instance"; done
  for name in $(install_values "$1" RequiredBy); do printf '%s %s.requires/%s\n' "$1" "$name" "$instance"; done
  for name in $(install_values "$1" Alias); do printf '%s %s\n' "$1" "$name"; done
  for name in $(install_values "$1" Also); do links_of "$name" "${2-} $1"; done
)

# Only on first installation: after that the administrator decides. "enable" asks no preset.
enable_units() {
  [ "$ACTION" = install ] || return 0
  for unit; do
    if command -v systemctl >/dev/null; then
      systemctl --no-reload enable "$unit" || :
    else
      links_of "$unit" | while read -r linked link; do
        link=/etc/systemd/system/$link
        mkdir -p "${link%/*}" && ln -sf "$unit_dir/$linked" "$link"
      done
    fi
  done
}

reload_units() {
  if systemd_is_running; then systemctl daemon-reload || :; fi
}

# control_unit VERB UNIT: through Debian's wrapper where there is one, as it honours policy-rc.d.
control_unit() {
  systemd_is_running || return 0
  if command -v deb-systemd-invoke >/dev/null; then deb-systemd-invoke "$@" || :; else systemctl "$@" || :; fi
}

start_units() {
  reload_units
  for unit; do
    if [ "$ACTION" = install ]; then control_unit start "$unit"; else control_unit try-restart "$unit"; fi
  done
}

retire_units() {
  for unit; do
    control_unit stop "$unit"
    if command -v systemctl >/dev/null; then
      systemctl --no-reload disable "$unit" || :
    else
      links_of "$unit" | while read -r _ link; do rm -f "/etc/systemd/system/$link"; done
    fi
  done
}
