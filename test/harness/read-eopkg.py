"""Handles eopkgs with Python's own readers of zip, XML, xz and tar, as Debian has no eopkg. It checks no relation."""
import base64
import hashlib
import os
import shutil
import sys
import tarfile
import zipfile
from xml.etree import ElementTree

DATABASE = '/var/lib/eopkg'


def add(path):
    with zipfile.ZipFile(path) as package:
        assert package.testzip() is None
        name = ElementTree.fromstring(package.read('metadata.xml')).findtext('Package/Name')
        listed = {file.findtext('Path') for file in ElementTree.fromstring(package.read('files.xml'))}
        if os.path.isdir(f'{DATABASE}/{name}'):
            remove(name, listed)
        package.extractall(f'{DATABASE}/{name}')
    with tarfile.open(f'{DATABASE}/{name}/install.tar.xz') as files:
        assert set(files.getnames()) <= listed
        for member in files:
            if not member.isdir() and os.path.lexists(f'/{member.name}'):
                os.remove(f'/{member.name}')
            files.extract(member, '/')
    for path, file in files_of(name):
        for attribute in file.iter('ExtendedAttribute'):
            os.setxattr(path, attribute.get('label'), base64.b64decode(attribute.text))


def files_of(name):
    return [(f"/{file.findtext('Path')}", file) for file in ElementTree.parse(f'{DATABASE}/{name}/files.xml').getroot()]


def remove(name, kept=()):
    for path, _ in files_of(name):
        if path[1:] in kept or not os.path.lexists(path):
            continue
        is_folder = os.path.isdir(path) and not os.path.islink(path)
        if not is_folder:
            os.remove(path)
        folder = path if is_folder else os.path.dirname(path)
        if not os.listdir(folder):
            os.removedirs(folder)
    shutil.rmtree(f'{DATABASE}/{name}')


def verify(name):
    for path, file in files_of(name):
        if file.findtext('Hash'):
            content = os.readlink(path).encode() if os.path.islink(path) else open(path, 'rb').read()
            if hashlib.sha1(content).hexdigest() != file.findtext('Hash') or len(content) != int(file.findtext('Size')):
                print(f'{path} has other contents')
        if os.lstat(path).st_mode & 0o7777 != int(file.findtext('Mode'), 8):
            print(f'{path} has another mode')


def show(name, path):
    for element in ElementTree.parse(f'{DATABASE}/{name}/metadata.xml').findall(f'Package/{path}'):
        print(*(f'{key}={value}' for key, value in element.attrib.items() if '{' not in key), element.text.strip())


globals()[sys.argv[1]](*sys.argv[2:])
