"""Writes /srv/distro, a signed repository that stands in for Alpine's. Its root is mounted at /alpine."""
import base64
import gzip
import hashlib
import io
import os
import re
import subprocess
import tarfile

OUT = '/srv/distro/x86_64'
index = []


def run(*command, data=None):
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL).stdout


def archive(members, has_end=True):
    """Each member is a path, a mode, and bytes for a file, a text for a link or None for a folder."""
    buffer = io.BytesIO()
    tar = tarfile.open(fileobj=buffer, mode='w', format=tarfile.PAX_FORMAT)
    for path, mode, content in members:
        info = tarfile.TarInfo(path)
        info.mode = mode
        if content is None:
            info.type = tarfile.DIRTYPE
        elif isinstance(content, str):
            info.type, info.linkname, content = tarfile.SYMTYPE, content, content.encode()
        else:
            info.size = len(content)
        if content is not None and has_end:
            info.pax_headers['APK-TOOLS.checksum.SHA1'] = hashlib.sha1(content).hexdigest()
        tar.addfile(info, io.BytesIO(content) if info.size else None)
    if has_end:
        tar.close()
    return gzip.compress(buffer.getvalue(), 1)


def signed(part):
    signature = run('openssl', 'dgst', '-sha256', '-sign', '/srv/distro.rsa', data=part)
    return archive([('.SIGN.RSA256.distro.rsa.pub', 0o644, signature)], False) + part


def read(path):
    return (0o777, os.readlink(path)) if os.path.islink(path) else (os.stat(path).st_mode & 0o777, open(path, 'rb').read())


def package(name, files, version='1-r0', needs='', provides='', script=None):
    folders = {path[:slash.start()] for path in files for slash in re.finditer('/', path)}
    data = archive([(path, 0o755, None) for path in sorted(folders)] + [(path, *files[path]) for path in sorted(files)])
    fields = dict(pkgname=name, pkgver=version, arch='x86_64', size=1, origin=name, provider_priority=1, depend=needs,
                  provides=provides, datahash=hashlib.sha256(data).hexdigest())
    info = ''.join(f'{key} = {value}\n' for key, value in fields.items() if value).encode()
    control = archive([('.PKGINFO', 0o644, info)] + ([('.post-install', 0o755, script)] if script else []), False)
    size = open(f'{OUT}/{name}-{version}.apk', 'wb').write(signed(control) + data)
    identity = base64.b64encode(hashlib.sha1(control).digest()).decode()
    index.append(f'C:Q1{identity}\nP:{name}\nV:{version}\nA:x86_64\nS:{size}\nI:1\no:{name}\nk:1\nD:{needs}\np:{provides}\n\n')


def of_alpine(wanted):
    for entry in open('/alpine/lib/apk/db/installed').read().split('\n\n'):
        fields, files = {}, {}
        for line in entry.splitlines():
            fields[line[0]] = line[2:]
            path = f"{fields.get('F')}/{line[2:]}"
            if line[0] == 'R' and os.path.lexists(f'/alpine/{path}'):
                files[path] = read(f'/alpine/{path}')
        if fields.get('P') in wanted:
            links = b'#!/bin/busybox sh\n/bin/busybox mkdir -p /sbin /usr/bin /usr/sbin && /bin/busybox --install -s\n'
            package(fields['P'], files, fields['V'], fields.get('D', ''), fields.get('p', ''), links if fields['P'] == 'busybox' else None)


def of_debian(*names):
    """Programs go to /usr/bin, which comes before BusyBox's /bin. The libraries that they need go into `libraries`."""
    files = {}
    for path in run('dpkg', '--listfiles', *names).decode().splitlines():
        if re.match(r'/(usr/share|etc)/|.*(lto-dump|lto1|san\.|/ld-musl)', path) or not os.path.isfile(path):
            continue
        files[re.sub(r'^/(s?bin/)', r'/usr/\1', path)[1:]] = read(path)
        if os.access(path, os.X_OK):
            for library in re.findall(r'/\S+(?= \(0x)', run('ldd', path).decode()):
                libraries[library[1:]] = read(os.path.realpath(library))
    return files


os.makedirs(OUT)
run('openssl', 'genrsa', '-out', '/srv/distro.rsa')
run('openssl', 'rsa', '-in', '/srv/distro.rsa', '-pubout', '-out', '/srv/distro.rsa.pub')
of_alpine('alpine-baselayout-data alpine-keys alpine-release busybox busybox-binsh ca-certificates-bundle musl zlib'.split())

libraries = {}
gnu = of_debian(*'binutils binutils-x86-64-linux-gnu bzip2 coreutils diffutils findutils gawk grep gzip patch sed tar unzip xz-utils zstd'.split())
compiler = of_debian(*'cpp-12 gcc-12 libgcc-12-dev make musl-dev'.split())
driver = (0o755, b'#!/bin/sh\nexec gcc-12 -specs /usr/lib/x86_64-linux-musl/musl-gcc.specs -idirafter /usr/include -L/usr/lib -Wl,--build-id "$@"\n')
compiler['usr/lib/x86_64-linux-musl/libc.so'] = read('/lib/x86_64-linux-musl/libc.so')
package('glibc', {path: file for path, file in libraries.items() if path not in gnu and path not in compiler})
package('coreutils', {**gnu, 'usr/bin/awk': (0o777, 'gawk')}, needs='glibc',
        provides='binutils bzip2 diffutils findutils gawk grep gzip patch sed tar unzip xz zstd')
package('build-base', {**compiler, 'usr/bin/cc': driver, 'usr/bin/gcc': driver}, needs='coreutils')
for version in ['0.5', '1.5', '2.5']:
    package('greeting', {'usr/share/greeting': (0o644, f'{version}\n'.encode())}, f'{version}-r0')
package('pkgconf', {}, provides='pkgconfig=1')
open(f'{OUT}/APKINDEX.tar.gz', 'wb').write(signed(archive([('APKINDEX', 0o644, ''.join(index).encode())])))
