# shellcheck shell=sh
# What dpkg-buildpackage exports to a build.
tinsmith_flags=$(dpkg-architecture ${DEB_HOST_ARCH:+"-a$DEB_HOST_ARCH"} --print-set 2>/dev/null & dpkg-buildflags --export=sh && wait)
eval "$tinsmith_flags"
