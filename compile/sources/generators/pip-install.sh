# shellcheck shell=sh
# A step: installs the downloads for the file $REQUIREMENTS, and the project in this folder if there is one.
install_into() {
  python3 -m pip install --disable-pip-version-check --no-cache-dir --no-index --find-links="$PIP_CACHE_DIR" --target "$@"
}

# In a cross build the modules are for the worker's Python, which the steps run.
if [ "${DEB_HOST_ARCH-}" != "${DEB_BUILD_ARCH-}" ]; then
  unset CC CXX AR STRIP PKG_CONFIG CFLAGS CXXFLAGS CPPFLAGS LDFLAGS CARGO_BUILD_TARGET GOARCH GOARM
fi

case $REQUIREMENTS in
  pyproject.toml | setup.py)
    set --
    while IFS= read -r file; do set -- "$@" "$PIP_CACHE_DIR/$file"; done <"$PIP_CACHE_DIR/resolved/$RESOLVED/files.txt"
    if [ $# -gt 0 ]; then install_into site-packages --no-deps "$@"; fi
    if [ -z "${PRESET_FOLLOWS-}" ]; then install_into site-packages --no-deps .; fi
    ;;
  *)
    install_into "$(dirname "./$REQUIREMENTS")/site-packages" --requirement="$REQUIREMENTS"
    if [ -f setup.py ] || grep -Eqs '^\[(project|build-system)\]' pyproject.toml; then install_into site-packages .; fi
    ;;
esac
