# shellcheck shell=sh
# What rpmbuild and the distro's %set_build_flags export to a build.
tinsmith_flags=$(rpm --eval 'export RPM_ARCH="%{_arch}" RPM_OS="%{_os}" RPM_OPT_FLAGS="%{optflags}" RPM_LD_FLAGS="%{?build_ldflags}"
%{?set_build_flags}')
eval "$tinsmith_flags"
