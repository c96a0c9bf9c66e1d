import { createPrivateKey } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../cli/system/run.ts';
import { registryAddress } from './harness/daemons.ts';
import { extrasImage } from './harness/extras.ts';
import { buildkitd, docker, expectFailure, metadata, project, scratchFolder, uncached } from './harness/index.ts';
import { leaksOf } from './harness/leaks.ts';

// MinGW's assembler and linker make a real executable. Its compiler, twenty times their size, is in the extended tests.
const recipe = (more = '') => `${metadata}args: {TARGETOS: }
sources:
  main.s: {inline: {file: {contents: ".globl start\\nstart: ret\\n"}}}
build:
  env: {OS: $TARGETOS}
  steps:
    - command: |
        [ "$OS $GOOS $GOARCH" = "windows windows amd64" ]
        x86_64-w64-mingw32-as -o main.o main.s
        x86_64-w64-mingw32-ld -e start -o "tin smith.exe" main.o
artifacts:
  binaries: {tin smith.exe: }
  docs: {main.s: }
${more}`;

let worker: string;
let keys: string;
const contexts = () => ({ 'dalec-windowscross-worker': `docker-image://${worker}` });
const inWorker = (script: string, out: string) =>
  docker.run(worker, ['sh', '-ec', script], { mounts: { '/keys': keys, '/out': out } });

beforeAll(async () => {
  [worker, keys] = [await extrasImage(), await scratchFolder()];
  await inWorker(
    `cd /keys; for name in one two; do
      openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=$name -addext extendedKeyUsage=codeSigning -keyout $name.key -out $name.crt
    done
    cat one.crt one.key >one.pem; openssl pkcs12 -export -passout pass: -in two.crt -inkey two.key -out two.p12`,
    keys,
  );
});

test('a zip holds the programs, has the same bytes each time, and says what it leaves out', async () => {
  const sample = await project({ 'recipe.yml': recipe() });
  const options = { target: 'windowscross/zip', contexts: contexts() };
  const [first, second] = [
    await docker.build(sample, options),
    await docker.build(sample, uncached(options, 'pack sample as zip')),
  ];
  const name = 'sample_1.0.0-1_amd64.zip';
  expect(await readFile(`${second.out}/${name}`)).toEqual(await readFile(`${first.out}/${name}`));
  expect((await inWorker(`unzip -Z1 /out/${name}; unzip -p /out/${name} | head -c 2`, first.out)).stdout).toBe(
    'tin smith.exe\nMZ',
  );
  expect(first.log).toMatch(/WARN: .*leaves out "docs"/);
});

test('authenticode signs with the certificate of this build, from PEM or PKCS#12', async () => {
  const sample = await project({
    'recipe.yml': recipe('package_config:\n  signer: {authenticode: {secret: certificate}}\n'),
  });
  const options = { target: 'windowscross/zip', contexts: contexts() };
  for (const [name, secret] of [
    ['one', 'one.pem'],
    ['two', 'two.p12'],
  ]) {
    const built = await docker.build(sample, {
      ...options,
      flags: [`--secret=id=certificate,src=${keys}/${secret}`],
    });
    const script = `unzip -p /out/*.zip >/p.exe; for name in one two; do if osslsigncode verify -CAfile /keys/$name.crt -in /p.exe >&2; then echo $name; fi; done`;
    expect((await inWorker(script, built.out)).stdout).toBe(`${name}\n`);
    const { d = '' } = createPrivateKey(await readFile(`${keys}/${name}.key`)).export({ format: 'jwk' });
    expect(await leaksOf(built, Buffer.from(d, 'base64url'))).toEqual([]);
  }
  await expectFailure(
    await docker.tryBuild(sample, options),
    'the build secret "certificate" is missing',
    'authenticode:',
  );
  await expectFailure(
    await docker.tryBuild(sample, { target: 'bookworm/deb' }),
    'signs Windows programs only',
    'authenticode:',
  );
});

/** An image that says it is this release of Windows, in the suite's registry. No real one can be had offline. */
async function windowsBase(version: string): Promise<string> {
  const { dir } = await project({ Dockerfile: 'FROM scratch\nCOPY version /\n', version });
  const output = `--output=type=image,name=${await registryAddress()}/windows:${version},push=true`;
  const locals = [`--local=context=${dir}`, `--local=dockerfile=${dir}`];
  const { status, stderr } = await buildkitd.buildctl([
    'build',
    '--frontend=dockerfile.v0',
    ...locals,
    `--opt=platform=windows(${version})/amd64`,
    output,
  ]);
  expect(status, stderr).toBe(0);
  return `localhost/windows:${version}`;
}

test('an image is made on each base, in one index', async () => {
  const versions = ['10.0.17763.1', '10.0.20348.1'];
  const bases = (await Promise.all(versions.map(windowsBase))).map((ref) => ({ rootfs: { image: { ref } } }));
  const image = {
    bases,
    entrypoint: 'app.exe',
    post: { symlinks: { '/Windows/System32/tin smith.exe': { path: '/app.exe' } } },
  };
  const sample = await project({ 'recipe.yml': recipe(`image: ${JSON.stringify(image)}\n`) });
  const layout = await scratchFolder();
  await buildkitd.build(sample, {
    target: 'windowscross',
    contexts: contexts(),
    flags: [`--output=type=oci,tar=false,dest=${layout}`],
  });

  const blob = ({ digest }) => `${layout}/blobs/${digest.replace(':', '/')}`;
  const json = async (path: string) => JSON.parse(await readFile(path, 'utf8'));
  const { manifests } = await json(blob((await json(`${layout}/index.json`)).manifests[0]));
  expect(manifests.map(({ platform }) => platform)).toEqual(
    versions.map((version) => ({ os: 'windows', architecture: 'amd64', 'os.version': version })),
  );
  const { config, layers } = await json(blob(manifests[1]));
  expect((await json(blob(config))).config.Entrypoint).toEqual(['app.exe']);
  const listed = (await Promise.all(layers.map((layer) => run(['tar', '-tf', blob(layer)])))).join('');
  expect(listed).toMatch(/Windows\/System32\/tin smith\.exe\n.*app\.exe\n/s);
});
